using System.Text.Json;
using System.Text.Json.Nodes;
using Forecast.Adapter.Tables;
using Optimizer;
using Optimizer.Files;
using Optimizer.Kinds;

namespace Forecast.Adapter.Workbooks;

/// <summary>
/// Lays a scenario out as sheets: its settings on one, each list on its own, and each field that varies by period on
/// its own.
/// </summary>
internal sealed class NetworkSheets
{
    /// <summary>The sheet of names and values.</summary>
    public const string Settings = "network";

    private readonly OrderedDictionary<string, OrderedDictionary<string, JsonArray>> _series = [];

    /// <summary>What heads an object's column on a sheet of series: its id, or else the name of its field.</summary>
    public static string LabelOf(JsonObject owner, string field) => owner["id"] is JsonValue id ? id.ToString() : field;

    public static List<Table> Of(Scenario scenario) => new NetworkSheets().Lay(scenario);

    private static object? CellOf(JsonNode? value) =>
        value?.GetValueKind() switch
        {
            null => null,
            JsonValueKind.String => value.GetValue<string>(),
            JsonValueKind.Number => value.GetValue<double>(),
            JsonValueKind.Array => value.AsArray().Count == 0
                ? null
                : string.Join(CellJson.ListSeparator, value.AsArray()),
            _ => value.GetValue<bool>(),
        };

    private static Table Matrix(string name, string[] places, JsonArray rows) =>
        new(
            name,
            ["from", .. places],
            [.. places.Select((place, from) => (object?[])[place, .. rows[from]!.AsArray().Select(CellOf)])]
        );

    private List<Table> Lay(Scenario scenario)
    {
        (JsonObject root, Shape shape) = (
            JsonNode.Parse(ScenarioFile.Write(scenario))!.AsObject(),
            Shape.OfScenario(scenario.Kind)
        );
        List<Table> tables =
        [
            new(
                Settings,
                ["field", "value"],
                [.. Flatten(root, shape, "", Settings).Select(cell => new[] { cell.Name, cell.Value })]
            ),
        ];
        foreach ((string name, Shape field) in shape.Fields)
        {
            if (field.IsTable)
            {
                tables.Add(List(name, field.Item!, root[name]?.AsArray() ?? []));
            }
            else if (field.Holds == Holds.Matrix && root[name] is JsonArray rows)
            {
                tables.Add(Matrix(name, [.. ProblemKinds.Of(scenario).PlacesOf(scenario)], rows));
            }
        }

        return
        [
            .. tables,
            .. _series.Select(sheet => new Table(
                sheet.Key,
                ["period", .. sheet.Value.Keys],
                [
                    .. Enumerable
                        .Range(0, sheet.Value.Values.Max(values => values.Count))
                        .Select(offset =>
                            (object?[])
                                [
                                    offset + 1,
                                    .. sheet.Value.Values.Select(values => CellOf(values.ElementAtOrDefault(offset))),
                                ]
                        ),
                ]
            )),
        ];
    }

    // Every column is there even if it is empty, so that a planner sees what can be said.
    private Table List(string name, Shape item, JsonArray entries)
    {
        Dictionary<string, object?>[] rows =
        [
            .. entries.Select(entry => Flatten(entry!.AsObject(), item, "", name).ToDictionary()),
        ];
        string[] headings =
        [
            .. item.Fields.SelectMany(field =>
                field.Value.Holds == Holds.Map
                    ? rows.SelectMany(row => row.Keys)
                        .Where(heading => heading.StartsWith($"{field.Key}.", StringComparison.Ordinal))
                        .Distinct()
                    : [field.Key]
            ),
        ];
        return new Table(name, headings, [.. rows.Select(row => Array.ConvertAll(headings, row.GetValueOrDefault))]);
    }

    private IEnumerable<(string Name, object? Value)> Flatten(
        JsonObject owner,
        Shape shape,
        string prefix,
        string ownerName
    )
    {
        foreach ((string name, JsonNode? value) in owner)
        {
            Shape field = shape.Holds == Holds.Map ? shape.Item! : shape.Fields[name];
            if (field.Holds == Holds.Series && value is JsonArray values)
            {
                (_series.TryGetValue(name, out var sheet) ? sheet : _series[name] = [])[LabelOf(owner, ownerName)] =
                    values;
            }
            else if (!field.IsTable && field.Holds != Holds.Matrix)
            {
                foreach (
                    (string, object?) cell in value is JsonObject inner
                        ? Flatten(inner, field, $"{prefix}{name}.", name)
                        : [(prefix + name, CellOf(value))]
                )
                {
                    yield return cell;
                }
            }
        }
    }
}
