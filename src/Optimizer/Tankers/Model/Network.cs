using Optimizer.Pins;
using Optimizer.Tankers.Files;

namespace Optimizer.Tankers;

/// <summary>
/// A scenario as the solvers see it: lists sorted by id, ids turned into indices, and periods counted from 0.
/// </summary>
/// <remarks>
/// Sorting makes every plan independent of the order of the input's lists. The checker does not use this class.
/// </remarks>
internal sealed class Network
{
    private readonly Series?[] _berths;
    private readonly ILookup<(int Harbour, int Type), ReturnLimit> _returnLimits;

    // The part of BerthsTaken that could wait.
    private readonly int[][] _berthsAtAnchor;

    /// <param name="scenario">The scenario.</param>
    /// <param name="rolling">Whether the objective has terminal values.</param>
    /// <param name="steering">
    /// The options of a solve, whose objective has target stocks and may have a hedge and a price for churn; null for
    /// none of these.
    /// </param>
    /// <param name="draft">The plan whose changes it prices.</param>
    public Network(TankerScenario scenario, bool rolling, SolveOptions? steering = null, TankerPlan? draft = null)
    {
        Scenario = scenario;
        Periods = scenario.Periods;
        Partial = scenario.Loading == Loading.Partial;
        Types = [.. scenario.TankerTypes.OrderBy(type => type.Id, StringComparer.Ordinal)];
        Harbours = [.. scenario.Harbours.OrderBy(harbour => harbour.Id, StringComparer.Ordinal)];
        TypeIndex = Types.Index().ToDictionary(entry => entry.Item.Id, entry => entry.Index, StringComparer.Ordinal);
        HarbourIndex = Harbours
            .Index()
            .ToDictionary(entry => entry.Item.Id, entry => entry.Index, StringComparer.Ordinal);
        SupplyHarbours = [.. Enumerable.Range(0, Harbours.Length).Where(IsSupply)];
        ILookup<string, Contract> contracts = scenario.Contracts.ToLookup(contract => contract.Harbour);
        Stores =
        [
            .. Harbours
                .SelectMany((harbour, index) => OilStore.At(harbour, index, contracts[harbour.Id]))
                .Select((store, index) => store with { Index = index }),
        ];
        StoreIndex = Stores.ToDictionary(store => store.Id, store => store.Index, StringComparer.Ordinal);
        StoresAt = Group(Stores, Harbours.Length, store => store.Harbour);
        Pipes = [.. scenario.Pipelines.OrderBy(pipe => pipe.Id, StringComparer.Ordinal).SelectMany(PipesOf)];
        Lanes = new LaneTable(this).Build();
        LanesFrom = Group(Lanes, Harbours.Length, lane => lane.From);
        LanesTo = Group(Lanes, Harbours.Length, lane => lane.To);
        LiftsFrom = Group(Lanes, Stores.Length, lane => lane.Source);
        LiftsTo = Group(Lanes, Stores.Length, lane => lane.Tank);
        LoadsFrom = [.. LiftsFrom.Select(lanes => lanes.Select(lane => Lanes[lane].Load).Distinct().ToArray())];
        _berths = [.. Harbours.Select(harbour => harbour.BerthLimit())];
        _returnLimits = scenario.ReturnLimits.ToLookup(limit =>
            (HarbourIndex[limit.Harbour], TypeIndex[limit.TankerType])
        );
        Pierage =
        [
            .. Harbours.Select(harbour => Types.Select(type => harbour.Pierage.GetValueOrDefault(type.Id)).ToArray()),
        ];
        TankersGiven = [.. Harbours.Select(_ => Types.Select(_ => new int[Periods]).ToArray())];
        _berthsAtAnchor = [.. Harbours.Select(_ => new int[Periods])];
        OilGiven = [.. Stores.Select(_ => new double[Periods])];
        BerthsTaken = [.. Harbours.Select(_ => new int[Periods])];
        ArrivingLater = new int[Types.Length];
        OpeningHire = [.. Types.Select(type => -type.Owned)];
        AddHarbourState();
        AddWhatIsUnderWay(scenario);
        Terminal = rolling ? TerminalValues.ForRolling(this) : TerminalValues.None(this);
        Limits = new SharedLimits(this);
        StockCurves = new StockCurves(this, steering);
        Targets = new DecisionTargets(this, draft, steering);
    }

