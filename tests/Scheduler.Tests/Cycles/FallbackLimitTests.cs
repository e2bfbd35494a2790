using Optimizer;
using Optimizer.Kinds;
using Optimizer.Tankers;
using Scheduler.Drills.Harness;
using Scheduler.Replanning.Cycles;
using Scheduler.Replanning.Kinds;
using Scheduler.Replanning.Operations;

namespace Scheduler.Tests.Cycles;

/// <summary>The tanker fallback, whose search can outlast a period on a large network.</summary>
public sealed class FallbackLimitTests
{
    private static readonly TankerScenario Network = Networks.Coastal;
    private static readonly ProblemKind Kind = ProblemKinds.Of(Network);
    private static readonly SolveOptions Rolling = new() { Rolling = true };

    [Theory]
    [InlineData(0, false)]
    [InlineData(3600, true)]
    public async Task Fallback_SearchesOnlyUntilTheDeadline_AndReplaysEitherWay(int seconds, bool searches)
    {
        var solve = new CheckedSolve(new Horizon(Network, null, [], [], 0), Rolling with { TimeLimit = TimeSpan.Zero })
        {
            Deadline = TimeSpan.FromSeconds(seconds),
        };
        CheckedPlan fallback = await solve.RunAsync(solver: null, TimeSpan.Zero, default);

        Assert.Equal(searches, fallback.Plan.Work > 0);
        Assert.Equal(!searches, fallback.Failure!.Contains("used all the time", StringComparison.Ordinal));
        Assert.True(Replay.Of(fallback.Cycle with { Period = 1 }, default).Same);
    }

    [Fact]
    public void Fallback_CutShortAtAnyMoment_IsCheckedAndRepeatsUnderItsWork()
    {
        Plan whole = TankerSolver.Fallback(Network, Rolling);
        for (double share = 0; share < 1; share += 0.1)
        {
            SolveOptions hurried = Rolling with { TimeLimit = TimeSpan.FromSeconds(share * share * whole.Seconds) };
            Plan cut = Kind.Fallback(Network, hurried, null, default);

            Assert.True(Kind.Check(Network, cut).AsDeclared);
            Assert.True(
                Kind.HaveSameDecisions(
                    cut,
                    Kind.Fallback(Network, Rolling with { WorkLimit = cut.Work }, null, default)
                )
            );
        }
    }

    [Fact]
    public void Fallback_WithOneUnitOfWork_CarriesOnTheEarlierPlan()
    {
        Plan earlier = TankerSolver.Fallback(Network, Rolling);

        Plan carriedOn = Kind.Fallback(Network, Rolling with { WorkLimit = 1 }, earlier, default);

        Assert.Equal(earlier.Objective!.Value, carriedOn.Objective!.Value, tolerance: 1e-6);
    }

    [Fact]
    public void Fallback_ThatIsCancelled_DoesNoWork() =>
        Assert.Equal(0, Kind.Fallback(Network, Rolling, null, new CancellationToken(canceled: true)).Work);

    [Theory]
    [InlineData(SolveMethods.Mip)]
    [InlineData(SolveMethods.Surrogate)]
    public void StandbyPlan_OfACancelledSolve_IsNotSearchedFor(string method) =>
        Assert.Empty(
            TankerSolver
                .Solve(Network, Rolling with { Method = method }, cancellation: new CancellationToken(canceled: true))
                .Dispatches
        );
}
