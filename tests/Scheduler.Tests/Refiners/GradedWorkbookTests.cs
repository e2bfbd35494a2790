using System.Text.Json.Nodes;
using Forecast.Adapter.Tables;
using Forecast.Adapter.Workbooks;
using Optimizer;
using Optimizer.Files;
using Optimizer.Tankers;
using Optimizer.Tankers.Files;
using Scheduler.Drills.Harness;
using Scheduler.Web.Export;

namespace Scheduler.Tests.Refiners;

public sealed class GradedWorkbookTests
{
    private static readonly TankerScenario Varying = Networks
        .Refiner.WithTanks(tank =>
            tank with
            {
                MinStock = Series.Of([-5, 10]),
                MaxStock = Series.Of([500, 400, 600]),
                Demand = tank.Demand is null
                    ? null
                    : Series.Of(Enumerable.Range(30, 13).Select(value => (double)value)),
                Spot = new SpotTerms { Cost = Series.Of([70, 75]), Limit = Series.Of([1, 2]) },
            }
        )
        .WithContract("basra-term", contract =>
            contract with
            {
                Price = Series.Of([6, 7]),
                Limit = Series.Of([280, 140]),
            }
        )
        .With("huelva", harbour => harbour.WithBerths(Series.Of([1, 0, 1])));

    [Fact]
    public void EveryListAndSeries_ReadsBackTheSame() => Assert.All([Networks.Refiner, Varying], network =>
        {
            ScenarioReadResult read = Read(NetworkSheets.Of(network));
            Assert.True(
                JsonNode.DeepEquals(
                    JsonNode.Parse(ScenarioFile.Write(network)),
                    JsonNode.Parse(ScenarioFile.Write(read.Scenario))
                )
            );
            Assert.DoesNotContain(read.Warnings, warning => warning.Contains("passed over", StringComparison.Ordinal));
        });

    [Theory]
    [InlineData("tanks", "harbour", 1, "cartagen", "sheet tanks, row 3, column A (harbour)", "no such row")]
    [InlineData("tanks", "maxStock", 2, "-1", "sheet tanks, row 4, column I (maxStock)", "cannot be negative")]
    [InlineData("windows", "min", 5, "900", "sheet windows, row 7, column D (min)", "above max")]
    [InlineData("windows", "contract", 0, null, "sheet windows, row 2, column A (contract)", "names no contract")]
    [InlineData("routes", "leadTime", 0, "P6", "sheet routes, row 2, column D (leadTime)", "not an ISO 8601 duration")]
    public void Fault_IsNamedByItsCell(string sheet, string column, int row, string? value, string place, string cause)
    {
        List<Table> tables = NetworkSheets.Of(Networks.Refiner);
        Set(tables, sheet, column, row, value);

        InputFault fault = Assert.Single(Assert.Throws<BadInputException>(() => Read(tables)).Faults);

        Assert.Equal(place, fault.Field);
        Assert.Contains(cause, fault.Problem, StringComparison.Ordinal);
    }

    [Fact]
    public void DatesDurationsAndMonthlyPrices_AreReadAsPeriods()
    {
        List<Table> tables = NetworkSheets.Of(Networks.Refiner);
        Set(tables, "routes", "leadTime", 0, "P11D");
        Set(tables, "routes", "closed", 0, "2026-01-14; 5");
        Set(tables, "windows", "to", 0, new DateTime(2026, 3, 29));
        Set(tables, "contracts", "price", 0, null);
        tables.Add(
            new Table(
                "Price",
                ["month", "basra-term"],
                [
                    [new DateTime(2026, 1, 1), 6],
                    [new DateTime(2026, 2, 1), 8],
                ]
            )
        );

        var network = (TankerScenario)Read(tables).Scenario;

        Assert.Equal((2, 12), (network.Routes[0].LeadTime, network.Contracts[0].Windows[0].To));
        Assert.Equal([2, 5], network.Routes[0].Closed);
        Assert.Equal([6, 6, 6, 8], network.Contracts[0].Price!.Values);
    }

    private static void Set(List<Table> tables, string sheet, string column, int row, object? value)
    {
        Table table = tables.Single(candidate => candidate.Name == sheet);
        table.Rows[row][Array.IndexOf(table.Headings, column)] = value;
    }

    private static ScenarioReadResult Read(List<Table> tables) =>
        new NetworkWorkbook("n.xlsx", SheetFile.Parse(WorkbookFile.Write(tables), "n.xlsx")).Read();
}
