using Optimizer.Insight;
using Optimizer.Tankers;
using Optimizer.Tankers.Insight;
using Optimizer.Tests.Tankers;

namespace Optimizer.Tests.Insight;

public sealed class ExplanationTests
{
    /// <summary>
    /// The pipeline is much the cheapest way to the town and cannot carry it all. The near well is next, and too small
    /// as well. Hire is limited.
    /// </summary>
    private static readonly TankerScenario Scarce = HandCases.Parse(
        """
        {
          "kind": "tanker-network", "name": "scarce", "periods": 9,
          "tankerTypes": [
            {"id": "small", "capacity": 10, "operatingCost": 2, "rentalCost": 4, "hireCost": 3, "owned": 20},
            {"id": "large", "capacity": 20, "operatingCost": 2, "rentalCost": 4, "hireCost": 3, "maxRented": 3}
          ],
          "harbours": [
            {"id": "far", "role": "supply", "moored": {"small": 8}},
            {"id": "near", "role": "supply", "supply": 20},
            {"id": "in", "role": "inlet", "stock": 100, "maxStock": 300, "holdingCost": 0.1},
            {"id": "out", "role": "outlet", "stock": 50, "maxStock": 300, "holdingCost": 0.1, "moored": {"small": 12}},
            {"id": "town", "role": "customer", "stock": 400, "maxStock": 900, "holdingCost": 0.1, "demand": 200}
          ],
          "routes": [
            {"id": "feed", "from": "far", "to": "in", "leadTime": 1, "cost": {"small": 1}},
            {"id": "fed", "from": "in", "to": "far", "leadTime": 1, "cost": {"small": 1}},
            {"id": "onward", "from": "out", "to": "town", "leadTime": 1, "cost": {"small": 1}},
            {"id": "again", "from": "town", "to": "out", "leadTime": 1, "cost": {"small": 1}},
            {"id": "short", "from": "near", "to": "town", "leadTime": 1, "cost": {"small": 20}},
            {"id": "long", "from": "far", "to": "town", "leadTime": 2, "cost": {"small": 70, "large": 80}},
            {"id": "home", "from": "town", "to": "far", "leadTime": 1, "cost": {"small": 5, "large": 5}}
          ],
          "pipelines": [{"id": "pipe", "from": "in", "to": "out", "capacity": 40, "leadTime": 1, "toll": 0.2}]
        }
        """
    );

    [Fact]
    public void ShadowPrices_AreWhatSolvingAgainExactlySaves()
    {
        TankerPlan plan = Solving.Checked(Scarce, new SolveOptions { WorkLimit = 600, Threads = 1 });
        IReadOnlyList<ShadowPrice> prices = new TankerInventory().ShadowPricesOf(Scarce, plan);
        double?[] saved = VerifiedSavings.Of(
            Scarce,
            plan,
            prices,
            new SolveOptions { Method = SolveMethods.Mip, Gap = 0 },
            TestContext.Current.CancellationToken
        );

        Assert.Equal(
            ["tanker large", "tanker small", "hire-limit large", "pipeline pipe", "supply near"],
            prices.Select(worth => $"{worth.Type} {worth.Id}")
        );
        Assert.All(prices.Zip(saved), pair =>
            Assert.True(
                pair.Second > 5 && Math.Abs(pair.First.Total - pair.Second.Value) <= 0.15 * pair.Second,
                $"{pair.First.Description}: {pair.First.Total} against {pair.Second}"
            )
        );

        // What is pumped in the last two periods reaches no one.
        Assert.Equal([0, 0], prices[3].ByPeriod[^2..]);
    }

    [Fact]
    public void ShadowPrices_OfAPlanWithNoMultipliers_AreFoundAfresh()
    {
        // Every tanker that sails is rented at 10, and hire costs nothing.
        TankerScenario shuttle = Solving.Shuttle();

        Assert.InRange(
            Assert.Single(new TankerInventory().ShadowPricesOf(shuttle, shuttle.SolveBy(SolveMethods.Mip))).Total,
            9.5,
            10
        );
    }

    [Fact]
    public void Shortages_TellALimitFromAChoice_AndTanksTellWhenTheyRunLow()
    {
        static Explanation Explain(Func<Harbour, Harbour> town) =>
            Explanation.Of(new TankerInventory(), Solving.Shuttle(town), Solving.Checked(Solving.Shuttle(town)));

        Shortage late = Explain(town => town with { Stock = 20, MinStock = -40, BacklogCost = 9 }).Shortages[0];
        Assert.Equal(("town", 1, 1, 30, false), (late.Site, late.From, late.To, late.Most, late.BreaksFloor));
        Assert.Contains("nothing new can get here by then", late.Limit, StringComparison.Ordinal);

        Explanation cheap = Explain(town => town with { Stock = 200, MinStock = -60, BacklogCost = 0.01 });
        Assert.StartsWith("It is a choice", Assert.Single(cheap.Shortages).Limit, StringComparison.Ordinal);
        Assert.Equal((4, 5), (cheap.Tanks[0].FirstLow, cheap.Tanks[0].LastsUntil));

        Assert.Contains(Explain(town => town with { Berths = 1, Demand = Series.Of(50, 150, 50) }).Shortages, dry =>
            dry.BreaksFloor && dry.Limit.Contains("berth", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void Difference_MergesEntries_AlignsPeriods_AndCountsAMoveTwice()
    {
        var before = new TankerPlan
        {
            Dispatches =
            [
                new(1, "a", "x", 9, 90),
                new(2, "a", "x", 1, 10),
                new(2, "a", "x", 1, 10),
                new(3, "b", "x", 3, 0),
            ],
            PipelineFlows = [new(2, "pipe", 5)],
        };
        var after = new TankerPlan
        {
            Dispatches = [new(1, "a", "x", 2, 20), new(3, "b", "x", 3, 0)],
            PipelineFlows = [new(1, "pipe", 6)],
        };
        var difference = PlanDifference.Between(before, after, shift: 1);

        Assert.Equal((1, 6), (difference.Unchanged, difference.Churn));
        Assert.Equal(
            [(1, "pipe", true, true), (2, "b", true, false), (3, "b", false, true)],
            difference.Changes.Select(change =>
                (
                    change.Subject.Period!.Value,
                    change.Subject.Place,
                    change.Before is not null,
                    change.After is not null
                )
            )
        );
    }
}
