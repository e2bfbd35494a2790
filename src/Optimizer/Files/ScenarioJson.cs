using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using Optimizer.Kinds;
using Optimizer.Pins;

namespace Optimizer.Files;

/// <summary>Writes scenarios with the serializer: each property is a field, and null is left out.</summary>
internal static class ScenarioJson
{
    private static readonly JsonSerializerOptions Options = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        WriteIndented = true,
        NewLine = "\n",
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.CamelCase), new SeriesConverter() },
        TypeInfoResolver = new DefaultJsonTypeInfoResolver { Modifiers = { Shape } },
    };

    public static string Write(Scenario scenario) =>
        JsonSerializer.Serialize(scenario, scenario.GetType(), Options) + "\n";

    /// <summary>
    /// Writes some properties of <typeparamref name="T"/> only where a condition holds. Other types' contracts are left
    /// alone.
    /// </summary>
    public static void WriteOnlyIf<T>(
        this JsonTypeInfo contract,
        Func<T, bool> condition,
        params IEnumerable<string> properties
    )
    {
        foreach (string name in contract.Type.IsAssignableTo(typeof(T)) ? properties : [])
        {
            contract.Property(name).ShouldSerialize = (owner, value) => value is not null && condition((T)owner);
        }
    }

    /// <summary>The field of a property, by the property's name in C#.</summary>
    public static JsonPropertyInfo Property(this JsonTypeInfo contract, string name) =>
        contract.Properties.Single(property => property.Name == JsonNamingPolicy.CamelCase.ConvertName(name));

    private static void Shape(JsonTypeInfo contract)
    {
        if (contract.Type.IsAssignableTo(typeof(Scenario)))
        {
            // What every scenario has comes first, but for its pins, which come last.
            string[] head =
            [
                nameof(Scenario.Kind),
                nameof(Scenario.Name),
                nameof(Scenario.Units),
                nameof(Scenario.Calendar),
            ];
            foreach ((int place, string name) in head.Index())
            {
                contract.Property(name).Order = place - head.Length;
            }

            contract.WriteOnlyIf<Scenario>(scenario => scenario.Pins.Count > 0, nameof(Scenario.Pins));
        }

        // In a file a pin is known by its fields, and has no "$type".
        if (contract.Type == typeof(Pin) && contract.PolymorphismOptions?.DerivedTypes is IList<JsonDerivedType> pins)
        {
            for (int index = 0; index < pins.Count; index++)
            {
                pins[index] = new JsonDerivedType(pins[index].DerivedType);
            }
        }

        foreach (ProblemKind kind in ProblemKinds.All)
        {
            kind.ShapeScenarioJson(contract);
        }
    }

    private sealed class SeriesConverter : WriteOnlyConverter<Series>
    {
        public override void Write(Utf8JsonWriter writer, Series value, JsonSerializerOptions options) =>
            JsonSerializer.Serialize<object>(writer, value.IsList ? value.Values : value[1], options);
    }
}

/// <summary>A converter for scenarios, which the serializer never reads: it would stop at the first fault.</summary>
internal abstract class WriteOnlyConverter<T> : JsonConverter<T>
{
    public sealed override T Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        throw new NotSupportedException();
}
