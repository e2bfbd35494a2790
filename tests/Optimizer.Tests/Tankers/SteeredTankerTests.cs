using Optimizer.Files;
using Optimizer.Insight;
using Optimizer.Pins;
using Optimizer.Tankers;
using Optimizer.Tankers.Insight;

namespace Optimizer.Tests.Tankers;

/// <summary>Hedges, pins, the cost of churn and the reorder rule on tanker networks.</summary>
public sealed class SteeredTankerTests
{
    private const int CasesPerBatch = 30;

    private static readonly SolveOptions Quick = new() { WorkLimit = 300, Threads = 1 };

    [Theory]
    [InlineData(0, true, false, false)]
    [InlineData(1, false, true, false)]
    [InlineData(2, false, false, true)]
    [InlineData(3, true, true, true)]
    public void Solve_BoundIsAtMostTheExactOptimum_WhichTheSearchUsuallyFinds(
        int batch,
        bool hedged,
        bool pinned,
        bool churn
    )
    {
        int feasible = 0,
            optimal = 0;
        foreach (int seed in Enumerable.Range(batch * CasesPerBatch, CasesPerBatch))
        {
            var random = new Random(seed);
            TankerScenario plain = RandomNetworks.Small(seed),
                scenario = Uncertain(plain, 0.3) with { Pins = pinned ? RandomPins(plain, random) : [] };
            TankerPlan? draft = churn
                ? TankerSolver.Solve(
                    plain,
                    new SolveOptions { Method = SolveMethods.Reorder },
                    cancellation: TestContext.Current.CancellationToken
                )
                : null;
            SolveOptions options = Quick with
            {
                Rolling = seed % 4 == 0,
                Hedged = hedged,
                SelfChecking = true,
                ChurnCost = churn ? random.Next(1, 12) : 0,
            };
            TankerPlan exact = Solving.Checked(
                    scenario,
                    options with
                    {
                        Method = SolveMethods.Mip,
                        Gap = 0,
                        WorkLimit = null,
                    },
                    draft
                ),
                plan = Solving.Checked(scenario, options, draft);

            Assert.True(
                (exact.Status == PlanStatus.Violated) == (plan.Status == PlanStatus.Violated),
                $"seed {seed}: {plan.Status}, but the exact plan is {exact.Status}"
            );
            if (exact.Status != PlanStatus.Violated)
            {
                double optimum = exact.Objective ?? exact.Cost!.Value,
                    found = plan.Objective ?? plan.Cost!.Value,
                    slack = 1e-3 + (1e-6 * optimum);
                Assert.True(
                    (plan.ObjectiveBound ?? plan.LowerBound) <= optimum + slack,
                    $"seed {seed}: the bound is missing or above {optimum}"
                );
                Assert.Equal(optimum, (exact.ObjectiveBound ?? exact.LowerBound)!.Value, 10 * slack);
                Assert.True(found >= optimum - (10 * slack), $"seed {seed}: {found} is below the optimum {optimum}");
                Assert.True(
                    plan.LowerBound <= Solving.Checked(scenario, Quick).Cost + slack,
                    $"seed {seed}: the bound on cost is missing or too high"
                );
                (feasible, optimal) = (feasible + 1, optimal + (found <= optimum + slack ? 1 : 0));
            }
        }

        Assert.InRange(feasible, CasesPerBatch / 5, CasesPerBatch);
        Assert.InRange(optimal, 8 * feasible / 10, feasible);
    }

    [Fact]
    public void Solve_AllThreeAtOnce_RepeatsOnAnyThreads()
    {
        TankerScenario coast = Uncertain(Solving.Coast(Loading.Partial), 0.2) with
        {
            Pins = [new DispatchPin("well-c2", "large", 1) { Period = 3 }, new PipelinePin("pipe", 40) { Period = 2 }],
        };
        TankerPlan draft = Solving.Checked(coast, new SolveOptions { Method = SolveMethods.Reorder });
        var options = new SolveOptions
        {
            WorkLimit = 90,
            Hedged = true,
            ChurnCost = 15,
            Rolling = true,
        };

        Solving.AssertSame(
            Solving.Checked(coast, options with { Threads = 1 }, draft),
            Solving.Checked(coast, options with { Threads = 4 }, draft)
        );
    }

    [Fact]
    public void Hedged_KeepsSafetyStock_AndCostKeepsItsMeaning()
    {
        TankerScenario shuttle = Solving.Shuttle(
            town => town with { Stock = 100, MaxStock = 400, StdDev = Series.Constant(15) },
            periods: 8
        );
        TankerPlan trusting = Solving.Checked(shuttle, Quick),
            hedged = Solving.Checked(shuttle, Quick with { Hedged = true });
        double Lowest(TankerPlan plan) => new TankerInventory().TanksOf(shuttle, plan)[0].Closing.SkipLast(1).Min();

        Assert.Equal((0, 50), (Lowest(trusting), Lowest(hedged)));
        Assert.Null(trusting.Objective);
        Assert.True(
            hedged.Objective > hedged.Cost && hedged.Cost > trusting.Cost && trusting.Cost >= hedged.LowerBound
        );
    }

