using System.Runtime.CompilerServices;
using Optimizer.Flows;

namespace Optimizer.Tankers.Search;

/// <summary>So many more tankers on a laden sailing; fewer where negative.</summary>
internal readonly record struct SailingChange(int Sailing, int Tankers);

/// <summary>How good a schedule is.</summary>
/// <param name="Tier">
/// 0 where it keeps every limit, 1 where one that may give way does so, 2 where it is no plan at all.
/// </param>
/// <param name="Value">The objective with penalties.</param>
internal readonly record struct Rank(int Tier, double Value)
{
    public bool IsPlan => Tier < 2;

    public bool Beats(Rank other) =>
        Tier < other.Tier || (Tier == other.Tier && Value < other.Value - (1e-11 * Math.Abs(other.Value)));
}

/// <summary>
/// The laden sailings of a plan. Everything else follows from them by minimum-cost flows, and so is always the best
/// possible.
/// </summary>
internal sealed class LadenSchedule
{
    private const double MostTankers = 1e6;

    private readonly SearchSpace _space;
    private readonly double[] _state;
    private readonly IncrementalFlow[] _flows;
    private readonly int _periods;
    private readonly double[] _intake;
    private readonly List<int> _touchedTanks = [];

    /// <summary>A schedule with no state yet: call <see cref="Begin"/>, or load its undoLog.</summary>
    public LadenSchedule(SearchSpace space)
    {
        (_space, _periods) = (space, space.Periods);
        UndoLog = new UndoLog(space.Size);
        _state = UndoLog.Values;
        _intake = new double[space.StockCosts.Length];
        _flows = new IncrementalFlow[space.Fleets.Length + 1];
        int offset = space.FlowsAt;
        foreach ((int type, FleetGraph fleet) in space.Fleets.Index())
        {
            _flows[type + 1] = new IncrementalFlow(fleet.Graph, UndoLog, offset, 1e-9);
            offset += IncrementalFlow.SizeOf(fleet.Graph);
        }

        _flows[0] = new IncrementalFlow(space.Oil.Graph, UndoLog, offset, space.OilTolerance);
    }

    public UndoLog UndoLog { get; }

    public IncrementalFlow Oil => _flows[0];

    public double Value => _state[IncrementalFlow.ValueEntry];

    public Rank Rank =>
        new(
            _state[IncrementalFlow.ForbiddenEntry] > StockCost.Slack ? 2
                : _state[IncrementalFlow.BreachEntry] > StockCost.Slack ? 1
                : 0,
            Value
        );

    public IncrementalFlow Fleet(int type) => _flows[type + 1];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Tankers(int sailing) => (int)_state[_space.CountsAt + sailing];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int FreeBerths(int harbour, int period) =>
        _space.Berths[(harbour * _periods) + period] - (int)_state[_space.ArrivalsAt + (harbour * _periods) + period];

    public double Stock(int harbour, int period) =>
        _space.Oil.Has(harbour)
            ? _space.Oil.Stock(Oil, harbour, period)
            : _state[_space.StocksAt + (harbour * _periods) + period];

    /// <summary>
    /// Starts from the given sailings, as far as there are berths for them. False where it was told to stop.
    /// </summary>
    public bool Begin(IEnumerable<SailingChange> sailings, Func<bool> stop)
    {
        UndoLog.Add(IncrementalFlow.ValueEntry, _space.Network.CommittedCost + _space.Oil.Begin(Oil, _space.Penalties));
        foreach ((int type, FleetGraph fleet) in _space.Fleets.Index())
        {
            fleet.Begin(Fleet(type));
            fleet.TargetArcs.Begin(Fleet(type), UndoLog);
        }

        _space.Oil.TargetArcs.Begin(Oil, UndoLog);
        foreach (DecisionTarget aim in (_space.Targets ?? []).Where(aim => aim.Amount > 0))
        {
            Miss(aim, aim.Amount);
        }

        foreach (int customer in _space.Sailings.Sites.Where(site => !_space.Oil.Has(site)))
        {
            for (int period = 0, cell = customer * _periods; period < _periods; period++, cell++)
            {
                UndoLog.Set(_space.StocksAt + cell, _space.Sailings.UnservedStock[customer][period]);
                UndoLog.Add(
                    IncrementalFlow.ValueEntry,
                    _space.StockCosts[cell].At(_state[_space.StocksAt + cell], _space.Penalties, out double breach)
                );
                UndoLog.Add(IncrementalFlow.BreachEntry, breach);
            }
        }

        foreach (SailingChange change in sailings.Where(change => _space.Sailings.Decides(change.Sailing)))
        {
            LadenLane lane = _space.Lanes[change.Sailing / _periods];
            int arrival = change.Sailing - lane.First + lane.Lead;
            Apply(
                change with
                {
                    Tankers = Math.Min(
                        change.Tankers,
                        arrival < _periods ? FreeBerths(lane.To, arrival) : int.MaxValue
                    ),
                }
            );
            SettleTanks();
            UndoLog.Commit();
        }

        return _flows.All(flow => flow.BalanceAndCommit(stop));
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

        SettleTanks();
        bool within = Value <= limit && KeepsCounts(changes);
        foreach (IncrementalFlow flow in _flows)
        {
            within = within && flow.Balance(limit);
            flow.Abandon();
        }

        if (!within)
        {
            UndoLog.UndoTo(mark);
        }

        return within;
    }

