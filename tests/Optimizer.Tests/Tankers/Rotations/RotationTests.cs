using Optimizer.Solvers;
using Optimizer.Tankers;
using Optimizer.Tankers.Bound;
using Optimizer.Tankers.Rotations;
using Optimizer.Tankers.Search;

namespace Optimizer.Tests.Tankers.Rotations;

public sealed class RotationTests
{
    private static readonly LagrangianTuning Tuning = LagrangianTuning.Default;

    [Fact]
    public void ARotationsValue_IsTheExactCostOfItsSchedule()
    {
        foreach (int seed in Enumerable.Range(1, 40))
        {
            TankerJob job = JobOf(FixedFleets.Plain(seed, periods: 40, ports: 3, longestPassage: 8));
            var sailings = new Sailings(job.Network, Tuning);
            var model = new RotationModel(sailings, Tuning.Rotations);
            var annealer = new RotationAnnealer(model, Tuning.Rotations);

            Assert.True(
                annealer.Run(
                    [],
                    new RotationRun(0, 40, 40, Steps: 20_000, Temperature: 1000, 1, (ulong)seed),
                    job.Budget
                )
            );

            Pricing exact = Priced(model.ScheduleOf(annealer.Best), sailings, job);
            Assert.True(exact.KeepsEveryRule, $"Seed {seed}");
            Assert.Equal(exact.Cost, annealer.BestValue, 1e-6);
        }
    }

    // A move that rejoins the old timetable too soon would leave stale costs behind it.
    [Fact]
    public void TheFingerprint_IsTheSameOnlyWhereAllLaterLiftingsAre()
    {
        var model = new RotationModel(
            new Sailings(JobOf(FixedFleets.Plain(7, 60, 3, 4)).Network, Tuning),
            Tuning.Rotations
        );
        var random = new Random(7);
        int[] trips = [.. Enumerable.Range(0, model.Trips.Length).Where(trip => model.Trips[trip].Lane.Lead < 60)];
        Lifting[] Timed(IEnumerable<int> order)
        {
            var timetable = new FleetTimetable(model);
            timetable.Restart(60);
            return
            [
                .. order
                    .Select(trip => new Lifting(trip))
                    .Select(lifting => timetable.Add(ref lifting) ? lifting : default),
            ];
        }

        int rejoined = 0;
        for (int trial = 0; trial < 500; trial++)
        {
            int[] order = random.GetItems(trips, 20);
            Lifting[] before = Timed(order),
                after = Timed([order[1], order[0], .. order[2..]]);
            int same = Enumerable
                .Range(1, 19)
                .FirstOrDefault(at => before[at].Fingerprint == after[at].Fingerprint && before[at] != default);
            if (same > 0 && order[0] != order[1])
            {
                rejoined++;
                Assert.Equal(before[(same + 1)..], after[(same + 1)..]);
            }
        }

        Assert.InRange(rejoined, 20, 480);
    }

    [Fact]
    public void OnVariedNetworks_TheSearchPassesItsSelfCheck_AndTheBoundIsBelowTheOptimum()
    {
        int compared = 0;
        foreach (int seed in Enumerable.Range(1, 12))
        {
            TankerScenario scenario = FixedFleets.Varied(seed);
            Assert.True(RotationModel.Suits(new Sailings(JobOf(scenario).Network, Tuning), Tuning.Rotations));

            TankerPlan plan = Solving.Checked(
                scenario,
                new SolveOptions
                {
                    WorkLimit = 70,
                    SelfChecking = true,
                    Rolling = seed % 3 == 0,
                }
            );

            TankerPlan exact = Solving.Checked(
                scenario,
                new SolveOptions { Method = SolveMethods.Mip, WorkLimit = 50 }
            );
            if (plan.LowerBound is double bound && exact.Status != PlanStatus.Violated)
            {
                compared++;
                Assert.InRange(bound, 0, exact.Cost!.Value + 1e-6);
            }
        }

        Assert.InRange(compared, 8, 12);
    }

