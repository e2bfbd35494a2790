using System.Text.Json;
using Forecast.Adapter.Measures;

namespace Forecast.Adapter.Tables;

/// <summary>What a field holds.</summary>
internal enum FieldType
{
    Text,
    Number,
    Flag,

    /// <summary>One number, or one for each period.</summary>
    Series,

    /// <summary>A number of hours, or an instant.</summary>
    Time,

    /// <summary>A number of minutes, or an instant.</summary>
    Minute,

    /// <summary>A period or a number of them, for which a date or a duration may stand.</summary>
    Period,

    /// <summary>A day or an instant.</summary>
    Date,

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
/// <param name="Type">What it holds.</param>
/// <param name="Fields">Its fields, in order.</param>
/// <param name="Item">The shape of a list's entries or a map's values.</param>
/// <param name="Words">The only texts that it may hold, if there are such.</param>
internal sealed record Shape(FieldType Type, OrderedDictionary<string, Shape> Fields, Shape? Item, Names? Words)
{
    public bool IsTable => this is { Type: FieldType.List, Item.Type: FieldType.Fields };

    public bool MayBeNumber =>
        Type is FieldType.Number or FieldType.Series or FieldType.Time or FieldType.Minute or FieldType.Period;

    /// <summary>The fields that it must have.</summary>
    public IReadOnlyList<string> Required { get; init; } = [];

    public Names Names => field ??= new Names(Fields.Keys);

    /// <summary>The lists within the entries of its lists, such as each harbour's tanks.</summary>
    public IEnumerable<NestedList> NestedLists =>
        from outer in Fields
        where outer.Value.IsTable
        from inner in outer.Value.Item!.Fields
        where inner.Value.IsTable
        select new NestedList(outer.Key, inner.Key, inner.Value.Item!);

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
        int dot = Names.WithoutUnit(name).IndexOf('.', StringComparison.Ordinal);
        if (Type == FieldType.Map || Names.FindHeading(dot < 0 ? name : name[..dot]) is not string first)
        {
            // A key may have brackets of its own.
            string key = UnitSpelling.InHeading(name) is { IsUnderstood: true } ? Names.WithoutUnit(name) : name;
            return Type == FieldType.Map && key.Trim().Length > 0 ? ([key.Trim()], Item!) : null;
        }

        Shape inner = Fields[first];
        return dot >= 0
            ? inner.Find(name[(dot + 1)..]) is (string[] steps, Shape shape)
                ? ([first, .. steps], shape)
                : null
            : inner.Type is FieldType.Fields or FieldType.Map or FieldType.Matrix || inner.IsTable
                ? null
                : ([first], inner);
    }

    /// <summary>The unit of the field that some steps lead to, as <see cref="FieldUnits"/> has them.</summary>
    /// <param name="list">The name of the list whose entries have this shape.</param>
    /// <param name="steps">As <see cref="Find"/> gives them.</param>
    public string? UnitOf(string list, string[] steps)
    {
        Shape outer = steps[..^1].Aggregate(this, (shape, step) => shape.Fields[step]);
        return outer.Type == FieldType.Map
            ? FieldUnits.Of(steps[..^1])
            : FieldUnits.Of([list, .. steps])
                ?? outer.Fields[steps[^1]].Type switch
                {
                    FieldType.Time => "h",
                    FieldType.Minute => "min",
                    _ => null,
                };
    }

    /// <summary>
    /// The headings of the columns of a field of this shape: its name, or one for each of its own fields.
    /// </summary>
    public IEnumerable<string> HeadingsUnder(string name) =>
        Fields.Keys.Select(inner => $"{name}.{inner}").DefaultIfEmpty(name);

    private static Shape Of(JsonElement schema, string name = "")
    {
        JsonElement? Part(string keyword) =>
            schema.TryGetProperty(keyword, out JsonElement part) && part.ValueKind != JsonValueKind.False ? part : null;
        string[] types = Part("type") is { ValueKind: JsonValueKind.Array } list
            ? [.. list.EnumerateArray().Select(type => type.GetString()!).Except(["null"])]
            : [Part("type")?.GetString() ?? "string"];
        FieldType type = types switch
        {
            ["number"] or ["integer"] => FieldType.Number,
            ["boolean"] => FieldType.Flag,
            ["number", "array"] => FieldType.Series,
            ["number", "string"] => FieldType.Time,
            ["integer", "string"] when Part("format")?.GetString() == "minute" => FieldType.Minute,
            ["integer", "string"] => FieldType.Period,
            ["string"] when Part("format")?.GetString() == "date" => FieldType.Time,
            ["string"] when name == "start" => FieldType.Date,
            ["array", "object"] => FieldType.Matrix,
            ["array"] => FieldType.List,
            ["object"] => Part("properties") is null ? FieldType.Map : FieldType.Fields,
            _ => FieldType.Text,
        };
        return new Shape(
            type,
            new OrderedDictionary<string, Shape>(
                Part("properties")
                    ?.EnumerateObject()
                    .Select(field => KeyValuePair.Create(field.Name, Of(field.Value, field.Name)))
                    ?? []
            ),
            (Part("items") ?? Part("additionalProperties")) is JsonElement item ? Of(item) : null,
            Part("enum") is JsonElement words
                ? new Names(words.EnumerateArray().Select(word => word.GetString()).OfType<string>())
                : null
        )
        {
            Required = [.. Part("required")?.EnumerateArray().Select(field => field.GetString()!) ?? []],
        };
    }
}

/// <summary>
/// A list that each entry of another has. One sheet holds them all, with a column for that entry's id.
/// </summary>
/// <param name="Outer">The name of the outer list.</param>
/// <param name="Name">Its own.</param>
/// <param name="Item">The shape of its entries.</param>
internal sealed record NestedList(string Outer, string Name, Shape Item)
{
    /// <summary>The heading of that column: the outer list's name in the singular.</summary>
    public string OwnerColumn => Outer[..^1];

    /// <summary>The shape of a row of its sheet.</summary>
    public Shape Row =>
        new(
            FieldType.Fields,
            new(Item.Fields.Prepend(new(OwnerColumn, new Shape(FieldType.Text, [], null, null)))),
            null,
            null
        )
        {
            Required = Item.Required,
        };
}