    /// <summary>
    /// Scales what it costs to pass a limit that never gives way: by one factor where this schedule does so, and by
    /// another elsewhere.
    /// </summary>
    /// <returns>False where it was told to stop, which leaves the schedule unusable.</returns>
    public bool ScaleSurcharges(double inUse, double idle, double floor, Func<bool> stop)
    {
        // Above these ceilings, passing such a limit costs more than any breach that it could avoid.
        bool done = Oil.ScaleSurcharges(
            inUse,
            idle,
            floor,
            100 * _space.Penalties.Top * _periods,
            _space.AmpleOil,
            stop
        );
        for (int type = 0; type < _space.Fleets.Length && done; type++)
        {
            done = Fleet(type)
                .ScaleSurcharges(inUse, idle, floor, 100 * _space.Penalties.Hire * _periods, MostTankers, stop);
        }

        return done;
    }

    /// <summary>
    /// Fills the list with harbour · periods + period for each limit that keeps this from being a plan. A hire limit
    /// has the harbour after the last.
    /// </summary>
    public void ListForbidden(List<int> places)
    {
        places.Clear();
        foreach (IncrementalFlow flow in _flows)
        {
            flow.ListForbidden(places);
        }
    }

    public Decisions ToDecisions()
    {
        Network network = _space.Network;
        var decisions = new Decisions(network);
        var unloaded = new Dictionary<int, double>();
        for (int sailing = 0; sailing < decisions.Tankers.Length; sailing++)
        {
            if (Tankers(sailing) is > 0 and int tankers)
            {
                double load = tankers * _space.Lanes[sailing / _periods].Capacity;
                if (network.Partial && _space.Oil.LoadArc[sailing] is int arc)
                {
                    double left = unloaded.GetValueOrDefault(arc, Oil.Flow(arc));
                    unloaded[arc] = left - (load = Math.Min(load, left));
                }

                (decisions.Tankers[sailing], decisions.Quantity[sailing]) = (tankers, Tidy(load));
            }
        }

        foreach ((int type, FleetGraph fleet) in _space.Fleets.Index())
        {
            fleet.Read(Fleet(type), decisions);
        }

        for (int flow = 0; flow < decisions.Pumped.Length; flow++)
        {
            decisions.Pumped[flow] = Tidy(
                _space.Oil.TargetArcs.Flow(Oil, _space.Oil.PumpArc(flow / _periods, flow % _periods))
            );
        }

        return decisions;
    }

    private static double Tidy(double quantity) => Math.Max(0, Math.Round(quantity, 8));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Apply(SailingChange change)
    {
        (int sailing, int tankers) = change;
        ref readonly LadenLane lane = ref _space.Lanes[sailing / _periods];
        int departure = sailing - lane.First,
            arrival = departure + lane.Lead;
        double load = tankers * lane.Capacity;
        if (_space.Targets is { } aims && aims[sailing].Amount > 0)
        {
            Miss(
                aims[sailing],
                aims[sailing].Distance(Tankers(sailing) + tankers) - aims[sailing].Distance(Tankers(sailing))
            );
        }

        UndoLog.Add(_space.CountsAt + sailing, tankers);
        UndoLog.Add(IncrementalFlow.ValueEntry, tankers * _space.Sailings.Objective[sailing]);
        Fleet(lane.Type).AddExcess(_space.Fleets[lane.Type].Node(lane.From, departure), -tankers);
        Fleet(lane.Type).AddExcess(_space.Fleets[lane.Type].Node(lane.To, arrival), tankers);
        if (arrival < _periods)
        {
            UndoLog.Add(_space.ArrivalsAt + (lane.To * _periods) + arrival, tankers);
        }

        if (_space.Network.Partial)
        {
            Oil.AddCapacity(_space.Oil.LoadArc[sailing], load);
            return;
        }

        Oil.AddExcess(_space.Oil.Node(lane.From, departure), -load);
        Oil.AddExcess(_space.Oil.Node(lane.To, arrival), load);
        if (arrival < _periods && !_space.Oil.Has(lane.To))
        {
            _intake[(lane.To * _periods) + arrival] += load;
            if (!_touchedTanks.Contains(lane.To))
            {
                _touchedTanks.Add(lane.To);
            }
        }
    }

    private void Miss(DecisionTarget aim, double further)
    {
        UndoLog.Add(IncrementalFlow.ValueEntry, aim.Weight * further);
        UndoLog.Add(IncrementalFlow.BreachEntry, aim.Pinned ? further : 0);
    }

    // The tanks that the oil's flow leaves out. All changes go in one pass, because most of them cancel after a few
    // periods.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SettleTanks()
    {
        double cost = 0,
            breach = 0,
            noise = _space.OilTolerance;
        foreach (int harbour in _touchedTanks)
        {
            double rise = 0;
            for (int cell = harbour * _periods, end = cell + _periods; cell < end; cell++)
            {
                rise += _intake[cell];
                _intake[cell] = 0;
                if (Math.Abs(rise) > noise)
                {
                    ref readonly StockCost tank = ref _space.StockCosts[cell];
                    double stock = _state[_space.StocksAt + cell];
                    cost +=
                        tank.At(stock + rise, _space.Penalties, out double after)
                        - tank.At(stock, _space.Penalties, out double before);
                    breach += after - before;
                    UndoLog.Set(_space.StocksAt + cell, stock + rise);
                }
            }
        }

        _touchedTanks.Clear();
        UndoLog.Add(IncrementalFlow.ValueEntry, cost);
        UndoLog.Add(IncrementalFlow.BreachEntry, breach);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool KeepsCounts(ReadOnlySpan<SailingChange> changes)
    {
        foreach (SailingChange change in changes)
        {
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
