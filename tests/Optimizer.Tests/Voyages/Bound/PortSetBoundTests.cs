using Optimizer.Voyages;
using Optimizer.Voyages.Bound;
using Optimizer.Voyages.Search;
using static Optimizer.Tests.Voyages.VoyageCases;

namespace Optimizer.Tests.Voyages.Bound;

public sealed class PortSetBoundTests
{
    private static readonly PortSetTuning Always = new() { MinGap = -1, EffortPerTradeTrial = 0 };

    /// <summary>
    /// Two waves of 150 t, for ships of 100 t. The 300 t would fill three voyages, but each wave needs two. A voyage
    /// costs 12 in fees, 30 laden and 10 in ballast, and handling costs 600 in all.
    /// </summary>
    private static VoyageScenario TwoWaves =>
        Ferry with
        {
            Ships = [Ship("one") with { WaitingCostPerHour = 0 }, Ship("two") with { WaitingCostPerHour = 0 }],
            Cargoes =
            [
                Pickup("p1", 150, 0, 10),
                Delivery("d1", 150, 0, 50),
                Pickup("p2", 150, 100, 110),
                Delivery("d2", 150, 100, 150),
            ],
        };

    [Fact]
    public void TwoWaves_NeedWholeVoyagesEach_WhichOnlyIntervalCutsProve()
    {
        Assert.Equal(
            600 + (3 * 52),
            Raised(TwoWaves, Solve(TwoWaves), Always with { MaxRounds = 1 }).Bound!.Value,
            tolerance: 0.5
        );
        Assert.Equal(600 + (4 * 52), Raised(TwoWaves, Solve(TwoWaves), Always).Bound!.Value, tolerance: 0.5);
    }

    [Fact]
    public void TwoWaves_AreProvenByTheDefaultMethod_WhichKeepsOnlyTheUsualMultipliers()
    {
        VoyagePlan plan = Solve(TwoWaves);

        Assert.InRange(plan.LowerBound!.Value, 807.5, 808);
        Assert.Equal(
            ["cargo", "cargo", "cargo", "cargo", "voyage"],
            plan.Multipliers.Series.Select(series => series.Constraint)
        );
    }

    [Fact]
    public void CargoBelowItsMinimumByRounding_IsCoveredByTheBound()
    {
        // A warm start keeps the ferry's call, so a bound that left the cargo out would rise far above the plan's 257.
        VoyageScenario scenario = Ferry with
        {
            Cargoes = [Ferry.Cargoes[0] with { MinQuantity = 100 + 1e-9 }, Ferry.Cargoes[1]],
        };

        Assert.InRange(Raised(scenario, Solve(Ferry), Always).Bound!.Value, 250, 257);
    }

    [Fact]
    public void TinyCases_HaveNoBoundAboveBruteForce()
    {
        int close = 0;
        foreach (int seed in Enumerable.Range(1, 24).Select(number => (12 * number) + 4 + (number % 2)))
        {
            // These seeds have whole tonnes and no pin, as brute force requires.
            (VoyageScenario scenario, VoyagePlan plan) = AwkwardVoyages.Servable(seed, ships: 2, lots: 3);
            if (plan.Routes.Count > 0 && BruteForce.Solve(scenario) is (0, double optimum))
            {
                double bound = Raised(scenario, plan, Always).Bound!.Value;

                Assert.True(bound <= optimum + 1e-4, $"Seed {seed}: {bound} against {optimum}");
                close += bound > 0.99 * optimum ? 1 : 0;
            }
        }

        Assert.InRange(close, 4, 24);
    }

    [Fact]
    public void RandomCases_HaveNoBoundAboveAPlan_AndCutsRaiseMany()
    {
        int raisedByCuts = 0;
        foreach (int seed in Enumerable.Range(1, 200))
        {
            (VoyageScenario scenario, VoyagePlan plan) = AwkwardVoyages.Servable(seed, 2 + (seed % 5), 4 + (seed % 7));
            if (plan.Routes.Count > 0 && Raised(scenario, plan, Always) is { Best.TotalUnserved: 0 } job)
            {
                Assert.True(
                    job.Bound <= job.Best.Objective + 1e-4,
                    $"Seed {seed}: {job.Bound} against {job.Best.Objective}"
                );
                raisedByCuts += job.Bound > 1.001 * Raised(scenario, plan, Always with { MaxRounds = 1 }).Bound ? 1 : 0;
            }
        }

        Assert.InRange(raisedByCuts, 15, 200);
    }

    [Fact]
    public void Steps_AreTheSameOnAnyThreads_AndInAnyInstalments()
    {
        (VoyageScenario scenario, VoyagePlan plan) = AwkwardVoyages.Servable(10, ships: 6, lots: 14);
        VoyageJob atOnce = Raised(scenario, plan, Always);
        VoyageJob inParts = Begun(scenario, plan, Options(work: 1000) with { Threads = 3 }, CancellationToken.None);
        using var bound = new PortSetBound(inParts, Always);

        bound.Raise(1);
        Assert.Equal(1, inParts.Iterations);
        bound.Raise(double.PositiveInfinity);

        Assert.InRange(atOnce.Iterations, 5, 999);
        Assert.Equal((atOnce.Bound, atOnce.Iterations), (inParts.Bound, inParts.Iterations));
    }

    [Fact]
    public void Cancellation_LeavesTheBoundOfTheLastWholeStep()
    {
        using var stop = new CancellationTokenSource();
        VoyageJob job = Begun(TwoWaves, Solve(TwoWaves), Options(), stop.Token);
        using var bound = new PortSetBound(job, Always);
        bound.Raise(1);
        double? before = job.Bound;

        stop.Cancel();
        bound.Raise(double.PositiveInfinity);

        Assert.Equal((Assert.NotNull(before), 1), (job.Bound!.Value, job.Iterations));
    }

    [Fact]
    public void TooManyTrades_TakeNoStep() =>
        Assert.Equal(0, Raised(TwoWaves, Solve(TwoWaves), Always with { MaxTradeTrials = 1 }).Iterations);

    [Fact]
    public void PricerThatGivesUp_EndsTheRoundsWithATrueBound()
    {
        VoyageJob job = Raised(TwoWaves, Solve(TwoWaves), Always with { MaxBranchingPerShip = 0, MaxTolerance = 0 });

        Assert.InRange(job.Iterations, 1, 20);
        Assert.InRange(job.Bound!.Value, 0, 808);
    }

    /// <summary>A self-checking job with a quick plan and no bound.</summary>
    private static VoyageJob Begun(
        VoyageScenario scenario,
        VoyagePlan? start,
        SolveOptions options,
        CancellationToken stop
    )
    {
        var job = new VoyageJob(scenario, options, start, null, stop);
        job.Offer(VoyageQuickSearch.Run(job));
        return job;
    }

    /// <summary>The job's bound is then that of port sets alone, and is not clamped.</summary>
    private static VoyageJob Raised(VoyageScenario scenario, VoyagePlan? start, PortSetTuning tuning)
    {
        VoyageJob job = Begun(scenario, start, Options(work: 1000), CancellationToken.None);
        using var bound = new PortSetBound(job, tuning);
        bound.Raise(double.PositiveInfinity);
        return job;
    }
}
