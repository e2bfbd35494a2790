using Optimizer.Files;
using Optimizer.Insight;
using Optimizer.Tankers;
using Optimizer.Tankers.Insight;

namespace Optimizer.Tests.Tankers;

public sealed class DegradedPlanTests
{
    private const string Doubt = "The search was cut short";

    [Theory]
    [InlineData(1, true)]
    [InlineData(45, true)]
    [InlineData(100, false)]
    public void APlan_IsDegraded_UntilItHasBeenAnnealed(int work, bool degraded)
    {
        TankerPlan plan = Solving.Checked(Solving.Coast(Loading.Full), new SolveOptions { WorkLimit = work });

        Assert.Equal(degraded, PlanFile.Parse(PlanFile.Write(plan), "plan").Degraded);
        Assert.Equal(degraded, plan.Warnings.Contains(Degradation.Warning));
    }

    [Fact]
    public void AWarmStart_IsDegraded_UnlessItIsOnlyTakenOver()
    {
        TankerScenario coast = Solving.Coast(Loading.Full);
        TankerPlan earlier = Solving.Checked(coast, new SolveOptions { WorkLimit = 100 });

        Assert.True(Solving.Checked(coast, new SolveOptions { WorkLimit = 1 }, earlier).Degraded);
        Assert.False(Solving.Checked(coast, new SolveOptions().ToTakeOver(), earlier).Degraded);
    }

    [Theory]
    [InlineData(80, true)]
    [InlineData(1000, false)]
    public void ACauseThatNeedsTheSearch_IsInDoubt_UntilTheSearchHasTried(int work, bool inDoubt)
    {
        TankerScenario shuttle = Solving.Shuttle(
            town => town with { Stock = 100, Demand = Series.Constant(90) },
            periods: 8
        );
        TankerScenario oneShip = shuttle with { TankerTypes = [shuttle.TankerTypes[0] with { MaxRented = 1 }] };

        TankerPlan plan = Solving.Checked(oneShip, new SolveOptions { WorkLimit = work });

        Assert.NotEmpty(plan.Violations);
        Assert.False(plan.Degraded);
        Assert.All(plan.Violations, broken =>
            Assert.Equal(inDoubt, broken.Cause.StartsWith(Doubt, StringComparison.Ordinal))
        );
    }

    [Fact]
    public void AShortageBeforeAnyShipCanArrive_NeedsNoSearch()
    {
        TankerPlan plan = Solving.Checked(
            Solving.Shuttle(town => town with { Stock = 20 }),
            new SolveOptions { WorkLimit = 80 }
        );

        Assert.False(plan.Degraded);
        Assert.StartsWith("Too little arrives", Assert.Single(plan.Violations).Cause, StringComparison.Ordinal);
    }

    [Fact]
    public void ACertainViolation_IsInThePlanOfLeastViolation()
    {
        int certain = 0;
        foreach (int seed in Enumerable.Range(1, 60))
        {
            var random = new Random(seed);
            TankerScenario shuttle = Solving.Shuttle(town =>
                town with
                {
                    Stock = random.Next(300),
                    Berths = 1,
                    Demand = Series.Of(Enumerable.Range(0, 5).Select(_ => (double)random.Next(160))),
                }
            );
            shuttle = shuttle with
            {
                Routes = [.. shuttle.Routes.Select(route => route with { Closed = [random.Next(1, 5)] })],
            };
            var network = new Network(shuttle, rolling: false);
            Violation[] proven =
            [
                .. new Pricing(network, new Decisions(network)).Violations.Where(
                    new CertainViolations(network).IsCertain
                ),
            ];
            certain += proven.Length;

            TankerPlan best = Solving.Checked(
                shuttle,
                new SolveOptions { Method = SolveMethods.Mip, WorkLimit = 1000 }
            );

            Assert.Empty(
                proven.Select(at => (at.Rule, at.Period)).Except(best.Violations.Select(at => (at.Rule, at.Period)))
            );
        }

        Assert.InRange(certain, 20, 300);
    }
}