    [Fact]
    public void WhereShipsAreTheBottleneck_RotationsBeatTheSearchFromPrices()
    {
        TankerScenario scenario = FixedFleets.Plain(3, periods: 70, ports: 3, longestPassage: 12);

        // A supply that never binds changes no plan, but rotations do not take such a network.
        TankerScenario unsuited = scenario with
        {
            Harbours =
            [
                .. scenario.Harbours,
                new Harbour
                {
                    Id = "idle",
                    Role = HarbourRole.Supply,
                    Supply = Series.Constant(1),
                },
            ],
        };
        var options = new SolveOptions { WorkLimit = 60 };

        Assert.InRange(
            Solving.Checked(scenario, options).Cost!.Value,
            0,
            0.9 * Solving.Checked(unsuited, options).Cost!.Value
        );
    }

    // Eight threads do three rebuilds early, of which the lower limit has no use for all.
    [Theory]
    [InlineData(130)]
    [InlineData(900)]
    public void RebuildsThatAreDoneEarly_LeaveThePlanAsItIs(int work)
    {
        TankerScenario scenario = FixedFleets.Plain(5, periods: 30, ports: 2, longestPassage: 6);

        Solving.AssertSame(
            Solving.Checked(scenario, new SolveOptions { WorkLimit = work, Threads = 1 }),
            Solving.Checked(scenario, new SolveOptions { WorkLimit = work, Threads = 8 })
        );
    }

    [Fact]
    public void ASolveThatIsCancelled_RepeatsUnderItsWork_OnAnyNumberOfThreads()
    {
        TankerScenario scenario = FixedFleets.Plain(5, periods: 30, ports: 2, longestPassage: 6);
        using var stop = new CancellationTokenSource();
        TankerPlan stopped = TankerSolver.Solve(
            scenario,
            new SolveOptions { WorkLimit = 2000, Threads = 2 },
            null,
            new Stopper(stop),
            stop.Token
        );

        TankerPlan repeated = Solving.Checked(scenario, new SolveOptions { WorkLimit = stopped.Work, Threads = 1 });

        Assert.InRange(stopped.Work, 50, 1999);
        Solving.AssertSame(stopped, repeated);
    }

    [Fact]
    public void TheFallback_RotatesToo()
    {
        TankerScenario scenario = FixedFleets.Plain(5, periods: 30, ports: 2, longestPassage: 6);

        TankerPlan fallback = Solving.Checked(scenario, TankerSolver.Fallback(scenario, new SolveOptions()));

        Assert.InRange(
            fallback.Cost!.Value,
            0,
            Solving.Checked(scenario, new SolveOptions { WorkLimit = 8 }).Cost!.Value
        );
    }

    [Fact]
    public void AFleetThatCanGrow_IsNotRotated() =>
        Assert.False(RotationModel.Suits(new Sailings(JobOf(Solving.Shuttle()).Network, Tuning), Tuning.Rotations));

    private static TankerJob JobOf(TankerScenario scenario) =>
        new(scenario, new SolveOptions { WorkLimit = 100 }, null, null, CancellationToken.None);

    private static Pricing Priced(int[] schedule, Sailings sailings, TankerJob job)
    {
        DualPrices prices = new DualPhase(
            sailings,
            new PriceLayout(sailings, Tuning.Bound),
            null,
            job,
            Tuning.Bound
        ).BestPrices();
        PrimalPhase phase = PrimalPhase.From(
            schedule,
            new SearchSpace(sailings, prices, Tuning.Search, threads: 1),
            job,
            0,
            strict: true
        )!;
        Assert.True(phase.Score.IsPlan);
        return new Pricing(job.Network, phase.ToDecisions());
    }

    /// <summary>Cancels as a primal phase begins, once the first two dual phases are over.</summary>
    private sealed class Stopper(CancellationTokenSource stop) : ISolveObserver<TankerPlan>
    {
        public void OnProgress(SolveProgress progress)
        {
            if (progress is { Phase: SolvePhase.Primal, Iterations: > 100 })
            {
                stop.Cancel();
            }
        }

        public void OnImproved(Func<TankerPlan> plan) { }
    }
}
