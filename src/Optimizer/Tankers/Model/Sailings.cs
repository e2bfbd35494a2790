namespace Optimizer.Tankers;

/// <summary>
/// Every possible departure of a network, numbered lane · periods + period, with the cost scales that steer the search.
/// </summary>
internal sealed class Sailings
{
    // Keeps the cost scales positive in a network where everything is free.
    private const double LeastTripCost = 1e-6;

    // By lane.
    private readonly bool[] _takesFreeOil;

    // By store. Infinite where it does not limit what is aboard.
    private readonly double[] _mostInAnyPeriod;

    /// <param name="network">The scenario.</param>
    /// <param name="tuning">How the cost scales are estimated.</param>
    /// <param name="scarce">
    /// Whether there are too few tankers or too little oil, so that a load is worth the backlog that it saves over many
    /// periods.
    /// </param>
    public Sailings(Network network, LagrangianTuning tuning, bool scarce = false)
    {
        Network = network;
        int periods = network.Periods;
        Objective = new double[network.Lanes.Length * periods];
        foreach ((int index, Lane lane) in network.Lanes.Index())
        {
            for (int period = 0; period < periods; period++)
            {
                Objective[(index * periods) + period] =
                    lane.Open[period] && FitsItsSource(lane, period)
                        ? network.SailingObjective(lane, period)
                        : double.PositiveInfinity;
            }
        }

        Capacity = [.. network.Types.Select(type => type.Capacity)];
        int[] harbours = [.. Enumerable.Range(0, network.Harbours.Length)];
        LoadPorts = Array.FindAll(harbours, network.IsLoadPort);
        DischargePorts = [.. harbours.Except(LoadPorts)];
        Sources = [.. network.Stores.Where(store => store.IsSource).Select(store => store.Index)];
        Sites = [.. network.Stores.Where(store => !store.IsSource).Select(store => store.Index)];
        HasManySites = Sites.Length > tuning.FewSites;
        Stride = StrideOf(tuning);
        ILookup<int, int> waitingCargoes = Enumerable
            .Range(0, network.WaitingCargoes.Count)
            .ToLookup(index => network.WaitingCargoes[index].Tank);
        WaitingCargoesAt = [.. network.Stores.Select(store => waitingCargoes[store.Index].ToArray())];
        _mostInAnyPeriod = [.. network.Stores.Select(MostInAnyPeriod)];
        _takesFreeOil = [.. network.Lanes.Select(HasFreeOil)];
        int[] pipes = [.. Enumerable.Range(0, network.Pipes.Length)];
        PipesFrom =
        [
            .. network.Stores.Select((_, from) => Array.FindAll(pipes, pipe => network.Pipes[pipe].From == from)),
        ];
        UnservedStock = [.. network.OilGiven.Select(RunningTotal)];
        FirmStock = [.. network.Stores.Select(store => WithoutWaitingCargoes(store.Index))];
        TripCost = new double[network.Types.Length];
        PeriodCost = new double[network.Types.Length];
        for (int type = 0; type < TripCost.Length; type++)
        {
            EstimateCosts(type, tuning, scarce ? periods * tuning.ScarceBacklogShare : tuning.BacklogPeriods);
        }

        UnitCost = TripCost.Zip(Capacity, (trip, capacity) => trip / capacity).DefaultIfEmpty(1).Average();
        double[] oilCosts =
        [
            .. network
                .Lanes.Where(lane => lane.Laden && network.IsSupply(lane.From))
                .Select(lane => network.OilCost(lane, 0))
                .DefaultIfEmpty(0),
        ];
        OilLevel = oilCosts.Average();
        OilScale = UnitCost + Math.Sqrt(oilCosts.Average(cost => (cost - OilLevel) * (cost - OilLevel)));
    }

    /// <summary>
    /// How many periods the search treats as one step in time. It is above 1 on a fine grid, such as days, where a
    /// passage takes many periods and most periods bring a tank no ship.
    /// </summary>
    public int Stride { get; }

    public Network Network { get; }

    public int Count => Objective.Length;

    /// <summary>
    /// What one tanker on each sailing adds to the objective, without its oil; infinite where the route is closed,
    /// or a full load is more than its source may give.
    /// </summary>
    public double[] Objective { get; }

    /// <summary>By tanker type.</summary>
    public double[] Capacity { get; }

    /// <summary>The pipes out of each store.</summary>
    public int[][] PipesFrom { get; }

    /// <summary>Indices into <see cref="Network.WaitingCargoes"/>, by store.</summary>
    public int[][] WaitingCargoesAt { get; }

    /// <summary>Supply harbours and outlets.</summary>
    public int[] LoadPorts { get; }

    /// <summary>Inlets and customers.</summary>
    public int[] DischargePorts { get; }

    /// <summary>The stores of the load ports.</summary>
    public int[] Sources { get; }

    /// <summary>The tanks of the discharge ports, which the bound and the search call sites.</summary>
    public int[] Sites { get; }

    /// <summary>Whether there are more than <see cref="LagrangianTuning.FewSites"/>.</summary>
    public bool HasManySites { get; }

    /// <summary>The closing stock if nothing is sent or pumped, at [store][period].</summary>
    public double[][] UnservedStock { get; }

    /// <summary>The same without the cargoes at sea that may wait.</summary>
    public double[][] FirmStock { get; }

    /// <summary>The cost of a typical laden passage, by type; always positive.</summary>
    public double[] TripCost { get; }

    /// <summary>The cost of a typical period of such a passage, by type; always positive.</summary>
    public double[] PeriodCost { get; }

