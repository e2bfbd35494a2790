using Optimizer.Files;
using Optimizer.Tankers;

namespace Optimizer.Tests.Tankers;

/// <summary>Networks small enough to work by hand.</summary>
internal static class HandCases
{
    /// <summary>
    /// The port runs dry after period 1, so the one tanker must sail at once: fee 4, toll 1 and a period at sea 2.
    /// Then 5 are held in period 2, and it lies at the port for two periods at 1. The optimum is 14.
    /// </summary>
    public const string ShuttleJson = """
        {
          "kind": "tanker-network", "name": "shuttle", "periods": 3,
          "tankerTypes": [{"id": "small", "capacity": 10, "operatingCost": 2, "rentalCost": 7, "canalToll": 1, "owned": 1, "hireCost": 3}],
          "harbours": [
            {"id": "gulf", "role": "supply", "moored": {"small": 1}},
            {"id": "port", "role": "customer", "stock": 5, "maxStock": 20, "holdingCost": 1, "pierage": {"small": 1}, "demand": [5, 5, 5]}
          ],
          "routes": [
            {"id": "out", "from": "gulf", "to": "port", "leadTime": 1, "canal": true, "cost": {"small": 4}},
            {"id": "back", "from": "port", "to": "gulf", "leadTime": 1, "cost": {"small": 3}}
          ]
        }
        """;

    public static TankerScenario Shuttle { get; } = Parse(ShuttleJson);

    /// <summary>
    /// Oil reaches the port only through the pipeline, and no tanker can be at the outlet before period 3.
    /// </summary>
    public static TankerScenario Piped { get; } =
        Parse(
            """
            {
              "kind": "tanker-network", "name": "piped", "periods": 4,
              "tankerTypes": [{"id": "small", "capacity": 10, "operatingCost": 2, "rentalCost": 7, "canalToll": 1, "owned": 1, "hireCost": 3, "maxRented": 1}],
              "harbours": [
                {"id": "gulf", "role": "supply", "moored": {"small": 1}, "supply": 10},
                {"id": "inlet", "role": "inlet", "maxStock": 10, "pierage": {"small": 1}, "berths": 1},
                {"id": "outlet", "role": "outlet", "stock": 10, "maxStock": 30},
                {"id": "port", "role": "customer", "stock": 4, "minStock": -6, "maxStock": 20, "holdingCost": 1, "backlogCost": 5, "demand": 3}
              ],
              "routes": [
                {"id": "feed", "from": "gulf", "to": "inlet", "leadTime": 1, "cost": {"small": 4}, "closed": [4]},
                {"id": "round", "from": "gulf", "to": "outlet", "leadTime": 2, "canal": true, "cost": {"small": 6}},
                {"id": "onward", "from": "outlet", "to": "port", "leadTime": 1, "cost": {"small": 5}}
              ],
              "pipelines": [{"id": "pipe", "from": "inlet", "to": "outlet", "capacity": 10, "leadTime": 1, "toll": 0.5}]
            }
            """
        );

    public static TankerScenario Parse(string json) => (TankerScenario)ScenarioFile.Parse(json, "test.json").Scenario;

    public static TankerScenario With(this TankerScenario scenario, string harbour, Func<Harbour, Harbour> change) =>
        scenario with
        {
            Harbours = [.. scenario.Harbours.Select(each => each.Id == harbour ? change(each) : each)],
        };

    /// <summary>Solves with no clock and with the self-check, and holds the plan to the checker.</summary>
    public static TankerPlan SolveBy(
        this TankerScenario scenario,
        string method,
        SolveOptions? options = null,
        TankerPlan? warmStart = null
    )
    {
        options ??= new SolveOptions();
        TankerPlan plan = TankerSolver.Solve(
            scenario,
            options with
            {
                Method = method,
                SelfChecking = true,
                WorkLimit = options.WorkLimit ?? (method == SolveMethods.Mip ? 100_000 : 300),
            },
            warmStart,
            cancellation: TestContext.Current.CancellationToken
        );
        Assert.Empty(TankerChecker.Check(scenario, plan).Discrepancies.Select(line => $"{scenario.Name}: {line}"));
        return plan;
    }
}
