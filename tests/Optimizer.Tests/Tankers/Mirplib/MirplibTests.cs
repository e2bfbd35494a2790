using System.Text.Json.Nodes;
using Optimizer.Files;
using Optimizer.Tankers;
using Optimizer.Tankers.Mirplib;

namespace Optimizer.Tests.Tankers.Mirplib;

public sealed class MirplibTests
{
    // Both tanks hold two loads. Ten a day are made and used, and a round trip takes four days.
    private const string Shuttle = """
        {"name": "shuttle", "maxPeriods": 12, "periods": 10, "spotPrice": 100, "spotDiscount": 0.5, "earlyExitReward": 1,
         "ports": [
           {"kind": "load", "capacity": 80, "initialInventory": 40, "berths": 1, "fee": 3, "rates": [10,10,10,10,10,10,10,10,10,10,10,10]},
           {"kind": "discharge", "capacity": 80, "initialInventory": 20, "berths": 1, "fee": 5, "rates": [10,10,10,10,10,10,10,10,10,10,10,10]}],
         "classes": [{"capacity": 40, "travelPeriods": [0, 2], "ladenCost": [0, 7], "ballastCost": [0, 2]}],
         "vessels": [{"vesselClass": 0, "initialInventory": 0, "port": 0, "firstPeriod": 0}]}
        """;

    [Fact]
    public void AnInstance_IsANetworkWithAnOwnedFleet()
    {
        ScenarioReadResult read = ScenarioFile.Parse(Shuttle, "shuttle.json");

        var network = (TankerScenario)read.Scenario;
        Assert.Equal(
            ("shuttle", 10, 1, 0),
            (network.Name, network.Periods, network.TankerTypes[0].Owned, network.TankerTypes[0].MaxRented)
        );
        Assert.Equal(25, network.Harbours[1].Spot!.Cost[3]);
        Assert.Contains("first port fee", Assert.Single(read.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void ASolution_ListsTheOperations_AndHasTheLibrarysCost()
    {
        JsonNode solution = Solved(Edited(instance => instance["spotDiscount"] = 1));

        // The second discharge is due by day 6, which leaves no choice. The fee, two laden legs and one in ballast cost
        // 19, and the vessel is done three days before the last.
        Assert.Equal([(0, 0), (1, 2), (0, 4), (1, 6)], OperationsOf(solution, 0));
        Assert.Equal(16, (double)solution["cost"]!, 1e-9);
        Assert.Empty(solution["spot"]!.AsArray());
    }

    [Fact]
    public void ALateVessel_LeavesSpotTradesAtTheDiscountedPrice()
    {
        JsonNode solution = Solved(
            Edited(instance =>
            {
                instance["periods"] = 4;
                instance["vessels"]![0]!["firstPeriod"] = 1;
            })
        );

        // Ten are bought on day 2, at a quarter of the price.
        Assert.Equal([(0, 1), (1, 3)], OperationsOf(solution, 0));
        Assert.Equal("""[{"port":1,"period":2,"quantity":10}]""", solution["spot"]!.ToJsonString());
        Assert.Equal(3 + 7 + 250, (double)solution["cost"]!, 1e-9);
    }

    [Fact]
    public void AVesselThatThePlanLeavesIdle_LoadsAndLeaves()
    {
        TankerScenario scenario = Read(Edited(instance => instance["periods"] = 2));

        JsonNode solution = JsonNode.Parse(new MirplibFormat().WritePlan(scenario, new TankerPlan(), default))!;

        Assert.Equal([(0, 1)], OperationsOf(solution, 0));
    }

    [Fact]
    public void AVesselThatCanNeverLoad_IsNamed()
    {
        TankerScenario scenario = Read(
            Edited(instance =>
            {
                instance["periods"] = 2;
                instance["ports"]![0]!["initialInventory"] = 0;
            })
        );

        RefusalException refusal = Assert.Throws<RefusalException>(() =>
            new MirplibFormat().WritePlan(scenario, new TankerPlan(), default)
        );

        Assert.Contains("vessel 0", refusal.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void ALadenVessel_MustDischargeWithinTheHorizon()
    {
        TankerScenario scenario = Read(
            Edited(instance =>
                instance["vessels"]!
                    .AsArray()
                    .Add(JsonNode.Parse("""{"vesselClass": 0, "port": 1, "firstPeriod": 7}"""))
            )
        );

        Assert.Equal(2, scenario.Harbours[1].MaxWait - scenario.AtSea[1].Waited);
    }

    [Theory]
    [InlineData("\"periods\": 10", "\"periods\": 13", "periods", "above the limit")]
    [InlineData("\"periods\": 10", "\"period\": 10", "period", "no such field")]
    [InlineData("\"vesselClass\": 0", "\"vesselClass\": 1", "vessels[0].vesselClass", "above the limit")]
    [InlineData("\"firstPeriod\": 0", "\"firstPeriod\": 10", "vessels[0].firstPeriod", "above the limit")]
    [InlineData("\"initialInventory\": 0", "\"initialInventory\": 9", "vessels[0].initialInventory", "starts empty")]
    [InlineData("[0, 7]", "[7]", "classes[0].ladenCost", "1 values for 2 ports")]
    [InlineData("[0, 2], \"laden", "[0, 0], \"laden", "classes[0].travelPeriods[1]", "too small")]
    [InlineData("\"fee\": 5, \"rates\": [10,10,10,", "\"fee\": 5, \"rates\": [", "ports[1].rates", "9 rates for 10")]
    [InlineData("\"spotPrice\": 100,", "", "spotPrice", "missing")]
    public void AFault_IsNamedByItsPlace(string right, string wrong, string field, string problem)
    {
        BadInputException error = Assert.Throws<BadInputException>(() =>
            Read(Shuttle.Replace(right, wrong, StringComparison.Ordinal))
        );

        InputFault fault = Assert.Single(error.Faults);
        Assert.Equal(field, fault.Field);
        Assert.Contains(problem, fault.Problem, StringComparison.Ordinal);
    }

    [Fact]
    public void ASolution_IsNotTakenForAPlanThatOnlyTrades() =>
        Assert.Contains(
            "This is a mirplib solution",
            Assert.Throws<BadInputException>(() => PlanFile.Parse(Solved(Shuttle).ToJsonString(), "solution")).Message,
            StringComparison.Ordinal
        );

    [Fact]
    public void AnotherNetwork_HasNoSuchFormat() =>
        Assert.Contains(
            "Only a MIRPLib instance",
            new MirplibFormat().ObstacleIn(Solving.Shuttle()),
            StringComparison.Ordinal
        );

    private static string Edited(Action<JsonNode> edit)
    {
        JsonNode instance = JsonNode.Parse(Shuttle)!;
        edit(instance);
        return instance.ToJsonString();
    }

    private static TankerScenario Read(string json) => (TankerScenario)ScenarioFile.Parse(json, "instance").Scenario;

    private static JsonNode Solved(string json)
    {
        TankerScenario scenario = Read(json);
        return JsonNode.Parse(new MirplibFormat().WritePlan(scenario, Solving.Checked(scenario), default))!;
    }

    private static (int, int)[] OperationsOf(JsonNode solution, int vessel) =>
        [.. solution["vessels"]![vessel]!.AsArray().Select(each => ((int)each!["port"]!, (int)each["period"]!))];
}
