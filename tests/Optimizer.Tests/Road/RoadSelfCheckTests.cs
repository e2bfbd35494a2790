using Optimizer.Files;
using Optimizer.Road;
using Optimizer.Road.Search;
using Optimizer.Solvers;
using static Optimizer.Tests.Road.RoadCases;

namespace Optimizer.Tests.Road;

public sealed class RoadSelfCheckTests
{
    // The check routes the flow of a rejected trial to its end, so it must be shown to leave no trace.
    [Theory]
    [InlineData(SolveMethods.Lagrangian, false, 45)]
    [InlineData(SolveMethods.Lagrangian, true, 45)]
    [InlineData(SolveMethods.Surrogate, true, 5)]
    public void Solve_GivesTheSamePlanAsWithoutIt(string method, bool split, int work)
    {
        RoadScenario scenario = Random(4, customers: 8, periods: 4) with { SplitDeliveries = split };
        string Written(bool selfChecking)
        {
            RoadPlan plan = scenario.Solved(
                new SolveOptions
                {
                    Method = method,
                    WorkLimit = work,
                    Rolling = true,
                    SelfChecking = selfChecking,
                }
            );
            Assert.Equal(method, plan.Method);
            return PlanFile.Write(plan with { Seconds = 0 });
        }

        Assert.Equal(Written(selfChecking: false), Written(selfChecking: true));
    }

    [Fact]
    public void Evaluate_AfterALoadHasDrifted_Throws()
    {
        var working = new RoadWorkingSolution(TriangleJob().Model, selfChecking: true);
        SearchTour tour = working.OpenTour(0);
        working.Insert(customer: 0, tour, position: 0, quantity: 4);
        working.Evaluate();

        tour.Load += 1;

        SelfCheckException fault = Assert.Throws<SelfCheckException>(() => working.Evaluate());
        Assert.Contains("a tour's load", fault.Message, StringComparison.Ordinal);
    }

    // The triangle's optimum is 30. Without the check, the first bound is clamped to it and the others are dropped.
    [Theory]
    [InlineData(30.0005)]
    [InlineData(40)]
    [InlineData(double.NaN)]
    public void Build_WithAFalseBound_Throws(double bound)
    {
        RoadJob job = TriangleJob(Triangle.Solved());
        var best = new RoadEvaluation(job, job.EarlierTours());

        Assert.Equal(30, RoadPlanBuilder.Build(job, best, 30, 30, warmStarted: true).LowerBound);
        Assert.Throws<SelfCheckException>(() => RoadPlanBuilder.Build(job, best, bound, 30, warmStarted: true));
        Assert.Throws<SelfCheckException>(() => RoadPlanBuilder.Build(job, best, 30, bound, warmStarted: true));
    }

    private static RoadJob TriangleJob(RoadPlan? warmStart = null) =>
        new(Triangle, new SolveOptions { SelfChecking = true }, warmStart, null, CancellationToken.None);
}
