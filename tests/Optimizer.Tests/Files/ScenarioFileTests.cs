using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Optimizer.Files;
using Optimizer.Tankers;
using Optimizer.Tests.Tankers;
using static Optimizer.Tests.Tankers.HandCases;

namespace Optimizer.Tests.Files;

public sealed class ScenarioFileTests : IDisposable
{
    private readonly string _path = Path.GetTempFileName();

    public void Dispose() => File.Delete(_path);

    [Theory]
    [InlineData(
        "\"capacity\": 10",
        "\"capacity\": -10",
        "tankerTypes[0].capacity (small)",
        "-10",
        "Use 0.001 or more."
    )]
    [InlineData(
        "\"capacity\": 10",
        "\"capacity\": \"10\"",
        "tankerTypes[0].capacity (small)",
        "\"10\"",
        "Remove the quotes."
    )]
    [InlineData("\"maxStock\"", "\"maxStok\"", "harbours[1].maxStok (port)", "20", "Did you mean \"maxStock\"?")]
    [InlineData("\"harbours\"", "\"harbors\"", "harbors", null, "Did you mean \"harbours\"?")]
    [InlineData("\"moored\"", "\"mored\"", "harbours[0].mored (gulf)", null, "Did you mean \"moored\"?")]
    [InlineData("\"to\": \"port\"", "\"to\": \"prot\"", "routes[0].to (out)", "\"prot\"", "Did you mean \"port\"?")]
    [InlineData("{\"small\": 4}", "{\"smal\": 4}", "routes[0].cost.smal (out)", "4", "Did you mean \"small\"?")]
    [InlineData("[5, 5, 5]", "[5, NaN, 5]", "harbours[1].demand[1] (port)", null, "Write one such as")]
    [InlineData("[5, 5, 5]", "[5, 1e999, 5]", "harbours[1].demand[1] (port)", "1e999", "Write a smaller one.")]
    [InlineData("[5, 5, 5]", "[5, null, 5]", "harbours[1].demand[1] (port)", "null", "Write one such as")]
    [InlineData("[5, 5, 5]", "[]", "harbours[1].demand (port)", "[]", "Give a value for each period")]
    [InlineData("\"stock\": 5", "\"stock\": 5, \"stock\": 6", "harbours[1].stock (port)", "6", "Keep one of them.")]
    [InlineData(
        "\"stock\": 5",
        "\"minStock\": 21",
        "harbours[1].minStock (port)",
        "21",
        "Lower it, or raise maxStock."
    )]
    [InlineData("\"stock\": 5", "\"endingStock\": 21", "harbours[1].endingStock (port)", "21", "Keep it within")]
    [InlineData("\"owned\": 1", "\"owned\": 2", "tankerTypes[0].owned (small)", "2", "List every owned tanker")]
    [InlineData("\"id\": \"back\"", "\"id\": \"out\"", "routes[1].id (out)", "\"out\"", "Give each its own.")]
    [InlineData(
        "\"leadTime\": 1, \"canal\"",
        "\"leadTime\": 0, \"canal\"",
        "routes[0].leadTime (out)",
        "0",
        "Use 1 or more."
    )]
    [InlineData("\"periods\": 3", "\"periods\": 2.5", "periods", "2.5", "Round it.")]
    [InlineData("\"periods\": 3", "\"periods\": 1001", "periods", "1001", "Use 1,000 or less.")]
    [InlineData("\"shuttle\"", "\"a.b\"", "name", "\"a.b\"", "Use \"a-b\".")]
    [InlineData(
        "\"role\": \"supply\"",
        "\"role\": \"supply\", \"stock\": 9",
        "harbours[0].stock (gulf)",
        "9",
        "Move it into an entry of"
    )]
    [InlineData(
        "\"periods\": 3",
        "\"periods\": 3, \"calendar\": {\"start\": \"2026-01-05\", \"step\": \"1 week\"}",
        "calendar.step",
        "\"1 week\"",
        "Use P1M"
    )]
    [InlineData(
        "\"periods\": 3",
        "\"periods\": 3, \"calendar\": {\"start\": \"01/05/2026\", \"step\": \"P1W\"}",
        "calendar.start",
        "\"01/05/2026\"",
        "Write it as"
    )]
    [InlineData(
        "\"periods\": 3",
        "\"periods\": 3, \"atSea\": [{\"route\": \"out\", \"tankerType\": \"small\", \"arrives\": 1, \"tankers\": 1}]",
        "atSea[0].quantity",
        null,
        "Add"
    )]
    public void Parse_OneMistake_IsOneFaultWithPlaceValueAndFix(
        string right,
        string wrong,
        string field,
        string? value,
        string fix
    )
    {
        InputFault fault = Assert.Single(Faults(ShuttleJson.Replace(right, wrong, StringComparison.Ordinal)));

        Assert.Equal(("test.json", field), (fault.File, fault.Field));
        Assert.Equal(value ?? fault.Value, fault.Value);
        Assert.StartsWith(fix, fault.Fix, StringComparison.Ordinal);
    }

