using Optimizer.Files;
using Optimizer.Lagrangian;
using Optimizer.Tankers;
using static Optimizer.Tests.Tankers.HandCases;

namespace Optimizer.Tests.Tankers.Paper;

public sealed class SurrogateMethodTests
{
    private static readonly TankerScenario Longer = Shuttle.With("port", port =>
        port with
        {
            Demand = Series.Of(5, 7, 4, 8, 6, 9, 3, 7),
        }
    ) with
    {
        Periods = 8,
    };

    [Fact]
    public void Solve_TheShuttle_FindsTheOptimumAndReportsTheLinearBound()
    {
        TankerPlan plan = Shuttle.SolveBy(SolveMethods.Surrogate);

        // Half a tanker in each of periods 1 and 2 holds nothing: 7 for sailing, and 1 + 0.5 for lying at the port.
        Assert.Equal((SolveMethods.Surrogate, 14), (plan.Method, plan.Cost));
        Assert.Equal(8.5, plan.LowerBound!.Value, 1e-6);
    }

    [Theory]
    [InlineData(Loading.Full)]
    [InlineData(Loading.Partial)]
    public void Solve_SmallNetworks_BracketTheOptimum(Loading loading)
    {
        var excesses = new List<double>();
        int feasible = 0;
        foreach (
            TankerScenario scenario in Enumerable
                .Range(0, 100)
                .Select(RandomNetworks.Small)
                .Where(scenario => scenario.Loading == loading)
        )
        {
            TankerPlan plan = scenario.SolveBy(SolveMethods.Surrogate),
                exact = scenario.SolveBy(SolveMethods.Mip);
            feasible += exact.Status == PlanStatus.Optimal ? 1 : 0;
            if (plan.Method == SolveMethods.Surrogate)
            {
                Assert.Equal(PlanStatus.Optimal, exact.Status);
                Assert.InRange(exact.Cost!.Value, plan.LowerBound!.Value - 1e-6, plan.Cost!.Value + 1e-6);
                excesses.Add((plan.Cost.Value / exact.Cost.Value) - 1);
            }
        }

        Assert.InRange(excesses.Count, Math.Max(20, 0.9 * feasible), feasible);
        Assert.InRange(excesses.Average(), -1e-9, 0.15);
    }

    [Fact]
    public void Solve_NoPlanKeepsEveryRule_HandsOverAndSaysSo()
    {
        TankerPlan plan = Shuttle.With("port", port => port with { Stock = 2 }).SolveBy(SolveMethods.Surrogate);

        Assert.Equal(SolveMethods.Lagrangian, plan.Method);
        Assert.Equal(
            [(TankerRules.MinStock, 1, 3.0)],
            plan.Violations.Select(violation => (violation.Rule, violation.Period, violation.Amount))
        );
        Assert.Contains(plan.Warnings, warning =>
            warning.StartsWith("The surrogate method found no plan", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void Solve_ItsOwnWorkAsTheLimit_RepeatsThePlanInAnyOrderOfTheLists()
    {
        foreach (TankerScenario scenario in Enumerable.Range(0, 12).Select(RandomNetworks.Small))
        {
            TankerPlan first = scenario.SolveBy(
                SolveMethods.Surrogate,
                new SolveOptions { TimeLimit = TimeSpan.FromMilliseconds(15) }
            );
            TankerScenario reversed = scenario with
            {
                Harbours = [.. scenario.Harbours.Reverse()],
                Routes = [.. scenario.Routes.Reverse()],
            };

            TankerPlan again = reversed.SolveBy(SolveMethods.Surrogate, new SolveOptions { WorkLimit = first.Work });

            Assert.Equal(first.Dispatches, again.Dispatches);
            Assert.Equal(first.PipelineFlows, again.PipelineFlows);
        }
    }

    [Fact]
    public void Solve_FromItsOwnPlanOnFile_StartsWarmAndIsNoWorseAtOnce()
    {
        TankerPlan cold = Longer.SolveBy(SolveMethods.Surrogate);

        TankerPlan warm = Longer.SolveBy(
            SolveMethods.Surrogate,
            new SolveOptions { WorkLimit = 2 },
            (TankerPlan)PlanFile.Parse(PlanFile.Write(cold), "plan")
        );

        Assert.Equal((false, true, 1), (cold.WarmStarted, warm.WarmStarted, warm.Iterations));
        Assert.InRange(warm.Cost!.Value, 0, cold.Cost!.Value + 1e-9);
    }

    [Fact]
    public void Solve_FromAnotherMethodsMultipliers_StartsColdAndSaysSo()
    {
        var earlier = new TankerPlan
        {
            Multipliers = new Multipliers([new MultiplierSeries("tanker", "gulf", "small", 1, [5])]),
        };

        TankerPlan plan = Shuttle.SolveBy(SolveMethods.Surrogate, warmStart: earlier);

        Assert.False(plan.WarmStarted);
        Assert.Contains("started cold", Assert.Single(plan.Warnings), StringComparison.Ordinal);
    }
}
