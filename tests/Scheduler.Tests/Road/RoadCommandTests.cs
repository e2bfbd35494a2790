using Optimizer.Files;
using Scheduler.Tests.Commands;

namespace Scheduler.Tests.Road;

public sealed class RoadCommandTests : IDisposable
{
    private readonly CommandRun _command = new();

    public RoadCommandTests()
    {
        _command.Write("tiny.dat", "3 2 16 1\n0 0 0 20 5 0.03\n1 3 0 0 10 0 4 1\n2 3 4 0 10 0 4 1\n");
        _command.Write("farm.json", ScenarioFile.Write(RoadNetworks.Farm));
    }

    public void Dispose() => _command.Dispose();

    [Fact]
    public async Task Solve_ADimacsFile_WritesASolutionThatCheckPasses()
    {
        Assert.Equal(
            0,
            (await _command.RunAsync("solve tiny.dat --format dimacs --work-limit 60 --out out_tiny.txt")).ExitCode
        );
        (int code, string output, _) = await _command.RunAsync("check tiny.dat out_tiny.txt");

        Assert.Matches(
            @"^Day 1\nRoute 1: 0 - [12] \( 8 \) - [12] \( 8 \) - 0\nDay 2\nRoute 1: 0 - 0\n12\n8\.00\n0\.69\n20\.69\n.+\n\d+\.\d\d\n$",
            _command.Read("out_tiny.txt")
        );
        Assert.Equal(0, code);
        Assert.Matches(@"Cost +20\.69", output);
    }

    [Theory]
    [InlineData(1, true)]
    [InlineData(200, false)]
    public async Task APlan_IsDegraded_UntilTheSearchHasTakenAStep(int work, bool degraded)
    {
        await _command.RunAsync($"solve tiny.dat --work-limit {work} --out plan.json");

        Assert.Equal(degraded, PlanFile.Parse(_command.Read("plan.json"), "plan").Degraded);
    }

    [Theory]
    [InlineData("solve farm.json --format mirplib", "Only tanker-network plans")]
    [InlineData("solve farm.json --format dimacs", "one is called 'barn'")]
    [InlineData("solve network.json --format dimacs", "Only road-delivery plans")]
    [InlineData("solve farm.json --method mip", "A road-delivery scenario has no such method")]
    [InlineData("check farm.json plan.json", "This is a tanker-network plan")]
    public async Task WhatDoesNotFitTheKind_IsBadInput(string arguments, string message)
    {
        _command.Write("plan.json", """{"dispatches": []}""");

        (int code, _, string errors) = await _command.RunAsync(arguments);

        Assert.Equal(2, code);
        Assert.Contains(message, errors, StringComparison.Ordinal);
    }
}
