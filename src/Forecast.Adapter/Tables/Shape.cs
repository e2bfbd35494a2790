using System.Text.Json;

namespace Forecast.Adapter.Tables;

/// <summary>What a field holds.</summary>
internal enum Holds
{
    Text,
    Number,
    Flag,

    /// <summary>One number, or one for each period.</summary>
    Series,

    /// <summary>A number of hours, or an instant.</summary>
    Time,

    /// <summary>Values by any name.</summary>
    Map,

    List,
    Fields,

    /// <summary>A number for each pair of places.</summary>
    Matrix,
}

/// <summary>
/// The shape of a scenario or of a part of one, as its published schema gives it. Sheets follow it, so a new field
/// needs no code here.
/// </summary>
/// <param name="Holds">What it holds.</param>
/// <param name="Fields">Its fields, in order.</param>
/// <param name="Item">The shape of a list's entries or a map's values.</param>
/// <param name="Words">The only texts that it may hold, if there are such.</param>
internal sealed record Shape(Holds Holds, OrderedDictionary<string, Shape> Fields, Shape? Item, Names? Words)
{
    public bool IsTable => this is { Holds: Holds.List, Item.Holds: Holds.Fields };

    public Names Names => field ??= new Names(Fields.Keys);

    public static string SchemaName(string kind) => $"{kind}.scenario.schema.json";

    public static string SchemaText(string kind)
    {
        using var reader = new StreamReader(typeof(Shape).Assembly.GetManifestResourceStream(SchemaName(kind))!);
        return reader.ReadToEnd();
    }

    public static Shape OfScenario(string kind) => Of(JsonElement.Parse(SchemaText(kind)));

    /// <summary>
    /// The field that a name such as <c>vehicles.count</c> or <c>cost.vlcc</c> leads to, with its steps as the schema
    /// spells them.
    /// </summary>
    public (string[] Steps, Shape Shape)? Find(string name)
    {
        int dot = name.IndexOf('.', StringComparison.Ordinal);
        if (Holds == Holds.Map || Names.FindHeading(dot < 0 ? name : name[..dot]) is not string first)
        {
            return Holds == Holds.Map && name.Trim().Length > 0 ? ([name.Trim()], Item!) : null;
        }

        Shape inner = Fields[first];
        return dot >= 0
            ? inner.Find(name[(dot + 1)..]) is (string[] steps, Shape shape)
                ? ([first, .. steps], shape)
                : null
            : inner.Holds is Holds.Fields or Holds.Map or Holds.Matrix || inner.IsTable
                ? null
                : ([first], inner);
    }

    private static Shape Of(JsonElement schema)
    {
        JsonElement? Part(string name) =>
            schema.TryGetProperty(name, out JsonElement part) && part.ValueKind != JsonValueKind.False ? part : null;
        string[] types = Part("type") is { ValueKind: JsonValueKind.Array } list
            ? [.. list.EnumerateArray().Select(type => type.GetString()!).Except(["null"])]
            : [Part("type")?.GetString() ?? "string"];
        Holds holds = types switch
        {
            ["number"] or ["integer"] => Holds.Number,
            ["boolean"] => Holds.Flag,
            ["number", "array"] => Holds.Series,
            ["number", "string"] => Holds.Time,
            ["string"] when Part("format")?.GetString() == "date" => Holds.Time,
            ["array", "object"] => Holds.Matrix,
            ["array"] => Holds.List,
            ["object"] => Part("properties") is null ? Holds.Map : Holds.Fields,
            _ => Holds.Text,
        };
        return new Shape(
            holds,
            new OrderedDictionary<string, Shape>(
                Part("properties")?.EnumerateObject().Select(field => KeyValuePair.Create(field.Name, Of(field.Value)))
                    ?? []
            ),
            (Part("items") ?? Part("additionalProperties")) is JsonElement item ? Of(item) : null,
            Part("enum") is JsonElement words
                ? new Names(words.EnumerateArray().Select(word => word.GetString()).OfType<string>())
                : null
        );
    }
}
