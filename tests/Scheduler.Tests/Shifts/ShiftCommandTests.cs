using Optimizer.Files;
using Optimizer.Shifts;
using Scheduler.Tests.Commands;

namespace Scheduler.Tests.Shifts;

public sealed class ShiftCommandTests : IDisposable
{
    private const string Work = "--work-limit 20";

    private readonly CommandRun _command = new();

    public ShiftCommandTests() => _command.Write("line.json", ScenarioFile.Write(ShiftNetworks.Line));

    public void Dispose() => _command.Dispose();

    [Fact]
    public async Task TableOfOrders_IsServed_AndDiffShowsIt()
    {
        _command.Write("orders.csv", "Order;Customer;Quantity;Latest\npo-1;shop;900;2026-01-06\n");

        await SucceedsAsync($"solve line.json {Work} --out before.json");
        await SucceedsAsync($"solve line.json {Work} --forecast orders.csv --column id=Order --out after.json");
        (_, string changes, _) = await _command.RunAsync("diff before.json after.json");

        ShiftStop[] drops =
        [
            .. PlanIn("after.json").Shifts.SelectMany(shift => shift.Stops).Where(stop => stop.Order == "po-1"),
        ];
        Assert.Equal(900, drops.Sum(drop => drop.Quantity), 1e-6);
        Assert.All(drops, drop => Assert.InRange(drop.Arrival, 0, 2_879));
        Assert.Contains("shop", changes, StringComparison.Ordinal);
    }

    // It loads at 08:10, is at the mill at 09:30 and is home at 10:50: 120 of distance and 170 minutes, for 400.
    [Fact]
    public async Task Check_OfAPlanByHand_GivesItsCostPerUnit()
    {
        _command.Write(
            "plan.json",
            """
            {"shifts": [{"driver": "early", "trailer": "semi", "start": 480, "stops": [
              {"site": "plant", "arrival": 490, "quantity": -1500}, {"site": "mill", "arrival": 570, "quantity": 400}]}]}
            """
        );

        (_, string output, _) = await _command.RunAsync("check line.json plan.json");

        Assert.Matches(@"Per unit +0\.725000", output);
    }

    [Fact]
    public async Task WhatIf_TheOnlyDriverWhoCanServeATankIsAway_NamesTheShortage()
    {
        (_, string output, _) = await _command.RunAsync($"what-if line.json --without-driver late {Work}");

        Assert.Contains("farm", output, StringComparison.Ordinal);
        Assert.Contains("on duty", output, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Backtest_OfEachPolicy_GivesShiftsThatPassTheChecker()
    {
        _command.Write(
            "actuals.csv",
            $"site,period,quantity\n{string.Concat(Enumerable.Range(1, 5).Select(day => $"mill,{day},240\nfarm,{day},120\n"))}"
        );
        _command.Write("five-days.json", ScenarioFile.Write(ShiftNetworks.Line with { Periods = 5, OpenEnded = true }));

        await SucceedsAsync(
            $"backtest line.json --actuals actuals.csv --cycles 5 --policy warm --policy adaptive --policy reorder {Work} --out ."
        );

        foreach (string policy in (string[])["warm", "adaptive", "reorder"])
        {
            Assert.Empty(PlanIn($"{policy}.plan.json").Violations);
            await SucceedsAsync($"check five-days.json {policy}.plan.json");
        }
    }

    [Theory]
    [InlineData("solve network.json --format roadef", "Only shift-delivery plans")]
    [InlineData("solve line.json --format roadef", "'plant' is none")]
    [InlineData("solve line.json --method mip", "A shift-delivery scenario has no such method")]
    [InlineData("what-if line.json --without-driver erly", "early")]
    [InlineData("what-if network.json --without-trailer semi", "A tanker network has none")]
    public async Task WhatDoesNotFitTheKind_IsBadInput(string arguments, string message)
    {
        (int code, _, string errors) = await _command.RunAsync(arguments);

        Assert.Equal(2, code);
        Assert.Contains(message, errors, StringComparison.Ordinal);
    }

    private ShiftPlan PlanIn(string file) => (ShiftPlan)PlanFile.Parse(_command.Read(file), file);

    private async Task SucceedsAsync(string arguments)
    {
        (int code, string output, string errors) = await _command.RunAsync(arguments);
        Assert.True(code == 0, $"{arguments}: {output}{errors}");
    }
}
