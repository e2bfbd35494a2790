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
internal static class NetworkSheets
{
    /// <summary>The sheet of names and values.</summary>
    public const string Settings = "network";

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
            [
                .. places.Select(
                    (place, from) =>
                        (object?[])[place, .. rows[from]!.AsArray().Select(leg => CellOf(leg) ?? MatrixSheet.NoRoad)]
                ),
            ]
        );

    public static List<Table> Of(Scenario scenario)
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
                [.. Flatten(root, shape, "").Select(cell => new[] { cell.Name, cell.Value })]
            ),
        ];
        foreach ((string name, Shape field) in shape.Fields)
        {
            if (field.IsTable)
            {
                JsonArray entries = root[name]?.AsArray() ?? [];
                tables.Add(List(name, field.Item!, entries));
                tables.AddRange(
                    shape
                        .NestedLists.Where(list => list.Outer == name)
                        .Select(list => List(list.Name, list.Row, RowsOf(list, entries)))
                );
            }
            else if (field.Type == FieldType.Matrix && root[name] is JsonArray rows)
            {
                tables.Add(Matrix(name, [.. ProblemKinds.Of(scenario).PlacesOf(scenario)], rows));
            }
        }

        return
        [
            .. tables,
            .. SeriesField
                .In(root, shape)
                .Where(field => field.Value is JsonArray)
                .GroupBy(field => field.Sheet, (name, fields) => Series(name, [.. fields])),
        ];
    }

    private static Table Series(string name, SeriesField[] fields)
    {
        JsonArray[] columns = [.. fields.Select(field => field.Value!.AsArray())];
        object?[] Row(int offset) =>
            [offset + 1, .. columns.Select(values => CellOf(values.ElementAtOrDefault(offset)))];
        return new Table(
            name,
            ["period", .. fields.Select(field => field.Label)],
            [.. Enumerable.Range(0, columns.Max(values => values.Count)).Select(Row)]
        );
    }

    private static JsonArray RowsOf(NestedList list, JsonArray owners)
    {
        JsonArray rows = [];
        foreach (JsonNode owner in owners.OfType<JsonNode>())
        {
            foreach (JsonNode row in (owner[list.Name]?.AsArray() ?? []).Select(entry => entry!.DeepClone()))
            {
                row[list.OwnerColumn] = owner["id"]!.DeepClone();
                rows.Add(row);
            }
        }

        return rows;
    }

    // Every column is there even if it is empty, so that a planner sees what can be said.
    private static Table List(string name, Shape item, JsonArray entries)
    {
        Dictionary<string, object?>[] rows =
        [
            .. entries.Select(entry => Flatten(entry!.AsObject(), item, "").ToDictionary()),
        ];
        string[] headings =
        [
            .. item.Fields.SelectMany(field =>
                field.Value.Type == FieldType.Map
                    ? rows.SelectMany(row => row.Keys)
                        .Where(heading => heading.StartsWith($"{field.Key}.", StringComparison.Ordinal))
                        .Distinct()
                : field.Value.IsTable ? []
                : field.Value.HeadingsUnder(field.Key)
            ),
        ];
        return new Table(name, headings, [.. rows.Select(row => Array.ConvertAll(headings, row.GetValueOrDefault))]);
    }

    /// <summary>An object's cells, less the fields that have sheets of their own.</summary>
    private static IEnumerable<(string Name, object? Value)> Flatten(JsonObject owner, Shape shape, string prefix) =>
        from part in owner
        let field = shape.Type == FieldType.Map ? shape.Item! : shape.Fields[part.Key]
        where
            !field.IsTable
            && field.Type != FieldType.Matrix
            && !(field.Type == FieldType.Series && part.Value is JsonArray)
        from cell in part.Value is JsonObject inner
            ? Flatten(inner, field, $"{prefix}{part.Key}.")
            : [(prefix + part.Key, CellOf(part.Value))]
        select cell;
}
