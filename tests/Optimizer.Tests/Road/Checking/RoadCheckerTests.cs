using Optimizer.Road;
using static Optimizer.Tests.Road.RoadCases;

namespace Optimizer.Tests.Road.Checking;

public sealed class RoadCheckerTests
{
    private static readonly Tour Whole = Drive(1, ("a", 8), ("b", 8));

    public static TheoryData<string, string, int, double> Breaches =>
        new()
        {
            { "capacity", "tour 1", 1, 1 },
            { "vehicle-count", "depot", 2, 1 },
            { "split-delivery", "a", 1, 1 },
            { "min-drop", "a", 2, 1 },
            { "unknown-id", "depot", 2, 1 },
            { "horizon", "depot", 3, 1 },
            { "depot-stock", "depot", 1, 1 },
            { "max-stock", "a", 2, 1 },
            { "min-stock", "b", 2, 1 },
        };

    [Fact]
    public void Check_PricesEveryCause()
    {
        RoadScenario scenario = Triangle.With(vehicles =>
            vehicles with
            {
                CostPerLoadDistance = 0.5,
                CostPerEmptyDistance = 2,
            }
        ) with
        {
            Depot = Triangle.Depot with { Stock = 10, Production = Series.Constant(7), HoldingCost = Series.Of(3, 1) },
        };

        CheckReport report = Check(scenario, Whole);

        // 16 ride 3 and 8 ride 4 more. The depot closes at 1 and at 8.
        Assert.Equal(
            new Dictionary<string, double>
            {
                ["tours"] = 10,
                ["distance"] = 12,
                ["load"] = 40,
                ["empty"] = 10,
                ["holding"] = 8,
                ["depot"] = 11,
            },
            report.CostBreakdown
        );
        Assert.Equal([83, 8], report.PeriodCosts);
        Assert.Empty(report.Broken);
    }

    [Theory]
    [MemberData(nameof(Breaches))]
    public void Check_FindsEachBrokenRule(string rule, string place, int period, double amount)
    {
        CheckReport report = rule switch
        {
            "capacity" => Check(Triangle, Drive(1, ("a", 9), ("b", 8))),
            "vehicle-count" => Check(
                Triangle.With(vehicles => vehicles with { Count = Series.Of(1, 0) }),
                Whole,
                Drive(2, ("a", 1))
            ),
            "split-delivery" => Check(Triangle, Whole, Drive(1, ("a", 1))),
            "min-drop" => Check(Triangle.With(vehicles => vehicles with { MinDrop = 2 }), Whole, Drive(2, ("a", 1))),
            "unknown-id" => Check(Triangle, Whole, Drive(2, ("depot", 1))),
            "horizon" => Check(Triangle, Whole, Drive(3, ("a", 1))),
            "depot-stock" => Check(
                Triangle with
                {
                    Depot = Triangle.Depot with { Stock = 15, Production = Series.Of(0, 1) },
                },
                Whole
            ),
            "max-stock" => Check(Triangle, Whole, Drive(2, ("a", 7))),
            _ => Check(Triangle, Drive(1, ("a", 8), ("b", 7))),
        };

        Assert.Equal(
            (rule, place, period, amount),
            report.Broken.Select(found => (found.Rule, found.Place, found.Period, found.Amount)).Single()
        );
        Assert.False(report.AsDeclared);
    }

    [Fact]
    public void Check_ADeliveryOnTheRoad_FillsTheTankAndIsThatPeriodsVisit()
    {
        RoadScenario scenario = Triangle with { OnTheRoad = [new OnTheRoad("b", 2, 4)] };

        Assert.Empty(Check(scenario, Drive(1, ("a", 8), ("b", 4))).Broken);
        Assert.Equal(
            "split-delivery",
            Assert.Single(Check(scenario, Drive(1, ("a", 8), ("b", 4)), Drive(2, ("b", 1))).Broken).Rule
        );
    }

    [Fact]
    public void Check_ListedDistances_DependOnTheDirection()
    {
        RoadScenario scenario = Triangle with
        {
            Distances =
            [
                [0, 1, 20],
                [30, 0, 2],
                [3, 40, 0],
            ],
        };

        Assert.Equal(6, Check(scenario, Whole).CostBreakdown["distance"]);
        Assert.Equal(90, Check(scenario, Drive(1, ("b", 8), ("a", 8))).CostBreakdown["distance"]);
    }

    [Fact]
    public void Check_OnTheGlobe_MeasuresGreatCirclesInKilometres()
    {
        // The pole and two points a quarter of the equator apart: three quarter circles of 10,007.557 km.
        RoadScenario scenario = Triangle
            .With("a", a => a with { Location = new GeoPoint(0, 135) })
            .With("b", b => b with { Location = new GeoPoint(0, -135) }) with
        {
            Depot = Triangle.Depot with { Location = new GeoPoint(90, 0) },
        };

        Assert.Equal(3 * 10_007.557, Check(scenario, Whole).CostBreakdown["distance"], 0.002);
        Assert.Equal(3 * 10_007.557, scenario.Solved().CostBreakdown["distance"], 0.002);
    }

    private static CheckReport Check(RoadScenario scenario, params Tour[] tours) =>
        RoadChecker.Check(scenario, new RoadPlan { Tours = tours });
}
