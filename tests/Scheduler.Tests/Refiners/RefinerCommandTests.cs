using System.Text.Json;
using Optimizer.Files;
using Optimizer.Tankers;
using Scheduler.Replanning.Tankers;
using Scheduler.Tests.Commands;
using Scheduler.Worker;

namespace Scheduler.Tests.Refiners;

public sealed class RefinerCommandTests : IDisposable
{
    private readonly CommandRun _run = new();

    public RefinerCommandTests() => _run.Write("graded.json", ScenarioFile.Write(GradedShuttle.Of()));

    public void Dispose() => _run.Dispose();

    // Five loads arrive within the horizon. At 4 the cheap contract gives way to the dear one at 3.
    [Theory]
    [InlineData("--price cheap=+1", 500)]
    [InlineData("--price cheap=4", 1000)]
    [InlineData("--price all=+10%", 50)]
    [InlineData("--price cheap=+50% --from 2026-01-05", 50)]
    [InlineData("--supply cheap=0", 1000)]
    [InlineData("--freight small=3", 0)]
    public async Task WhatIf_OnAFile_PricesTheEdit(string edit, double change)
    {
        (int code, string output, _) = await _run.RunAsync($"what-if graded.json {edit} --work-limit 200 --json");

        Assert.Equal(0, code);
        Assert.Equal(change, JsonElement.Parse(output).GetProperty("costChange").GetDouble(), 1e-6);
    }

    [Theory]
    [InlineData("what-if graded.json --price chep=1", "cheap")]
    [InlineData("what-if graded.json --price cheap=1 --from soon", "--from soon: Give a period's number, or a date")]
    [InlineData("what-if network.json --demand 5 --to 2026-01-02", "A date needs a \"calendar\"")]
    [InlineData("init here --graded --kind road-delivery", "no such example")]
    public async Task WrongOption_IsNamed(string arguments, string message)
    {
        (int code, _, string errors) = await _run.RunAsync(arguments);

        Assert.Equal(2, code);
        Assert.Contains(message, errors, StringComparison.Ordinal);
    }

    [Fact]
    public async Task SummaryTableAndPage_NameShipsAndDates()
    {
        (_, string summary, _) = await _run.RunAsync("solve graded.json --work-limit 200 --out plan.json");
        await _run.RunAsync("solve graded.json --work-limit 200 --out plan.csv");
        await _run.RunAsync("report graded.json plan.json --out plan.html");

        Assert.Contains("In period 1 (2026-01-01):", summary, StringComparison.Ordinal);
        Assert.Contains(
            "(Bea) on out with 100 from cheap, due in period 2 (2026-01-02)",
            summary,
            StringComparison.Ordinal
        );
        Assert.Contains("2026-01-02,\"Bea\",\"cheap\",\"sour\"", _run.Read("plan.csv"), StringComparison.Ordinal);
        Assert.Contains("Each lifting window", _run.Read("plan.html"), StringComparison.Ordinal);
    }

    [Fact]
    public async Task Explain_TellsWhatOneMoreCargoOfAContractIsWorth()
    {
        _run.Write(
            "scarce.json",
            ScenarioFile.Write(
                GradedShuttle
                    .Of()
                    .WithContract("cheap", contract =>
                        contract with
                        {
                            Windows = [new LiftingWindow(1, 6) { Max = 200 }],
                        }
                    )
            )
        );
        await _run.RunAsync("solve scarce.json --work-limit 600 --out plan.json");

        (_, string output, _) = await _run.RunAsync("explain scarce.json plan.json --verify --work-limit 300 --json");

        JsonElement worth = JsonElement
            .Parse(output)
            .GetProperty("worth")
            .EnumerateArray()
            .Single(price =>
                price.GetProperty("description").GetString()!.Contains("more in each window", StringComparison.Ordinal)
            );
        Assert.Equal(200, worth.GetProperty("resolved").GetDouble(), 1e-6);
        Assert.InRange(worth.GetProperty("total").GetDouble(), 160, 240);
    }

    [Fact]
    public async Task Backtest_ReplansEverySoOften_AndItsPlanPassesTheCheck()
    {
        _run.Write(
            "actuals.csv",
            "period,site,quantity\n" + string.Concat(Enumerable.Range(1, 9).Select(period => $"{period},port,100\n"))
        );

        (int code, _, string errors) = await _run.RunAsync(
            "backtest graded.json --cycles 9 --replan-every P3D --actuals actuals.csv --out . --policy warm --work-limit 100"
        );

        Assert.True(code == 0, errors);
        Assert.Equal(0, (await _run.RunAsync("check realised.scenario.json warm.plan.json")).ExitCode);
        Assert.Contains("\"Ada\"", _run.Read("warm.plan.json"), StringComparison.Ordinal);
    }

    [Fact]
    public void GradedExample_BeginsInTheWeekInWhichItIsWritten() =>
        Assert.Equal(
            "2031-06-09",
            ScenarioFile
                .Parse(
                    Examples.ReadFrom(
                        "refiner.json",
                        new TankerKind().ExampleStart(new DateOnly(2031, 6, 15), graded: true)!.Value
                    ),
                    "refiner"
                )
                .Scenario.Calendar!.Start
        );
}
