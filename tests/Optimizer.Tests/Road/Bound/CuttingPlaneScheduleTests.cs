using Optimizer.Files;
using Optimizer.Road;
using Optimizer.Road.Bound.Cuts;
using static Optimizer.Tests.Road.RoadCases;

namespace Optimizer.Tests.Road.Bound;

public sealed class CuttingPlaneScheduleTests
{
    private static readonly int Start = CuttingPlaneTuning.Default.StartWork;

    // Two villages of four, far from each other and from the depot. The dual sees neither the way between them nor
    // that each period needs a whole tour.
    private static readonly RoadScenario Villages = Triangle.With(vehicles => vehicles with { Capacity = 50 }) with
    {
        Customers =
        [
            .. Enumerable
                .Range(0, 8)
                .Select(index => Tank($"c{index}", 100 + index, index < 4 ? 60 : -60, demand: 4, top: 6)),
        ],
    };

    [Fact]
    public void Solve_RaisesTheBoundsOnlyAfterTheFirstWork_AndAlikeOnAnyThreads()
    {
        var options = new SolveOptions
        {
            WorkLimit = Start + 150,
            Rolling = true,
            Threads = 1,
        };
        RoadPlan brief = Villages.Solved(options with { WorkLimit = Start - 1, Threads = 2 });
        RoadPlan alone = Villages.Solved(options);
        RoadPlan shared = Villages.Solved(options with { Threads = 3 });

        Assert.True(brief.LowerBound < 0.8 * brief.Cost && brief.ObjectiveBound < 0.8 * brief.Objective);
        Assert.True(alone.LowerBound > 0.95 * alone.Cost && alone.ObjectiveBound > 0.95 * alone.Objective);
        Assert.Equal(PlanFile.Write(alone with { Seconds = 0 }), PlanFile.Write(shared with { Seconds = 0 }));
    }

    [Fact]
    public void Solve_EndsAtAGapThatTheCutsProve_UnlessItsWorkIsLimited()
    {
        var options = new SolveOptions { Gap = 5, TimeLimit = TimeSpan.FromMinutes(5) };
        RoadPlan proven = Villages.Solved(options);
        RoadPlan longer = Villages.Solved(options with { WorkLimit = proven.Work + 10 });

        Assert.InRange(proven.Gap!.Value, 0, 5);
        Assert.InRange(proven.Work, Start, 2 * Start);
        Assert.Equal(proven.Work + 10, longer.Work);
    }

    [Fact]
    public void Solve_WithOnlyAGap_ProvesItAfterTheSearchHasStalled()
    {
        RoadPlan plan = Triangle.Solved(new SolveOptions { Gap = 0 });

        Assert.Equal(PlanStatus.Optimal, plan.Status);
        Assert.Empty(plan.Warnings);
    }

    [Theory]
    [InlineData(30, true)]
    [InlineData(31, false)]
    public void CatchUp_BeyondTheLargestSize_RunsNoRound(int periods, bool runs)
    {
        RoadScenario scenario = Triangle with { Periods = periods };
        var options = new SolveOptions { WorkLimit = 0 };
        var job = new RoadJob(scenario, options, scenario.Solved(options), null, CancellationToken.None);
        using var schedule = new CuttingPlaneSchedule(job);
        job.Budget.Work = 1;

        schedule.CatchUp(new RoadEvaluation(job, job.EarlierTours()));

        Assert.Equal(runs, schedule.ObjectiveBound > 0);
    }
}
