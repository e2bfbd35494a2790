using Optimizer;
using Optimizer.Insight;
using Optimizer.Kinds;
using Scheduler.Replanning.Documents;
using Scheduler.Replanning.Kinds;
using Scheduler.Replanning.Stocks;

namespace Scheduler.Replanning.Inputs;

/// <summary>Puts a forecast in place of a scenario's own demand, and fills its gaps as the daemon would.</summary>
internal static class ForecastOverlay
{
    /// <param name="scenario">A scenario with tanks.</param>
    /// <param name="points">The forecast, in the scenario's periods.</param>
    /// <param name="source">The forecast's name in those notes.</param>
    /// <param name="notes">Told of each gap.</param>
    public static Scenario Apply(
        Scenario scenario,
        IReadOnlyList<DemandPoint> points,
        string source,
        ICollection<string> notes
    )
    {
        InventoryModel inventory = ProblemKinds.Of(scenario).Inventory!;
        int periods = inventory.PeriodsOf(scenario);
        var book = new DemandBook(new BySiteAndPeriod<DemandEntry>(), new BySiteAndPeriod<LearntDemand>());
        book.Record(new DemandForecast(source, DateTimeOffset.UnixEpoch, points), 1, new Remarks());
        ILookup<string, DemandPoint> bySite = points.ToLookup(point => point.Site);
        Dictionary<string, ExpectedDemand[]> demand = inventory
            .SitesOf(scenario)
            .Where(site => site.Demand is not null || bySite.Contains(site.Id))
            .ToDictionary(site => site.Id, site => book.Expected(site.Id, site.Demand, 1, periods));
        foreach (string gap in DemandSources.Warnings([.. demand.Select(site => (site.Key, site.Value))], 1))
        {
            notes.Add(gap);
        }

        Site Forecast(Site site) =>
            site with
            {
                Demand = Series.Of(demand[site.Id].Select(figure => figure.Quantity)),
                StdDev = StdDevOf(site, bySite[site.Id], periods),
            };
        return inventory.WithSites(scenario, site => bySite.Contains(site.Id) ? Forecast(site) : site);
    }

    /// <summary>
    /// A site's standard deviation in each period: as the points state it, else as the scenario does, else as the
    /// nearest point that has one.
    /// </summary>
    public static Series? StdDevOf(Site site, IEnumerable<DemandPoint> points, int periods)
    {
        Dictionary<int, double> stated = points
            .Where(point => point.StdDev is not null)
            .ToDictionary(point => point.Period, point => point.StdDev!.Value);
        double In(int period) =>
            stated.TryGetValue(period, out double stdDev)
                ? stdDev
                : site.StdDev?[period] ?? stated.MinBy(known => Math.Abs(known.Key - period)).Value;
        return stated.Count == 0 ? site.StdDev : Series.Of(Enumerable.Range(1, periods).Select(In));
    }
}
