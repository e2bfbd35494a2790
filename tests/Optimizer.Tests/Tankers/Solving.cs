using Optimizer.Tankers;

namespace Optimizer.Tests.Tankers;

/// <summary>Networks for the solver's tests, and a solve whose plan has passed the checker.</summary>
internal static class Solving
{
    /// <summary>
    /// A tanker of 100 costs 10 to rent and 21 a passage. The town uses 50 a period, from a tank of 200 that starts
    /// with 50.
    /// </summary>
    public static TankerScenario Shuttle(Func<Harbour, Harbour>? town = null, int periods = 5) =>
        new()
        {
            Name = "shuttle",
            Periods = periods,
            TankerTypes =
            [
                new TankerType
                {
                    Id = "ship",
                    Capacity = 100,
                    OperatingCost = 1,
                    RentalCost = 10,
                },
            ],
            Harbours =
            [
                new Harbour { Id = "well", Role = HarbourRole.Supply },
                (town ?? (same => same))(
                    new Harbour
                    {
                        Id = "town",
                        Role = HarbourRole.Customer,
                        Stock = 50,
                        MaxStock = 200,
                        HoldingCost = 0.1,
                        Demand = Series.Constant(50),
                    }
                ),
            ],
            Routes = [.. Between("well", "town", 1, new() { ["ship"] = 20 })],
        };

    /// <summary>
    /// A network with a pipeline, a canal, two tanker types and a fleet limit, too large to be solved at once.
    /// </summary>
    public static TankerScenario Coast(Loading loading, int firstPeriod = 1)
    {
        Dictionary<string, double> Fees(int fee) => new() { ["small"] = fee, ["large"] = 1.5 * fee };
        int[] customers = [.. Enumerable.Range(1, 6)];
        return new TankerScenario
        {
            Name = "coast",
            Periods = 14,
            Loading = loading,
            TankerTypes =
            [
                new TankerType
                {
                    Id = "small",
                    Capacity = 70,
                    OperatingCost = 30,
                    RentalCost = 60,
                    CanalToll = 90,
                    Owned = 2,
                    HireCost = 40,
                    MaxRented = 30,
                },
                new TankerType
                {
                    Id = "large",
                    Capacity = 160,
                    OperatingCost = 50,
                    RentalCost = 100,
                    CanalToll = 200,
                    HireCost = 70,
                    MaxRented = 12,
                },
            ],
            Harbours =
            [
                new Harbour
                {
                    Id = "well",
                    Role = HarbourRole.Supply,
                    Moored = new Dictionary<string, int> { ["small"] = 3 },
                },
                new Harbour
                {
                    Id = "in",
                    Role = HarbourRole.Inlet,
                    Stock = 100,
                    MaxStock = 400,
                    HoldingCost = 0.2,
                },
                new Harbour
                {
                    Id = "out",
                    Role = HarbourRole.Outlet,
                    Stock = 100,
                    MaxStock = 400,
                    HoldingCost = 0.2,
                },
                .. customers.Select(site => new Harbour
                {
                    Id = $"c{site}",
                    Role = HarbourRole.Customer,
                    Stock = 300,
                    MinStock = -80,
                    MaxStock = 450,
                    HoldingCost = 0.4,
                    BacklogCost = 5,
                    Berths = 2,
                    Demand = Series.Of(
                        Enumerable
                            .Range(firstPeriod, 14)
                            .Select(period => 40.0 + (7 * site) + (period * site * 13 % 23))
                    ),
                }),
            ],
            Routes =
            [
                .. Between("well", "in", 1, Fees(20)),
                .. customers.SelectMany(site =>
                    Between("well", $"c{site}", 2 + (site % 2), Fees(20 + site))
                        .Select(route => route with { Canal = site % 2 == 1 })
                ),
                .. customers
                    .Where(site => site % 2 == 1)
                    .SelectMany(site => Between("out", $"c{site}", 1, Fees(15 + site))),
            ],
            Pipelines =
            [
                new Pipeline
                {
                    Id = "pipe",
                    From = "in",
                    To = "out",
                    Capacity = Series.Constant(130),
                    LeadTime = 1,
                    Toll = 0.2,
                },
            ],
        };
    }

    public static TankerPlan Checked(
        TankerScenario scenario,
        SolveOptions? options = null,
        TankerPlan? warmStart = null
    ) => Checked(scenario, TankerSolver.Solve(scenario, options ?? new SolveOptions { WorkLimit = 400 }, warmStart));

    public static TankerPlan Checked(TankerScenario scenario, TankerPlan plan)
    {
        Assert.Empty(TankerChecker.Check(scenario, plan).Discrepancies);

        // A bound above the plan is dropped before the checker can see it, and leaves only this warning.
        Assert.DoesNotContain(plan.Warnings, warning => warning.Contains("lay above", StringComparison.Ordinal));
        return plan;
    }

    public static void AssertSame(TankerPlan expected, TankerPlan actual)
    {
        Assert.Equal(expected.Dispatches, actual.Dispatches);
        Assert.Equal(expected.Rentals, actual.Rentals);
        Assert.Equal(expected.PipelineFlows, actual.PipelineFlows);
        Assert.Equal(
            (expected.Cost, expected.LowerBound, expected.Iterations, expected.Work),
            (actual.Cost, actual.LowerBound, actual.Iterations, actual.Work)
        );
    }

    private static Route[] Between(string one, string other, int leadTime, Dictionary<string, double> cost) =>
        [
            new Route
            {
                Id = $"{one}-{other}",
                From = one,
                To = other,
                LeadTime = leadTime,
                Cost = cost,
            },
            new Route
            {
                Id = $"{other}-{one}",
                From = other,
                To = one,
                LeadTime = leadTime,
                Cost = cost,
            },
        ];
}