    /// <summary>The scenario as given, with its lists in their own order.</summary>
    public TankerScenario Scenario { get; }

    public int Periods { get; }

    public bool Partial { get; }

    public TankerType[] Types { get; }

    public Harbour[] Harbours { get; }

    /// <summary>Indices into <see cref="Harbours"/>: those at which tankers are rented and returned.</summary>
    public int[] SupplyHarbours { get; }

    /// <summary>By harbour, and then by id.</summary>
    public OilStore[] Stores { get; }

    /// <summary>Indices into <see cref="Stores"/>, by harbour.</summary>
    public int[][] StoresAt { get; }

    /// <summary>The cargoes at sea for which a plan decides how long they wait before they discharge.</summary>
    public List<WaitingCargo> WaitingCargoes { get; } = [];

    public SharedLimits Limits { get; }

    public Pipe[] Pipes { get; }

    public Lane[] Lanes { get; }

    /// <summary>Indices into <see cref="Lanes"/>, by harbour of departure.</summary>
    public int[][] LanesFrom { get; }

    /// <summary>Indices into <see cref="Lanes"/>, by harbour of arrival.</summary>
    public int[][] LanesTo { get; }

    /// <summary>The laden lanes, by the store that they load from.</summary>
    public int[][] LiftsFrom { get; }

    /// <summary>The laden lanes, by the store that they discharge into.</summary>
    public int[][] LiftsTo { get; }

    /// <summary>The sizes of the full loads that can leave each store.</summary>
    public double[][] LoadsFrom { get; }

    public Dictionary<string, int> StoreIndex { get; }

    public Dictionary<string, int> TypeIndex { get; }

    public Dictionary<string, int> HarbourIndex { get; }

    /// <summary>At [harbour][type].</summary>
    public double[][] Pierage { get; }

    /// <summary>
    /// Tankers that turn up whatever the plan, moored at the start or in from the sea, at [harbour][type][period].
    /// </summary>
    public int[][][] TankersGiven { get; }

    /// <summary>
    /// Opening stock, production and committed arrivals less demand, at [store][period]. Like the other given amounts,
    /// it assumes that no tanker at sea waits.
    /// </summary>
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

    public StockCurves StockCurves { get; }

    public DecisionTargets Targets { get; }

    /// <summary>Whether what is minimised is more than the cost, which then needs a bound of its own.</summary>
    public bool HasObjective => Terminal.Any || StockCurves.Any || Targets.PricesChurn;

    public bool IsSupply(int harbour) => Harbours[harbour].Role == HarbourRole.Supply;

    /// <summary>Whether tankers load here: a supply harbour or an outlet.</summary>
    public bool IsLoadPort(int harbour) => Harbours[harbour].Loads();

    /// <summary>Where a harbour, tanker type and period lie in <see cref="Decisions.Rented"/> and its like.</summary>
    public int FleetCell(int harbour, int type, int period) => (((harbour * Types.Length) + type) * Periods) + period;

    /// <summary>
    /// Whether it has only what the paper's model has: one oil, and none of the terms on which oil is bought and
    /// tankers wait.
    /// </summary>
    public bool IsPapersModel =>
        Stores.Length == Harbours.Length
        && !Limits.Any
        && Scenario is { Grades: [], ReturnLimits: [] }
        && Stores.All(store => store.HasStock == (store.Role != HarbourRole.Supply) && store.SpotSign == 0)
        && Types.All(type => type is { MinHire: 1, Committed: [] })
        && Harbours.All(harbour => harbour.MaxWait == 0)
        && Lanes.All(lane => !lane.Chartered && (!lane.Laden || lane.Load == Types[lane.Type].Capacity));

    /// <summary>A harbour's berths in a period; null for no limit.</summary>
    public int? Berths(int harbour, int period) => (int?)_berths[harbour]?[period + 1];

    /// <summary>How many more laden tankers may arrive if none at sea waits.</summary>
    /// <remarks>
    /// With no limit it is <see cref="int.MaxValue"/>, so that callers can count down and take minima.
    /// </remarks>
    public int BerthsLeft(int harbour, int period) =>
        Berths(harbour, period) is int berths ? Math.Max(0, berths - BerthsTaken[harbour][period]) : int.MaxValue;

