using System.Text.Json.Nodes;
using Forecast.Adapter.Tables;

namespace Forecast.Adapter.Workbooks;

/// <summary>The ids that a workbook defines. Another sheet may refer to one in another letter case or spacing.</summary>
internal static class WorkbookIds
{
    private const string Id = "id";

    // The names of a tanker network's ships are defined by this list, and have no rows of their own.
    private const string ShipNames = "ships";

    public static Names In(JsonObject scenario) => new(Defined(scenario, ""));

    /// <summary>Spells each reference in a list's entries as its id is spelt.</summary>
    /// <param name="node">The list, or a part of it.</param>
    /// <param name="shape">Its shape.</param>
    /// <param name="path">Its path in the scenario.</param>
    /// <param name="ids">The ids.</param>
    /// <param name="json">Told of each key that changes, so that a fault still finds its cell.</param>
    public static void Respell(JsonNode node, Shape shape, string path, Names ids, CellJson json)
    {
        switch (node)
        {
            case JsonArray list when shape.Type == FieldType.List:
                foreach ((int index, JsonNode entry) in list.OfType<JsonNode>().Index().ToArray())
                {
                    Respell(entry, shape.Item!, $"{path}[{index}]", ids, json);
                }

                break;
            case JsonObject map when shape.Type == FieldType.Map:
                RespellKeys(map, path, ids, json);
                break;
            case JsonObject entry:
                foreach ((string name, JsonNode? value) in entry.Where(field => field.Key != Id).ToArray())
                {
                    Respell(value!, shape.Fields[name], $"{path}.{name}", ids, json);
                }

                break;
            case JsonValue text when shape is { Type: FieldType.Text, Words: null }:
                if (ids.Find(text.ToString()) is string id && id != text.ToString())
                {
                    text.ReplaceWith(id);
                }

                break;
        }
    }

    private static void RespellKeys(JsonObject map, string path, Names ids, CellJson json)
    {
        foreach ((string key, JsonNode? value) in map.ToArray())
        {
            if (ids.Find(key) is string id && !map.ContainsKey(id))
            {
                map.Remove(key);
                map[id] = value;
                json.Moved($"{path}.{key}", $"{path}.{id}");
            }
        }
    }

    private static IEnumerable<string> Defined(JsonNode? node, string field) =>
        node switch
        {
            JsonObject entry => entry.SelectMany(member => Defined(member.Value, member.Key)),
            JsonArray list => list.SelectMany(item => Defined(item, field)),
            JsonValue name when field is Id or ShipNames => [name.ToString()],
            _ => [],
        };
}
