using Optimizer.Files;
using Optimizer.Voyages;
using static Optimizer.Tests.Voyages.VoyageCases;

namespace Optimizer.Tests.Voyages;

public sealed class VoyagePropertyTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 20)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void TinyCase_DefaultAndDiscreteAreNoWorseThanBruteForce_AndNoBoundIsAboveIt(int seed)
    {
        VoyageScenario scenario = RandomVoyages.Draw(seed, ships: 2, lots: 3, whole: true);
        (double unserved, double objective) = BruteForce.Solve(scenario);
        VoyageJob search = Solved(scenario, Options());
        VoyageJob discrete = Solved(scenario, Options(SolveMethods.Discrete, work: 1000));
        foreach (VoyageJob job in new[] { search, discrete })
        {
            VoyagePlan plan = Checked(scenario, job.ToPlan());

            // Fractions of a tonne can serve more than whole ones, or cost less.
            Assert.InRange(plan.Unserved(), 0, unserved + 1e-6);
            Assert.True(
                plan.Unserved() < unserved - 1e-6 || (plan.Objective ?? plan.Cost) <= objective + 1e-4,
                $"{plan.Method}: {plan.Objective ?? plan.Cost} against {objective}"
            );
            Assert.False(unserved == 0 && (plan.ObjectiveBound ?? plan.LowerBound) > objective + 1e-4);
        }

        // A plan's bounds are clamped to its cost, so only the job's can show a false one. Parcels are one tonne here,
        // which makes brute force the optimum of the discrete model.
        if (unserved == 0)
        {
            Assert.All([search.Bound, discrete.Bound], bound =>
                Assert.InRange(Assert.NotNull(bound), 0, objective + 1e-4)
            );
            Assert.InRange(Assert.NotNull(discrete.RestrictedBound), 0, objective + 1e-4);
        }
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void OddQuantities_EveryMethodPassesTheChecker_AndNoBoundIsAboveAnotherMethodsPlan(int seed)
    {
        VoyageScenario scenario = RandomVoyages.Draw(seed, ships: 3, lots: 3, whole: false);
        VoyagePlan[] plans =
        [
            Solve(scenario with { Parcel = null }, work: 80),
            Solve(scenario, SolveMethods.Continuous, new RouteOptions { ExactWaiting = seed % 2 == 0 }),
            Solve(scenario, SolveMethods.Discrete),
            Checked(scenario, VoyageSolver.Fallback(scenario, Options())),
        ];

        double cheapest = plans.Where(plan => plan.Violations.Count == 0).Min(plan => plan.Cost)
            ?? double.PositiveInfinity;
        Assert.All(plans, plan => Assert.False(plan.LowerBound > cheapest + 0.01));
        Assert.All(plans.SelectMany(plan => plan.Violations), violation =>
            Assert.EndsWith(".", violation.Cause, StringComparison.Ordinal)
        );
    }

    [Theory]
    [MemberData(nameof(Methods), MemberType = typeof(VoyageCases))]
    public void SelfChecking_ChangesNothingInThePlan(string method)
    {
        VoyageScenario scenario = RandomVoyages.Draw(7, ships: 3, lots: 4, whole: true);
        string Written(bool selfChecking)
        {
            VoyagePlan plan = Solved(scenario, Options(method) with { SelfChecking = selfChecking }).ToPlan();
            Assert.NotEmpty(plan.Routes);
            return PlanFile.Write(plan with { Seconds = 0 });
        }

        Assert.Equal(Written(selfChecking: false), Written(selfChecking: true));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void WarmStart_FromAnotherScenariosPlan_KeepsEveryRule(int seed)
    {
        VoyagePlan foreign = Solve(RandomVoyages.Draw(seed, ships: 5, lots: 10, whole: false), work: 5);
        VoyageScenario scenario = RandomVoyages.Draw(seed + 100, ships: 4, lots: 9, whole: false);

        Assert.NotEmpty(Checked(scenario, VoyageSolver.Fallback(scenario, Options(), foreign)).Routes);
    }

    [Theory]
    [MemberData(nameof(Methods), MemberType = typeof(VoyageCases))]
    public void SolveThatIsCutShort_IsRepeatedByItsWork_OnOtherThreads(string method)
    {
        VoyageScenario scenario = RandomVoyages.Draw(
            7,
            ships: 3,
            lots: method == SolveMethods.Lagrangian ? 7 : 4,
            whole: true
        );
        var options = new SolveOptions
        {
            Method = method,
            Seed = 5,
            WorkLimit = 200,
            Threads = 3,
        };
        foreach (int reports in new[] { 1, 6, 20, 35, 70 })
        {
            using var stop = new CancellationTokenSource();
            VoyagePlan cut = Checked(
                scenario,
                VoyageSolver.Solve(scenario, options, observer: new StopAfter(reports, stop), cancellation: stop.Token)
            );
            VoyagePlan repeated = VoyageSolver.Solve(
                scenario,
                options with
                {
                    WorkLimit = cut.Work,
                    Threads = 1,
                },
                cancellation: TestContext.Current.CancellationToken
            );

            Assert.InRange(cut.Work, 0, options.WorkLimit.Value - 1);
            Assert.Equal(cut.AllCalls(), repeated.AllCalls());
            Assert.Equal((cut.Work, cut.LowerBound), (repeated.Work, repeated.LowerBound));
        }
    }

    [Fact]
    public void PlanThatIsReportedOnTheWay_IsRepeatedByItsWork()
    {
        VoyageScenario scenario = RandomVoyages.Draw(11, ships: 5, lots: 14, whole: false);
        using var stop = new CancellationTokenSource();
        var observer = new StopAfter(14, stop);
        VoyageSolver.Solve(scenario, new SolveOptions { WorkLimit = 99 }, observer: observer, cancellation: stop.Token);

        Assert.InRange(observer.Plans.Count, 2, 14);
        Assert.All(observer.Plans, interim =>
            Assert.Equal(interim.AllCalls(), Solve(scenario, work: interim.Work).AllCalls())
        );
    }

    private sealed class StopAfter(int reports, CancellationTokenSource stop) : ISolveObserver<VoyagePlan>
    {
        private int _seen;

        public List<VoyagePlan> Plans { get; } = [];

        public void OnProgress(SolveProgress progress)
        {
            if (++_seen == reports)
            {
                stop.Cancel();
            }
        }

        public void OnImproved(Func<VoyagePlan> plan) => Plans.Add(plan());
    }
}
