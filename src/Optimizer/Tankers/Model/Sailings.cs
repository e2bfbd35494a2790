namespace Optimizer.Tankers;

/// <summary>
/// Every possible departure of a network, numbered lane · periods + period, with the cost scales that steer the search.
/// </summary>
internal sealed class Sailings
{
    /// <summary>Up to this many customers and inlets, a search can afford to visit each many times.</summary>
    public const int FewSites = 32;

    /// <param name="network">The scenario.</param>
    /// <param name="scarce">
    /// Whether tankers or oil fall short, so that a load is worth the backlog that it saves over many periods.
    /// </param>
    public Sailings(Network network, bool scarce = false)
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
        PipesFrom =
        [
            .. Enumerable
                .Range(0, network.Harbours.Length)
                .Select(harbour =>
                    Enumerable
                        .Range(0, network.Pipes.Length)
                        .Where(pipe => network.Pipes[pipe].From == harbour)
                        .ToArray()
                ),
        ];
        UnservedStock = [.. network.OilGiven.Select(RunningTotal)];
        TripCost = new double[network.Types.Length];
        PeriodCost = new double[network.Types.Length];
        for (int type = 0; type < TripCost.Length; type++)
        {
            MeasureCosts(type, scarce ? network.Periods / 8.0 : 0.01);
        }

        UnitCost = Enumerable
            .Range(0, TripCost.Length)
            .Select(type => TripCost[type] / Capacity[type])
            .DefaultIfEmpty(1)
            .Average();
    }

    public Network Network { get; }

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

    /// <summary>Inlets and customers.</summary>
    public int[] Sites { get; }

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
    /// Whether the search decides a sailing. The fleet's flow decides the empty ones, and those that take endless oil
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

    private void MeasureCosts(int type, double periodsOfBacklog)
    {
        TankerType tanker = Network.Types[type];
        Lane[] lanes = [.. Network.Lanes.Where(lane => lane.Laden && lane.Type == type)];
        double lead = lanes.Select(lane => (double)Math.Min(lane.Lead, Network.Periods)).DefaultIfEmpty(1).Average();
        double trip =
            lanes.Select(lane => lane.Fee + lane.Toll).DefaultIfEmpty(0).Average()
            + (lead * (tanker.OperatingCost + tanker.HireCost))
            + (tanker.RentalCost / 4);

        // Where sailing is nearly free, prices are set by what a load is worth in a tank.
        double inTank =
            tanker.Capacity
            * Network.Harbours.Max(harbour => (harbour.HoldingCost / 10) + (harbour.BacklogCost * periodsOfBacklog));
        TripCost[type] = Math.Max(Math.Max(trip, inTank), 1e-6);
        PeriodCost[type] = TripCost[type] / lead;
    }
}