    [Fact]
    public void Parse_SeveralMistakes_AreAllReported()
    {
        string json = new StringBuilder(ShuttleJson)
            .Replace("\"capacity\": 10", "\"capacity\": -1")
            .Replace("[5, 5, 5]", "NaN")
            .Replace("\"canal\"", "\"cannal\"")
            .ToString();

        Assert.Equal(
            ["tankerTypes[0].capacity (small)", "harbours[1].demand (port)", "routes[0].cannal (out)"],
            Faults(json).Select(fault => fault.Field)
        );
    }

    [Theory]
    [InlineData("", "The file is empty.")]
    [InlineData("[1, 2]", "This must be an object.")]
    [InlineData("null", "This must be an object.")]
    [InlineData("site,period\nport,1", "This is not valid JSON")]
    [InlineData("{\"name\": \"\\ud800\"}", "A \\u escape is half of a character.")]
    [InlineData("{\"kind\": \"tanker-network\", \"dispatches\": []}", "This is a plan, not a scenario.")]
    [InlineData("{\"kind\": \"rail-freight\", \"yard\": {}}", "There is no such kind of scenario.")]
    public void Parse_AnotherSortOfFile_SaysSoOnce(string text, string problem) =>
        Assert.StartsWith(problem, Assert.Single(Faults(text)).Problem, StringComparison.Ordinal);

    [Fact]
    public void Parse_MissingComma_NamesLineAndColumn() =>
        Assert.Equal(
            "line 2, column 47",
            Assert.Single(Faults(ShuttleJson.Replace("\"shuttle\",", "\"shuttle\"", StringComparison.Ordinal))).Field
        );

    [Fact]
    public void Parse_DemandInTheWrongUnit_IsRefused() =>
        Assert.Contains(
            "same unit",
            Assert.Single(Faults(ShuttleJson.Replace("[5, 5, 5]", "5e9", StringComparison.Ordinal))).Fix,
            StringComparison.Ordinal
        );

