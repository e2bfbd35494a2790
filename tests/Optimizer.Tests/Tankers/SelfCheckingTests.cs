using Optimizer.Flows;
using Optimizer.Solvers;
using Optimizer.Tankers;
using Optimizer.Tankers.Bound;
using Optimizer.Tankers.Search;

namespace Optimizer.Tests.Tankers;

public sealed class SelfCheckingTests
{
    [Theory]
    [InlineData(SolveMethods.Lagrangian, Loading.Full, 40)]
    [InlineData(SolveMethods.Lagrangian, Loading.Partial, 40)]
    [InlineData(SolveMethods.Surrogate, Loading.Full, 10)]
    [InlineData(SolveMethods.Surrogate, Loading.Partial, 10)]
    public void Solve_GivesTheSamePlanAsWithoutIt(string method, Loading loading, int work)
    {
        TankerScenario scenario = Solving.Coast(loading);
        var options = new SolveOptions
        {
            Method = method,
            WorkLimit = work,
            Rolling = true,
        };

        Solving.AssertSame(
            Solving.Checked(scenario, options),
            Solving.Checked(scenario, options with { SelfChecking = true })
        );
    }

    [Theory]
    [InlineData(IncrementalFlow.ValueEntry, "the schedule's value")]
    [InlineData(IncrementalFlow.SoftViolationEntry, "the soft violation")]
    [InlineData(IncrementalFlow.HardViolationEntry, "the hard violation")]
    public void Move_AfterATotalHasDrifted_Throws(int entry, string what)
    {
        LagrangianTuning tuning = LagrangianTuning.Default;
        TankerJob job = JobOf(Solving.Shuttle());
        var sailings = new Sailings(job.Network, tuning);
        var dual = new DualPhase(sailings, new PriceLayout(sailings, tuning.Bound), null, job, tuning.Bound);
        var schedule = new LadenSchedule(
            new SearchSpace(sailings, dual.BestPrices(), tuning.Search, threads: 1),
            selfChecking: true
        );
        int first = job.Network.Lanes.Single(lane => lane.Laden).Index * job.Network.Periods;
        Assert.True(schedule.Begin([new SailingChange(first, 1)], () => false));

        schedule.UndoLog.Add(entry, 0.5);

        SelfCheckException fault = Assert.Throws<SelfCheckException>(() =>
            schedule.Try([new SailingChange(first + 2, 1)], double.PositiveInfinity)
        );
        Assert.Contains(what, fault.Message, StringComparison.Ordinal);
    }

    // The shuttle's optimum is 72. Without the check, the first bound is clamped to it and the second is dropped.
    [Theory]
    [InlineData(72.0005)]
    [InlineData(80)]
    [InlineData(double.NaN)]
    public void Build_WithAFalseBound_Throws(double bound)
    {
        TankerJob job = JobOf(Solving.Shuttle());
        var decisions = Decisions.From(job.Network, Solving.Checked(Solving.Shuttle()));

        Assert.Throws<SelfCheckException>(() => PlanBuilder.Build(job, decisions, bound));
    }

    private static TankerJob JobOf(TankerScenario scenario) =>
        new(scenario, new SolveOptions { WorkLimit = 1, SelfChecking = true }, null, null, CancellationToken.None);
}
