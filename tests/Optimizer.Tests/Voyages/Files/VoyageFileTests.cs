using Optimizer.Files;
using Optimizer.Voyages;

namespace Optimizer.Tests.Voyages.Files;

public sealed class VoyageFileTests
{
    private const string Calendar =
        """ "calendar": {"start": "2026-03-28", "step": "P1D", "timeZone": "Europe/Oslo"},""";

    private const string Json = $$"""
        {
          "kind": "voyage-schedule", "name": "ferry", {{Calendar}}
          "rules": {"maxVoyages": 2, "maxCallsPerSide": 2, "maxPortsPerSide": 2},
          "products": [{"id": "oil", "density": 0.8}],
          "ports": [{"id": "well", "fee": 5, "handlingRate": 10, "handlingCost": 1}, {"id": "town", "fee": 7, "handlingRate": 20, "handlingCost": 1}],
          "legs": [{"from": "well", "to": "town", "miles": 100}],
          "ships": [{"id": "one", "maxWeight": 100, "maxVolume": 200, "maxProducts": 1, "startPort": "well", "availableAt": 0,
            "ladenSpeed": 10, "ballastSpeed": 20, "ladenCostPerHour": 3, "ballastCostPerHour": 2, "waitingCostPerHour": 1}],
          "cargoes": [
            {"id": "p", "action": "pickup", "port": "well", "product": "oil", "quantity": 100, "earliest": 0, "latest": 12},
            {"id": "d", "action": "delivery", "port": "town", "product": "oil", "quantity": 90, "earliest": 1, "latest": "2026-03-30"}
          ]
        }
        """;

    // The clocks go forward on the night between, so two days are 47 hours.
    [Theory]
    [InlineData("2026-03-30", 47)]
    [InlineData("2026-03-30T06:30:00", 53.5)]
    [InlineData("2026-03-30 06:30", 53.5)]
    [InlineData("2026-03-30T00:00:00Z", 49)]
    [InlineData("2026-03-30T00:00:00+04:00", 45)]
    public void Instant_IsElapsedHoursSinceTheCalendarsStart(string instant, double hours) =>
        Assert.Equal(hours, Parse("2026-03-30", instant).Cargoes[1].Latest);

    [Theory]
    [InlineData("latest", "2026-03-29", 24, true)]
    [InlineData("latest", "2026-03-29T00:00", 24, false)]
    [InlineData("lastDay", "2026-03-29", 47 - (1.0 / 3600), false)]
    public void Day_IsItsFirstMinuteAsLatest_WithAWarning_AndAllOfItAsLastDay(
        string field,
        string day,
        double hours,
        bool warned
    )
    {
        ScenarioReadResult read = ScenarioFile.Parse(
            Json.Replace("\"latest\": \"2026-03-30\"", $"\"{field}\": \"{day}\"", StringComparison.Ordinal),
            "ferry.json"
        );

        Assert.Equal(hours, ((VoyageScenario)read.Scenario).Cargoes[1].Latest, 1e-9);
        Assert.Equal(
            warned,
            read.Warnings.Any(warning =>
                warning.Contains("window of d shuts at 00:00", StringComparison.Ordinal)
                && warning.Contains("lastDay", StringComparison.Ordinal)
            )
        );
    }

