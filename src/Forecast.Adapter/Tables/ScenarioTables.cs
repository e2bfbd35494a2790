using Optimizer;
using Optimizer.Files;
using Optimizer.Insight;
using Optimizer.Voyages;
using Scheduler.Replanning.Calendars;
using Scheduler.Replanning.Inputs;

namespace Forecast.Adapter.Tables;

/// <summary>Reads a table for a scenario on its own, with no daemon.</summary>
internal static class ScenarioTables
{
    /// <summary>
    /// What was or will be used over the horizon, and for <paramref name="beyond"/> periods after it.
    /// </summary>
    /// <exception cref="BadInputException">The table has faults, or the scenario has no demand.</exception>
    public static List<DemandPoint> Demand(
        string path,
        Scenario scenario,
        int beyond,
        TableOptions options,
        ICollection<string> notes
    ) => SiteTable.Read(SheetFile.Read(path), RequestFor(path, scenario, beyond, options), notes);

    /// <inheritdoc cref="Demand"/>
    public static TableRequest RequestFor(string path, Scenario scenario, int beyond, TableOptions options)
    {
        InventoryModel lens =
            Lens.Of(scenario.Kind) as InventoryModel
            ?? throw new BadInputException(
                $"A {scenario.Kind} scenario has no demand to forecast, so it cannot be backtested."
            );
        PeriodCalendar? calendar = scenario.Calendar is null ? null : new PeriodCalendar(scenario.Calendar);
        return new TableRequest(
            path,
            new Names(lens.SitesOf(scenario).Select(site => site.Id)),
            calendar,
            1,
            lens.PeriodsOf(scenario) + beyond,
            options
        );
    }

    /// <summary>The scenario with a table's demand in place of its own, or with its cargoes revised.</summary>
    /// <exception cref="BadInputException">The table has faults.</exception>
    public static Scenario WithForecast(Scenario scenario, string path, TableOptions options, ICollection<string> notes)
    {
        Scenario changed = scenario is VoyageScenario voyages
            ? CargoTable.Read(SheetFile.Read(path), path, voyages, options, notes).ApplyTo(voyages)
            : WithDemand(scenario, (InventoryModel)Lens.Of(scenario.Kind), path, options, notes);

        // The whole must still be within what a scenario may hold.
        return ScenarioFile.Parse(ScenarioFile.Write(changed), $"{scenario.Name} with {path}").Scenario;
    }

    private static Scenario WithDemand(
        Scenario scenario,
        InventoryModel lens,
        string path,
        TableOptions options,
        ICollection<string> notes
    )
    {
        int periods = lens.PeriodsOf(scenario);
        List<DemandPoint> points = Demand(path, scenario, beyond: 0, options, notes);
        var book = new DemandBook();
        book.Record(new DemandForecast(path, DateTimeOffset.UnixEpoch, points), 1, notes);
        ILookup<string, DemandPoint> bySite = points.ToLookup(point => point.Site);
        (string Id, DemandOutlook[] Outlook)[] outlooks =
        [
            .. lens.SitesOf(scenario)
                .Where(site => site.Demand is not null || bySite.Contains(site.Id))
                .Select(site => (site.Id, book.Outlook(site.Id, site.Demand, 1, periods))),
        ];
        DemandWarnings.For(outlooks, 1).ToList().ForEach(notes.Add);
        Dictionary<string, DemandOutlook[]> demand = outlooks.ToDictionary();
        return lens.WithSites(scenario, site =>
        {
            Dictionary<int, double> spreads = bySite[site.Id]
                .Where(point => point.StdDev is not null)
                .ToDictionary(point => point.Period, point => point.StdDev!.Value);
            return !bySite.Contains(site.Id)
                ? site
                : new Site(
                    site.Id,
                    Series.Of(demand[site.Id].Select(figure => figure.Quantity)),
                    spreads.Count == 0
                        ? site.StdDev
                        : Series.Of(
                            Enumerable
                                .Range(1, periods)
                                .Select(period =>
                                    spreads.TryGetValue(period, out double spread)
                                        ? spread
                                        : site.StdDev?[period]
                                            ?? spreads.MinBy(known => Math.Abs(known.Key - period)).Value
                                )
                        )
                );
        });
    }
}
