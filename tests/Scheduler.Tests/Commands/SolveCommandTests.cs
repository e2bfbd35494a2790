using Optimizer;
using Optimizer.Files;

namespace Scheduler.Tests.Commands;

public sealed class SolveCommandTests : IDisposable
{
    private readonly CommandRun _command = new();

    public void Dispose() => _command.Dispose();

    [Theory]
    [InlineData("lagrangian")]
    [InlineData("surrogate")]
    [InlineData("mip")]
    public async Task Solve_IntoAPipe_WritesOnlyThePlanThere(string method)
    {
        (int code, string output, string errors) = await _command.RunAsync(
            $"solve network.json --method {method} --work-limit 200"
        );

        Plan plan = PlanFile.Parse(output, "output");
        Assert.Equal((0, 14, method), (code, plan.Cost, plan.Method));
        Assert.Contains("sail 1 small on out with 10", errors, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Solve_ToAFile_SummarisesAndCanStartFromIt()
    {
        (int code, string output, _) = await _command.RunAsync(
            "solve network.json --work-limit 200 --rolling --out plan.json"
        );
        await _command.RunAsync("solve network.json --work-limit 200 --rolling --out plan.json --warm-start plan.json");

        Assert.Equal(0, code);
        Assert.Matches(@"Cost +14\.00  k\$", output);
        Assert.True(PlanFile.Parse(_command.Read("plan.json"), "plan") is { WarmStarted: true, Objective: not null });
        Assert.Equal(["network.json", "plan.json"], _command.Files);
    }

    [Fact]
    public async Task Solve_DemandThatCannotBeMet_WritesThePlanAndExitsWith3()
    {
        _command.Write(
            "network.json",
            CommandRun.Network.Replace("\"stock\": 5", "\"stock\": 2.5", StringComparison.Ordinal)
        );

        (int code, string output, _) = await _command.RunAsync("solve network.json --work-limit 200 --out plan.json");

        Assert.Equal(3, code);
        Assert.Contains("min-stock at port in period 1, by 2.5: ", output, StringComparison.Ordinal);
        Assert.Equal(3, (await _command.RunAsync("check network.json plan.json")).ExitCode);
    }

    [Fact]
    public async Task Solve_ABadScenario_ListsEveryFaultAndKeepsTheOldPlan()
    {
        _command.Write(
            "network.json",
            CommandRun
                .Network.Replace("10", "-10", StringComparison.Ordinal)
                .Replace("maxStock", "maxstock", StringComparison.Ordinal)
        );
        _command.Write("plan.json", "earlier");

        (int code, string output, string errors) = await _command.RunAsync("solve network.json --out plan.json");

        Assert.Equal((2, "", "earlier"), (code, output, _command.Read("plan.json")));
        Assert.Equal(
            """
            2 faults:
              network.json: tankerTypes[0].capacity (small) = -10: This cannot be negative. Use 0.001 or more.
              network.json: harbours[1].maxstock (port) = 20: There is no such field. Did you mean "maxStock"?
            """,
            errors.ReplaceLineEndings("\n").TrimEnd()
        );
    }

    [Theory]
    [InlineData("solve missing.json", "missing.json: There is no such file.")]
    [InlineData("solve network.json --time-limit 0,5", "with no comma")]
    [InlineData("solve network.json --method lagrange", "--method lagrange: There is no such method.")]
    [InlineData("solve network.json --time-limt 5", "Did you mean \"--time-limit\"?")]
    [InlineData("solve network.json --out nowhere/plan.json", "Its folder does not exist.")]
    [InlineData("solve network.json --out ./network.json", "This is the scenario itself.")]
    [InlineData("solve network.json --warm-start network.json", "This is a scenario, not a plan.")]
    public async Task Solve_ABadArgument_ExitsWith2AndSaysWhy(string arguments, string reason)
    {
        (int code, string output, string errors) = await _command.RunAsync(arguments);

        Assert.Equal((2, "", CommandRun.Network), (code, output, _command.Read("network.json")));
        Assert.Contains(reason, errors, StringComparison.Ordinal);
    }
}