    [Theory]
    [InlineData(Calendar, "", "cargoes[1].latest (d)", "An instant needs a calendar")]
    [InlineData("Europe/Oslo", "Europe/Olso", "calendar.timeZone", "Did you mean")]
    [InlineData("2026-03-30", "30/03/2026", "cargoes[1].latest (d)", "neither a number of hours nor an instant")]
    [InlineData("2026-03-30", "2026-03-01", "cargoes[1].latest (d)", "before it opens")]
    [InlineData("\"latest\": 12", "\"lastDay\": 12", "cargoes[0].lastDay (p)", "not a day")]
    [InlineData("\"latest\": 12", "\"lastDay\": \"2026-03-29T18:00\"", "cargoes[0].lastDay (p)", "not a day")]
    [InlineData("\"latest\": 12", "\"lastDay\": \"2026-03-27\"", "cargoes[0].lastDay (p)", "before it opens")]
    [InlineData("12}", "12, \"lastDay\": \"2026-03-29\"}", "cargoes[0].lastDay (p)", "Keep one of them")]
    [InlineData("\"latest\": 12", "\"latest\": \"12\"", "cargoes[0].latest (p)", "Remove the quotes")]
    [InlineData("\"density\": 0.8", "\"density\": 850", "products[0].density (oil)", "25 or less")]
    [InlineData("\"port\": \"town\"", "\"port\": \"twon\"", "cargoes[1].port (d)", "Did you mean \"town\"")]
    [InlineData("\"id\": \"d\"", "\"id\": \"p\"", "cargoes[1].id (p)", "same id")]
    [InlineData("\"delivery\"", "\"discharge\"", "cargoes[1].action (d)", "no such action")]
    [InlineData("\"quantity\": 90", "\"quantity\": -90", "cargoes[1].quantity (d)", "cannot be negative")]
    [InlineData("\"quantity\": 90", "\"quantity\": 0.09", "cargoes[1].quantity (d)", "at least a tonne")]
    [InlineData(
        "\"quantity\": 90",
        "\"quantity\": 90, \"minQuantity\": 91",
        "cargoes[1].minQuantity (d)",
        "above the quantity"
    )]
    [InlineData("\"ladenSpeed\": 10", "\"ladenSpeed\": 0", "ships[0].ladenSpeed (one)", "too small")]
    [InlineData("\"startPort\"", "\"startport\"", "ships[0].startport (one)", "Did you mean \"startPort\"")]
    [InlineData("\"handlingRate\": 20", "\"handlingRate\": 0", "ports[1].handlingRate (town)", "too small")]
    [InlineData("\"to\": \"town\"", "\"to\": \"well\"", "legs[0].to", "ends where it begins")]
    [InlineData("100}]", "100}, {\"from\": \"well\", \"to\": \"town\", \"miles\": 5}]", "legs[1].to", "An earlier leg")]
    [InlineData("\"maxVoyages\": 2", "\"maxVoyages\": 0", "rules.maxVoyages", "1 or more")]
    public void Fault_IsReportedOnce_WithItsPlaceAndFix(string text, string replacement, string field, string words)
    {
        InputFault fault = Assert.Single(Assert.Throws<BadInputException>(() => Parse(text, replacement)).Faults);

        Assert.Equal(field, fault.Field);
        Assert.Contains(words, fault.ToString(), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("2026-03-28 00:00")]
    [InlineData("2026-03-28T00:00:00+0100")]
    public void CalendarsStart_MayBeWrittenAsAnyOtherInstant(string start) =>
        Assert.Equal(47, Parse("2026-03-28", start).Cargoes[1].Latest);

    [Fact]
    public void PortWithNoLeg_GivesAWarning() =>
        Assert.Contains(
            "No leg leads to or from the port isle.",
            ScenarioFile
                .Parse(ScenarioFile.Write(VoyageCases.Ferry with { Legs = [VoyageCases.Ferry.Legs[0]] }), "ferry")
                .Warnings
        );

    [Fact]
    public void Scenario_SurvivesWritingAndReading_EvenWithARemainderTooSmallForACall()
    {
        VoyageScenario scenario = RandomVoyages.Draw(3, ships: 4, lots: 9, whole: false);
        scenario = scenario with
        {
            FirstPeriodEnds = 24,
            Cargoes =
            [
                .. scenario.Cargoes,
                VoyageCases.Pickup("rest", 5, 0, 1, "port0", "grade0") with
                {
                    MinQuantity = 9,
                    ServedBy = ["ship1"],
                },
            ],
        };
        var read = (VoyageScenario)ScenarioFile.Parse(ScenarioFile.Write(scenario), "written").Scenario;

        Assert.Equivalent(scenario, read);
    }

    private static VoyageScenario Parse(string text, string replacement) =>
        (VoyageScenario)
            ScenarioFile.Parse(Json.Replace(text, replacement, StringComparison.Ordinal), "ferry.json").Scenario;
}
