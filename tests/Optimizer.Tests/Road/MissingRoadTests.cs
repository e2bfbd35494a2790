using Optimizer.Files;
using Optimizer.Road;

namespace Optimizer.Tests.Road;

public sealed class MissingRoadTests
{
    private static readonly SolveOptions Quick = new() { WorkLimit = 20, Threads = 1 };

    // Round by a and then b would be 10 + 3 + 10, and the other way is 20 + 3 + 20.
    [Theory]
    [InlineData("""{"yard": {"a": 10, "b": 20}, "a": {"yard": 20, "b": null}, "b": {"yard": 10, "a": 3}}""")]
    [InlineData("[[0, 10, 20], [20, null, null], [10, 3, 0]]")]
    public void Null_IsNoRoad_ForTheSearchAndTheChecker(string distances)
    {
        RoadScenario scenario = Pair(distances);
        RoadPlan plan = RoadSolver.Solve(
            (RoadScenario)ScenarioFile.Parse(ScenarioFile.Write(scenario), "again").Scenario,
            Quick,
            cancellation: TestContext.Current.CancellationToken
        );
        Tour tour = Assert.Single(plan.Tours);

        Assert.Equal(("b a", 43), (string.Join(' ', tour.Stops.Select(stop => stop.Customer)), plan.Cost));
        Assert.Equal(
            "no-road",
            Assert
                .Single(
                    RoadChecker
                        .Check(scenario, new RoadPlan { Tours = [tour with { Stops = [.. tour.Stops.Reverse()] }] })
                        .Broken
                )
                .Rule
        );
    }

    [Fact]
    public void APlaceThatNoRoadReaches_IsRefused() =>
        Assert.Contains(
            "No road leads from yard to b",
            Assert.Throws<BadInputException>(() => Pair("[[0, 10, null], [10, 0, null], [10, 3, 0]]")).Message,
            StringComparison.Ordinal
        );

    // The only way to b is by a, and a vehicle holds the least drop of one of them.
    [Fact]
    public void WhereOnlyAMissingRoadWouldServe_TheTankRunsShort()
    {
        RoadScenario scenario = Pair("[[0, 10, null], [10, 0, 3], [10, 3, 0]]")
            .With(vehicles => vehicles with { Count = Series.Constant(2), Capacity = 10, MinDrop = 10 });

        RoadPlan plan = RoadSolver.Solve(scenario, Quick, cancellation: TestContext.Current.CancellationToken);

        Assert.True(RoadChecker.Check(scenario, plan).AsDeclared);
        Assert.StartsWith(
            "There is no direct road from the depot to b",
            Assert.Single(plan.Violations).Cause,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void HoweverAMissingRoadIsMarked_ThePlanIsAsCheap()
    {
        var random = new Random(5);
        (int X, int Y)[] points = [.. Enumerable.Range(0, 11).Select(_ => (random.Next(40), random.Next(40)))];
        bool IsClosed(int from, int to) => from != to && ((from * 7) + (to * 3)) % 10 == 1;
        double CostWith(double mark)
        {
            RoadScenario scenario = RoadCases.Triangle.With(vehicles =>
                vehicles with
                {
                    Count = Series.Constant(3),
                    Capacity = 30,
                }
            ) with
            {
                Periods = 4,
                Customers =
                [
                    .. Enumerable
                        .Range(1, 10)
                        .Select(number => RoadCases.Tank($"c{number}", 0, 0, demand: 2 + (number % 4))),
                ],
                Distances =
                [
                    .. points.Select(
                        (one, from) =>
                            points
                                .Select(
                                    (other, to) =>
                                        IsClosed(from, to)
                                            ? mark
                                            : Math.Round(double.Hypot(one.X - other.X, one.Y - other.Y))
                                )
                                .ToArray()
                    ),
                ],
            };
            RoadPlan plan = RoadSolver.Solve(scenario, Quick with { WorkLimit = 60 });
            Assert.Empty(RoadChecker.Check(scenario, plan).Broken);
            return plan.Cost!.Value;
        }

        double modest = CostWith(300);
        Assert.All([99_999, int.MaxValue, double.PositiveInfinity], mark =>
            Assert.InRange(CostWith(mark), 0, modest * 1.005)
        );
    }

    [Theory]
    [InlineData(-1.1, 53.9, "b lies 7,")]
    [InlineData(0, 0, "b lies 6,")]
    [InlineData(55.9, -3.2, null)]
    public void APlaceFarFromTheOthers_DrawsAWarning(double latitude, double longitude, string? begins)
    {
        RoadScenario scenario = RoadCases
            .Triangle.With("a", tank => tank with { Location = new GeoPoint(54, -1.2) })
            .With("b", tank => tank with { Location = new GeoPoint(latitude, longitude) }) with
        {
            Depot = new Depot { Id = "depot", Location = new GeoPoint(53.96, -1.08) },
        };

        IReadOnlyList<string> warnings = ScenarioFile.Parse(ScenarioFile.Write(scenario), "n").Warnings;

        Assert.Equal(begins is null ? [] : [begins], warnings.Select(warning => warning[..9]));
    }

    private static RoadScenario Pair(string distances) =>
        (RoadScenario)
            ScenarioFile
                .Parse(
                    $$"""
                    {
                      "kind": "road-delivery", "name": "pair", "periods": 1, "splitDeliveries": false,
                      "vehicles": {"count": 1, "capacity": 100, "costPerDistance": 1}, "depot": {"id": "yard"},
                      "customers": [
                        {"id": "a", "stock": 0, "maxStock": 50, "holdingCost": 1, "demand": 10},
                        {"id": "b", "stock": 0, "maxStock": 50, "holdingCost": 1, "demand": 10}
                      ],
                      "distances": {{distances}}
                    }
                    """,
                    "pair"
                )
                .Scenario;
}
