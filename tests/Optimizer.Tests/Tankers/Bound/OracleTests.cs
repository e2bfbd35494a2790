using Optimizer.Tankers;

namespace Optimizer.Tests.Tankers.Bound;

/// <summary>Holds the default method against the exact one on small random networks.</summary>
public sealed class OracleTests
{
    private const int CasesPerBatch = 50;

    public static TheoryData<int> Batches { get; } = [.. Enumerable.Range(0, 6)];

    [Theory]
    [MemberData(nameof(Batches))]
    public void Solve_BoundIsAtMostTheOptimum_WhichIsAtMostTheCost(int batch)
    {
        int feasible = 0,
            optimal = 0;
        foreach (int seed in Enumerable.Range(batch * CasesPerBatch, CasesPerBatch))
        {
            // Every third case lies on no common grid, and every fourth has terminal values.
            TankerScenario scenario =
                seed % 3 == 0 ? WithAwkwardSizes(RandomNetworks.Small(seed), seed) : RandomNetworks.Small(seed);
            var options = new SolveOptions
            {
                Rolling = seed % 4 == 0,
                Threads = 1,
                SelfChecking = true,
            };
            TankerPlan exact = Solving.Checked(scenario, options with { Method = SolveMethods.Mip, Gap = 0 });
            TankerPlan plan = Solving.Checked(scenario, options with { WorkLimit = 400 });

            Assert.True(
                (exact.Status == PlanStatus.Violated) == (plan.Status == PlanStatus.Violated),
                $"seed {seed}: {plan.Status}, but the exact plan is {exact.Status}"
            );
            if (exact.Status != PlanStatus.Violated)
            {
                double optimum = exact.Objective ?? exact.Cost!.Value,
                    cost = plan.Objective ?? plan.Cost!.Value,
                    slack = 1e-3 + (1e-6 * optimum);
                Assert.True(
                    (options.Rolling ? plan.ObjectiveBound : plan.LowerBound) <= optimum + slack,
                    $"seed {seed}: the bound is missing or above {optimum}"
                );
                Assert.True(
                    plan.LowerBound <= exact.Cost + slack,
                    $"seed {seed}: bound {plan.LowerBound} above the cost {exact.Cost} of a plan"
                );
                Assert.True(
                    (exact.ObjectiveBound ?? exact.LowerBound) <= cost + slack,
                    $"seed {seed}: cost {cost} below the optimum {optimum}"
                );
                feasible++;
                optimal += cost <= optimum + slack ? 1 : 0;
            }
        }

        Assert.InRange(feasible, CasesPerBatch / 3, CasesPerBatch);
        Assert.InRange(optimal, 9 * feasible / 10, feasible);
    }

    private static TankerScenario WithAwkwardSizes(TankerScenario scenario, int seed)
    {
        var random = new Random(seed);
        Dictionary<string, double> factors = scenario.TankerTypes.ToDictionary(
            type => type.Id,
            _ => 1 + (random.NextDouble() / 10)
        );
        return scenario with
        {
            TankerTypes =
            [
                .. scenario.TankerTypes.Select(type => type with { Capacity = type.Capacity * factors[type.Id] }),
            ],
            AtSea = [.. scenario.AtSea.Select(leg => leg with { Quantity = leg.Quantity * factors[leg.TankerType] })],
        };
    }
}
