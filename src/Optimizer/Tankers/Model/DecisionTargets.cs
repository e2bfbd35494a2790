using Optimizer.Pins;

namespace Optimizer.Tankers;

/// <summary>
/// The targets that the pins and the last draft set, keyed by the cells of <see cref="Decisions"/>. A draft's target
/// has the churn cost as its weight. A pin replaces it and has the weight 0, because missing a pin is a violation and
/// not a cost. A pin on more sailings than are possible is missed whatever the plan, and no tank should run dry to miss
/// it by less. So its target is the most that is possible, and missing that is only a high cost.
/// </summary>
/// <remarks>
/// Two cases need no target: a sailing that a pin forbids is closed, and one that the draft lacks costs
/// <see cref="OfNewSailing"/> more. The relaxation includes these two, and ignores the targets.
/// </remarks>
internal sealed class DecisionTargets
{
    private readonly int _periods;
    private readonly HashSet<int> _inLanesPins = [];

    public DecisionTargets(Network network, TankerPlan? draft, SolveOptions? steering)
    {
        _periods = network.Periods;
        if (draft is not null && steering is { PricesChurn: true })
        {
            Churn = Churn.Of(
                steering,
                _periods,
                () => TargetWeights.TypicalSailingCost(network),
                () => TargetWeights.MostSaved(network)
            );
            AddDraft(network, Decisions.From(network, draft));
        }

        var ceilings = new Lazy<PinCeilings>(() => new PinCeilings(network));
        foreach (Pin pin in network.Scenario.Pins)
        {
            for (int period = pin.Period - 1; period < Math.Min(pin.Last, _periods); period++)
            {
                AddPin(network, pin, period, ceilings);
            }
        }

        AddShipPins(network, ceilings);
    }

    public SortedDictionary<int, DecisionTarget> Sailings { get; } = [];

    public SortedDictionary<int, DecisionTarget> Rented { get; } = [];

    public SortedDictionary<int, DecisionTarget> Returned { get; } = [];

    public SortedDictionary<int, DecisionTarget> Pumped { get; } = [];

    /// <summary>The pins that no single sailing's target expresses.</summary>
    public List<LanesPin> LanesPins { get; } = [];

    public Churn Churn { get; }

    public bool PricesChurn => Churn.Periods > 0;

    /// <summary>Whether a pin asks for something that the search could fail to do.</summary>
    public bool AnyPinned { get; private set; }

    /// <summary>What each tanker pays on a sailing that the draft did not have.</summary>
    public double OfNewSailing(Lane lane, int period) =>
        period < Churn.Periods && !Sailings.ContainsKey((lane.Index * _periods) + period) ? Churn.PriceIn(period) : 0;

    /// <summary>What a change in a firm period costs for each unit of the smallest tanker.</summary>
    public double FirmUnitPrice(Network network) =>
        Churn.FirmPrice / network.Types.Select(type => type.Capacity).DefaultIfEmpty(1).Min();

    /// <summary>Whether one of <see cref="LanesPins"/> counts a sailing.</summary>
    public bool IsInLanesPin(int sailing) => _inLanesPins.Count > 0 && _inLanesPins.Contains(sailing);

    // Two pins that select by a different source, tank or charter may both count one sailing, which has only one
    // target.
    private static bool Overlap(DispatchPin pin, Pin other, int period) =>
        other is DispatchPin { Tankers: > 0 } rival
        && (rival.Route, rival.TankerType) == (pin.Route, pin.TankerType)
        && rival.Period <= period + 1
        && period < rival.Last
        && (rival.Source, rival.Tank, rival.Chartered) != (pin.Source, pin.Tank, pin.Chartered);

    private void AddLanesPin(LanesPin pin, PinCeilings ceilings)
    {
        double most = pin.Lanes.Length == 0 ? 0 : ceilings.OfSailings(pin.Lanes, pin.Period);
        if (
            !LanesPins.Exists(known =>
                (known.Route, known.Period, known.OrMore) == (pin.Route, pin.Period, pin.OrMore)
                && known.Lanes.SequenceEqual(pin.Lanes)
            )
        )
        {
            LanesPins.Add(pin with { Reachable = (int)Math.Min(most, pin.Tankers) });
            _inLanesPins.UnionWith(pin.Lanes.Select(lane => (lane.Index * _periods) + pin.Period));
        }

        AnyPinned = true;
    }

