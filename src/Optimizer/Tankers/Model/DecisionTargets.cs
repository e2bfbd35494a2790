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
    public double Unreachable { get; init; }

    /// <summary>Whether more than the amount is as good.</summary>
    public bool OrMore { get; init; }

    /// <summary>Whether a pin set it, whole or cut.</summary>
    public bool IsOfPin => Pinned || Unreachable > 0;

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
    private readonly HashSet<int> _inLanesPins = [];

    public DecisionTargets(Network network, TankerPlan? draft, SolveOptions? steering)
    {
        _periods = network.Periods;
        if (draft is not null && steering is { PricesChurn: true })
        {
            Churn = Churn.Of(steering, _periods, () => TypicalSailingCost(network), () => MostSaved(network));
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

    private static double TypicalSailingCost(Network network) =>
        network
            .Lanes.Where(lane => lane is { Laden: true, Wait: 0 })
            .Select(lane => network.SailingCost(lane, 0))
            .DefaultIfEmpty(0)
            .Average();

    // A tanker's cost, and the most that the lack of its load could cost a tank over the whole horizon.
    private static double MostSaved(Network network)
    {
        double Lack(OilStore tank) =>
            network.Terminal.OfBacklog(tank.Index)
            + Enumerable
                .Range(0, network.Periods)
                .Sum(period =>
                    tank.BacklogCost
                    + (tank.Tank?.TargetStock?.Cost ?? 0)
                    + (network.StockCurves.Covers(tank.Index) ? StockCurves.BreachPriceOf(tank) : 0)
                )
            + Enumerable.Range(0, network.Periods).Max(tank.SpotCost)
            + (tank.Contract?.ShortfallCost ?? 0);
        double lack = network.Stores.Max(Lack);
        return network
            .Lanes.GroupBy(lane => (lane.Type, lane.Source), (_, lanes) => lanes.MaxBy(lane => lane.Load)!)
            .Select(lane => WeightOfUnreachablePin(network, lane) + (lane.Load * lack))
            .DefaultIfEmpty(1)
            .Max();
    }

    // More than a tanker can cost: hired, at sea or moored for the whole horizon, with its load in the tank as long.
    private static double WeightOfUnreachablePin(Network network, Lane lane)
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

        // Pumping is no churn, but it is firm. Grades that share a pipeline stay free: a target would reserve their share.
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
                        WeightOfUnreachablePin(network, network.Lanes[pinned]),
                        Pinned: false
                    )
                    {
                        Unreachable = sailing.Tankers - most,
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
