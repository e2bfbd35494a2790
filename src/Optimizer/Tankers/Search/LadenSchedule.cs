using System.Runtime.CompilerServices;
using Optimizer.Flows;

namespace Optimizer.Tankers.Search;

/// <summary>
/// The state of the search: the tankers on each laden sailing. Minimum-cost flows give the best empty legs, rentals,
/// pumping and partial loads for them.
/// </summary>
/// <remarks>
/// Everything that changes lies in one <see cref="Flows.UndoLog"/>, so a rejected move is undone in the time that it
/// took.
/// </remarks>
internal sealed class LadenSchedule
{
    // Amounts of tankers up to this are rounding noise.
    private const double TankerTolerance = 1e-9;

    private readonly SearchSpace _space;
    private readonly double[] _state;
    private readonly int _periods;
    private readonly ScheduleSelfCheck? _selfCheck;

    // The oil's flow, and then one for each tanker type.
    private readonly IncrementalFlow[] _flows;

    private readonly DirectStocks _stocks;
    private readonly BerthUse _berths;
    private readonly MeasuredNodes _measured;
    private readonly Func<double, bool> _settle;

    /// <summary>A schedule with no state yet: call <see cref="Begin"/>, or <see cref="Load"/>.</summary>
    public LadenSchedule(SearchSpace space, bool selfChecking)
    {
        (_space, _periods) = (space, space.Periods);
        UndoLog = new UndoLog(space.Size);
        _state = UndoLog.Values;
        (_stocks, _berths) = (new DirectStocks(space, UndoLog), new BerthUse(space, UndoLog));
        _flows = new IncrementalFlow[space.Fleets.Length + 1];
        int offset = space.FlowsAt;
        foreach ((int type, FleetGraph fleet) in space.Fleets.Index())
        {
            _flows[type + 1] = new IncrementalFlow(fleet.Graph, UndoLog, offset, TankerTolerance);
            offset += IncrementalFlow.SizeOf(fleet.Graph);
        }

        _flows[0] = new IncrementalFlow(space.Oil.Graph, UndoLog, offset, space.OilTolerance);
        _measured = new MeasuredNodes(space, this);
        _settle = Settle;
        _selfCheck = selfChecking ? new ScheduleSelfCheck(space, this) : null;
    }

    public UndoLog UndoLog { get; }

    public IncrementalFlow Oil => _flows[0];

    /// <summary>The objective with penalties and surcharges.</summary>
    public double Value => _state[IncrementalFlow.ValueEntry];

    /// <summary>The total by which limits that may give way are passed.</summary>
    public double SoftViolation => _state[IncrementalFlow.SoftViolationEntry];

    /// <summary>The total by which the other limits are passed.</summary>
    public double HardViolation => _state[IncrementalFlow.HardViolationEntry];

    public ScheduleScore Score => new(Feasibility, Value);

    private Feasibility Feasibility =>
        HardViolation > StockCost.Tolerance ? Feasibility.HardViolation
        : SoftViolation > StockCost.Tolerance ? Feasibility.SoftViolation
        : Feasibility.Feasible;

    public IncrementalFlow Fleet(int type) => _flows[type + 1];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Tankers(int sailing) => (int)_state[_space.CountsAt + sailing];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int FreeBerths(int harbour, int period) => _berths.Free(harbour, period);

    /// <summary>
    /// Whether any of its laden tankers discharges at a harbour in a period, or may after the horizon.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool HasArrivals(int harbour, int period) => _berths.HasArrivals(harbour, period);

    public int Wait(int waitingCargo) => Tankers(_space.Sailings.Count + waitingCargo);

    public double Stock(int store, int period) =>
        _space.Oil.Has(store) ? _space.Oil.Stock(Oil, store, period) : _stocks.Stock(store, period);

    /// <summary>
    /// Starts from the given sailings, as far as there are berths for them. False where it was told to stop.
    /// </summary>
    public bool Begin(IEnumerable<SailingChange> sailings, Func<bool> stop)
    {
        BeginWithNoSailings();

        // The waits go first, because they decide which berths are left.
        IEnumerable<SailingChange> decided = sailings.Where(change =>
            IsWait(change) || _space.Sailings.Decides(change.Sailing)
        );
        foreach (SailingChange change in decided.OrderByDescending(IsWait))
        {
            Apply(WithinBerths(change));
            _stocks.Settle();
            UndoLog.Commit();
        }

        foreach ((int type, FleetGraph fleet) in _space.Fleets.Index())
        {
            Fleet(type).StartAlong(fleet.FirstPaths);
        }

        if (!_flows.All(flow => flow.BalanceAndCommit(stop)))
        {
            return false;
        }

        Settle(double.PositiveInfinity);
        ImproveShares(thorough: true);
        UndoLog.Commit();
        _selfCheck?.CheckState();
        return true;
    }

