using Optimizer.Pins;

namespace Optimizer.Tankers;

/// <summary>
/// The amount that the last draft or a pin gives one decision. Missing it costs weight · |x − amount|.
/// </summary>
internal readonly record struct DecisionTarget(double Amount, double Weight, bool Pinned)
{
    /// <summary>
    /// By how much a pin asks for more than <see cref="Amount"/>, which is all that any plan could do.
    /// </summary>
    public double Cut { get; init; }

    /// <summary>Whether more than the amount is as good.</summary>
    public bool OrMore { get; init; }

    /// <summary>Whether a pin set it, whole or cut.</summary>
    public bool IsOfPin => Pinned || Cut > 0;

    public double Distance(double amount) => OrMore ? Math.Max(0, Amount - amount) : Math.Abs(amount - Amount);

    public double CostAt(double amount) => Weight * Distance(amount);
}

/// <summary>A pin on the tankers of several lanes of one route together, in one period.</summary>
/// <param name="Lanes">The lanes, which are laden. There are none where no cargo fits the pin.</param>
/// <param name="Route">Their route.</param>
/// <param name="Period">The period, from 0.</param>
/// <param name="Tankers">How many are asked for.</param>
/// <param name="Reachable">How many of those any plan could send, as far as each limit alone tells.</param>
/// <param name="OrMore">Whether more may sail, as they may beside named ships.</param>
internal sealed record LanesPin(Lane[] Lanes, string Route, int Period, int Tankers, int Reachable, bool OrMore)
{
    public double Miss(double sailed) => OrMore ? Math.Max(0, Tankers - sailed) : Math.Abs(sailed - Tankers);
}

/// <summary>
/// The targets that the pins and the last draft set, keyed by the cells of <see cref="Decisions"/>. A draft's target
/// weighs the churn cost. A pin replaces it and weighs 0, because missing a pin is a violation and not a cost. A pin on
/// more sailings than are possible is missed whatever the plan, and no tank should run dry to miss it by less. So it is
/// cut, and only weighs much.
/// </summary>
/// <remarks>
/// Two cases need no target: a sailing that a pin forbids is closed, and one that the draft lacks costs
/// <see cref="OfNewSailing"/> more. The relaxation includes these two, and ignores the targets.
/// </remarks>
internal sealed class DecisionTargets
{
    private readonly int _periods;
    private readonly int _firmPeriods;
    private readonly double _churnCost;
    private readonly HashSet<int> _inLanesPins = [];

    public DecisionTargets(Network network, TankerPlan? draft, double churnCost)
    {
        _periods = network.Periods;
        if (draft is not null && churnCost > 0)
        {
            (_firmPeriods, _churnCost) = (Churn.FirmPeriods(_periods), churnCost);
            AddDraft(network, Decisions.From(network, draft));
        }

        PinCeilings? ceilings = null;
        foreach (Pin pin in network.Scenario.Pins)
        {
            for (int period = pin.Period - 1; period < Math.Min(pin.Last, _periods); period++)
            {
                AddPin(network, pin, period, ceilings ??= new PinCeilings(network));
            }
        }

        // The model counts tankers, so a named ship is one of its type.
        foreach (
            IGrouping<
                (string Route, int Type, int Period),
                ShipPin
            > ships in from pin in network.Scenario.Pins.OfType<ShipPin>()
            from period in Enumerable.Range(0, _periods)
            where period >= pin.Period - 1 && period < pin.Last
            group pin by (pin.Route, Array.FindIndex(network.Types, type => type.Ships.Contains(pin.Ship)), period)
        )
        {
            (string route, int type, int period) = ships.Key;
            Lane[] lanes = Array.FindAll(network.Lanes, lane =>
                (lane.Route, lane.Type, lane.Chartered) == (route, type, false)
            );
            int tankers = ships.DistinctBy(pin => pin.Ship).Count();
            if (lanes is not [{ Laden: false } empty])
            {
                AddLanesPin(new LanesPin(lanes, route, period, tankers, 0, OrMore: true), ceilings!);
            }
            else if (!Sailings.GetValueOrDefault((empty.Index * _periods) + period).IsOfPin)
            {
                Sailings[(empty.Index * _periods) + period] = new DecisionTarget(tankers, 0, Pinned: true)
                {
                    OrMore = true,
                };
                AnyPinned = true;
            }
        }
    }

    public SortedDictionary<int, DecisionTarget> Sailings { get; } = [];

    public SortedDictionary<int, DecisionTarget> Rented { get; } = [];

