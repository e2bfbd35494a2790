using System.Text.Json.Nodes;
using Optimizer.Files;
using Optimizer.Tankers;

namespace Optimizer.Tests.Tankers;

/// <summary>
/// A graded network to work by hand. The town needs one load by period 3. The best plan hires a ship in period 2 (10,
/// and 2 for each of three periods), sails (21) and takes sour oil (200, and 100 for its quality): 337.
/// </summary>
internal static class GradedCase
{
    private const string Text = """
        {
          "kind": "tanker-network", "name": "graded", "periods": 4,
          "calendar": {"start": "2027-01-04", "step": "P1W"},
          "grades": [{"id": "sour"}, {"id": "sweet"}],
          "tankerTypes": [{"id": "ship", "capacity": 100, "operatingCost": 1, "rentalCost": 10, "hireCost": 2, "demurrage": 7}],
          "harbours": [
            {"id": "well", "role": "supply"},
            {"id": "town", "role": "customer", "tanks": [{"id": "crude", "accepts": {"sour": 1, "sweet": 0}, "stock": 100, "maxStock": 200, "demand": 50}]}
          ],
          "contracts": [
            {"id": "term", "harbour": "well", "grade": "sour", "price": 2},
            {"id": "extra", "harbour": "well", "grade": "sweet", "price": 5}
          ],
          "routes": [{"id": "out", "from": "well", "to": "town", "leadTime": 1, "cost": {"ship": 20}, "charter": {"ship": 100}}]
        }
        """;

    /// <param name="edits">Each is PATH=JSON, and a semicolon stands between them. The path's steps have dots.</param>
    public static ScenarioReadResult Read(string edits)
    {
        JsonNode root = JsonNode.Parse(Text)!;
        foreach (
            string[] edit in edits
                .Split(';', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
                .Select(edit => edit.Split('=', 2))
        )
        {
            string[] steps = edit[0].Split('.');
            JsonNode owner = steps[..^1]
                .Aggregate(root, (node, step) => (int.TryParse(step, out int index) ? node[index] : node[step])!);
            owner[steps[^1]] = JsonNode.Parse(edit[1].Replace('\'', '"'));
        }

        return ScenarioFile.Parse(root.ToJsonString(), "graded.json");
    }

    public static TankerScenario With(string edits) => (TankerScenario)Read(edits).Scenario;
}