    [Theory]
    [InlineData(2, 2)]
    [InlineData(5, 2)]
    public void Pin_OfThousandsOfTankers_IsCutToWhatTheTankTakes_AndLetsNoTankRunDry(int period, int sail)
    {
        TankerScenario shuttle = Solving.Shuttle();
        Route laden = shuttle.Routes[0];
        TankerPlan plan = Solving.Checked(
            shuttle with
            {
                Pins = [new DispatchPin(laden.Id, laden.Cost.Keys.First(), 3000) { Period = period }],
            },
            Quick
        );

        Assert.Equal(sail, plan.Dispatches.Single(leg => (leg.Route, leg.Period) == (laden.Id, period)).Tankers);
        Assert.Equal(
            [(TankerRules.Pin, 3000.0 - sail)],
            plan.Violations.Select(broken => (broken.Rule, broken.Amount))
        );
    }

    [Fact]
    public void Pin_OfThousandsOfTankers_BreaksNoLimitThatWasKeptWithoutIt()
    {
        int cut = 0;
        for (int seed = 1; seed <= 60; seed++)
        {
            TankerScenario free = RandomNetworks.Small(seed);
            Route route = free.Routes[seed % free.Routes.Count];
            TankerPlan plan = Solving.Checked(
                free with
                {
                    Pins =
                    [
                        new DispatchPin(route.Id, route.Cost.Keys.First(), 3000) { Period = 1 + (seed % free.Periods) },
                    ],
                },
                Quick
            );
            if (Solving.Checked(free, Quick).Status != PlanStatus.Violated && plan.Status == PlanStatus.Violated)
            {
                Assert.True(plan.Violations is [{ Rule: TankerRules.Pin }], $"seed {seed}: {plan.Violations[0]}");
                cut++;
            }
        }

        Assert.InRange(cut, 10, 60);
    }

    [Fact]
    public void Pins_OfEveryDecision_AreKept()
    {
        TankerScenario coast = Solving.Coast(Loading.Full) with
        {
            Pins =
            [
                new DispatchPin("well-c4", "large", 1) { Period = 2 },
                new DispatchPin("well-c1", null, 0) { Until = 4 },
                new DispatchPin("c4-well", "large", 1) { Period = 7 },
                new RentalPin("well", "small", 5, null) { Period = 3 },
                new PipelinePin("pipe", 55) { Period = 5 },
            ],
        };
        TankerPlan plan = Solving.Checked(coast, Quick);

        Assert.Empty(plan.Violations);
        Assert.Contains(new Dispatch(2, "well-c4", "large", 1, 160), plan.Dispatches);
        Assert.Contains(new Dispatch(7, "c4-well", "large", 1, 0), plan.Dispatches);
        Assert.DoesNotContain(plan.Dispatches, leg => leg is { Route: "well-c1", Period: <= 4 });
        Assert.Contains(plan.Rentals, rental => rental is { Period: 3, TankerType: "small", Rented: 5 });
        Assert.Contains(new PipelineFlow(5, "pipe", 55), plan.PipelineFlows);
    }

    [Theory]
    [InlineData(SolveMethods.Lagrangian)]
    [InlineData(SolveMethods.Mip)]
    [InlineData(SolveMethods.Surrogate)]
    public void Pin_ThatWouldOverflowATank_GivesWay_AndSaysWhy(string method)
    {
        // The town is empty as period 1 closes, and its tank of 200 takes two loads of 100 while it uses 50.
        TankerPlan plan = (Solving.Shuttle() with { Pins = [new DispatchPin("well-town", "ship", 5)] }).SolveBy(method);

        Violation missed = Assert.Single(plan.Violations);
        Assert.Equal(("pin", "well-town", 1, 3), (missed.Rule, missed.Place, missed.Period, missed.Amount));
        Assert.Contains("would overflow", missed.Cause, StringComparison.Ordinal);
    }

