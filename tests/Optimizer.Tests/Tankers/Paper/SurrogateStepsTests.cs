using Optimizer.Lagrangian;
using Optimizer.Solvers;
using Optimizer.Tankers;
using Optimizer.Tankers.Paper;
using static Optimizer.Tests.Tankers.HandCases;

namespace Optimizer.Tests.Tankers.Paper;

/// <summary>
/// Each step of the algorithm, worked by hand. The shuttle's laden departures are those of periods 1, 2 and 3.
/// </summary>
public sealed class SurrogateStepsTests
{
    private static readonly TankerSurrogateTuning Tuning = TankerSurrogateTuning.Default;
    private static readonly int[] NoLimits = [int.MaxValue, int.MaxValue, int.MaxValue];

    private readonly Budget _budget = new(new SolveOptions { WorkLimit = 1 }, CancellationToken.None);

    [Fact]
    public void Step_FollowsTheEstimateOfTheDualOptimum()
    {
        var step = new AdaptiveStep(scale: 1);

        Assert.Equal(0.5 * (150 - 100) / 10, step.Next(100, normSquared: 10), 1e-12);
        Assert.Equal(0.5 * (((1 + (0.5 / Math.Pow(2, 1.3))) * 100) - 90) / 10, step.Next(90, normSquared: 10), 1e-12);
        Assert.Equal(1, step.Stalled);
        Assert.Equal(0.5 * (180 - 120) / 10, step.Next(120, normSquared: 10), 1e-12);
        Assert.Equal(0, step.Next(130, normSquared: 0));
    }

    [Theory]
    [InlineData(Loading.Full, 4)]
    [InlineData(Loading.Partial, 0)]
    public void Mismatch_SpareRoom_CountsOnlyWithFullLoads(Loading loading, double ofSpareRoom)
    {
        (Network network, Departure[] laden) = Indexed(Shuttle with { Loading = loading });

        Assert.Equal([ofSpareRoom, 3, 0], new LoadPrices(network, laden, 1000).Mismatch([6, 13, 10], [1, 1, 1]));
    }

    [Fact]
    public void Prices_CarryOverByAbsolutePeriod_AndTheNewLastTakesItsNeighbours()
    {
        (Network network, Departure[] laden) = Indexed(Shuttle);
        var prices = new LoadPrices(network, laden, 1000);

        Assert.True(
            prices.StartFrom(
                new Multipliers([new(LoadPrices.Constraint, "out", "small", 40, [2, 4, 8])]),
                firstPeriod: 41,
                Tuning.WarmShare
            )
        );
        Assert.Equal([4, 8, 8], prices.Values.Select(price => price / Tuning.WarmShare));
    }

    [Theory]
    [InlineData(0.4, 5, 5)]
    [InlineData(0.6, 10, 0)]
    public void Inventory_FollowsTheTankers_OnceThePenaltyOutweighsHolding(double price, double first, double second)
    {
        // Moving 5 into the first tanker costs 5 to hold, and removes a mismatch of 5 from each of two departures.
        (Network network, Departure[] laden) = Indexed(Shuttle);
        using var problem = new InventoryProblem(network, laden, _budget);

        Assert.Equal([first, second, 0], problem.Solve([price, price, price], [1, 0, 0])!.Cargo, (a, b) =>
            Math.Abs(a - b) < 1e-9
        );
    }

    [Fact]
    public void Inventory_LoadsNothingAtTheOutlet_BeforeATankerCanBeThere()
    {
        // Without inequalities (22) the outlet's stock would leave at once, and there would be no backlog.
        (Network network, Departure[] laden) = Indexed(Piped);
        using var problem = new InventoryProblem(network, laden, _budget);

        OilSchedule oil = problem.Solve(new double[laden.Length], new int[laden.Length])!;

        Assert.Equal(
            [0, 0, 8],
            laden
                .Index()
                .Where(at => at.Item is { Lane.Route: "onward", Period: < 3 })
                .Select(at => Math.Round(oil.Cargo[at.Index], 6))
        );
        Assert.Equal(1 + (5 * (2 + 5)), oil.Cost, 1e-6);
    }

    [Theory]
    [InlineData(0.8, 0)]
    [InlineData(1.0, 1)]
    [InlineData(9.0, 2)]
    public void TankerFlow_CarriesWholeLoads_AsFarAsThePenaltyPays(double price, int tankers)
    {
        // The owned tanker's trip costs 9, and a rented one's 9 + 7 + 3 × 3. Nothing pays for the half load.
        (Network network, Departure[] laden) = Indexed(Shuttle);
        using var problem = new TankerFlowProblem(network, laden, _budget);

        Assert.Equal([tankers, 0, 0], problem.Solve([price, price, price], [25, 0, 0])!.Laden);
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(2, 2)]
    [InlineData(5, 2)]
    public void Repair_AddsOrRemovesTheFewestTankers(int given, int repaired)
    {
        (Network network, Departure[] laden) = Indexed(Shuttle);
        var repair = new StockRepair(network, laden, [given, 0, 0], [], NoLimits);

        Assert.True(repair.Run(Tuning.MostRepairPasses));
        Assert.Equal([repaired, 0, 0], repair.Tankers);
    }

    [Fact]
    public void Repair_NeverLoadsMoreThanTheSupply()
    {
        (Network network, Departure[] laden) = Indexed(
            Shuttle.With("gulf", gulf => gulf with { Supply = Series.Constant(9) })
        );
        var repair = new StockRepair(network, laden, [1, 0, 0], [], NoLimits);

        Assert.False(repair.Run(Tuning.MostRepairPasses));
        Assert.Equal([0, 0, 0], repair.Tankers);
    }

    [Fact]
    public void Loading_TooFewTankers_AreReinforcedAndThenLoadedJustInTime()
    {
        (Network network, Departure[] laden) = Indexed(Shuttle with { Loading = Loading.Partial });
        using var problem = new LoadingProblem(network, laden, _budget);

        Assert.Null(problem.Load([0, 1, 0]));
        Assert.Equal([1, 1, 0], problem.Reinforce([0, 1, 0], NoLimits, dearestTanker: 1000)!);
        Assert.Equal([5, 5], problem.Load([1, 1, 0])!.Cargo[..2]);
    }

    private static (Network, Departure[]) Indexed(TankerScenario scenario)
    {
        var network = new Network(scenario, rolling: false);
        return (network, [.. Departure.All(network).Where(departure => departure.Lane.Laden)]);
    }
}
