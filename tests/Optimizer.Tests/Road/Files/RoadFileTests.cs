using System.Text.Json;
using System.Text.Json.Nodes;
using Optimizer.Files;
using Optimizer.Road;
using Optimizer.Road.Files;
using static Optimizer.Tests.Road.RoadCases;

namespace Optimizer.Tests.Road.Files;

public sealed class RoadFileTests
{
    private const string Instance = "3 2 16 2\n0 0.0 0.0 20 5 0.03\n1 3.0 0.0 0 10 0 4 1.00\n2 3.0 4.0 0 10 0 4 1.00\n";

    [Fact]
    public void Write_ThenParse_KeepsEveryField()
    {
        foreach (RoadScenario scenario in Enumerable.Range(0, 30).Select(seed => Random(seed)))
        {
            string text = ScenarioFile.Write(scenario);
            Assert.Equal(JsonSerializer.Serialize(scenario), JsonSerializer.Serialize(Parse(text)));
            Assert.Equal(
                scenario.Customers.Select(customer => customer.Location),
                Parse(text).Customers.Select(customer => customer.Location)
            );
        }
    }

    [Theory]
    [InlineData("vehicles.count", "1.5", "vehicles.count", "whole number")]
    [InlineData("vehicles.minDrop", "17", "vehicles.minDrop", "above the capacity")]
    [InlineData("depot.stok", "1", "depot.stok (depot)", "Did you mean \"stock\"")]
    [InlineData("depot.production", "5", "depot.stock (depot)", "unlimited")]
    [InlineData("customers.1.id", "\"a\"", "customers[1].id (a)", "same id")]
    [InlineData("customers.1.id", "\"depot\"", "customers[1].id (depot)", "The depot has the same id")]
    [InlineData("customers.1.minStock", "11", "customers[1].minStock (b)", "above maxStock")]
    [InlineData("customers.1.demand", "[4, -1]", "customers[1].demand[1] (b)", "cannot be negative")]
    [InlineData("customers.1.y", "null", "customers[1].y (b)", "needs x and y")]
    [InlineData("customers.1.latitude", "50", "customers[1].latitude (b)", "mixes x and y")]
    [InlineData("customers", "[]", "customers", "empty")]
    [InlineData(
        "onTheRoad",
        """[{"customer": "c", "arrives": 1, "quantity": 1}]""",
        "onTheRoad[0].customer",
        "no such customer"
    )]
    [InlineData("distances", "[[0, 1, 2], [1, 0, 1]]", "distances", "There are 2 rows")]
    [InlineData("distances", "[[0, 1, 2], [1, 0], [2, 1, 0]]", "distances[1]", "The row from a has 2")]
    [InlineData("distances", "[[0, 1, 2], [1, 5, 1], [2, 1, 0]]", "distances[1][1]", "from a to itself")]
    [InlineData("distances", """{"depot": {"a": 1, "b": 2}}""", "distances.a.b", "missing in both directions")]
    [InlineData("kind", "\"tanker-network\"", "kind", "those of a road-delivery scenario")]
    public void Parse_AFault_IsNamedOnce(string path, string value, string field, string problem)
    {
        InputFault fault = Assert.Single(Assert.Throws<BadInputException>(() => Parse(Edited((path, value)))).Faults);

        Assert.Equal(field, fault.Field);
        Assert.Contains(problem, fault.ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public void Parse_DistancesById_HoldBothWaysUnlessTheReverseIsGiven_AndNeedNoLocations()
    {
        RoadScenario scenario = Parse(
            Edited(
                ("distances", """{"b": {"depot": 7, "a": 3}, "depot": {"a": 1, "b": 2}}"""),
                ("depot.x", "null"),
                ("depot.y", "null")
            )
        );

        Assert.Equal(
            [
                [0, 1, 2],
                [1, 0, 3],
                [7, 3, 0],
            ],
            scenario.Distances
        );
        Assert.Null(scenario.Depot.Location);
    }

    [Fact]
    public void Parse_ACustomerWhoUsesMoreThanItsTankHolds_DrawsAWarning() =>
        Assert.StartsWith(
            "b uses 12 in period 2, more than the 10",
            Assert.Single(ScenarioFile.Parse(Edited(("customers.1.demand", "[4, 12]")), "road.json").Warnings),
            StringComparison.Ordinal
        );

    [Fact]
    public void Dimacs_IsReadAsItIs_AndItsSolutionIsWrittenAndReadBack()
    {
        RoadScenario scenario = DimacsInstance.Parse(
            $"\uFEFF{Instance.Replace("\n", " \r\n\r\n", StringComparison.Ordinal).Replace(' ', '\t')}",
            "S_tiny.dat"
        );
        RoadPlan plan = scenario.Solved() with { Tours = [Drive(1, ("1", 8), ("2", 8))] };

        string text = DimacsSolution.Write(scenario, plan, "A processor", 0.5);

        // The depot closes at 9 and 14.
        Assert.Equal(
            "Day 1\nRoute 1: 0 - 1 ( 8 ) - 2 ( 8 ) - 0\nRoute 2: 0 - 0\nDay 2\nRoute 1: 0 - 0\nRoute 2: 0 - 0\n12\n8.00\n0.69\n20.69\nA processor\n0.50\n",
            text
        );
        Assert.Equal(plan.Tours, DimacsSolution.Parse(text, "out.txt").Tours);
        Assert.Equal(20.69, DimacsSolution.Parse(text, "out.txt").Cost);
    }

    [Theory]
    [InlineData("3 2 16 2", "4 2 16 2", "line 1, nodes")]
    [InlineData("3 2 16 2", "NAME : eil22", "line 1")]
    [InlineData("0.03", "0,03", "line 2, holding cost")]
    [InlineData("2 3.0 4.0", "1 3.0 4.0", "line 4, node")]
    [InlineData("4.0 0 10 0", "4.0 0 0 10", "line 4, minimum")]
    [InlineData("4.0 0 10 0 4", "4.0 0 10 0", "line 4")]
    public void Dimacs_AFault_IsNamedByLineAndColumn(string good, string bad, string field) =>
        Assert.Equal(
            field,
            Assert
                .Single(
                    Assert
                        .Throws<BadInputException>(() =>
                            DimacsInstance.Parse(Instance.Replace(good, bad, StringComparison.Ordinal), "x.dat")
                        )
                        .Faults
                )
                .Field
        );

    [Fact]
    public void DimacsSolution_ABrokenRoute_IsNotPassedOver() =>
        Assert.Equal(
            "line 2",
            Assert
                .Single(
                    Assert
                        .Throws<BadInputException>(() =>
                            DimacsSolution.Parse("Day 1\nRoute 1: 0 - 1 ( ) - 0\n", "out.txt")
                        )
                        .Faults
                )
                .Field
        );

    private static RoadScenario Parse(string json) => (RoadScenario)ScenarioFile.Parse(json, "road.json").Scenario;

    private static string Edited(params (string Path, string Value)[] edits)
    {
        JsonNode root = JsonNode.Parse(ScenarioFile.Write(Triangle))!;
        foreach ((string path, string value) in edits)
        {
            string[] steps = path.Split('.');
            steps[..^1]
                .Aggregate(root, (node, step) => (int.TryParse(step, out int index) ? node[index] : node[step])!)[
                steps[^1]
            ] = JsonNode.Parse(value);
        }

        return root.ToJsonString();
    }
}