    public SortedDictionary<int, DecisionTarget> Returned { get; } = [];

    public SortedDictionary<int, DecisionTarget> Pumped { get; } = [];

    /// <summary>The pins that no single sailing's target expresses.</summary>
    public List<LanesPin> LanesPins { get; } = [];

    public bool PricesChurn => _firmPeriods > 0;

    /// <summary>Whether a pin asks for something that the search could fail to do.</summary>
    public bool AnyPinned { get; private set; }

    /// <summary>What each tanker pays on a sailing that the draft did not have.</summary>
    public double OfNewSailing(Lane lane, int period) =>
        period < _firmPeriods && !Sailings.ContainsKey((lane.Index * _periods) + period) ? _churnCost : 0;

    /// <summary>Whether one of <see cref="LanesPins"/> counts a sailing.</summary>
    public bool IsInLanesPin(int sailing) => _inLanesPins.Count > 0 && _inLanesPins.Contains(sailing);

    // More than a tanker can cost: hired, at sea or moored for the whole horizon, with its load in the tank as long.
    private static double WeightOfCutPin(Network network, Lane lane)
    {
        TankerType type = network.Types[lane.Type];
        double perPeriod =
            type.HireCost
            + type.OperatingCost
            + network.Pierage.Max(byType => byType[lane.Type])
            + (lane.Laden ? lane.Load * network.Stores[lane.Tank].HoldingCost : 0);
        double fees = network.Lanes.Where(each => each.Type == lane.Type).Max(each => each.Fee + each.Toll);
        double oil = lane.Laden
            ? lane.Load * Enumerable.Range(0, network.Periods).Max(period => network.OilCost(lane, period))
            : 0;
        return 1 + (2 * (type.RentalCost + fees + oil + (network.Periods * perPeriod)));
    }

    // Two pins that count by other things may both count one sailing, which has only one target.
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
            if (cell % _periods < _firmPeriods && draft.Tankers[cell] > 0)
            {
                Sailings[cell] = new DecisionTarget(draft.Tankers[cell], _churnCost, Pinned: false);
            }
        }

        for (int cell = 0; cell < draft.Rented.Length; cell++)
        {
            if (cell % _periods < _firmPeriods && network.IsSupply(cell / _periods / network.Types.Length))
            {
                Rented[cell] = new DecisionTarget(draft.Rented[cell], _churnCost, Pinned: false);
                Returned[cell] = new DecisionTarget(draft.Returned[cell], _churnCost, Pinned: false);
            }
        }
    }

    private void AddPin(Network network, Pin pin, int period, PinCeilings ceilings)
    {
        void Fix(SortedDictionary<int, DecisionTarget> targets, int row, double? target)
        {
            if (target is double amount)
            {
                targets[(row * _periods) + period] = new DecisionTarget(amount, 0, Pinned: true);
                AnyPinned = true;
            }
        }

        switch (pin)
        {
            case DispatchPin { Tankers: > 0 } sailing:
                Lane[] lanes = Array.FindAll(network.Lanes, lane =>
                    lane.Route == sailing.Route && LaneTable.Counts(network, sailing, lane)
                );
                if (
                    lanes is not [{ Index: int pinned }]
                    || (lanes[0].Laden && network.Scenario.Pins.Any(other => Overlap(sailing, other, period)))
                )
                {
                    AddLanesPin(
                        new LanesPin(lanes, sailing.Route, period, sailing.Tankers, 0, OrMore: false),
                        ceilings
                    );
                    break;
                }

                Fix(Sailings, pinned, sailing.Tankers);
                if (ceilings.OfSailing(pinned, period) is double most && most < sailing.Tankers)
                {
                    Sailings[(pinned * _periods) + period] = new DecisionTarget(
                        most,
                        WeightOfCutPin(network, network.Lanes[pinned]),
                        Pinned: false
                    )
                    {
                        Cut = sailing.Tankers - most,
                    };
                }

                break;
            case RentalPin rental:
                int row =
                    (network.HarbourIndex[rental.Harbour] * network.Types.Length)
                    + network.TypeIndex[rental.TankerType];
                Fix(Rented, row, rental.Rented);
                Fix(Returned, row, rental.Returned);
                break;
            case PipelinePin flow:
                foreach ((int index, Pipe pipe) in network.Pipes.Index())
                {
                    bool meant = pipe.Pipeline.Id == flow.Pipeline && (flow.Grade ?? pipe.Grade) == pipe.Grade;
                    Fix(Pumped, index, meant ? flow.Quantity : null);
                }

                break;
        }
    }
}
