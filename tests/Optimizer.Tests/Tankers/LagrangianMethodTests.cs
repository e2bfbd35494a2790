using Optimizer.Lagrangian;
using Optimizer.Tankers;

namespace Optimizer.Tests.Tankers;

public sealed class LagrangianMethodTests
{
    // Loads arrive in periods 2 and 4. Renting twice (20) beats sailing back (10 + 21). Passages cost 42 and holding
    // 10.
    [Fact]
    public void Solve_FindsAndProvesThePlanWorkedByHand()
    {
        TankerPlan plan = Solving.Checked(Solving.Shuttle());

        Assert.Equal(
            [new Dispatch(1, "well-town", "ship", 1, 100), new Dispatch(3, "well-town", "ship", 1, 100)],
            plan.Dispatches
        );
        Assert.Equal(72, plan.Cost!.Value, 9);
        Assert.Equal(PlanStatus.Optimal, plan.Status);
    }

    [Theory]
    [InlineData(Loading.Full)]
    [InlineData(Loading.Partial)]
    public void Solve_StopsAtTheGapLimit(Loading loading)
    {
        TankerPlan loose = Solving.Checked(Solving.Coast(loading), new SolveOptions { Gap = 10 });
        TankerPlan tight = Solving.Checked(Solving.Coast(loading), new SolveOptions { Gap = 2 });

        Assert.InRange(loose.Gap!.Value, 0, 10);
        Assert.InRange(tight.Gap!.Value, 0, 2);
        Assert.True(loose.Work < tight.Work);
    }

    [Fact]
    public void Solve_WithAGapThatCannotBeProven_EndsWhenNothingImproves()
    {
        TankerScenario scenario = Solving.Coast(Loading.Full) with { Periods = 8 };

        Assert.Equal(PlanStatus.Feasible, Solving.Checked(scenario, new SolveOptions { Gap = 0 }).Status);
    }

    [Fact]
    public void Solve_WarmStarted_HasABetterBoundAfterAFewIterations()
    {
        var options = new SolveOptions { WorkLimit = 600, Rolling = true };
        TankerPlan last = Solving.Checked(Solving.Coast(Loading.Full), options);
        TankerScenario next = Solving.Coast(Loading.Full, firstPeriod: 2);

        double FirstBound(TankerPlan? warmStart)
        {
            var observer = new Recorder();
            TankerPlan plan = TankerSolver.Solve(
                next,
                options with
                {
                    FirstPeriod = 2,
                    WorkLimit = 3,
                },
                warmStart,
                observer,
                TestContext.Current.CancellationToken
            );
            Assert.Equal(warmStart is not null, plan.WarmStarted);
            Assert.All(plan.Multipliers.Series, series => Assert.Equal(2, series.FirstPeriod));
            return observer.Progress[^1].Bound!.Value;
        }

        Assert.True(FirstBound(last.Shifted(1)) > FirstBound(null));
    }

    [Theory]
    [InlineData("elsewhere", 1, 5.0)]
    [InlineData("well", 500, 5.0)]
    [InlineData("well", 1, double.NaN)]
    public void Solve_WithUnusableMultipliers_StartsColdAndSaysSo(string place, int firstPeriod, double price)
    {
        MultiplierSeries[] series =
        [
            new("tanker", place, "ship", firstPeriod, [price]),
            new("supply", place, null, firstPeriod, [price]),
        ];
        TankerPlan plan = Solving.Checked(
            Solving.Shuttle(),
            warmStart: new TankerPlan { Multipliers = new Multipliers(series) }
        );

        Assert.False(plan.WarmStarted);
        Assert.Contains(plan.Warnings, warning => warning.Contains("started cold", StringComparison.Ordinal));
        Assert.Equal(72, plan.Cost!.Value, 9);
    }

    [Fact]
    public void Solve_FromAnyMultipliers_KeepsItsBoundTrue()
    {
        var random = new Random(1);
        foreach (TankerScenario scenario in Enumerable.Range(1000, 100).Select(RandomNetworks.Small))
        {
            TankerPlan good = Solving.Checked(scenario, new SolveOptions { WorkLimit = 100 });
            MultiplierSeries[] wild =
            [
                .. good.Multipliers.Series.Select(series =>
                    series with
                    {
                        Values =
                        [
                            .. series.Values.Select(value =>
                                value + ((random.NextDouble() - 0.5) * Math.Pow(10, random.Next(-2, 3)))
                            ),
                        ],
                    }
                ),
            ];
            var observer = new Recorder();
            TankerSolver.Solve(
                scenario,
                new SolveOptions { WorkLimit = 2, SelfChecking = true },
                new TankerPlan { Multipliers = new Multipliers(wild) },
                observer,
                TestContext.Current.CancellationToken
            );

            Assert.True(
                good.Status == PlanStatus.Violated || observer.Progress[^1].Bound <= good.Cost + 1e-3,
                scenario.Name
            );
        }
    }

