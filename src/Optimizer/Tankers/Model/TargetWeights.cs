namespace Optimizer.Tankers;

/// <summary>The cost estimates from which <see cref="DecisionTargets"/> takes its weights.</summary>
internal static class TargetWeights
{
    public static double TypicalSailingCost(Network network) =>
        network
            .Lanes.Where(lane => lane is { Laden: true, Wait: 0 })
            .Select(lane => network.SailingCost(lane, 0))
            .DefaultIfEmpty(0)
            .Average();

    /// <summary>
    /// More than one change could save: a tanker's cost, and the most that the lack of its load could cost a tank over
    /// the whole horizon.
    /// </summary>
    public static double MostSaved(Network network)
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
            .Select(lane => AboveCostOfSailing(network, lane) + (lane.Load * lack))
            .DefaultIfEmpty(1)
            .Max();
    }

    /// <summary>
    /// More than one tanker on a lane can cost: hired, at sea or moored for the whole horizon, with its load in the
    /// tank as long.
    /// </summary>
    public static double AboveCostOfSailing(Network network, Lane lane)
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
}
