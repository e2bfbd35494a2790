using System.Text.Json;
using System.Text.Json.Nodes;
using Json.Schema;
using Optimizer.Files;
using Scheduler.Contracts;
using Scheduler.Tests.Support;

namespace Scheduler.Tests.Formats;

public sealed class SchemaTests
{
    public static TheoryData<string> Names => [.. Schemas.All().Keys];

    public static TheoryData<string> Examples =>
        [.. Directory.GetFiles(Checkout.PathOf("examples"), "*.json").Select(path => Path.GetFileName(path))];

    [Fact]
    public void PublishedFiles_AreWhatTheTypesGive()
    {
        Dictionary<string, string> generated = Schemas
            .All()
            .ToDictionary(schema => $"{schema.Key}.schema.json", schema => Schemas.Print(schema.Value));
        generated["asyncapi.json"] = Schemas.Print(AsyncApi.Document());
        foreach (
            (string name, string text) in Environment.GetEnvironmentVariable("UPDATE_SCHEMAS") is null ? [] : generated
        )
        {
            File.WriteAllText(Checkout.PathOf($"schemas/{name}"), text);
        }

        Assert.Equal(
            generated.Keys.Order(),
            Directory.GetFiles(Checkout.PathOf("schemas")).Select(Path.GetFileName).Order()
        );
        Assert.All(generated, file =>
            Assert.True(
                file.Value == File.ReadAllText(Checkout.PathOf($"schemas/{file.Key}")),
                $"schemas/{file.Key} is out of date. Run this test with UPDATE_SCHEMAS=1."
            )
        );
    }

    [Fact]
    public void EveryExchangeAndInput_IsDescribed()
    {
        string document = AsyncApi.Document().ToJsonString();

        Assert.All(typeof(Exchanges).GetFields(), exchange =>
            Assert.Contains((string)exchange.GetValue(null)!, document, StringComparison.Ordinal)
        );
        Assert.Equal(
            typeof(InputMessage)
                .Assembly.GetExportedTypes()
                .Where(type => type.IsSubclassOf(typeof(InputMessage)))
                .ToHashSet(),
            Schemas.Inputs.Select(input => input.Type).ToHashSet()
        );
    }

    /// <summary>
    /// A golden file is never edited: what a release wrote must go on being read, and written the same way.
    /// </summary>
    [Theory]
    [MemberData(nameof(Names))]
    public void GoldenFile_FitsItsSchema_AndIsWrittenBackWithNothingLost(string name)
    {
        string golden = File.ReadAllText(Checkout.PathOf($"tests/Scheduler.Tests/Formats/Golden/{name}.json"));
        string written = name.Split('.') switch
        {
            [_, "scenario"] => ScenarioFile.Write(ScenarioFile.Parse(golden, name).Scenario),
            [_, "plan"] => PlanFile.Write(PlanFile.Parse(golden, name)),
            [_, "event"] => MessageJson.Write(MessageJson.ReadEvent(golden)),
            var parts => MessageJson.Write(
                JsonSerializer.Deserialize(
                    golden,
                    Schemas.Inputs.Single(input => input.Name == parts[0]).Type,
                    JsonSerializerOptions.Web
                )!
            ),
        };

        Assert.Empty(Lost(JsonNode.Parse(golden), JsonNode.Parse(written)));
        Assert.Empty(Objections(name, golden));
        Assert.Empty(Objections(name, written));
        Assert.NotEmpty(Objections(name, $$"""{"stray": 1, {{golden.TrimStart()[1..]}}"""));
    }

    [Theory]
    [MemberData(nameof(Examples))]
    public void Example_FitsTheSchemaThatItNames(string file)
    {
        string text = File.ReadAllText(Checkout.PathOf($"examples/{file}")),
            name = $"{ScenarioFile.Parse(text, file).Scenario.Kind}.scenario";

        Assert.Empty(Objections(name, text));
        Assert.Equal($"../schemas/{name}.schema.json", (string?)JsonNode.Parse(text)!["$schema"]);
    }

    [Theory]
    [InlineData("tanker-network")]
    [InlineData("road-delivery")]
    [InlineData("voyage-schedule")]
    [InlineData("shift-delivery")]
    public void Reader_KnowsJustTheFieldsOfTheSchema(string kind)
    {
        JsonObject root = JsonNode
            .Parse(File.ReadAllText(Checkout.PathOf($"tests/Scheduler.Tests/Formats/Golden/{kind}.scenario.json")))!
            .AsObject();
        JsonObject schema = Schemas.All()[$"{kind}.scenario"];
        if (kind == "tanker-network")
        {
            root["tankerTypes"]![0]!["ships"] = new JsonArray("Ada");
            root["pins"]!.AsArray().Add(JsonNode.Parse("""{"period": 3, "ship": "Ada", "route": "direct"}"""));
            root["grades"] = JsonNode.Parse("""[{"id": "sour"}]""");
            root["contracts"] = JsonNode.Parse("""[{"id": "term", "harbour": "well", "grade": "sour"}]""");
            root["returnLimits"] = JsonNode.Parse("""[{"harbour": "well", "tankerType": "small", "most": 0}]""");
        }

        // The reader answers an unknown field with all that it knows there, which may depend on the entry's other
        // fields.
        IEnumerable<string> Known(JsonObject entry)
        {
            entry["zzzzzzzzzzzz"] = 1;
            string fix = Assert
                .Single(Assert.Throws<BadInputException>(() => ScenarioFile.Parse(root.ToJsonString(), kind)).Faults)
                .Fix;
            entry.Remove("zzzzzzzzzzzz");
            return fix.Split(": ")[1].TrimEnd('.').Split(", ");
        }

        Assert.Equal(
            schema["properties"]!.AsObject().Select(field => field.Key).Order(),
            Known(root).Distinct().Order()
        );
        foreach ((string name, JsonNode? part) in root.ToList())
        {
            if (
                (schema["properties"]![name]!["items"] ?? schema["properties"]![name])!["properties"]
                    is JsonObject fields
                && part is JsonObject or JsonArray { Count: > 0 }
            )
            {
                JsonObject[] entries = part is JsonArray list ? [.. list.OfType<JsonObject>()] : [part.AsObject()];
                Assert.Equal(fields.Select(field => field.Key).Order(), entries.SelectMany(Known).Distinct().Order());
            }
        }
    }

    private static IEnumerable<string> Objections(string name, string json)
    {
        EvaluationResults results = JsonSchema
            .FromText(Schemas.All(closed: true)[name].ToJsonString())
            .Evaluate(JsonElement.Parse(json), new EvaluationOptions { OutputFormat = OutputFormat.List });
        return results.IsValid
            ? []
            : (results.Details ?? [])
                .SelectMany(detail =>
                    detail.Errors?.Values.Select(error => $"{detail.InstanceLocation}: {error}") ?? []
                )
                .DefaultIfEmpty("invalid");
    }

    /// <summary>
    /// The places where what is written lacks or changes something of the golden file. New fields may come.
    /// </summary>
    private static IEnumerable<string> Lost(JsonNode? golden, JsonNode? written) =>
        (golden, written) switch
        {
            (JsonObject before, JsonObject after) => before.SelectMany(field => Lost(field.Value, after[field.Key])),
            (JsonArray before, JsonArray after) when before.Count == after.Count => before
                .Zip(after)
                .SelectMany(pair => Lost(pair.First, pair.Second)),
            _ => JsonNode.DeepEquals(golden, written) ? [] : [golden?.GetPath() ?? written!.GetPath()],
        };
}