    [Fact]
    public void Parse_TooManyCells_IsRefused()
    {
        Route route = Shuttle.Routes[0];
        TankerScenario huge = Shuttle with
        {
            Periods = 1000,
            Routes = [.. Enumerable.Range(0, 20_000).Select(number => route with { Id = $"r{number}" })],
        };

        Assert.Contains(
            "20,002,000 cells; the limit is 20,000,000",
            Assert.Single(Faults(ScenarioFile.Write(huge))).Problem,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void Parse_ControlCharactersInAName_DoNotReachTheTerminal()
    {
        string json = ShuttleJson.Replace("\"canal\"", "\"\\u001b[2J\\n\"", StringComparison.Ordinal);

        Assert.DoesNotContain(Assert.Throws<BadInputException>(() => Parse(json)).Message, char.IsControl);
    }

    [Fact]
    public void Parse_ShortDemand_HoldsItsLastValueAndWarns()
    {
        ScenarioReadResult result = ScenarioFile.Parse(
            ShuttleJson.Replace("[5, 5, 5]", "[5, 4]", StringComparison.Ordinal),
            "test.json"
        );

        Assert.Equal(4, ((TankerScenario)result.Scenario).Harbours[1].Demand![3]);
        Assert.Equal(
            ["The demand of port ends at period 2 of 3; its last value, 4, holds from there on."],
            result.Warnings
        );
    }

    [Theory]
    [InlineData("\"periods\": 3,", "\"periods\": 3.0, // NaN is \"fine\" here")]
    [InlineData("[5, 5, 5]", "[5, 5e0, 5.00,]")]
    [InlineData("\"stock\": 5", "\"stock\": 5, \"berths\": null")]
    [InlineData("\n", "\r\n")]
    public void Parse_AnotherSpelling_GivesTheSameScenario(string plain, string other) =>
        Assert.Equal(
            ScenarioFile.Write(Shuttle),
            ScenarioFile.Write(Parse(ShuttleJson.Replace(plain, other, StringComparison.Ordinal)))
        );

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    public void Read_AnyUnicodeEncoding_KeepsNames(string encodingName, bool mark)
    {
        var encoding = Encoding.GetEncoding(encodingName);
        File.WriteAllBytes(
            _path,
            [
                .. mark ? encoding.GetPreamble() : [],
                .. encoding.GetBytes(ShuttleJson.Replace("port", "Gävle", StringComparison.Ordinal)),
            ]
        );

        Assert.Equal("Gävle", ((TankerScenario)ScenarioFile.Read(_path).Scenario).Harbours[1].Id);
    }

    [Fact]
    public void Read_Latin1_IsRefusedAndNotGuessed()
    {
        File.WriteAllText(_path, ShuttleJson.Replace("port", "Gävle", StringComparison.Ordinal), Encoding.Latin1);

        InputFault fault = Assert.Single(Assert.Throws<BadInputException>(() => ScenarioFile.Read(_path)).Faults);
        Assert.Equal(("line 6", "0xE4"), (fault.Field, fault.Value));
    }

    [Fact]
    public void Write_ThenParse_GivesTheSameProblem()
    {
        foreach (TankerScenario scenario in Enumerable.Range(0, 200).Select(RandomNetworks.Small))
        {
            Assert.Equal(
                JsonSerializer.Serialize(scenario),
                JsonSerializer.Serialize(Parse(ScenarioFile.Write(scenario)))
            );
        }
    }

    [Fact]
    public void Parse_AnyValueReplacedByAnother_IsBadInputOrCanBeChecked()
    {
        string[] replacements =
        [
            "null",
            "-1",
            "0",
            "0.5",
            "1e300",
            "\"\"",
            "\"x\"",
            "true",
            "[]",
            "[[]]",
            "{}",
            "{\"id\": 1}",
        ];
        var random = new Random(1);
        int refused = 0;
        for (int trial = 0; trial < 1500; trial++)
        {
            JsonNode root = JsonNode.Parse(ScenarioFile.Write(RandomNetworks.Small(trial % 30)))!;
            JsonNode[] nodes = [.. Descendants(root)];
            nodes[random.Next(nodes.Length)]
                .ReplaceWith(JsonNode.Parse(replacements[random.Next(replacements.Length)]));
            try
            {
                Assert.True(double.IsFinite(TankerChecker.Check(Parse(root.ToJsonString()), new TankerPlan()).Cost));
            }
            catch (BadInputException error)
            {
                Assert.All(error.Faults, fault => Assert.NotEmpty(fault.Fix));
                refused++;
            }
        }

        Assert.InRange(refused, 1000, 1499);
    }

    private static IEnumerable<JsonNode> Descendants(JsonNode node) =>
        (
            node switch
            {
                JsonObject members => members.Select(member => member.Value),
                JsonArray items => items,
                _ => [],
            }
        )
            .OfType<JsonNode>()
            .SelectMany(child => Descendants(child).Prepend(child));

    private static IReadOnlyList<InputFault> Faults(string json) =>
        Assert.Throws<BadInputException>(() => Parse(json)).Faults;
}
