using Optimizer.Insight;
using Optimizer.Tankers;
using Optimizer.Tankers.Insight;

namespace Optimizer.Tests.Tankers.Search;

/// <summary>The search on a network whose supply barely covers its use, and whose ships half fill a tank.</summary>
public sealed class ScarceSupplyTests
{
    private static readonly TankerScenario Scarce = Build();

    [Theory]
    [InlineData(1, 10)]
    [InlineData(60, 10)]
    [InlineData(200, 8)]
    [InlineData(600, 4)]
    public void Solve_KeepsEveryRuleAtOnce_AndThenNearsItsBound(int work, double mostPercent)
    {
        double bound = Solving
            .Checked(Scarce, new SolveOptions { WorkLimit = 600, Rolling = true })
            .ObjectiveBound!.Value;

        TankerPlan plan = Solving.Checked(Scarce, new SolveOptions { WorkLimit = work, Rolling = true });

        Assert.Empty(plan.Violations);
        Assert.InRange(Plan.GapBetween(plan.Objective, bound)!.Value, 0, mostPercent);
    }

    [Fact]
    public void WarmStart_IsNeverWorseThanThePlanThatItWasGiven()
    {
        TankerPlan good = Solving.Checked(Scarce, new SolveOptions { WorkLimit = 1000 });

        Assert.All((int[])[1, 10, 27, 30, 40, 100], work =>
            Assert.InRange(
                Solving.Checked(Scarce, new SolveOptions { WorkLimit = work, Seed = work }, good).Cost!.Value,
                good.LowerBound!.Value,
                good.Cost!.Value + 1e-6
            )
        );
    }

    [Fact]
    public void SolvingAgainWithMoreSupply_NeverCostsMoney()
    {
        TankerPlan poor = Solving.Checked(Scarce, new SolveOptions { WorkLimit = 60 });
        ShadowPrice[] supplies =
        [
            .. new TankerInventory().ShadowPricesOf(Scarce, poor).Where(price => price.Type == "supply"),
        ];

        double?[] savings =
        [
            .. Enumerable
                .Range(1, 4)
                .SelectMany(seed =>
                    VerifiedSavings.Of(
                        Scarce,
                        poor,
                        supplies,
                        new SolveOptions { WorkLimit = 120, Seed = seed },
                        TestContext.Current.CancellationToken
                    )
                ),
        ];

        Assert.Equal(8, savings.Length);
        Assert.All(savings, saving => Assert.True(saving >= -1e-6, $"It saves {saving}."));
    }

    // Long enough for challengers to have come and gone.
    [Fact]
    public void Solve_WithChallengers_IsSoundAndTheSameOnAnyNumberOfThreads() =>
        Solving.AssertSame(
            Solving.Checked(Scarce, new SolveOptions { WorkLimit = 2000, Threads = 1 }),
            Solving.Checked(Scarce, new SolveOptions { WorkLimit = 2000, Threads = 16 })
        );

    // The next round of reheats takes at most a sixteenth of the work so far, so these limits fall inside one of several.
    [Theory]
    [InlineData(905)]
    [InlineData(931)]
    public void AWorkLimitInsideAWideRound_IsKeptExactly_OnAnyNumberOfThreads(int work)
    {
        TankerPlan alone = Solving.Checked(Scarce, new SolveOptions { WorkLimit = work, Threads = 1 });

        Assert.Equal(work, alone.Work);
        Solving.AssertSame(alone, Solving.Checked(Scarce, new SolveOptions { WorkLimit = work, Threads = 7 }));
    }

    // Two small ships and a large one pass the near well's supply by only 10.
    private static TankerScenario Build()
    {
        TankerType Ship(string id, double capacity, double fuel) =>
            new()
            {
                Id = id,
                Capacity = capacity,
                OperatingCost = fuel,
                HireCost = fuel,
                RentalCost = fuel,
            };
        (string Id, double Supply, int LeadTime)[] wells = [("near", 330, 1), ("far", 280, 2)];
        (string Id, double Use)[] towns = [("a", 190), ("b", 150), ("c", 110)];
        Route Passage(string from, string to, int leadTime) =>
            new()
            {
                Id = $"{from}-{to}",
                From = from,
                To = to,
                LeadTime = leadTime,
                Cost = new Dictionary<string, double> { ["small"] = 20, ["large"] = 24 },
            };
        return new TankerScenario
        {
            Name = "scarce",
            Periods = 14,
            TankerTypes = [Ship("small", 100, 40), Ship("large", 140, 48)],
            Harbours =
            [
                .. wells.Select(well => new Harbour
                {
                    Id = well.Id,
                    Role = HarbourRole.Supply,
                    Supply = Series.Constant(well.Supply),
                }),
                .. towns.Select(town => new Harbour
                {
                    Id = town.Id,
                    Role = HarbourRole.Customer,
                    Stock = 3 * town.Use,
                    MinStock = town.Use / 2,
                    MaxStock = (2 * town.Use) + 200,
                    HoldingCost = 0.05,
                    Demand = Series.Constant(town.Use),
                }),
            ],
            Routes =
            [
                .. from well in wells
                from town in towns
                from route in (Route[])
                    [Passage(well.Id, town.Id, well.LeadTime), Passage(town.Id, well.Id, well.LeadTime)]
                select route,
            ],
        };
    }
}
