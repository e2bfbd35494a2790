using Optimizer.Files;
using Optimizer.Tankers;

namespace Optimizer.Tests.Tankers;

public sealed class BindingCauseTests
{
    [Theory]
    [InlineData(1, 0, 100, "src has no more oil to load")]
    [InlineData(5, 0, 100, "src has no more oil to load")]
    [InlineData(1, 500, 20, "one more full load would pass the tank's top or the ending stock")]
    [InlineData(0, 500, 100, "the fleet is too small, as no more t may be rented")]
    public void AShortage_HasOnlyTheCauseThatBinds(int tankers, int supply, int top, string cause)
    {
        var scenario = (TankerScenario)
            ScenarioFile
                .Parse(
                    $$$"""
                    {
                      "kind": "tanker-network", "name": "dry", "periods": 4,
                      "tankerTypes": [{"id": "t", "capacity": 50, "operatingCost": 1, "rentalCost": 9, "owned": {{{tankers}}}, "maxRented": 0}],
                      "harbours": [
                        {"id": "src", "role": "supply", "moored": {"t": {{{tankers}}} }, "supply": {{{supply}}} },
                        {"id": "port", "role": "customer", "stock": 10, "maxStock": {{{top}}}, "demand": 5}
                      ],
                      "routes": [{"id": "out", "from": "src", "to": "port", "leadTime": 1, "cost": {"t": 5}}]
                    }
                    """,
                    "dry"
                )
                .Scenario;

        TankerPlan plan = TankerSolver.Solve(
            scenario,
            new SolveOptions { WorkLimit = 20 },
            cancellation: TestContext.Current.CancellationToken
        );

        Assert.True(supply > 0 || plan.Violations[0].Cause.StartsWith("Too little", StringComparison.Ordinal));
        Assert.Equal([5, 10], plan.Violations.Select(violation => violation.Amount));
        Assert.All(plan.Violations, violation =>
            Assert.EndsWith($"Too little arrives: {cause}.", violation.Cause, StringComparison.Ordinal)
        );
    }
}
