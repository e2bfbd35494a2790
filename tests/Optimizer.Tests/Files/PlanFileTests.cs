using System.Text.Json;
using Optimizer.Files;
using Optimizer.Lagrangian;
using Optimizer.Tankers;

namespace Optimizer.Tests.Files;

public sealed class PlanFileTests
{
    private static readonly TankerPlan Full = new()
    {
        Dispatches = [new Dispatch(1, "out \"x\" ü", "small", 2, 0.1 + 0.2)],
        Rentals = [new Rental(2, "gulf", "small", 3, 1)],
        PipelineFlows = [new PipelineFlow(3, "pipe", 1e-9)],
        Cost = 110,
        LowerBound = 100,
        Objective = 130,
        ObjectiveBound = 120,
        CostBreakdown = new Dictionary<string, double> { ["sailing"] = 110 },
        Status = PlanStatus.Violated,
        Violations = [new Violation("min-stock", "port", 2, 1.5, "No tanker can arrive.")],
        Multipliers = new Multipliers([new MultiplierSeries("tanker", "gulf", null, 41, [1.5, -2])]),
        Iterations = 7,
        Work = long.MaxValue,
        Seconds = 0.25,
        Method = SolveMethods.Mip,
        WarmStarted = true,
        Warnings = ["Mind this."],
    };

    [Fact]
    public void Write_ThenParse_KeepsEveryField() =>
        Assert.Equal(JsonSerializer.Serialize(Full), JsonSerializer.Serialize(Parse(PlanFile.Write(Full))));

    [Fact]
    public void Write_UsesThePublishedNames()
    {
        using var document = JsonDocument.Parse(PlanFile.Write(Full));

        Assert.Superset(
            new HashSet<string>([
                "kind",
                "cost",
                "costBreakdown",
                "lowerBound",
                "gap",
                "status",
                "violations",
                "multipliers",
                "iterations",
                "seconds",
                "dispatches",
                "rentals",
                "pipelineFlows",
            ]),
            document.RootElement.EnumerateObject().Select(field => field.Name).ToHashSet()
        );
        Assert.Equal(
            (10, "violated"),
            (
                document.RootElement.GetProperty("gap").GetDouble(),
                document.RootElement.GetProperty("status").GetString()
            )
        );
    }

    [Fact]
    public void Parse_AnotherProgramsPlan_NeedsOnlyDecisions()
    {
        TankerPlan plan = Parse(
            """{"solver": "other", "status": "TIME_LIMIT", "rentals": [{"period": 1, "harbour": "gulf", "tankerType": "small", "rented": 2.0, "note": 1}]}"""
        );

        Assert.Equal([new Rental(1, "gulf", "small", 2, 0)], plan.Rentals);
        Assert.Null(plan.Cost);
        Assert.StartsWith("\"status\" was not used.", Assert.Single(plan.Warnings), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("""{"dispatchs": []}""", "dispatchs")]
    [InlineData(
        """{"dispatches": [{"period": 1, "route": "out", "tankerType": "small", "tankers": 1.5}]}""",
        "dispatches[0].tankers"
    )]
    [InlineData(
        """{"dispatches": [{"period": 1, "route": "out", "tankerType": "small", "tankers": 1, "quantty": 5}]}""",
        "dispatches[0].quantty"
    )]
    [InlineData("""{"pipelineFlows": [{"period": 1, "pipeline": "pipe"}]}""", "pipelineFlows[0].quantity")]
    [InlineData("""{"dispatches": [], "cost": NaN}""", "cost")]
    [InlineData("""{"harbours": []}""", "")]
    [InlineData("""{"plan": {"dispatches": []}}""", "")]
    public void Parse_AFaultInTheDecisions_IsRefused(string json, string field) =>
        Assert.Equal(field, Assert.Single(Assert.Throws<BadInputException>(() => Parse(json)).Faults).Field);

    private static TankerPlan Parse(string json) => (TankerPlan)PlanFile.Parse(json, "plan.json");
}
