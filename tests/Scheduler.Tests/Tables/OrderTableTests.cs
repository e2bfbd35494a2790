using System.Text;
using Forecast.Adapter.Tables;
using Optimizer.Files;
using Optimizer.Kinds;
using Optimizer.Shifts;
using Scheduler.Replanning.Inputs;
using Scheduler.Tests.Commands;
using Scheduler.Tests.Support;

namespace Scheduler.Tests.Tables;

/// <summary>Tables for a kind that has both orders and tanks.</summary>
public sealed class OrderTableTests
{
    private static readonly string Example = Checkout.PathOf("examples/bulk-gas.json");
    private static readonly ShiftScenario Gas = (ShiftScenario)ScenarioFile.Read(Example).Scenario;
    private static readonly string Customer = Gas.Orders[0].Customer;

    [Fact]
    public void Orders_AreKnownByMappedHeadings_InAnyUnit_WithSubtotals_AndNoEnd()
    {
        var options = new TableOptions { Columns = new Dictionary<string, string> { ["latest"] = "Due" } };

        CallInOrder order = Read(
            $"id,customer,quantity,Unit,Due\nnew,{Customer},1.5,t,31/12/9999\nWeek total,,1.5,t,\n",
            options
        )
            .Orders.Single(each => each.Id == "new");

        Assert.Equal(1500, order.Quantity);
        Assert.InRange(order.Latest, 100_000_000, int.MaxValue);
    }

    [Fact]
    public void OrdersWithNoCustomer_AreNotTakenForAForecast() =>
        Assert.Contains(
            "row 2, customer: This field is missing",
            Assert
                .Throws<BadInputException>(() => Read("id,quantity,latest\nnew,5,2026-01-07\n", TableOptions.None))
                .Message,
            StringComparison.Ordinal
        );

    [Fact]
    public void AFault_ShowsItsCellAsItWasTyped() =>
        Assert.Equal(
            "Zoë's",
            Assert
                .Throws<BadInputException>(() =>
                    Read("id,customer,quantity,latest\nnew,Zoë's,5,2026-01-07\n", TableOptions.None)
                )
                .Faults[0]
                .Value
        );

    [Fact]
    public async Task Validate_ReadsAForecastAsOne()
    {
        using var run = new CommandRun();
        run.Write("gas.json", await File.ReadAllTextAsync(Example, TestContext.Current.CancellationToken));
        run.Write("f.csv", $"date,site,quantity\n2026-01-05,{Gas.Tanks.First().Id},5\n");

        Assert.Contains(
            "f.csv: valid, as demand of 1 site(s)",
            (await run.RunAsync("validate gas.json f.csv")).Output,
            StringComparison.Ordinal
        );
    }

    private static ShiftScenario Read(string table, TableOptions options)
    {
        List<Sheet> sheets = SheetFile.Parse(Encoding.UTF8.GetBytes(table), "o.csv");

        Assert.True(OrderTable.IsFor(ProblemKinds.Of(Gas), sheets, options));
        return (ShiftScenario)OrderTable.Read(sheets, "o.csv", ProblemKinds.Of(Gas), Gas, options, []).Revised!;
    }
}
