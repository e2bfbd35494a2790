using Forecast.Adapter.Tables;
using Forecast.Adapter.Workbooks;
using Optimizer;
using Optimizer.Files;
using Optimizer.Road;
using Optimizer.Shifts;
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

    [Theory]
    [InlineData("crude-voyages", "legs", "miles", "miles (nautical)")]
    [InlineData("crude-voyages", "legs", "miles", "miles (by Suez)")]
    [InlineData("crude-voyages", "ships", "maxWeight", "maxWeight (dwt)")]
    [InlineData("crude-voyages", "ships", "ladenCostPerHour", "ladenCostPerHour (USD)")]
    [InlineData("heating-oil", "customers", "latitude", "Latitude (°N)")]
    [InlineData("refiner", "contracts", "price", "price ($/mt, CIF)")]
    public void AHeadingThatRestatesItsFieldsUnit_ChangesNothing(
        string example,
        string sheet,
        string field,
        string heading
    )
    {
        List<Table> tables = NetworkSheets.Of(Example(example));
        string clean = ScenarioFile.Write(Read(tables).Scenario);

        Rename(tables, sheet, field, heading);

        Assert.Equal(clean, ScenarioFile.Write(Read(tables).Scenario));
    }

    [Fact]
    public void AHoldingCostInPence_IsConverted()
    {
        Rename(_oil, "customers", "holdingCost", "holdingCost (p/litre/day)");

        Assert.Equal(0.00001, ((RoadScenario)Read(_oil).Scenario).Customers[0].HoldingCost[1]);
    }

    [Fact]
    public void DegreesWest_AreRefused()
    {
        Rename(_oil, "customers", "longitude", "Longitude (°W)");

        Assert.Contains("as negative degrees", FaultOf(_oil).Fix, StringComparison.Ordinal);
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

    [Theory]
    [InlineData("bulk-gas", "trailers")]
    [InlineData("bulk-gas", "drivers")]
    [InlineData("crude-voyages", "ports")]
    [InlineData("heating-oil", "customers")]
    [InlineData("refiner", "tankerTypes")]
    public void ARowOfSums_IsNoEntry(string example, string sheet)
    {
        List<Table> tables = NetworkSheets.Of(Example(example));
        string clean = ScenarioFile.Write(Read(tables).Scenario);
        Change(tables, sheet, table =>
        {
            object? Sum(int column) =>
                table.Rows.Any(row => row[column] is double)
                    ? table.Rows.Select(row => row[column]).OfType<double>().Sum()
                    : null;
            return table with
            {
                Rows = [.. table.Rows, ["Total", .. Enumerable.Range(1, table.Headings.Length - 1).Select(Sum)]],
            };
        });

        Assert.Equal(clean, ScenarioFile.Write(Read(tables).Scenario));
    }

    [Theory]
    [InlineData("Total")]
    [InlineData("Total Donges")]
    public void AnEntryCalledTotal_WithFiguresOfItsOwn_IsOne(string name)
    {
        Change(_oil, "customers", table => table with { Rows = [.. table.Rows, [name, .. table.Rows[0][1..]]] });

        Assert.Equal(name, ((RoadScenario)Read(_oil).Scenario).Customers[^1].Id);
    }

    [Fact]
    public void ARowOfUnits_MayHaveSignsAndDashes()
    {
        List<Table> tables = NetworkSheets.Of(Example("bulk-gas"));
        static object? UnitOf(string heading) =>
            heading switch
            {
                "capacity" => "t",
                "costPerDistance" => "€/km",
                _ => "-",
            };
        Change(tables, "trailers", table => table with { Rows =
                [
                    [.. table.Headings.Select(UnitOf)],
                    .. table.Rows,
                ] });
        Change(tables, "sources", table => table with { Rows =
                [
                    [.. table.Headings.Select(UnitOf)],
                    .. table.Rows,
                ] });

        var read = (ShiftScenario)Read(tables).Scenario;

        Assert.Equal(
            (22_000_000, 0.85, 2),
            (read.Trailers[0].Capacity, read.Trailers[0].CostPerDistance, read.Sources.Count)
        );
    }

    [Fact]
    public void AnIdOnAnotherSheet_MayBeInAnotherCaseOrSpacing()
    {
        List<Table> tables = NetworkSheets.Of(Example("refiner"));
        string clean = ScenarioFile.Write(Read(tables).Scenario);
        Table routes = tables.Single(table => table.Name == "routes");
        int to = Array.IndexOf(routes.Headings, "to");
        Array.ForEach([.. routes.Rows], row => row[to] = $"{row[to]}".ToUpperInvariant());
        int cost = Rename(tables, "routes", "cost.suezmax", "Cost.Suez Max");

        Assert.Equal(clean, ScenarioFile.Write(Read(tables).Scenario));
        routes.Rows[0][cost] = -1;
        Assert.EndsWith("(Cost.Suez Max)", FaultOf(tables).Field, StringComparison.Ordinal);
    }

    [Fact]
    public void Distances_MayHaveTitlesTotalsRemarksAndCapitals()
    {
        var oil = (RoadScenario)Example("heating-oil");
        string[] places = [oil.Depot.Id, .. oil.Customers.Select(customer => customer.Id)];
        string[] shouted = Array.ConvertAll(places, place => place.ToUpperInvariant());
        object?[] Row(string label, int from) =>
            [label, .. places.Select((_, to) => (object)Math.Abs(from - to)), 99, "checked"];
        _oil.Add(
            new Table(
                "distances",
                ["Road atlas", "2026", .. Enumerable.Repeat("", places.Length + 1)],
                [
                    ["miles", .. shouted, "Total", "Remarks"],
                    .. places.Select(Row),
                    Row("Total", 99),
                    ["Measured by the yard", .. new object?[places.Length + 2]],
                ]
            )
        );

        Assert.Equal(3 * 1.609344, ((RoadScenario)Read(_oil).Scenario).Distances![1][4], 1e-9);
        _oil[^1].Rows[0][2] = "nowhere";
        Assert.Contains(Assert.Throws<BadInputException>(() => Read(_oil)).Faults, fault =>
            fault.Field.EndsWith("(nowhere)", StringComparison.Ordinal)
        );
    }

    [Theory]
    [InlineData("02/01/2026", "no other date settles it")]
    [InlineData("soon", "not a date")]
    public void AFaultInTheCalendar_IsNotRepeatedForEveryDate(string start, string cause)
    {
        Setting("calendar.start")[1] = start;
        Change(_oil, "demand", table => table with { Headings = ["date", .. table.Headings[1..]], Rows =
                [
                    ["2026-01-05", .. table.Rows[0][1..]],
                ] });

        Assert.Contains(cause, FaultOf(_oil).Problem, StringComparison.Ordinal);
    }

    [Fact]
    public void MinutesWithAnUnclearMark_AreReportedAsThat()
    {
        List<Table> tables = NetworkSheets.Of(Example("bulk-gas"));
        Table drivers = tables.Single(table => table.Name == "drivers");
        drivers.Rows[0][Array.IndexOf(drivers.Headings, "maxShiftMinutes")] = "1,380";

        Assert.StartsWith("This may be 1380 or 1.38", FaultOf(tables).Problem, StringComparison.Ordinal);
    }

    private static void Change(List<Table> tables, string sheet, Func<Table, Table> change)
    {
        int index = tables.FindIndex(table => table.Name == sheet);
        tables[index] = change(tables[index]);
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
