using Optimizer;
using Optimizer.Files;
using Optimizer.Tankers;
using Scheduler.Drills.Harness;
using Scheduler.Replanning.Operations;
using Scheduler.Tests.Support;

namespace Scheduler.Tests.Cycles;

/// <summary>
/// What goes out when the solver gives no good plan. Real crashes and overruns are in the tests of processes.
/// </summary>
public sealed class DegradedTests
{
    [Theory]
    [InlineData("throws", "threw ArgumentException")]
    [InlineData("lies", "failed its check")]
    [InlineData("babbles", "not valid JSON")]
    [InlineData("is busy", "No solver came free")]
    public async Task SolverThatFails_GivesACheckedFallback_AndTheNextCycleRecovers(string how, string reason)
    {
        await using Rig rig = await Rig.StartAsync();
        await rig.WakeAsync();
        await rig.RestartAsync(settings =>
            settings with
            {
                Method = how == "throws" ? "none" : SolveMethods.Lagrangian,
            }
        );
        rig.SolverIsFree = how != "is busy";
        rig.AfterSolve = outcome =>
            Task.FromResult(
                how switch
                {
                    "lies" => outcome with
                    {
                        Plan = PlanFile.Write(
                            (TankerPlan)PlanFile.Parse(outcome.Plan!, "plan") with
                            {
                                Dispatches = [new Dispatch(1, "out", "small", 9, 900)],
                            }
                        ),
                    },
                    "babbles" => outcome with { Plan = "{" },
                    _ => outcome,
                }
            );
        await rig.WakeAtAsync(2);

        Assert.True(rig.LastPlan.Degraded);
        Assert.Contains(reason, rig.LastPlan.Warnings[0], StringComparison.Ordinal);
        Assert.True(Replay.Of((await rig.Store.Networks.CyclesAsync("shuttle", 2, default))[0], default).Same);

        (rig.SolverIsFree, rig.AfterSolve) = (true, Task.FromResult);
        await rig.RestartAsync(settings => settings with { Method = SolveMethods.Lagrangian });
        await rig.WakeAtAsync(3);
        Assert.Equal((false, true), (rig.LastPlan.Degraded, rig.LastPlan.WarmStarted));
        Assert.Empty(rig.Events.Check(Networks.Shuttle(), 3).Broken);
        Assert.Equal(1, (await rig.StatusAsync()).Head.DegradedPlans);
    }

    [Fact]
    public async Task LimitsThatLeaveNoSearch_GiveADegradedPlan_WhichReplays()
    {
        await using Rig rig = await Rig.StartAsync(Networks.Coastal, settings => settings with { WorkLimit = 2 });

        await rig.WakeAsync();

        Assert.True(rig.LastPlan.Degraded);
        Assert.Contains(
            "Allow more time",
            Assert.Single(rig.LastPlan.Warnings, warning =>
                warning.Contains("ended the search", StringComparison.Ordinal)
            ),
            StringComparison.Ordinal
        );
        Assert.Equal(1, (await rig.StatusAsync()).Head.DegradedPlans);
        var replay = Replay.Of((await rig.Store.Networks.CyclesAsync("coastal", 1, default))[0], default);
        Assert.Equal((true, true), (replay.Degraded, replay.Same));
    }

    [Fact]
    public async Task SolverThatDiesAfterReportingAPlan_GivesThatPlan()
    {
        await using Rig rig = await Rig.StartAsync(Networks.Coastal);
        double? reported = null;
        rig.AfterSolve = outcome =>
        {
            reported = PlanFile.Parse(outcome.Plan!, "plan").Cost;
            return Task.FromResult(outcome with { Failure = "It died." });
        };
        await rig.WakeAsync();

        Assert.True(rig.LastPlan.Degraded);
        Assert.Equal(reported!.Value, rig.LastPlan.Cost, tolerance: 1e-6);
    }
}
