using Optimizer.Insight;
using Optimizer.Road;
using Optimizer.Tankers;
using Optimizer.Tankers.Files;
using Optimizer.Tests.Road;
using Optimizer.Tests.Tankers;

namespace Optimizer.Tests.Hedging;

/// <summary>The periods that change only to avoid a violation, and the price of churn beyond them.</summary>
public sealed class FirmZoneTests
{
    private const int Firm = 2;

    private static readonly SolveOptions Quick = new()
    {
        WorkLimit = 100,
        Threads = 1,
        SelfChecking = true,
    };

    [Fact]
    public void Tankers_KeepTheDraft_WheneverItStillKeepsEveryRule_AndLeaveItToEndAViolation()
    {
        (int kept, int mended) = (0, 0);
        foreach (int seed in Enumerable.Range(0, 80))
        {
            TankerScenario before = seed % 2 == 0 ? RandomNetworks.Small(seed) : RandomGradedNetworks.Small(seed),
                after = before.WithTanks(tank =>
                    tank with
                    {
                        Demand = tank.Demand is null
                            ? null
                            : Series.Of(tank.Demand.Values.Select(each => each * (seed % 3 == 0 ? 0.7 : 1.3))),
                        HoldingCost = 3 * tank.HoldingCost,
                    }
                );
            TankerPlan draft = Solving.Checked(before, Quick),
                firm = Solving.Checked(after, Quick with { FirmPeriods = Firm }, draft);
            if (TankerChecker.Check(after, draft).Broken is [])
            {
                Assert.True(PlanDifference.Between(draft, firm, periods: Firm).Churn == 0, $"seed {seed}");
                kept++;
            }
            else if (Solving.Checked(after, Quick).Violations is [])
            {
                Assert.True(firm.Violations is [], $"seed {seed}");
                mended++;
            }
        }

        Assert.True(kept >= 8 && mended >= 5, $"{kept} kept and {mended} mended");
    }

    [Fact]
    public void Pumping_IsFirmToo()
    {
        TankerScenario coast = Solving.Coast(Loading.Full),
            dear = coast
                .With("out", outlet => outlet with { HoldingCost = 0, MaxStock = 2000 })
                .With("in", inlet => inlet with { HoldingCost = 9 });
        TankerPlan draft = Solving.Checked(coast, Quick with { SelfChecking = false });
        double[] Pumped(TankerPlan plan) =>
            [
                .. Enumerable
                    .Range(1, 4)
                    .Select(period =>
                        Math.Round(
                            plan.PipelineFlows.Where(flow => flow.Period == period).Sum(flow => flow.Quantity),
                            3
                        )
                    ),
            ];

        Assert.NotEqual(Pumped(draft), Pumped(Solving.Checked(dear, Quick with { SelfChecking = false }, draft)));
        Assert.Equal(
            Pumped(draft),
            Pumped(Solving.Checked(dear, Quick with { SelfChecking = false, FirmPeriods = 4 }, draft))
        );
    }

    [Fact]
    public void Road_KeepsTheDraftsVisits_WheneverItStillKeepsEveryRule_AndLeavesThemToEndAViolation()
    {
        (int kept, int mended) = (0, 0);
        foreach (int seed in Enumerable.Range(0, 60))
        {
            RoadScenario before = RoadCases.Random(seed, customers: 4, periods: 4),
                after =
                    before with
                    {
                        Customers =
                        [
                            .. before.Customers.Select(tank =>
                                seed % 2 == 0
                                    ? tank with
                                    {
                                        HoldingCost = Series.Constant(5),
                                    }
                                    : tank with
                                    {
                                        Stock = tank.Stock / 2,
                                    }
                            ),
                        ],
                    };
            RoadPlan draft = before.Solved(Quick with { WorkLimit = 40 }),
                firm = after.Solved(Quick with { FirmPeriods = Firm }, draft);
            if (RoadChecker.Check(after, draft).Broken is [])
            {
                Assert.True(PlanDifference.Between(draft, firm, periods: Firm).Churn == 0, $"seed {seed}");
                kept++;
            }
            else if (after.Solved(Quick with { WorkLimit = 40 }).Violations is [])
            {
                Assert.True(firm.Violations is [], $"seed {seed}");
                mended++;
            }
        }

        Assert.True(kept >= 8 && mended >= 5, $"{kept} kept and {mended} mended");
    }

    [Fact]
    public void ChurnPercent_IsOfATypicalSailing_AndCountsAsFarAsItIsAskedTo()
    {
        TankerScenario shuttle = Solving.Shuttle(periods: 8);
        TankerPlan plan = Solving.Checked(
            shuttle,
            Quick with
            {
                ChurnPercent = 10,
                ChurnPeriods = 8,
            },
            new TankerPlan()
        );

        // A laden sailing costs 20, and 1 for its period at sea.
        Assert.Equal(
            2.1 * PlanDifference.Between(new TankerPlan(), plan).Churn,
            plan.Objective!.Value - plan.Cost!.Value,
            1e-6
        );
    }
}