    /// <summary>The same if every tanker at sea that can discharge in another period does so.</summary>
    public int BerthsAtMost(int harbour, int period) =>
        Berths(harbour, period) is int berths
            ? Math.Max(0, berths - BerthsTaken[harbour][period] + _berthsAtAnchor[harbour][period])
            : int.MaxValue;

    public double HireCost(int type, int period) => Types[type].HireCost * Types[type].FreightIndexIn(period + 1);

    /// <summary>The tankers on hire at the start that cannot yet be returned in a period.</summary>
    public int Committed(int type, int period) =>
        Types[type].Committed.Sum(hire => hire.Until > period ? hire.Tankers : 0);

    /// <summary>The most tankers that can be returned at a supply harbour; infinite for no limit.</summary>
    public double MostReturned(int harbour, int type, int period) =>
        _returnLimits[(harbour, type)].Where(limit => !(period >= limit.Until)).Min(limit => (double?)limit.Most)
        ?? double.PositiveInfinity;

    /// <summary>The most that a source's supply and each of its limits on quantity allow in one period.</summary>
    public double MostLifted(int source, int period)
    {
        double most = Stores[source].SupplyLimit(period);
        foreach (SharedLimit limit in Limits.OfLift(source, period))
        {
            most = limit is { Measure: Measure.Quantity, IsMinimum: false } ? Math.Min(most, limit.Bound) : most;
        }

        return most;
    }

    /// <summary>The most that can reach a store in a period from what is pumped within the horizon.</summary>
    public double MostPumpedInto(int store, int arrival)
    {
        double most = 0;
        foreach (Pipe pipe in Pipes)
        {
            most += pipe.To == store && pipe.Lead <= arrival ? pipe.Capacity(arrival - pipe.Lead) : 0;
        }

        return most;
    }

    /// <summary>The route's cost for one tanker, or its charter.</summary>
    public double Fee(Lane lane, int period) =>
        lane.Chartered ? lane.Fee * Types[lane.Type].FreightIndexIn(period + 1) : lane.Fee;

    /// <summary>One tanker's operating cost within the horizon.</summary>
    public double OperatingCost(Lane lane, int period) =>
        lane.Chartered ? 0 : Types[lane.Type].OperatingCost * Math.Min(lane.Passage, Periods - period);

    /// <summary>What one tanker pays within the horizon for waiting from its arrival.</summary>
    public double Demurrage(int type, int arrival, int wait) =>
        Types[type].Demurrage * Math.Max(0, Math.Min(wait, Periods - arrival));

    /// <summary>The cost of one sailing within the horizon, without its oil.</summary>
    public double SailingCost(Lane lane, int period) =>
        Fee(lane, period)
        + lane.Toll
        + OperatingCost(lane, period)
        + Demurrage(lane.Type, period + lane.Passage, lane.Wait);

    /// <summary>The cost of each unit aboard a laden lane.</summary>
    public double OilCost(Lane lane, int period) => Stores[lane.Source].Price(period) + lane.QualityCost;

    /// <summary>
    /// What a wait adds to the objective: demurrage, and the terminal value of tankers that it keeps past the horizon.
    /// </summary>
    public double WaitingObjective(WaitingCargo waiting, int wait) =>
        (waiting.Leg.Tankers * Demurrage(waiting.Type, waiting.Arrival, wait)) + Terminal.OfWaiting(waiting, wait);

    /// <summary>
    /// What one sailing adds to the objective: its cost, the terminal value of a tanker that it leaves at sea, and the
    /// churn cost of a new one.
    /// </summary>
    public double SailingObjective(Lane lane, int period) =>
        SailingCost(lane, period) + Terminal.OfSailing(lane, period) + Targets.OfNewSailing(lane, period);

    /// <summary>What one tanker moored as a period closes adds to the objective.</summary>
    public double MooringObjective(int harbour, int type, int period) =>
        Pierage[harbour][type] + (period == Periods - 1 ? Terminal.OfMoored(harbour, type) : 0);

