using Optimizer.Flows;
using Optimizer.Solvers;

namespace Optimizer.Tankers.Search;

/// <summary>
/// The checks of <see cref="SolveOptions.SelfChecking"/> on one schedule: all that it updates move by move is worked
/// out again from its tankers and its arcs' flows. They change nothing and draw no random number.
/// </summary>
internal sealed class ScheduleSelfCheck(SearchSpace space, LadenSchedule schedule)
{
    // A limit that is passed by less than this is passed by rounding alone.
    private const double NoExcess = 1e-9;

    // A sum keeps the rounding of its largest terms after they are gone. With SelfCheck's own tolerance, these allow a
    // move 1e-12 of the dearest arc or penalty, and an update of the surcharges 1e-14 of the largest product that it
    // can form.
    private const double ShareOfDearest = 1e-6;
    private const double ShareOfProduct = 1e-8;

    private readonly LadenSchedule _trial = new(space, selfChecking: false);
    private readonly FlowAudit _oil = new(space.Oil.Graph, space.Oil.Supplies(), space.Oil.TargetArcs);
    private readonly FlowAudit[] _fleets =
    [
        .. space.Fleets.Select(fleet => new FlowAudit(fleet.Graph, fleet.Supplies(), fleet.TargetArcs)),
    ];

    // At [store * periods + period].
    private readonly double[] _delivered = new double[space.StockCosts.Length];

    // At [harbour * periods + period]: the laden sailings that arrive, and the berths that the tankers at sea leave
    // them.
    private readonly int[] _arrivals = new int[space.Berths.Length];
    private readonly int[] _berths = new int[space.Berths.Length];
    private readonly List<(int Node, int Arc, double Amount)> _measured = [];
    private double _scale = Math.Max(1, ShareOfDearest * space.Penalties.Berth);
    private double _largestProduct;
    private Totals _totals;

    // The schedule's value less its true value. Lowering a surcharge sends an ample amount along its arc and back, and
    // the rounding of that amount times a potential stays in the value. No move may add to it.
    private double _rounding;

    /// <summary>
    /// A move is rejected as soon as the flows' potentials predict that it will pass the limit. That prediction is
    /// tested by making the move in full on a copy.
    /// </summary>
    public void CheckMove(ReadOnlySpan<SailingChange> changes, double limit, bool accepted)
    {
        if (accepted)
        {
            CheckState();
            SelfCheck.Bounds("an accepted move's limit", schedule.Value, limit, _scale);
            return;
        }

        _trial.Load(schedule.UndoLog.Values);
        if (_trial.Try(changes, double.PositiveInfinity))
        {
            SelfCheck.Bounds("a rejected move", limit, _trial.Value, _scale);
        }
    }

    public void CheckState()
    {
        Recompute();
        SelfCheck.Equal("the schedule's value", schedule.Value - _rounding, _totals.Value, _scale);
    }

    public void CheckNewSurcharges()
    {
        Recompute();
        double scale = Math.Max(_scale, ShareOfProduct * _largestProduct);
        SelfCheck.Equal("the value at new surcharges", schedule.Value - _rounding, _totals.Value, scale);
        _rounding = schedule.Value - _totals.Value;
    }

    /// <summary>Takes note of the rounding in a state whose value the schedule that it came from has checked.</summary>
    public void NoteLoaded()
    {
        Recompute();
        _rounding = schedule.Value - _totals.Value;
    }

    /// <summary>Compares the schedule's value with <see cref="Pricing"/>, which knows nothing of the flows.</summary>
    public void CheckPlan(Decisions decisions)
    {
        CheckState();
        var pricing = new Pricing(space.Network, decisions);
        if (pricing.KeepsEveryRule && _totals.SoftViolation + _totals.HardViolation > NoExcess)
        {
            // A limit that is passed by less than the checker's tolerance is kept, yet the schedule pays its surcharge.
            SelfCheck.Bounds("a schedule with surcharges", pricing.Objective, schedule.Value - _rounding, _scale);
        }
        else if (pricing.KeepsEveryRule)
        {
            SelfCheck.Equal("a feasible plan's objective", schedule.Value - _rounding, pricing.Objective, _scale);
        }

        // The schedule does not count what no move can change: berths taken and hire committed from the start, and a
        // pin that no plan can keep.
        if (schedule.Score.IsFeasible)
        {
            double missed = pricing.Violations.Sum(at =>
                at.Rule is TankerRules.Berths or TankerRules.Pin
                || (
                    at.Rule == TankerRules.MaxRented
                    && space.Network.Types[space.Network.TypeIndex[at.Place]].Committed.Count > 0
                )
                    ? 0
                    : at.Amount
            );
            SelfCheck.Equal("the plan's violation", 0, missed);
        }
    }

    // Checks all but the value, which it leaves in the totals.
    private void Recompute()
    {
        _totals = new Totals
        {
            Value = space.Network.CommittedCost + space.Oil.BaseCost + space.Fleets.Sum(fleet => fleet.Hire.BaseCost),
        };
        space.Berths.CopyTo(_berths, 0);
        Array.Clear(_delivered);
        Array.Clear(_arrivals);
        _oil.Reset();
        Array.ForEach(_fleets, fleet => fleet.Reset());
        for (int sailing = 0; sailing < space.Sailings.Count; sailing++)
        {
            AddSailing(sailing);
        }

        foreach ((int index, WaitingCargo waiting) in space.Network.WaitingCargoes.Index())
        {
            AddWait(waiting, schedule.Wait(index));
        }

        Array.ForEach(space.Sailings.DischargePorts, CheckBerths);
        Array.ForEach(space.Sailings.Sites, CheckSite);
        Array.ForEach(space.Oil.CapacityShares.Groups, shared => _oil.TakeShares(schedule.Oil, shared));
        space.Oil.Limits.ListMeasured(schedule.Oil, _measured);
        DrawMeasured(_oil);
        AddFlow(_oil, schedule.Oil, space.AmpleOil);
        for (int type = 0; type < _fleets.Length; type++)
        {
            if (space.Fleets[type].Hire.IsMeasured)
            {
                space.Fleets[type].Hire.ListMeasured(schedule.Fleet(type), _measured);
            }

            DrawMeasured(_fleets[type]);
            AddFlow(_fleets[type], schedule.Fleet(type), SearchSpace.AmpleTankers);
        }

        SelfCheck.Equal("the soft violation", schedule.SoftViolation, _totals.SoftViolation);
        SelfCheck.Equal("the hard violation", schedule.HardViolation, _totals.HardViolation);
    }

