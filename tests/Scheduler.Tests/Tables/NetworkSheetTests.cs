using Forecast.Adapter.Tables;
using Forecast.Adapter.Workbooks;
using Optimizer;
using Optimizer.Files;
using Optimizer.Road;
using Optimizer.Tankers;
using Scheduler.Tests.Support;
using Scheduler.Web.Export;

namespace Scheduler.Tests.Tables;

/// <summary>The workbooks of the examples, as a planner would change them.</summary>
public sealed class NetworkSheetTests
{
    private readonly List<Table> _oil = NetworkSheets.Of(Example("heating-oil"));

    [Theory]
    [InlineData("5 Jan 2026")]
    [InlineData("05.01.2026")]
    [InlineData("2026-W02")]
    [InlineData(46027)]
    public void TheStart_IsAnyDateThatATableTakes(object start)
    {
        Setting("calendar.start")[1] = start;

        Assert.Equal("2026-01-05", Read(_oil).Scenario.Calendar!.Start);
    }

    [Fact]
    public void Settings_MayBeSwappedOrLieAlongARow()
    {
        string clean = ScenarioFile.Write(Read(_oil).Scenario);
        List<object?[]> settings = [.. _oil[0].Rows];

        _oil[0] = new(
            "network",
            ["value", "note", "field"],
            [.. settings.Select(row => new[] { row[1], null, row[0] })]
        );
        Assert.Equal(clean, ScenarioFile.Write(Read(_oil).Scenario));
        _oil[0] = new(
            "network",
            [.. settings.Select(row => $"{row[0]}")],
            [
                [.. settings.Select(row => row[1])],
            ]
        );
        Assert.Equal(clean, ScenarioFile.Write(Read(_oil).Scenario));
    }

    [Fact]
    public void UnitsOnEverySheet_AreConvertedIntoTheNetworks()
    {
        var clean = (RoadScenario)Read(_oil).Scenario;
        Setting("vehicles.capacity")[0] = "vehicles.capacity (m3)";
        Rename(_oil, "customers", "maxStock", "maxStock (hl)");

        var read = (RoadScenario)Read(_oil).Scenario;

        Assert.Equal(
            (1000 * clean.Vehicles.Capacity, 100 * clean.Customers[0].MaxStock),
            (read.Vehicles.Capacity, read.Customers[0].MaxStock)
        );
        Rename(_oil, "customers", "stock", "stock (%)");
        Assert.Contains("% cannot be converted", FaultOf(_oil).Problem, StringComparison.Ordinal);
    }

    [Fact]
    public void ALeadTimeInDays_RoundsUpToPeriods_AndACostIsConverted()
    {
        List<Table> tables = NetworkSheets.Of(Example("coastal"));
        Table routes = tables.Single(table => table.Name == "routes");
        routes.Rows[0][Rename(tables, "routes", "leadTime", "leadTime (days)")] = 16;
        routes.Rows[1][Array.IndexOf(routes.Headings, "leadTime (days)")] = "5 weeks";
        int rental = Rename(tables, "tankerTypes", "rentalCost", "rentalCost ($)");
        tables.Single(table => table.Name == "tankerTypes").Rows[0][rental] = 45_000;

        var read = (TankerScenario)Read(tables).Scenario;

        Assert.Equal((3, 5, 45), (read.Routes[0].LeadTime, read.Routes[1].LeadTime, read.TankerTypes[0].RentalCost));
    }

    [Fact]
    public void ARenamedCustomer_IsReportedAsThat()
    {
        Table demand = _oil.Single(table => table.Name == "demand");
        string old = demand.Headings[1];
        _oil.Single(table => table.Name == "customers").Rows.Single(row => Equals(row[0], old))[0] = "hill dairy two";

        InputFault fault = FaultOf(_oil);

        Assert.Equal($"sheet demand, row 1, column B ({old})", fault.Field);
        Assert.Contains("no column here for \"hill dairy two\"", fault.Problem, StringComparison.Ordinal);
    }

    [Fact]
    public void AMissingRoad_SurvivesAWorkbook()
    {
        var oil = (RoadScenario)Example("heating-oil");
        IEnumerable<int> places = Enumerable.Range(0, oil.Customers.Count + 1);
        RoadScenario listed = oil with
        {
            Distances =
            [
                .. places.Select(from =>
                    places.Select(to => (from, to) == (1, 2) ? double.PositiveInfinity : Math.Abs(from - to)).ToArray()
                ),
            ],
        };

        var read = (RoadScenario)Read(NetworkSheets.Of(listed)).Scenario;

        Assert.Equal((double.PositiveInfinity, 1), (read.Distances![1][2], read.Distances[2][1]));
    }

    private object?[] Setting(string name) => _oil[0].Rows.Single(row => Equals(row[0], name));

    private static int Rename(List<Table> tables, string sheet, string heading, string name)
    {
        string[] headings = tables.Single(table => table.Name == sheet).Headings;
        int column = Array.IndexOf(headings, heading);
        headings[column] = name;
        return column;
    }

    private static Scenario Example(string name) =>
        ScenarioFile.Read(Checkout.PathOf($"examples/{name}.json")).Scenario;

    private static InputFault FaultOf(List<Table> tables) =>
        Assert.Single(Assert.Throws<BadInputException>(() => Read(tables)).Faults);

    private static ScenarioReadResult Read(List<Table> tables) =>
        new NetworkWorkbook("n.xlsx", SheetFile.Parse(WorkbookFile.Write(tables), "n.xlsx")).Read();
}
