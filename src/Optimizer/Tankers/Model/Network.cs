using Optimizer.Pins;

namespace Optimizer.Tankers;

/// <summary>
/// A scenario as the solvers see it: lists sorted by id, ids turned into indices, and periods counted from 0.
/// </summary>
/// <remarks>
/// Sorting makes every plan independent of the order of the input's lists. The checker does not use this class.
/// </remarks>
internal sealed class Network
{
    /// <param name="scenario">The scenario.</param>
    /// <param name="rolling">Whether the objective has terminal values.</param>
    /// <param name="hedged">Whether it has the expected cost of uncertain stocks.</param>
    /// <param name="draft">The plan whose changes it prices.</param>
    /// <param name="churnCost">The price of each change.</param>
    public Network(
        TankerScenario scenario,
        bool rolling,
        bool hedged = false,
        TankerPlan? draft = null,
        double churnCost = 0
    )
    {
        ILookup<string, DispatchPin> bans = scenario
            .Pins.OfType<DispatchPin>()
            .Where(pin => pin.Tankers == 0)
            .ToLookup(pin => pin.Route);
        Periods = scenario.Periods;
        Partial = scenario.Loading == Loading.Partial;
        Types = [.. scenario.TankerTypes.OrderBy(type => type.Id, StringComparer.Ordinal)];
        Harbours = [.. scenario.Harbours.OrderBy(harbour => harbour.Id, StringComparer.Ordinal)];
        TypeIndex = Types.Index().ToDictionary(entry => entry.Item.Id, entry => entry.Index, StringComparer.Ordinal);
        HarbourIndex = Harbours
            .Index()
            .ToDictionary(entry => entry.Item.Id, entry => entry.Index, StringComparer.Ordinal);
        Pipes =
        [
            .. scenario
                .Pipelines.OrderBy(pipe => pipe.Id, StringComparer.Ordinal)
                .Select(pipe => new Pipe(pipe, HarbourIndex[pipe.From], HarbourIndex[pipe.To])),
        ];
        Lanes =
        [
            .. scenario
                .Routes.OrderBy(route => route.Id, StringComparer.Ordinal)
                .SelectMany(route => LanesOf(route, bans[route.Id]))
                .Select((lane, index) => lane with { Index = index }),
        ];
        LanesFrom = GroupLanes(lane => lane.From);
        LanesTo = GroupLanes(lane => lane.To);
        Pierage =
        [
            .. Harbours.Select(harbour => Types.Select(type => harbour.Pierage.GetValueOrDefault(type.Id)).ToArray()),
        ];
        TankersGiven = [.. Harbours.Select(_ => Types.Select(_ => new int[Periods]).ToArray())];
        OilGiven = [.. Harbours.Select(_ => new double[Periods])];
        BerthsTaken = [.. Harbours.Select(_ => new int[Periods])];
        ArrivingLater = new int[Types.Length];
        OpeningHire = [.. Types.Select(type => -type.Owned)];
        AddHarbourState();
        AddWhatIsUnderWay(scenario);
        Scenario = scenario;
        Terminal = rolling ? TerminalValues.ForRolling(this) : TerminalValues.None(this);
        Hedge = new Hedge(this, hedged);
        Targets = new DecisionTargets(this, draft, churnCost);
    }

    /// <summary>The scenario as given, with its lists in their own order.</summary>
    public TankerScenario Scenario { get; }

    public int Periods { get; }

    public bool Partial { get; }

    public TankerType[] Types { get; }

    public Harbour[] Harbours { get; }

    public Pipe[] Pipes { get; }

    public Lane[] Lanes { get; }

    /// <summary>Indices into <see cref="Lanes"/>, by harbour of departure.</summary>
    public int[][] LanesFrom { get; }

    /// <summary>Indices into <see cref="Lanes"/>, by harbour of arrival.</summary>
    public int[][] LanesTo { get; }

    public Dictionary<string, int> TypeIndex { get; }

    public Dictionary<string, int> HarbourIndex { get; }

    /// <summary>At [harbour][type].</summary>
    public double[][] Pierage { get; }

    /// <summary>
    /// Tankers that turn up whatever the plan, moored at the start or in from the sea, at [harbour][type][period].
    /// </summary>
    public int[][][] TankersGiven { get; }

    /// <summary>Opening stock and committed arrivals less demand, at [harbour][period].</summary>
    public double[][] OilGiven { get; }

    /// <summary>Laden arrivals that are already at sea, at [harbour][period].</summary>
    public int[][] BerthsTaken { get; }

    /// <summary>Tankers at sea that arrive after the horizon, by type.</summary>
    public int[] ArrivingLater { get; }

    /// <summary>Tankers on hire as the first period opens, by type.</summary>
    public int[] OpeningHire { get; }

    /// <summary>The operating cost of the tankers already at sea, which no plan changes.</summary>
    public double CommittedCost { get; private set; }

    public TerminalValues Terminal { get; }

    public Hedge Hedge { get; }

    public DecisionTargets Targets { get; }

    /// <summary>Whether what is minimised is more than the cost, which then needs a bound of its own.</summary>
    public bool HasObjective => Terminal.Any || Hedge.Any || Targets.PricesChurn;

    public bool IsSupply(int harbour) => Harbours[harbour].Role == HarbourRole.Supply;

    /// <summary>Whether tankers load here: a supply harbour or an outlet.</summary>
    public bool IsSource(int harbour) => Harbours[harbour].Role is HarbourRole.Supply or HarbourRole.Outlet;

    /// <summary>How many more laden tankers may arrive.</summary>
    /// <remarks>
    /// With no limit it is <see cref="int.MaxValue"/>, so that callers can count down and take minima.
    /// </remarks>
    public int BerthsLeft(int harbour, int period) =>
        Harbours[harbour].Berths is int berths ? Math.Max(0, berths - BerthsTaken[harbour][period]) : int.MaxValue;