    /// <summary>Takes over the state of another schedule of the same space.</summary>
    public void Load(ReadOnlySpan<double> state)
    {
        UndoLog.Load(state);
        _selfCheck?.NoteLoaded();
    }

    /// <summary>
    /// Makes the changes and re-optimises the rest. Where they break a rule or the value passes the limit, it undoes
    /// them and returns false.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Try(ReadOnlySpan<SailingChange> changes, double limit)
    {
        int mark = UndoLog.Mark;
        foreach (SailingChange change in changes)
        {
            Apply(change);
        }

        _stocks.Settle();
        bool within = Settle(AreCountsValid(changes) ? limit : double.NegativeInfinity);

        if (!within)
        {
            UndoLog.UndoTo(mark);
        }

        _selfCheck?.CheckMove(changes, limit, accepted: within);
        return within;
    }

    /// <summary>Moves shares of the capacities that arcs have in common, where that lowers the value.</summary>
    /// <param name="thorough">Whether to do more than end hard violations.</param>
    public void ImproveShares(bool thorough)
    {
        if (thorough || HardViolation > StockCost.Tolerance)
        {
            _space.Oil.CapacityShares.Improve(Oil, UndoLog, _settle, thorough);
        }
    }

    /// <summary>
    /// Scales what it costs to pass a limit that never gives way: by one factor where this schedule does so, and by
    /// another elsewhere.
    /// </summary>
    /// <returns>False where it was told to stop, which leaves the schedule unusable.</returns>
    public bool ScaleSurcharges(double inUse, double idle, double floor, Func<bool> stop)
    {
        double oilCeiling = _space.Tuning.SurchargeCeiling * _space.Penalties.Top * _periods,
            fleetCeiling = _space.Tuning.SurchargeCeiling * _space.Penalties.Hire * _periods;
        bool done = Oil.ScaleSurcharges(inUse, idle, floor, oilCeiling, _space.LargestLoad, stop);
        for (int type = 0; type < _space.Fleets.Length && done; type++)
        {
            done = Fleet(type).ScaleSurcharges(inUse, idle, floor, fleetCeiling, step: 1, stop);
        }

        if (done)
        {
            Settle(double.PositiveInfinity);
            UndoLog.Commit();
            _selfCheck?.CheckNewSurcharges();
        }

        return done;
    }

    /// <summary>
    /// Fills the list with one of the <see cref="ViolationPlaces"/> for each hard limit that is violated.
    /// </summary>
    public void ListHardViolations(List<int> places)
    {
        places.Clear();
        foreach (IncrementalFlow flow in _flows)
        {
            flow.ListHardViolations(places);
        }
    }

    public Decisions ToDecisions()
    {
        Decisions decisions = ScheduleReader.Read(_space, this);
        _selfCheck?.CheckPlan(decisions);
        return decisions;
    }

    private void BeginWithNoSailings()
    {
        UndoLog.Add(
            IncrementalFlow.ValueEntry,
            _space.Network.CommittedCost + _space.Oil.BaseCost + _space.Fleets.Sum(fleet => fleet.Hire.BaseCost)
        );
        _berths.Begin();

        foreach ((int type, FleetGraph fleet) in _space.Fleets.Index())
        {
            BeginFlow(Fleet(type), fleet.Supplies(), fleet.TargetArcs);
        }

        BeginFlow(Oil, _space.Oil.Supplies(), _space.Oil.TargetArcs);
        foreach (DecisionTarget target in (_space.Targets ?? []).Where(target => target.Amount > 0))
        {
            ChargeTarget(target, target.Amount);
        }

        _stocks.Begin();
    }