    [Fact]
    public void Pin_ThatForbids_IsKeptThoughATankRunsDry_AndTheCheckerHoldsOtherPlansToIt()
    {
        TankerScenario pinned = Solving.Shuttle() with { Pins = [new DispatchPin("well-town", null, 0)] };
        Violation dry = Assert.Single(Solving.Checked(pinned, Quick).Violations);

        Assert.Equal((TankerRules.MinStock, 2), (dry.Rule, dry.Period));
        Assert.Contains("forbidden by a pin", dry.Cause, StringComparison.Ordinal);
        Assert.Contains(
            "pin at well-town in period 1 is not declared",
            TankerChecker.Check(pinned, Solving.Checked(Solving.Shuttle(), Quick)).Discrepancies.Single(),
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData("{'period':1,'route':'ot','tankers':0}", "Did you mean \"out\"?")]
    [InlineData("{'period':1,'route':'out','tankers':2}", "Only a pin of 0 tankers holds for every type")]
    [InlineData("{'route':'out','tankers':0}", "pins[0].period: This field is missing")]
    [InlineData("{'period':3,'until':2,'route':'out','tankers':0}", "before the pin's first period")]
    [InlineData("{'period':1,'harbour':'port','tankerType':'small','rented':1}", "no such supply harbour")]
    [InlineData(
        "{'period':1,'until':3,'route':'out','tankers':0},{'period':2,'route':'out','tankerType':'small','tankers':1}",
        "An earlier pin asks for something else"
    )]
    public void Read_ABadPin_NamesItsPlaceAndFix(string pins, string expected) =>
        Assert.Contains(
            expected,
            Assert
                .Throws<BadInputException>(() =>
                    HandCases.Parse(
                        HandCases.ShuttleJson.Replace(
                            "\"periods\"",
                            $"\"pins\": [{pins.Replace('\'', '"')}], \"periods\"",
                            StringComparison.Ordinal
                        )
                    )
                )
                .Message,
            StringComparison.Ordinal
        );

    [Fact]
    public void Write_KeepsPinsAndErrors()
    {
        TankerScenario scenario = Uncertain(HandCases.Piped, 0.5) with
        {
            Pins =
            [
                new DispatchPin("feed", null, 0) { Period = 2, Until = 3 },
                new RentalPin("gulf", "small", null, 1),
                new PipelinePin("pipe", 2.5),
            ],
        };
        TankerScenario read = HandCases.Parse(ScenarioFile.Write(scenario));

        Assert.Equal(scenario.Pins, read.Pins);
        Assert.Equal(1.5, read.Harbours[3].StdDev![2]);
    }

    [Fact]
    public void ChurnCost_KeepsTheDraft_AndIsChargedForExactlyWhatADiffCounts()
    {
        TankerScenario coast = Solving.Coast(Loading.Full),
            changed = coast.With("c2", site => site with { Stock = site.Stock - 60 });
        TankerPlan draft = Solving.Checked(coast, Quick),
            free = Solving.Checked(changed, Quick with { Seed = 1 }, draft),
            held = Solving.Checked(changed, Quick with { Seed = 1, ChurnCost = 25 }, draft);
        double ChurnOf(TankerPlan plan) => PlanDifference.Between(draft, plan, periods: 7).Churn;

        Assert.InRange(ChurnOf(held), 0, ChurnOf(free) / 2);
        Assert.Equal(held.Cost!.Value + (25 * ChurnOf(held)), held.Objective!.Value, 1e-6);
    }

    [Fact]
    public void Reorder_OnAnyNetwork_KeepsEveryHardLimit()
    {
        int within = Enumerable
            .Range(0, 400)
            .Count(seed =>
                Solving
                    .Checked(
                        Uncertain(RandomNetworks.Small(seed), 0.2),
                        new SolveOptions
                        {
                            Method = SolveMethods.Reorder,
                            Rolling = true,
                            SelfChecking = true,
                        }
                    )
                    .Violations.Count == 0
            );

        Assert.InRange(within, 100, 400);
    }

    [Fact]
    public void Reorder_OrdersUpToItsSafetyStock_AndKeepsATankerThatItWillNeed()
    {
        // Safety stock is 1.645 · 10 · √2 = 23, so a load leaves whenever the next period would close below that.
        TankerPlan plan = Solving.Checked(
            Solving.Shuttle(
                town => town with { Stock = 100, StdDev = Series.Constant(10), Demand = Series.Constant(30) },
                8
            ),
            new SolveOptions { Method = SolveMethods.Reorder }
        );

        Assert.Equal([2, 5], plan.Dispatches.Where(leg => leg.Quantity > 0).Select(leg => leg.Period));
        Assert.Equal(1, plan.Rentals.Sum(rental => rental.Rented));
    }

    private static TankerScenario Uncertain(TankerScenario scenario, double fraction) =>
        (TankerScenario)new TankerInventory().WithForecastError(scenario, fraction);

    private static List<Pin> RandomPins(TankerScenario scenario, Random random)
    {
        Route route = scenario.Routes[random.Next(scenario.Routes.Count)];
        Pin[] pins =
        [
            new DispatchPin(route.Id, route.Cost.Keys.First(), random.Next(2)),
            new RentalPin("supply1", "type1", random.Next(2), random.Next(4) == 0 ? 1 : null),
            .. scenario.Pipelines.Select(pipe => new PipelinePin(pipe.Id, random.Next(5))),
        ];
        return
        [
            .. pins.Where(_ => random.Next(3) > 0)
                .Select(pin => pin with { Period = random.Next(2, scenario.Periods + 1) }),
        ];
    }
}
