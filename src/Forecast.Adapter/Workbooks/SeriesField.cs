using System.Text.Json.Nodes;
using Forecast.Adapter.Tables;

namespace Forecast.Adapter.Workbooks;

/// <summary>One object's field that may vary by period, and its place in a workbook.</summary>
/// <param name="Label">What heads its column: the object's id, or else the name under which the object stands.</param>
/// <param name="Owner">The object.</param>
/// <param name="Steps">The field's name, after those of any parts of the object in which it lies.</param>
internal sealed record SeriesField(string Label, JsonObject Owner, string[] Steps)
{
    /// <summary>The name of the list or the part in which the object stands.</summary>
    public string List { get; init; } = "";

    public bool IsRequired { get; init; }

    /// <summary>The name of its sheet.</summary>
    public string Sheet => string.Join('.', Steps);

    public JsonNode? Value => Steps.Aggregate<string, JsonNode?>(Owner, (outer, step) => outer?[step]);

    /// <summary>Each that a scenario has or could have.</summary>
    public static IEnumerable<SeriesField> In(JsonObject scenario, Shape shape) =>
        shape.Fields.SelectMany(field =>
            field.Value.IsTable ? InEntries(scenario[field.Key], field.Key, field.Value.Item!)
            : scenario[field.Key] is JsonObject part ? Of(part, field.Key, field.Value, [])
            : []
        );

    /// <summary>False where it has a value already.</summary>
    public bool TrySet(JsonArray values) =>
        Steps[..^1]
            .Aggregate(Owner, (outer, step) => (outer[step] ??= new JsonObject()).AsObject())
            .TryAdd(Steps[^1], values);

    private static IEnumerable<SeriesField> InEntries(JsonNode? list, string name, Shape item) =>
        (list?.AsArray() ?? []).OfType<JsonObject>().SelectMany(entry => Of(entry, name, item, []));

    private static IEnumerable<SeriesField> Of(JsonObject owner, string name, Shape shape, string[] within) =>
        shape.Fields.SelectMany(field =>
            field.Value.Type == FieldType.Series
                ?
                [
                    new SeriesField(owner["id"]?.ToString() ?? name, owner, [.. within, field.Key])
                    {
                        List = name,
                        IsRequired = within.Length == 0 && shape.Required.Contains(field.Key),
                    },
                ]
            : field.Value.IsTable ? InEntries(owner[field.Key], field.Key, field.Value.Item!)
            : Of(owner, name, field.Value, [.. within, field.Key])
        );
}
