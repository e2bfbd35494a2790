using Optimizer;
using Optimizer.Insight;
using Optimizer.Tankers;
using Scheduler.Drills.Harness;
using Scheduler.Replanning.Operations;
using Scheduler.Worker.Solving;

namespace Scheduler.Tests.Commands;

/// <summary>A what-if with so little work that two searches on their own would differ by luck.</summary>
public sealed class FairWhatIfTests
{
    [Theory]
    [InlineData(false, 20)]
    [InlineData(false, 150)]
    [InlineData(true, 20)]
    [InlineData(true, 100)]
    public async Task ClosingARoute_NeverSavesMoney_AndAnUnusedOneChangesNothing(bool graded, int work)
    {
        TankerScenario network = graded ? Networks.Refiner : Networks.Coastal;
        List<string> verdicts = [];
        foreach (Route route in network.Routes.Where((_, index) => index % 5 == 0).Take(6))
        {
            WhatIfAnswer answer = await AskAsync(
                network,
                new WhatIfQuestion { NetworkEdits = [Close(route.Id)] },
                work
            );

            Plan edited = answer.Edited.Plan;
            Assert.True(
                edited.Status == PlanStatus.Violated || edited.Cost >= answer.Standing.Plan.Cost - 1e-3,
                $"{route.Id}: {edited.Cost} < {answer.Standing.Plan.Cost}"
            );
            bool used = ((TankerPlan)answer.Standing.Plan).Dispatches.Any(leg => leg.Route == route.Id);
            Assert.Equal(!used, answer.Proven.Verdict == ProvenChange.Same);
            verdicts.Add(answer.Proven.Verdict);
        }

        Assert.Contains(ProvenChange.Same, verdicts);
        Assert.Contains(verdicts, verdict => verdict != ProvenChange.Same);
    }

    [Theory]
    [InlineData(0, ProvenChange.Same)]
    [InlineData(0.05, ProvenChange.Inconclusive)]
    [InlineData(20, ProvenChange.Dearer)]
    [InlineData(-20, ProvenChange.Cheaper)]
    public async Task Verdict_IsWhatTheBoundsProve(double demandPercent, string verdict)
    {
        WhatIfAnswer answer = await AskAsync(
            Networks.Coastal,
            new WhatIfQuestion { DemandPercent = demandPercent },
            300
        );

        Assert.Equal(verdict, answer.Proven.Verdict);
        Assert.InRange(
            (answer.Edited.Plan.Cost - answer.Standing.Plan.Cost)!.Value,
            answer.Proven.Least!.Value,
            answer.Proven.Most!.Value
        );
    }

    private static NetworkEdit Close(string route) =>
        WhatIfQuestion.EditTypes.OfType<IdEdit>().Single(type => type.Name == "close").Of(route);

    private static async Task<WhatIfAnswer> AskAsync(Scenario network, WhatIfQuestion question, int work)
    {
        using var solver = new LocalSolver(threads: 1);
        return await WhatIf
            .Pose(network, question, new SearchSettings { WorkLimit = work })
            .AnswerAsync(solver, null, default);
    }
}
