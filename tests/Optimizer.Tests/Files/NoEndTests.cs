using System.Text.Json.Nodes;
using Optimizer.Files;
using Optimizer.Shifts;
using Optimizer.Tankers;
using Optimizer.Tests.Shifts;
using Optimizer.Tests.Tankers;
using Optimizer.Tests.Voyages;
using Optimizer.Voyages;

namespace Optimizer.Tests.Files;

/// <summary>9999-12-31, as ERP systems write "no end".</summary>
public sealed class NoEndTests
{
    [Theory]
    [InlineData("9999-12-31")]
    [InlineData("9999-12-31T23:59:59Z")]
    [InlineData("4712-12-31")]
    public void ACargosWindow_NeverShuts(string end)
    {
        ScenarioReadResult read = Changed(VoyageCases.Ferry, json => json["cargoes"]![1]!["latest"] = end);

        Assert.Empty(read.Warnings);
        Assert.Equal(
            257,
            VoyageSolver
                .Solve(
                    (VoyageScenario)read.Scenario,
                    new SolveOptions { WorkLimit = 10 },
                    cancellation: TestContext.Current.CancellationToken
                )
                .Cost
        );
    }

    [Fact]
    public void AWindowThatNeverOpens_IsPastTheLimit() =>
        Assert.Contains(
            "The limit is 10,000,000 hours",
            Assert
                .Throws<BadInputException>(() =>
                    Changed(VoyageCases.Ferry, json => json["cargoes"]![1]!["earliest"] = "9999-12-31")
                )
                .Message,
            StringComparison.Ordinal
        );

    [Fact]
    public void AnAbsence_NeverEnds()
    {
        var absence = new JsonObject { ["driver"] = ShiftCases.Line.Drivers[0].Id, ["to"] = "9999-12-31" };
        var scenario = (ShiftScenario)
            Changed(ShiftCases.Line, json => json["absences"] = new JsonArray(absence)).Scenario;

        Assert.DoesNotContain(ShiftCases.Solve(scenario).Shifts, shift => shift.Driver == scenario.Drivers[0].Id);
    }

    [Fact]
    public void APin_HoldsInEveryPeriod()
    {
        TankerScenario shuttle = Solving.Shuttle();
        var pin = new JsonObject
        {
            ["route"] = shuttle.Routes[0].Id,
            ["tankerType"] = shuttle.TankerTypes[0].Id,
            ["tankers"] = 0,
            ["period"] = 1,
            ["until"] = "9999-12-31",
        };
        var scenario = (TankerScenario)Changed(shuttle, json => json["pins"] = new JsonArray(pin)).Scenario;

        Assert.DoesNotContain(
            TankerSolver
                .Solve(
                    scenario,
                    new SolveOptions { WorkLimit = 10 },
                    cancellation: TestContext.Current.CancellationToken
                )
                .Dispatches,
            sailing => sailing.Route == shuttle.Routes[0].Id
        );
    }

    private static ScenarioReadResult Changed(Scenario scenario, Action<JsonNode> change)
    {
        JsonNode json = JsonNode.Parse(ScenarioFile.Write(scenario with { Calendar = new("2026-01-05", "P1D") }))!;
        change(json);
        return ScenarioFile.Parse(json.ToJsonString(), "n.json");
    }
}