    /// <summary>What a unit of backlog as a period closes adds to the objective, with its terminal value.</summary>
    public double BacklogPrice(int store, int period) =>
        Stores[store].BacklogCost + (period == Periods - 1 ? Terminal.OfBacklog(store) : 0);

    private static int[][] Group<T>(T[] items, int groups, Func<T, int> groupOf)
    {
        ILookup<int, int> members = Enumerable.Range(0, items.Length).ToLookup(index => groupOf(items[index]));
        return [.. Enumerable.Range(0, groups).Select(group => members[group].ToArray())];
    }

    private IEnumerable<Pipe> PipesOf(Pipeline pipeline) =>
        from inlet in StoresAt[HarbourIndex[pipeline.From]]
        from outlet in StoresAt[HarbourIndex[pipeline.To]]
        where Stores[inlet].Grade == Stores[outlet].Grade
        select new Pipe(pipeline, inlet, outlet, Stores[inlet].Grade);

    private void AddHarbourState()
    {
        foreach ((int index, Harbour harbour) in Harbours.Index())
        {
            foreach ((string type, int tankers) in harbour.Moored)
            {
                TankersGiven[index][TypeIndex[type]][0] += tankers;
                OpeningHire[TypeIndex[type]] += tankers;
            }
        }

        foreach (OilStore store in Stores.Where(store => store.HasStock))
        {
            for (int period = 0; period < Periods; period++)
            {
                OilGiven[store.Index][period] =
                    (period == 0 ? store.Tank!.Stock : 0)
                    - store.Demand(period)
                    + (store.Tank!.Production?[period + 1] ?? 0);
            }
        }
    }

    // Sums run in a fixed order, because floating-point addition depends on it.
    private void AddWhatIsUnderWay(TankerScenario scenario)
    {
        (double, int, int, int) SummingOrder(AtSea leg) =>
            (leg.Quantity, leg.Tankers, leg.Arrives, TypeIndex[leg.TankerType]);
        Dictionary<string, Route> routes = scenario.Routes.ToDictionary(route => route.Id, StringComparer.Ordinal);
        foreach (AtSea leg in scenario.AtSea.OrderBy(SummingOrder).ThenBy(leg => leg.Id, StringComparer.Ordinal))
        {
            int type = TypeIndex[leg.TankerType],
                from = HarbourIndex[routes[leg.Route].From],
                to = HarbourIndex[routes[leg.Route].To];
            int inFleet = leg.Chartered ? 0 : leg.Tankers;
            OpeningHire[type] += inFleet;
            CommittedCost += inFleet * Types[type].OperatingCost * Math.Min(leg.Arrives - 1, Periods);
            if (leg.Arrives > Periods)
            {
                ArrivingLater[type] += inFleet;
                continue;
            }

            TankersGiven[to][type][leg.Arrives - 1] += inFleet;
            if (IsLoadPort(from) && !IsLoadPort(to))
            {
                AddCargo(leg, type, to);
            }
        }

        IEnumerable<InPipeline> arriving = scenario.InPipeline.Where(batch => batch.Arrives <= Periods);
        foreach (InPipeline batch in arriving.OrderBy(batch => batch.Quantity))
        {
            int harbour = HarbourIndex[scenario.Pipelines.First(pipe => pipe.Id == batch.Pipeline).To];
            int outlet = StoresAt[harbour].First(store => Stores[store].Grade == batch.Grade);
            OilGiven[outlet][batch.Arrives - 1] += batch.Quantity;
        }
    }

    private void AddCargo(AtSea leg, int type, int harbour)
    {
        int tank = leg.Tank is null ? StoresAt[harbour][0] : StoreIndex[leg.Tank],
            arrival = leg.Arrives - 1;
        OilGiven[tank][arrival] += leg.Quantity;
        BerthsTaken[harbour][arrival] += leg.Tankers;

        // An anchoring names its tankers by their id.
        int mostWait = Math.Min(Harbours[harbour].MaxWait - leg.Waited, Periods - arrival);
        if (mostWait > 0 && leg is { Id: not null, Tankers: > 0 })
        {
            WaitingCargoes.Add(new WaitingCargo(leg, type, harbour, tank, mostWait));
            _berthsAtAnchor[harbour][arrival] += leg.Tankers;
        }
    }
}