    private void BeginFlow(IncrementalFlow flow, IEnumerable<(int Node, double Amount)> supplies, TargetArcs targets)
    {
        foreach ((int node, double amount) in supplies.Concat(targets.Supplies()))
        {
            flow.AddExcess(node, amount);
        }

        foreach (double cost in targets.FixedCosts())
        {
            UndoLog.Add(IncrementalFlow.ValueEntry, cost);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Apply(SailingChange change)
    {
        (int sailing, int tankers) = change;
        if (IsWait(change))
        {
            ApplyWait(sailing - _space.Sailings.Count, tankers);
            return;
        }

        ref readonly LadenLane lane = ref _space.Lanes[sailing / _periods];
        int departure = sailing - lane.First,
            arrival = departure + lane.Lead;
        double load = tankers * lane.Capacity;
        if (_space.Targets is { } targets && targets[sailing].Amount > 0)
        {
            DecisionTarget target = targets[sailing];
            ChargeTarget(target, target.Distance(Tankers(sailing) + tankers) - target.Distance(Tankers(sailing)));
        }

        UndoLog.Add(_space.CountsAt + sailing, tankers);
        UndoLog.Add(
            IncrementalFlow.ValueEntry,
            (tankers * _space.Sailings.Objective[sailing])
                + (_space.Network.Partial ? 0 : load * _space.OilCost(lane, departure))
        );
        if (!lane.Chartered)
        {
            Fleet(lane.Type).AddExcess(_space.Fleets[lane.Type].Node(lane.From, departure), -tankers);
            Fleet(lane.Type).AddExcess(_space.Fleets[lane.Type].Node(lane.To, arrival), tankers);
        }

        if (arrival < _periods)
        {
            _berths.AddScheduled(lane.To, arrival, tankers);
        }

        foreach (SharedLimit limit in _space.Oil.Limits.DrawnOn(lane.Source, departure))
        {
            Oil.AddExcess(_space.Oil.Limits.Node(limit), -limit.Use(lane.Capacity, tankers, load));
        }

        if (_space.Network.Targets.IsInLanesPin(sailing))
        {
            foreach (int pin in _space.Oil.Limits.PinsOn(sailing))
            {
                Oil.AddExcess(pin, -tankers);
            }
        }

        if (!_space.Network.Partial)
        {
            Oil.AddExcess(_space.Oil.Node(lane.Source, departure), -load);
            Deliver(lane.Tank, arrival, load);
        }
        else if (_space.Oil.LoadArc[sailing] is not OilGraph.None and int arc)
        {
            Oil.AddCapacity(arc, load);
        }
    }

    private void ApplyWait(int index, int longer)
    {
        WaitingCargo waiting = _space.Network.WaitingCargoes[index];
        int before = Wait(index),
            after = before + longer;
        UndoLog.Add(_space.CountsAt + _space.Sailings.Count + index, longer);
        if (after < 0 || after > waiting.MostWait)
        {
            return;
        }

        UndoLog.Add(
            IncrementalFlow.ValueEntry,
            _space.Network.WaitingObjective(waiting, after) - _space.Network.WaitingObjective(waiting, before)
        );
        Discharge(waiting, waiting.Arrival + before, -1);
        Discharge(waiting, waiting.Arrival + after, 1);
    }

    private void Discharge(WaitingCargo waiting, int period, int sign)
    {
        if (period < _periods)
        {
            _berths.AddWaiting(waiting.Harbour, period, sign * waiting.Leg.Tankers);
            Fleet(waiting.Type)
                .AddExcess(_space.Fleets[waiting.Type].Node(waiting.Harbour, period), sign * waiting.FleetTankers);
            Deliver(waiting.Tank, period, sign * waiting.Leg.Quantity);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Deliver(int tank, int period, double quantity)
    {
        Oil.AddExcess(_space.Oil.Node(tank, period), quantity);
        if (period < _periods && !_space.Oil.Has(tank))
        {
            _stocks.Deliver(tank, period, quantity);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsWait(SailingChange change) => change.Sailing >= _space.Sailings.Count;

    /// <summary>The change, with no more tankers than there are berths for.</summary>
    private SailingChange WithinBerths(SailingChange change)
    {
        if (IsWait(change))
        {
            return change;
        }

        LadenLane lane = _space.Lanes[change.Sailing / _periods];
        int arrival = change.Sailing - lane.First + lane.Lead;
        return arrival < _periods
            ? change with
            {
                Tankers = Math.Min(change.Tankers, FreeBerths(lane.To, arrival)),
            }
            : change;
    }

    /// <summary>
    /// Balances every flow. False where the value passes the limit, which leaves a state that must be undone.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Settle(double limit)
    {
        // What the measured nodes cost now may be gone once they are measured again.
        double allowed = limit + _measured.Cost();
        bool within = Value <= allowed;
        foreach (IncrementalFlow flow in _flows)
        {
            within = within && flow.Balance(allowed);
            flow.Abandon();
        }

        if (within)
        {
            _measured.Update();
        }

        return within && Value <= limit;
    }

    private void ChargeTarget(DecisionTarget target, double addedDistance)
    {
        UndoLog.Add(IncrementalFlow.ValueEntry, target.Weight * addedDistance);
        UndoLog.Add(IncrementalFlow.SoftViolationEntry, target.Pinned ? addedDistance : 0);
    }

    /// <summary>Whether the changed counts and waits are within their ranges, and have their berths.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool AreCountsValid(ReadOnlySpan<SailingChange> changes)
    {
        foreach (SailingChange change in changes)
        {
            if (IsWait(change))
            {
                int index = change.Sailing - _space.Sailings.Count;
                WaitingCargo waiting = _space.Network.WaitingCargoes[index];
                int discharge = waiting.Arrival + Wait(index);
                if (
                    Wait(index) < 0
                    || Wait(index) > waiting.MostWait
                    || (discharge < _periods && FreeBerths(waiting.Harbour, discharge) < 0)
                )
                {
                    return false;
                }

                continue;
            }

            ref readonly LadenLane lane = ref _space.Lanes[change.Sailing / _periods];
            int arrival = change.Sailing - lane.First + lane.Lead;
            if (Tankers(change.Sailing) < 0 || (arrival < _periods && FreeBerths(lane.To, arrival) < 0))
            {
                return false;
            }
        }

        return true;
    }
}