    /// <summary>The most that a supply harbour can load; infinite for no limit.</summary>
    public double SupplyLimit(int harbour, int period) =>
        Harbours[harbour].Supply?[period + 1] ?? double.PositiveInfinity;

    /// <summary>The cost of one sailing within the horizon.</summary>
    public double SailingCost(Lane lane, int period) =>
        lane.Fee + lane.Toll + (Types[lane.Type].OperatingCost * Math.Min(lane.Lead, Periods - period));

    /// <summary>
    /// What one sailing adds to the objective: its cost, the terminal value of a tanker that it leaves at sea, and the
    /// churn cost of a new one.
    /// </summary>
    public double SailingObjective(Lane lane, int period) =>
        SailingCost(lane, period) + Terminal.OfSailing(lane, period) + Targets.OfNewSailing(lane, period);

    /// <summary>What one tanker moored as a period closes adds to the objective.</summary>
    public double MooringObjective(int harbour, int type, int period) =>
        Pierage[harbour][type] + (period == Periods - 1 ? Terminal.OfMoored(harbour, type) : 0);

    private IEnumerable<Lane> LanesOf(Route route, IEnumerable<DispatchPin> bans)
    {
        int from = HarbourIndex[route.From],
            to = HarbourIndex[route.To];
        bool[] open = [.. Enumerable.Repeat(true, Periods)];
        foreach (int period in route.Closed.Where(period => period >= 1 && period <= Periods))
        {
            open[period - 1] = false;
        }

        return Types
            .Index()
            .Where(type => route.Cost.ContainsKey(type.Item.Id))
            .Select(type => new Lane(
                route.Id,
                type.Index,
                from,
                to,
                route.LeadTime,
                IsSource(from) && !IsSource(to),
                route.Cost[type.Item.Id],
                route.Canal ? type.Item.CanalToll : 0,
                bans.Any() ? Allowed(type.Item.Id) : open
            ));

        bool IsBanned(string type, int period) =>
            bans.Any(ban => (ban.TankerType ?? type) == type && ban.Period <= period + 1 && period < ban.Last);
        bool[] Allowed(string type) => [.. open.Select((isOpen, period) => isOpen && !IsBanned(type, period))];
    }

    private int[][] GroupLanes(Func<Lane, int> harbourOf)
    {
        ILookup<int, int> groups = Enumerable.Range(0, Lanes.Length).ToLookup(lane => harbourOf(Lanes[lane]));
        return [.. Enumerable.Range(0, Harbours.Length).Select(harbour => groups[harbour].ToArray())];
    }

    private void AddHarbourState()
    {
        foreach ((int index, Harbour harbour) in Harbours.Index())
        {
            foreach ((string type, int tankers) in harbour.Moored)
            {
                TankersGiven[index][TypeIndex[type]][0] += tankers;
                OpeningHire[TypeIndex[type]] += tankers;
            }

            for (int period = 0; period < Periods && !IsSupply(index); period++)
            {
                OilGiven[index][period] = (period == 0 ? harbour.Stock : 0) - (harbour.Demand?[period + 1] ?? 0);
            }
        }
    }

    // Sums run in a fixed order, because floating-point addition depends on it.
    private void AddWhatIsUnderWay(TankerScenario scenario)
    {
        (double, int, int, int) SummingOrder(AtSea leg) =>
            (leg.Quantity, leg.Tankers, leg.Arrives, TypeIndex[leg.TankerType]);
        Dictionary<string, Route> routes = scenario.Routes.ToDictionary(route => route.Id, StringComparer.Ordinal);
        foreach (AtSea leg in scenario.AtSea.OrderBy(SummingOrder))
        {
            int type = TypeIndex[leg.TankerType],
                from = HarbourIndex[routes[leg.Route].From],
                to = HarbourIndex[routes[leg.Route].To];
            OpeningHire[type] += leg.Tankers;
            CommittedCost += leg.Tankers * Types[type].OperatingCost * Math.Min(leg.Arrives - 1, Periods);
            if (leg.Arrives > Periods)
            {
                ArrivingLater[type] += leg.Tankers;
                continue;
            }

            TankersGiven[to][type][leg.Arrives - 1] += leg.Tankers;
            OilGiven[to][leg.Arrives - 1] += IsSupply(to) ? 0 : leg.Quantity;
            BerthsTaken[to][leg.Arrives - 1] += IsSource(from) && !IsSource(to) ? leg.Tankers : 0;
        }

        IEnumerable<InPipeline> arriving = scenario.InPipeline.Where(batch => batch.Arrives <= Periods);
        foreach (InPipeline batch in arriving.OrderBy(batch => batch.Quantity))
        {
            int outlet = Pipes.First(pipe => pipe.Pipeline.Id == batch.Pipeline).To;
            OilGiven[outlet][batch.Arrives - 1] += batch.Quantity;
        }
    }
}

/// <summary>
/// A route as one tanker type sails it. <paramref name="Open"/> tells for each period whether it may depart.
/// </summary>
internal sealed record Lane(
    string Route,
    int Type,
    int From,
    int To,
    int Lead,
    bool Laden,
    double Fee,
    double Toll,
    bool[] Open
)
{
    /// <summary>Its place in <see cref="Network.Lanes"/>.</summary>
    public int Index { get; init; }
}

/// <summary>A pipeline with its ends as harbour indices.</summary>
internal sealed record Pipe(Pipeline Pipeline, int From, int To)
{
    public int Lead => Pipeline.LeadTime;

    public double Toll => Pipeline.Toll;

    public double Capacity(int period) => Pipeline.Capacity[period + 1];
}
