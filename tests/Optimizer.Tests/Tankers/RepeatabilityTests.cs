using Optimizer.Tankers;

namespace Optimizer.Tests.Tankers;

public sealed class RepeatabilityTests
{
    private static readonly SolveOptions Limited = new()
    {
        WorkLimit = 300,
        Seed = 7,
        Threads = 1,
    };

    [Theory]
    [InlineData(Loading.Full)]
    [InlineData(Loading.Partial)]
    public void Solve_GivesTheSamePlanOnAnyNumberOfThreads(Loading loading)
    {
        TankerScenario scenario = Solving.Coast(loading);
        TankerPlan alone = Solving.Checked(scenario, Limited);

        Solving.AssertSame(alone, Solving.Checked(scenario, Limited with { Threads = 2 }));
        Solving.AssertSame(alone, Solving.Checked(scenario, Limited with { Threads = 7 }));
    }

    [Fact]
    public void Solve_GivesTheSamePlanInAnyOrderOfTheLists()
    {
        foreach (
            TankerScenario scenario in Enumerable
                .Range(0, 20)
                .Select(RandomNetworks.Small)
                .Append(Solving.Coast(Loading.Full))
        )
        {
            TankerScenario reversed = scenario with
            {
                TankerTypes = [.. scenario.TankerTypes.Reverse()],
                Harbours = [.. scenario.Harbours.Reverse()],
                Routes = [.. scenario.Routes.Reverse()],
                Pipelines = [.. scenario.Pipelines.Reverse()],
                AtSea = [.. scenario.AtSea.Reverse()],
                InPipeline = [.. scenario.InPipeline.Reverse()],
            };

            Solving.AssertSame(Solving.Checked(scenario, Limited), Solving.Checked(reversed, Limited));
        }
    }

    [Theory]
    [InlineData(1, false)]
    [InlineData(5, true)]
    [InlineData(20, false)]
    [InlineData(60, true)]
    [InlineData(150, false)]
    [InlineData(400, true)]
    public void Solve_StoppedByTheClock_RepeatsUnderItsOwnWork(int milliseconds, bool rolling)
    {
        TankerScenario scenario = Solving.Coast(Loading.Full);
        TankerPlan timed = Solving.Checked(
            scenario,
            new SolveOptions { TimeLimit = TimeSpan.FromMilliseconds(milliseconds), Rolling = rolling }
        );

        Solving.AssertSame(
            timed,
            Solving.Checked(scenario, new SolveOptions { WorkLimit = timed.Work, Rolling = rolling })
        );
    }

    [Fact]
    public void Solve_WithAnotherSeed_SearchesElsewhere()
    {
        TankerScenario scenario = Solving.Coast(Loading.Full);

        Assert.NotEqual(
            Solving.Checked(scenario, Limited).Dispatches,
            Solving.Checked(scenario, Limited with { Seed = 8 }).Dispatches
        );
    }
}