    private void AddDraft(Network network, Decisions draft)
    {
        for (int cell = 0; cell < draft.Tankers.Length; cell++)
        {
            if (cell % _periods < Churn.Periods && draft.Tankers[cell] > 0)
            {
                Sailings[cell] = new DecisionTarget(draft.Tankers[cell], Churn.PriceIn(cell % _periods), Pinned: false);
            }
        }

        for (int cell = 0; cell < draft.Rented.Length; cell++)
        {
            if (cell % _periods < Churn.Periods && network.IsSupply(cell / _periods / network.Types.Length))
            {
                Rented[cell] = new DecisionTarget(draft.Rented[cell], Churn.PriceIn(cell % _periods), Pinned: false);
                Returned[cell] = Rented[cell] with { Amount = draft.Returned[cell] };
            }
        }

        // A change in pumping has no churn cost, but the firm zone holds it. Grades that share a pipeline stay free,
        // because a target would reserve their share of it.
        for (int cell = 0; cell < draft.Pumped.Length; cell++)
        {
            if (
                cell % _periods < Churn.FirmPeriods
                && network.Limits.OfPumping(cell / _periods, cell % _periods) is null
            )
            {
                Pumped[cell] = new DecisionTarget(draft.Pumped[cell], FirmUnitPrice(network), Pinned: false);
            }
        }
    }

    private void AddPin(Network network, Pin pin, int period, Lazy<PinCeilings> ceilings)
    {
        switch (pin)
        {
            case DispatchPin { Tankers: > 0 } sailing:
                AddDispatchPin(network, sailing, period, ceilings.Value);
                break;
            case RentalPin rental:
                int cell = network.FleetCell(
                    network.HarbourIndex[rental.Harbour],
                    network.TypeIndex[rental.TankerType],
                    period
                );
                Fix(Rented, cell, rental.Rented);
                Fix(Returned, cell, rental.Returned);
                break;
            case PipelinePin flow:
                foreach ((int index, Pipe pipe) in network.Pipes.Index())
                {
                    if (pipe.Pipeline.Id == flow.Pipeline && (flow.Grade ?? pipe.Grade) == pipe.Grade)
                    {
                        Fix(Pumped, (index * _periods) + period, flow.Quantity);
                    }
                }

                break;
        }
    }

    private void AddDispatchPin(Network network, DispatchPin pin, int period, PinCeilings ceilings)
    {
        Lane[] lanes = Array.FindAll(network.Lanes, lane =>
            lane.Route == pin.Route && LaneTable.Counts(network, pin, lane)
        );
        if (lanes is not [Lane only] || (only.Laden && network.Scenario.Pins.Any(other => Overlap(pin, other, period))))
        {
            AddLanesPin(new LanesPin(lanes, pin.Route, period, pin.Tankers, 0, OrMore: false), ceilings);
            return;
        }

        int cell = (only.Index * _periods) + period;
        Fix(Sailings, cell, pin.Tankers);
        if (ceilings.OfSailing(only.Index, period) is double most && most < pin.Tankers)
        {
            Sailings[cell] = new DecisionTarget(most, TargetWeights.AboveCostOfSailing(network, only), Pinned: false)
            {
                Unreachable = pin.Tankers - most,
            };
        }
    }

    // The model counts tankers by type, so the named ships on a route ask for at least so many of their type.
    private void AddShipPins(Network network, Lazy<PinCeilings> ceilings)
    {
        IEnumerable<IGrouping<(string Route, int Type, int Period), ShipPin>> groups =
            from pin in network.Scenario.Pins.OfType<ShipPin>()
            from period in Enumerable.Range(0, _periods)
            where period >= pin.Period - 1 && period < pin.Last
            group pin by (pin.Route, Array.FindIndex(network.Types, type => type.Ships.Contains(pin.Ship)), period);
        foreach (IGrouping<(string Route, int Type, int Period), ShipPin> ships in groups)
        {
            (string route, int type, int period) = ships.Key;
            Lane[] lanes = Array.FindAll(network.Lanes, lane =>
                (lane.Route, lane.Type, lane.Chartered) == (route, type, false)
            );
            int tankers = ships.DistinctBy(pin => pin.Ship).Count();
            if (lanes is not [{ Laden: false } empty])
            {
                AddLanesPin(new LanesPin(lanes, route, period, tankers, 0, OrMore: true), ceilings.Value);
                continue;
            }

            int cell = (empty.Index * _periods) + period;
            if (!Sailings.GetValueOrDefault(cell).IsOfPin)
            {
                Sailings[cell] = new DecisionTarget(tankers, 0, Pinned: true) { OrMore = true };
                AnyPinned = true;
            }
        }
    }

    private void Fix(SortedDictionary<int, DecisionTarget> targets, int cell, double? pinned)
    {
        if (pinned is double amount)
        {
            targets[cell] = new DecisionTarget(amount, 0, Pinned: true);
            AnyPinned = true;
        }
    }
}