    // Scaling quantities and money changes no decision, so the scaled bound must stay below the scaled cost of the
    // first plan.
    [Theory]
    [InlineData(Loading.Full)]
    [InlineData(Loading.Partial)]
    public void Solve_InBarrelsAndCents_KeepsItsBoundAndItsQuality(Loading loading)
    {
        const double Barrels = 7331,
            Cents = 1e7;
        TankerScenario plain = Solving.Coast(loading);
        TankerScenario scaled = plain with
        {
            TankerTypes =
            [
                .. plain.TankerTypes.Select(type =>
                    type with
                    {
                        Capacity = type.Capacity * Barrels,
                        OperatingCost = type.OperatingCost * Cents,
                        RentalCost = type.RentalCost * Cents,
                        CanalToll = type.CanalToll * Cents,
                        HireCost = type.HireCost * Cents,
                    }
                ),
            ],
            Harbours =
            [
                .. plain.Harbours.Select(harbour =>
                    harbour with
                    {
                        Stock = harbour.Stock * Barrels,
                        MinStock = harbour.MinStock * Barrels,
                        MaxStock = harbour.MaxStock * Barrels,
                        HoldingCost = harbour.HoldingCost * Cents / Barrels,
                        BacklogCost = harbour.BacklogCost * Cents / Barrels,
                        Demand = harbour.Demand is null
                            ? null
                            : Series.Of(harbour.Demand.Values.Select(value => value * Barrels)),
                    }
                ),
            ],
            Routes =
            [
                .. plain.Routes.Select(route =>
                    route with
                    {
                        Cost = route.Cost.ToDictionary(fee => fee.Key, fee => fee.Value * Cents),
                    }
                ),
            ],
            Pipelines =
            [
                .. plain.Pipelines.Select(pipe =>
                    pipe with
                    {
                        Capacity = Series.Constant(pipe.Capacity[1] * Barrels),
                        Toll = pipe.Toll * Cents / Barrels,
                    }
                ),
            ],
        };
        TankerPlan reference = Solving.Checked(plain),
            plan = Solving.Checked(scaled);

        Assert.InRange(plan.LowerBound!.Value / Cents, 0.995 * reference.LowerBound!.Value, reference.Cost!.Value);
        Assert.InRange(plan.Cost!.Value / Cents, reference.LowerBound.Value, 1.02 * reference.Cost.Value);
    }

    [Fact]
    public void Solve_Rolling_BringsTankersHomeAndKeepsTheCostFreeOfTerminalValues()
    {
        TankerScenario scenario = Solving.Shuttle(periods: 6);
        TankerPlan plan = Solving.Checked(
            scenario,
            new SolveOptions
            {
                WorkLimit = 400,
                Rolling = true,
                SelfChecking = true,
            }
        );

        Assert.Contains(plan.Dispatches, dispatch => dispatch.Route == "town-well");
        Assert.True(plan.Objective >= plan.Cost);
        Assert.NotNull(plan.ObjectiveBound);
        Assert.True(plan.LowerBound <= Solving.Checked(scenario).Cost);
    }

    [Fact]
    public void Solve_Rolling_WarnsOfAHorizonShorterThanARoundTrip()
    {
        TankerPlan plan = Solving.Checked(
            Solving.Coast(Loading.Full) with
            {
                Periods = 3,
            },
            new SolveOptions { WorkLimit = 50, Rolling = true }
        );

        Assert.Contains(plan.Warnings, warning =>
            warning.Contains("shorter than a round trip", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void Solve_Cancelled_StillGivesACheckedPlan()
    {
        TankerScenario scenario = Solving.Coast(Loading.Full);
        TankerPlan plan = Solving.Checked(
            scenario,
            TankerSolver.Solve(scenario, new SolveOptions(), cancellation: new CancellationToken(canceled: true))
        );

        Assert.Equal(0, plan.Work);
    }

    [Fact]
    public void Solve_WithNoWorkAllowed_StillSailsToKeepTheFloors()
    {
        Assert.Equal(
            PlanStatus.Feasible,
            Solving.Checked(Solving.Coast(Loading.Full), new SolveOptions { WorkLimit = 0, Rolling = true }).Status
        );
    }

    [Fact]
    public void Solve_ShowsItsObserverEverBetterCheckedPlans()
    {
        TankerScenario scenario = Solving.Coast(Loading.Partial);
        var observer = new Recorder();
        TankerPlan plan = TankerSolver.Solve(
            scenario,
            new SolveOptions { WorkLimit = 400 },
            null,
            observer,
            TestContext.Current.CancellationToken
        );

        double?[] costs =
        [
            .. observer
                .Plans.Select(seen => Solving.Checked(scenario, seen))
                .Where(seen => seen.Status != PlanStatus.Violated)
                .Select(seen => seen.Cost),
        ];
        Assert.Equal(costs.OrderDescending(), costs);
        Assert.Equal(plan.Cost, costs[^1]);
        Assert.Equal(
            [SolvePhase.Dual, SolvePhase.Primal],
            observer.Progress.Select(progress => progress.Phase).Distinct()
        );
    }

    [Fact]
    public void Fallback_KeepsAGoodWarmStartAndItsMultipliers()
    {
        TankerScenario scenario = Solving.Coast(Loading.Full);
        TankerPlan good = Solving.Checked(scenario);
        TankerPlan plan = Solving.Checked(scenario, TankerSolver.Fallback(scenario, new SolveOptions(), good));

        Assert.InRange(plan.Cost!.Value, good.LowerBound!.Value, good.Cost!.Value + 1e-6);
        Assert.Equal(
            good.Multipliers.Series.SelectMany(series => series.Values),
            plan.Multipliers.Series.SelectMany(series => series.Values)
        );
        Assert.Null(plan.LowerBound);
    }

    private sealed class Recorder : ISolveObserver<TankerPlan>
    {
        public List<SolveProgress> Progress { get; } = [];

        public List<TankerPlan> Plans { get; } = [];

        public void OnProgress(SolveProgress progress) => Progress.Add(progress);

        public void OnImproved(Func<TankerPlan> plan) => Plans.Add(plan());
    }
}
