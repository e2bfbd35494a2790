namespace Optimizer.Tankers;

/// <summary>
/// Every possible departure of a network, numbered lane · periods + period, with the cost scales that steer the search.
/// </summary>
internal sealed class Sailings
{
    /// <param name="network">The scenario.</param>
    /// <param name="tuning">How the cost scales are estimated.</param>
    /// <param name="scarce">
    /// Whether tankers or oil fall short, so that a load is worth the backlog that it saves over many periods.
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
                Objective[(index * periods) + period] = lane.Open[period]
                    ? network.SailingObjective(lane, period)
                    : double.PositiveInfinity;
            }
        }

        Capacity = [.. network.Types.Select(type => type.Capacity)];
        LadenTo = [.. network.LanesTo.Select(lanes => lanes.Where(lane => network.Lanes[lane].Laden).ToArray())];
        Sources = [.. Enumerable.Range(0, network.Harbours.Length).Where(network.IsSource)];
        Sites = [.. Enumerable.Range(0, network.Harbours.Length).Where(harbour => !network.IsSource(harbour))];
        HasManySites = Sites.Length > tuning.FewSites;
        int[] pipes = [.. Enumerable.Range(0, network.Pipes.Length)];
        PipesFrom =
        [
            .. network.Harbours.Select((_, from) => Array.FindAll(pipes, pipe => network.Pipes[pipe].From == from)),
        ];
        UnservedStock = [.. network.OilGiven.Select(RunningTotal)];
        TripCost = new double[network.Types.Length];
        PeriodCost = new double[network.Types.Length];
        for (int type = 0; type < TripCost.Length; type++)
        {
            EstimateCosts(type, tuning, scarce ? periods * tuning.ScarceBacklogShare : tuning.BacklogPeriods);
        }

        UnitCost = TripCost.Zip(Capacity, (trip, capacity) => trip / capacity).DefaultIfEmpty(1).Average();
    }

    public Network Network { get; }

    public int Count => Objective.Length;

    /// <summary>What one tanker on each sailing adds to the objective; infinite where the route is closed.</summary>
    public double[] Objective { get; }

    /// <summary>By tanker type.</summary>
    public double[] Capacity { get; }

    /// <summary>The laden lanes into each harbour.</summary>
    public int[][] LadenTo { get; }

    /// <summary>The pipelines out of each harbour.</summary>
    public int[][] PipesFrom { get; }

    /// <summary>Supply harbours and outlets.</summary>
    public int[] Sources { get; }

    /// <summary>Inlets and customers: the harbours where tankers discharge.</summary>
    public int[] Sites { get; }

    /// <summary>Whether there are more than <see cref="LagrangianTuning.FewSites"/>.</summary>
    public bool HasManySites { get; }

    /// <summary>The closing stock if nothing is sent or pumped, at [harbour][period].</summary>
    public double[][] UnservedStock { get; }

    /// <summary>The cost of a typical laden passage, by type; always positive.</summary>
    public double[] TripCost { get; }

    /// <summary>The cost of a typical period of such a passage, by type; always positive.</summary>
    public double[] PeriodCost { get; }

    /// <summary>The typical cost of carrying one unit of oil; always positive.</summary>
    public double UnitCost { get; }

    /// <summary>Whether a harbour is a supply harbour with no limit on what it loads.</summary>
    public bool HasUnlimitedSupply(int harbour) =>
        Network.IsSupply(harbour) && Network.Harbours[harbour].Supply is null;

    /// <summary>
    /// Whether the search decides a sailing. The fleet's flow decides the empty ones, and those that take unlimited oil
    /// past the horizon.
    /// </summary>
    public bool Decides(int sailing)
    {
        Lane lane = Network.Lanes[sailing / Network.Periods];
        return lane.Laden
            && double.IsFinite(Objective[sailing])
            && (lane.Lead < Network.Periods - (sailing % Network.Periods) || !HasUnlimitedSupply(lane.From));
    }

    /// <summary>The price of a unit of backlog as a period closes, with its terminal value.</summary>
    public double BacklogPrice(int harbour, int period) =>
        Network.Harbours[harbour].BacklogCost
        + (period == Network.Periods - 1 ? Network.Terminal.OfBacklog(harbour) : 0);

    private static double[] RunningTotal(double[] changes)
    {
        double total = 0;
        return [.. changes.Select(change => total += change)];
    }

    private void EstimateCosts(int type, LagrangianTuning tuning, double periodsOfBacklog)
    {
        TankerType tanker = Network.Types[type];
        Lane[] lanes = [.. Network.Lanes.Where(lane => lane.Laden && lane.Type == type)];
        double lead = lanes.Select(lane => (double)Math.Min(lane.Lead, Network.Periods)).DefaultIfEmpty(1).Average();
        double trip =
            lanes.Select(lane => lane.Fee + lane.Toll).DefaultIfEmpty(0).Average()
            + (lead * (tanker.OperatingCost + tanker.HireCost))
            + (tanker.RentalCost * tuning.RentalSharePerTrip);

        // Where sailing is nearly free, prices are set by what a load is worth in a tank.
        double UnitInTank(Harbour tank) =>
            (tank.HoldingCost / tuning.HoldingDivisor) + (tank.BacklogCost * periodsOfBacklog);
        double inTank = tanker.Capacity * Network.Harbours.Max(UnitInTank);
        TripCost[type] = Math.Max(Math.Max(trip, inTank), 1e-6);
        PeriodCost[type] = TripCost[type] / lead;
    }
}