    /// <summary>The typical cost of carrying one unit of oil; always positive.</summary>
    public double UnitCost { get; }

    /// <summary>The mean cost of a unit of oil as it is loaded at a supply harbour.</summary>
    public double OilLevel { get; }

    /// <summary>
    /// By how much the value of a unit of oil typically varies: <see cref="UnitCost"/>, and the spread of the oil's
    /// costs.
    /// </summary>
    public double OilScale { get; }

    /// <summary>A laden lane's full load, or with partial loads the most that its source ever gives in a period, if that is less.</summary>
    /// <remarks>Without it, the bound would lift several periods' supply in one large tanker and pay for a fraction of it each time.</remarks>
    public double MostAboard(Lane lane) => Math.Min(lane.Load, _mostInAnyPeriod[lane.Source]);

    /// <summary>Whether a laden lane's tankers are the fleet's, and load oil that has no cost and no limit.</summary>
    public bool TakesFreeOil(Lane lane) => _takesFreeOil[lane.Index];

    /// <summary>
    /// Whether the search decides a sailing. The fleet's flow decides the empty ones, and those that take free oil
    /// past the horizon.
    /// </summary>
    public bool Decides(int sailing)
    {
        Lane lane = Network.Lanes[sailing / Network.Periods];
        return double.IsFinite(Objective[sailing])
            && lane.Laden
            && (
                lane.Lead < Network.Periods - (sailing % Network.Periods)
                || !TakesFreeOil(lane)
                || Network.Targets.IsInLanesPin(sailing)
            );
    }

    private static double[] RunningTotal(double[] changes)
    {
        double total = 0;
        return [.. changes.Select(change => total += change)];
    }

    private int StrideOf(LagrangianTuning tuning)
    {
        Lane[] lanes = [.. Network.Lanes.Where(lane => lane.Laden && lane.Wait == 0)];
        double use = Sites.Sum(site => Enumerable.Range(0, Network.Periods).Average(Network.Stores[site].Demand));
        if (lanes.Length == 0 || use <= 0)
        {
            return 1;
        }

        double betweenLoads = lanes.Average(lane => lane.Load) * Sites.Length / use,
            stride = Math.Min(
                Math.Min(betweenLoads, lanes.Average(lane => (double)lane.Lead) / tuning.StridesPerPassage),
                Network.Periods / tuning.LeastStrides
            );
        return stride < tuning.LeastStride ? 1 : (int)Math.Round(stride);
    }

    // A pinned sailing stays, so that the search measures how far it is from its pin.
    private bool FitsItsSource(Lane lane, int period)
    {
        int sailing = (lane.Index * Network.Periods) + period;
        if (
            !lane.Laden
            || Network.Partial
            || Network.Targets.Sailings.ContainsKey(sailing)
            || Network.Targets.IsInLanesPin(sailing)
        )
        {
            return true;
        }

        return lane.Load <= Network.MostLifted(lane.Source, period) + TankerRules.Tolerance;
    }

    private double MostInAnyPeriod(OilStore store)
    {
        double most = 0;
        for (int period = 0; period < Network.Periods && store.IsSource && Network.Partial; period++)
        {
            most = Math.Max(most, Network.MostLifted(store.Index, period));
        }

        return most > TankerRules.Tolerance ? most : double.PositiveInfinity;
    }

    private bool HasFreeOil(Lane lane) =>
        lane is { Laden: true, Chartered: false, QualityCost: 0 }
        && Network.Stores[lane.Source] is { IsBottomless: true, Contract: null }
        && Network.Limits.OfLift(lane.Source, 0).Length == 0
        && Network.Harbours[lane.From].Supply is null;

    private double[] WithoutWaitingCargoes(int store) =>
        WaitingCargoesAt[store].Length == 0
            ? UnservedStock[store]
            :
            [
                .. UnservedStock[store]
                    .Select(
                        (stock, period) =>
                            stock
                            - WaitingCargoesAt[store]
                                .Select(index => Network.WaitingCargoes[index])
                                .Sum(waiting => waiting.Arrival <= period ? waiting.Leg.Quantity : 0)
                    ),
            ];

    private void EstimateCosts(int type, LagrangianTuning tuning, double periodsOfBacklog)
    {
        TankerType tanker = Network.Types[type];
        Lane[] laden = [.. Network.Lanes.Where(lane => lane.Laden && lane.Type == type && lane.Wait == 0)];
        bool onlyChartered = laden.Length > 0 && laden.All(lane => lane.Chartered);
        Lane[] lanes = Array.FindAll(laden, lane => lane.Chartered == onlyChartered);
        double lead = lanes.Select(lane => (double)Math.Min(lane.Lead, Network.Periods)).DefaultIfEmpty(1).Average();
        double fees = lanes.Select(lane => lane.Fee + lane.Toll).DefaultIfEmpty(0).Average();
        double trip = onlyChartered
            ? fees / 2
            : fees
                + (lead * (tanker.OperatingCost + tanker.HireCost))
                + (tanker.RentalCost * tuning.RentalSharePerTrip);

        // Where sailing is nearly free, prices are set by what a load is worth in a tank.
        double UnitInTank(OilStore tank) =>
            (tank.HoldingCost / tuning.HoldingDivisor) + (tank.BacklogCost * periodsOfBacklog);
        double inTank = tanker.Capacity * Network.Stores.Max(UnitInTank);
        TripCost[type] = Math.Max(Math.Max(trip, inTank), LeastTripCost);
        PeriodCost[type] = TripCost[type] / lead;
    }
}