    private void AddSailing(int sailing)
    {
        int tankers = schedule.Tankers(sailing);
        if (space.Targets?[sailing] is { } target)
        {
            _totals.Value += target.CostAt(tankers);
            _totals.SoftViolation += target.Pinned ? target.Distance(tankers) : 0;
        }

        if (tankers == 0)
        {
            return;
        }

        LadenLane lane = space.Lanes[sailing / space.Periods];
        int departure = sailing % space.Periods,
            arrival = departure + lane.Lead;
        double load = tankers * lane.Capacity;
        FleetGraph fleet = space.Fleets[lane.Type];
        _totals.Value += tankers * space.Sailings.Objective[sailing];
        _fleets[lane.Type]
            .Move(fleet.Node(lane.From, departure), fleet.Node(lane.To, arrival), lane.Chartered ? 0 : tankers);
        foreach (SharedLimit limit in space.Oil.Limits.DrawnOn(lane.Source, departure))
        {
            _oil.Move(space.Oil.Limits.Node(limit), FlowGraph.Root, limit.Use(lane.Capacity, tankers, load));
        }

        foreach (int pin in space.Oil.Limits.PinsOn(sailing))
        {
            _oil.Move(pin, FlowGraph.Root, tankers);
        }

        if (!space.Network.Partial)
        {
            _totals.Value += load * space.OilCost(lane, departure);
            _oil.Move(space.Oil.Node(lane.Source, departure), space.Oil.Node(lane.Tank, arrival), load);
        }
        else if (space.Oil.LoadArc[sailing] != OilGraph.None)
        {
            _oil.AddCapacity(space.Oil.LoadArc[sailing], load);
        }

        if (arrival < space.Periods)
        {
            _arrivals[(lane.To * space.Periods) + arrival] += tankers;
            _delivered[(lane.Tank * space.Periods) + arrival] += load;
        }
    }

    private void AddWait(WaitingCargo waiting, int wait)
    {
        (int from, int to, FleetGraph fleet) = (waiting.Arrival, waiting.Arrival + wait, space.Fleets[waiting.Type]);
        _totals.Value += space.Network.WaitingObjective(waiting, wait);
        _fleets[waiting.Type]
            .Move(fleet.Node(waiting.Harbour, from), fleet.Node(waiting.Harbour, to), waiting.FleetTankers);
        _oil.Move(space.Oil.Node(waiting.Tank, from), space.Oil.Node(waiting.Tank, to), waiting.Leg.Quantity);
        _berths[(waiting.Harbour * space.Periods) + from] += waiting.Leg.Tankers;
        _delivered[(waiting.Tank * space.Periods) + from] -= waiting.Leg.Quantity;
        if (to < space.Periods)
        {
            _berths[(waiting.Harbour * space.Periods) + to] -= waiting.Leg.Tankers;
            _delivered[(waiting.Tank * space.Periods) + to] += waiting.Leg.Quantity;
        }
    }

    private void CheckBerths(int harbour)
    {
        bool counted = space.Network.WaitingCargoes.Exists(waiting => waiting.Harbour == harbour);
        for (int period = 0, cell = harbour * space.Periods; period < space.Periods; period++, cell++)
        {
            SelfCheck.Equal(
                "a period's arrivals",
                Math.Max(0, _berths[cell]) - schedule.FreeBerths(harbour, period),
                _arrivals[cell]
            );
            int excess = counted ? Math.Max(0, -_berths[cell]) : 0;
            _totals.Value += excess * space.Penalties.Berth;
            _totals.SoftViolation += excess;
        }
    }

    private void DrawMeasured(FlowAudit audit)
    {
        _measured.ForEach(measured => audit.Move(measured.Node, FlowGraph.Root, measured.Amount));
        _measured.Clear();
    }

    private void CheckSite(int site)
    {
        double delivered = 0;
        for (int period = 0, cell = site * space.Periods; period < space.Periods; period++, cell++)
        {
            if (!space.Oil.Has(site))
            {
                delivered += _delivered[cell];
                double stock = space.Sailings.UnservedStock[site][period] + delivered;
                SelfCheck.Equal("a stock", schedule.Stock(site, period), stock);
                _totals.Value += space.StockCosts[cell].At(stock, space.Penalties, out double violation);
                _totals.SoftViolation += violation;
            }
        }
    }

    private void AddFlow(FlowAudit audit, IncrementalFlow flow, double ample)
    {
        foreach (double cost in flow.Costs)
        {
            _scale = double.MaxNative(_scale, ShareOfDearest * cost);
        }

        foreach (double potential in flow.Potentials)
        {
            _largestProduct = double.MaxNative(_largestProduct, ample * Math.Abs(potential));
        }

        audit.Check(flow, _scale, ref _totals);
    }

    internal record struct Totals(double Value, double SoftViolation, double HardViolation);
}
