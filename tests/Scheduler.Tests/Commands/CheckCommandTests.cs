namespace Scheduler.Tests.Commands;

public sealed class CheckCommandTests : IDisposable
{
    private readonly CommandRun _command = new();

    public void Dispose() => _command.Dispose();

    [Fact]
    public async Task Check_ASoundPlan_PricesIt()
    {
        _command.Write(
            "plan.json",
            """{"dispatches": [{"period": 1, "route": "out", "tankerType": "small", "tankers": 1, "quantity": 10}]}"""
        );

        (int code, string output, _) = await _command.RunAsync("check network.json plan.json");

        Assert.Equal(0, code);
        Assert.Matches(@"(?s)Cost +14\.00.*holding +5\.00.*keeps every rule", output);
    }

    [Fact]
    public async Task Check_ABrokenPlan_ListsEveryRuleAndExitsWith1()
    {
        _command.Write(
            "plan.json",
            """{"dispatches": [{"period": 2, "route": "out", "tankerType": "small", "tankers": 2, "quantity": 15}]}"""
        );

        (int code, string output, _) = await _command.RunAsync("check network.json plan.json");

        Assert.Equal(1, code);
        Assert.Matches(
            "(?s)load at out in period 2.*tanker-count at gulf in period 2.*min-stock at port in period 2",
            output
        );
    }

    [Fact]
    public async Task Check_TheFilesSwapped_SaysSoOfBoth()
    {
        _command.Write("plan.json", """{"kind": "tanker-network", "dispatches": []}""");

        (int code, _, string errors) = await _command.RunAsync("check plan.json network.json");

        Assert.Equal(2, code);
        Assert.Matches(
            "(?s)plan.json: This is a plan, not a scenario.*network.json: This is a scenario, not a plan",
            errors
        );
    }
}
