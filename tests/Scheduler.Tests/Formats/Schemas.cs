using System.Reflection;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Schema;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using System.Xml.Linq;
using Optimizer;
using Optimizer.Kinds;
using Optimizer.Lagrangian;
using Optimizer.Pins;
using Optimizer.Road;
using Optimizer.Shifts;
using Optimizer.Tankers;
using Optimizer.Voyages;
using Scheduler.Contracts;

namespace Scheduler.Tests.Formats;

/// <summary>Generates the files of schemas/ from the types and their doc comments.</summary>
internal static class Schemas
{
    private const string PeriodOrText = """{"type": ["integer", "string"]}""";

    private static readonly JsonSerializerOptions Printing = new()
    {
        WriteIndented = true,
        NewLine = "\n",
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    private static readonly JsonSerializerOptions Naming = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.CamelCase) },
        TypeInfoResolver = new DefaultJsonTypeInfoResolver(),
    };

    private static readonly Dictionary<string, XElement> Comments = new[] { typeof(Plan), typeof(SchedulerEvent) }
        .SelectMany(type => XDocument.Load(Path.ChangeExtension(type.Assembly.Location, ".xml")).Descendants("member"))
        .ToDictionary(member => (string)member.Attribute("name")!);

    public static (string Kind, Type Scenario, Type Plan)[] Kinds { get; } =
    [.. ProblemKinds.All.Select(kind => (kind.Name, kind.ScenarioType, kind.PlanType))];

    /// <summary>Each input's name, type and exchange.</summary>
    public static (string Name, Type Type, string Exchange)[] Inputs { get; } =
    [
        ("forecast", typeof(ForecastMessage), Exchanges.Forecasts),
        ("stock-reading", typeof(StockReadingMessage), Exchanges.StockReadings),
        ("disruption", typeof(DisruptionMessage), Exchanges.Disruptions),
        ("cargoes", typeof(CargoesMessage), Exchanges.Cargoes),
        ("orders", typeof(OrdersMessage), Exchanges.Orders),
        ("prices", typeof(PricesMessage), Exchanges.Prices),
        ("pin", typeof(PinMessage), Exchanges.Pins),
    ];

    public static (string Name, Type Type)[] Events { get; } =
    [
        .. typeof(SchedulerEvent)
            .Assembly.GetExportedTypes()
            .Where(type => type.IsSubclassOf(typeof(SchedulerEvent)))
            .Select(type => (((SchedulerEvent)Activator.CreateInstance(type)!).Type, type))
            .OrderBy(item => item.Type, StringComparer.Ordinal),
    ];

    /// <summary>Each schema by the beginning of its file's name.</summary>
    /// <param name="closed">
    /// Whether plans and messages, which may have fields of another program's own, are held to ours alone.
    /// </param>
    public static Dictionary<string, JsonObject> All(bool closed = false) =>
        Kinds
            .Select(kind => ($"{kind.Kind}.scenario", Of(kind.Scenario, kind.Kind, closed: true)))
            .Concat(Kinds.Select(kind => ($"{kind.Kind}.plan", Of(kind.Plan, kind.Kind, closed))))
            .Concat(Inputs.Select(input => ($"{input.Name}.message", Of(input.Type, input.Name, closed))))
            .Concat(Events.Select(item => ($"{item.Name}.event", Of(item.Type, item.Name, closed))))
            .ToDictionary();

    public static string Print(JsonNode document) => document.ToJsonString(Printing) + "\n";

    /// <summary>A member's doc comment as one line.</summary>
    public static string? Summary(string member)
    {
        static string TextOf(XNode node) =>
            node switch
            {
                XElement { IsEmpty: true } link => JsonNamingPolicy.CamelCase.ConvertName(
                    link.FirstAttribute!.Value.Split('.')[^1]
                ),
                XElement code => code.Value,
                _ => ((XText)node).Value,
            };

        return Comments.GetValueOrDefault(member)?.Element("summary") is XElement summary
            ? string.Join(
                    ' ',
                    string.Concat(summary.Nodes().Select(TextOf)).Split('\n', StringSplitOptions.TrimEntries)
                )
                .Trim()
            : null;
    }

    private static JsonObject Of(Type type, string name, bool closed)
    {
        JsonObject body = Export(type, name, closed),
            fields = body["properties"]!.AsObject();
        string[] first =
            type.IsSubclassOf(typeof(Scenario)) ? ["kind", "name"]
            : type.IsSubclassOf(typeof(SchedulerEvent))
                ?
                [
                    .. typeof(SchedulerEvent)
                        .GetProperties()
                        .Where(field => field.GetCustomAttribute<JsonIgnoreAttribute>() is null)
                        .Select(field => JsonNamingPolicy.CamelCase.ConvertName(field.Name)),
                ]
            : [];
        if (type.IsSubclassOf(typeof(Scenario)))
        {
            fields.Insert(
                0,
                "$schema",
                new JsonObject { ["description"] = "Where an editor finds this schema.", ["type"] = "string" }
            );
        }

        if (!type.IsSubclassOf(typeof(InputMessage)))
        {
            fields[type.IsSubclassOf(typeof(SchedulerEvent)) ? "type" : "kind"] = new JsonObject
            {
                ["type"] = "string",
                ["enum"] = new JsonArray(name),
            };
        }

        body["required"] = new JsonArray([
            .. first
                .Union(body["required"]?.AsArray().Select(field => (string)field!) ?? [])
                .Select(field => (JsonNode)field),
        ]);
        body.Insert(0, "title", name);
        body.Insert(0, "$schema", "http://json-schema.org/draft-07/schema#");
        return body;
    }

    private static JsonObject Export(Type type, string kind, bool closed) =>
        Naming
            .GetJsonSchemaAsNode(
                type,
                new JsonSchemaExporterOptions
                {
                    TreatNullObliviousAsNonNullable = true,
                    TransformSchemaNode = (context, node) => AsInFiles(context, node, kind, closed),
                }
            )
            .AsObject();

    // Files write a few types more briefly than the serializer would.
    private static JsonObject AsInFiles(JsonSchemaExporterContext context, JsonNode node, string kind, bool closed)
    {
        var property = context.PropertyInfo?.AttributeProvider as PropertyInfo;
        Type type = context.TypeInfo.Type;
        JsonObject schema = property?.Name switch
        {
            _ when type == typeof(Series)
                    || property?.DeclaringType?.GetProperty($"{property.Name}ByPeriod") is not null => Json(
                """{"type": ["number", "array"], "items": {"type": "number"}, "minItems": 1}"""
            ),
            _ when type == typeof(Multipliers) => new JsonObject
            {
                ["type"] = "array",
                ["items"] = Export(typeof(MultiplierSeries), kind, closed),
            },
            nameof(Scenario.Pins) => new JsonObject { ["type"] = "array", ["items"] = Pins(kind) },
            nameof(Route.Closed) => Json($$"""{"type": "array", "items": {{PeriodOrText}}}"""),
            nameof(Route.LeadTime) => Json(PeriodOrText),
            nameof(LiftingWindow.From)
            or nameof(LiftingWindow.To) when property.DeclaringType == typeof(LiftingWindow) => Json(PeriodOrText),
            nameof(RoadScenario.Distances) or nameof(ShiftScenario.TravelMinutes) => Json(
                """{"type": ["array", "object"], "items": {"type": "array", "items": {"type": ["number", "null"]}}, "additionalProperties": {"type": "object", "additionalProperties": {"type": ["number", "null"]}}}"""
            ),
            nameof(Cargo.Earliest)
            or nameof(Cargo.Latest)
            or nameof(Ship.AvailableAt)
            or nameof(VoyageScenario.FirstPeriodEnds) when kind == VoyageScenario.KindName => Json(
                """{"type": ["number", "string"]}"""
            ),
            nameof(TimeWindow.From)
            or nameof(TimeWindow.To)
            or nameof(CallInOrder.Earliest)
            or nameof(CallInOrder.Latest)
            or nameof(Driver.AvailableAt)
            or nameof(DueDrop.Arrival)
            or nameof(Shift.Start) when kind == ShiftScenario.KindName && type != typeof(string) => Json(
                """{"type": ["integer", "string"], "format": "minute"}"""
            ),
            nameof(Driver.MaxDrivingMinutes)
            or nameof(Driver.MaxShiftMinutes)
            or nameof(Driver.RestMinutes)
            or nameof(Driver.LayoverMinutes)
            or nameof(ServedSite.ServiceMinutes) => Json(PeriodOrText),

            // A workbook's sheets follow the schema, so a type that comes twice is written out twice.
            _ when (node as JsonObject)?["$ref"] is not null => Export(type, kind, closed),
            _ => node as JsonObject ?? [],
        };
        if (schema["enum"] is not null)
        {
            schema.TryAdd("type", "string");
        }

        if (schema["properties"] is JsonObject fields)
        {
            Flatten(schema, fields, closed);
        }

        if (
            (
                Summary($"P:{property?.DeclaringType?.FullName}.{property?.Name}")
                ?? (schema["properties"] is null ? null : Summary($"T:{type.FullName}"))
            )
            is string description
        )
        {
            schema.Remove("description");
            schema.Insert(0, "description", description);
        }

        return schema;
    }

    private static void Flatten(JsonObject schema, JsonObject fields, bool closed)
    {
        if (fields.IndexOf("location") is >= 0 and int place)
        {
            fields.RemoveAt(place);
            foreach (PropertyInfo axis in typeof(PlanePoint).GetProperties().Concat(typeof(GeoPoint).GetProperties()))
            {
                fields.Insert(
                    place++,
                    axis.Name.ToLowerInvariant(),
                    new JsonObject
                    {
                        ["description"] = Summary($"T:{axis.DeclaringType!.FullName}"),
                        ["type"] = "number",
                    }
                );
            }
        }

        if (
            fields.IndexOf("latest") is >= 0 and int latest
            && fields.ContainsKey("port")
            && !fields.ContainsKey("lastDay")
        )
        {
            // A file may give the window's end as a day. It is read into the same hour.
            fields.Insert(
                latest + 1,
                "lastDay",
                new JsonObject
                {
                    ["description"] = Summary(
                        $"P:{typeof(CargoNomination).FullName}.{nameof(CargoNomination.LastDay)}"
                    ),
                    ["type"] = "string",
                    ["format"] = "date",
                }
            );
            schema["required"]!.AsArray().RemoveAll(name => (string?)name == "latest");
        }

        if (fields.ContainsKey("trustForecast"))
        {
            // A customer with readings needs no demand.
            schema["required"]!.AsArray().RemoveAll(name => (string?)name == "demand");
        }

        if (fields.ContainsKey("charter"))
        {
            schema["required"]!.AsArray().RemoveAll(name => (string?)name == "cost");
        }

        if (fields.ContainsKey("cause") && !fields.ContainsKey("periodStart"))
        {
            fields["date"] = Json(
                """{"description": "When its period begins, where there is a calendar.", "type": "string"}"""
            );
        }

        if (fields.ContainsKey("status"))
        {
            fields.Remove("objectiveGap");
        }

        schema["required"]
            ?.AsArray()
            .RemoveAll(name =>
                fields[(string)name!]!["type"] is JsonArray types && types.Any(type => (string?)type == "null")
            );
        if (closed)
        {
            schema["additionalProperties"] = false;
        }
    }

    /// <summary>
    /// One object with the fields of each of a kind's pins, which are told apart by the fields that they have.
    /// </summary>
    private static JsonObject Pins(string kind)
    {
        static string KindOf(Type pin) =>
            pin.GetProperty("Cargo") is not null ? VoyageScenario.KindName
            : pin.GetProperty("Customer") is not null ? RoadScenario.KindName
            : TankerScenario.KindName;
        JsonObject fields = [];
        foreach (
            Type pin in typeof(Pin)
                .Assembly.GetExportedTypes()
                .Where(type =>
                    type.IsSubclassOf(typeof(Pin))
                    && KindOf(type) == (kind == ShiftScenario.KindName ? RoadScenario.KindName : kind)
                )
                .OrderBy(type => type.Name, StringComparer.Ordinal)
        )
        {
            foreach (
                (string name, JsonNode? field) in Export(pin, kind, closed: true)["properties"]!
                    .AsObject()
                    .Where(field => kind != VoyageScenario.KindName || field.Key is not ("period" or "until"))
            )
            {
                fields.TryAdd(name, field!.DeepClone());
            }
        }

        if (kind != VoyageScenario.KindName)
        {
            fields["period"]!["type"] = new JsonArray("integer", "string");
            fields["until"]!["type"] = new JsonArray("integer", "string", "null");
            fields["date"] = Json(
                """{"description": "A day or an instant, in place of the period.", "type": ["integer", "string"]}"""
            );
        }

        return new JsonObject
        {
            ["type"] = "object",
            ["properties"] = fields,
            ["additionalProperties"] = false,
        };
    }

    private static JsonObject Json(string text) => JsonNode.Parse(text)!.AsObject();
}
