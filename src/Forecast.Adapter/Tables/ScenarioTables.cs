using Forecast.Adapter.Measures;
using Optimizer;
using Optimizer.Files;
using Optimizer.Insight;
using Optimizer.Kinds;
using Scheduler.Replanning.Calendars;
using Scheduler.Replanning.Documents;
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
        InventoryModel inventory = ProblemKinds.Of(scenario).Inventory
            ?? throw new BadInputException(
                $"A {scenario.Kind} scenario has no demand to forecast, so it cannot be backtested."
            );
        var calendar = PeriodCalendar.Of(scenario.Calendar);
        return new TableRequest(
            path,
            new Names(inventory.SitesOf(scenario).Select(site => site.Id)),
            calendar,
            1,
            inventory.PeriodsOf(scenario) + beyond,
            options
        )
        {
            Units = new UnitConverter(scenario.Units, calendar),
        };
    }

    /// <summary>The same request, for readings of the scenario's tanks.</summary>
    public static TableRequest ForReadings(TableRequest request, Scenario scenario)
    {
        InventoryModel inventory = ProblemKinds.Of(scenario).Inventory!;
        return request with
        {
            Figure = TableRequest.Stock,
            Sites = new Names(inventory.OpeningStocksOf(scenario).Select(tank => tank.Site)),
            Capacities = inventory.CapacitiesOf(scenario).ToDictionary(),
        };
    }

    /// <summary>The scenario with a table's demand in place of its own, or with its orders revised.</summary>
    /// <exception cref="BadInputException">The table has faults.</exception>
    public static Scenario WithForecast(Scenario scenario, string path, TableOptions options, ICollection<string> notes)
    {
        ProblemKind kind = ProblemKinds.Of(scenario);
        List<Sheet> sheets = SheetFile.Read(path);
        Scenario changed = OrderTable.IsFor(kind, sheets, options)
            ? OrderTable.Read(sheets, path, kind, scenario, options, notes).Revised!
            : ForecastOverlay.Apply(
                scenario,
                SiteTable.Read(sheets, RequestFor(path, scenario, beyond: 0, options), notes),
                path,
                notes
            );

        // The whole must still be within what a scenario may hold.
        return ScenarioFile.Parse(ScenarioFile.Write(changed), $"{scenario.Name} with {path}").Scenario;
    }
}
