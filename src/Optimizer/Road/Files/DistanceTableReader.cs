using System.Text.Json;
using Optimizer.Files;

namespace Optimizer.Road.Files;

/// <summary>
/// Reads a scenario's <c>distances</c>: a list of rows in the order of its places, or an object of objects keyed by id.
/// </summary>
internal static class DistanceTableReader
{
    /// <param name="table">The field.</param>
    /// <param name="places">The depot's id, then the customers'.</param>
    public static double[][] Read(JsonField table, string[] places) =>
        table.Element.ValueKind == JsonValueKind.Object ? ById(table, places) : InOrder(table, places);

    private static double[][] InOrder(JsonField table, string[] places)
    {
        string order = $"Give {places.Length}: for the depot, then for each customer in the order of their list.";
        JsonField[] rows = [.. table.Items(int.MaxValue)];
        if (table.Element.ValueKind == JsonValueKind.Array && rows.Length != places.Length)
        {
            table.Fault($"There are {rows.Length} rows.", order);
            return [];
        }

        double[][] distances = [.. rows.Select(row => row.Numbers(RoadLimits.Distance))];
        foreach (
            (int from, JsonField row) in rows.Index()
                .Where(entry => entry.Item.Element.ValueKind == JsonValueKind.Array)
        )
        {
            if (distances[from].Length != places.Length)
            {
                row.Fault($"The row from {places[from]} has {distances[from].Length} distances.", order);
            }
            else if (distances[from][from] != 0)
            {
                RefuseLoop(row.Items(int.MaxValue).ElementAt(from), places[from]);
            }
        }

        return distances;
    }

    private static double[][] ById(JsonField table, string[] places)
    {
        Dictionary<string, int> indexOf = places.Index().ToDictionary(place => place.Item, place => place.Index);
        double[][] distances =
        [
            .. places.Select((_, from) => places.Select((_, to) => from == to ? 0 : double.NaN).ToArray()),
        ];
        IEnumerable<(int Place, JsonField Value)> Known(JsonField map)
        {
            foreach ((string id, JsonField value) in map.Members())
            {
                if (indexOf.TryGetValue(id, out int place))
                {
                    yield return (place, value);
                }
                else
                {
                    value.Fault("There is no such customer or depot.", Spelling.Advice(id, indexOf.Keys));
                }
            }
        }

        foreach ((int from, JsonField row) in Known(table))
        {
            foreach ((int to, JsonField cell) in Known(row))
            {
                distances[from][to] = cell.Number(RoadLimits.Distance) ?? 0;
                if (from == to && distances[from][to] != 0)
                {
                    RefuseLoop(cell, places[from]);
                }
            }
        }

        FillFromReverse(distances, table, places);
        return distances;
    }

    private static void FillFromReverse(double[][] distances, JsonField table, string[] places)
    {
        for (int from = 0; from < places.Length; from++)
        {
            for (int to = 0; to < places.Length; to++)
            {
                distances[from][to] = double.IsNaN(distances[from][to]) ? distances[to][from] : distances[from][to];
                if (from < to && double.IsNaN(distances[from][to]))
                {
                    table
                        .Child(places[from])
                        .Child(places[to])
                        .Fault(
                            "This distance is missing in both directions.",
                            "Add it. One direction holds for both, unless the other is given."
                        );
                }
            }
        }
    }

    private static void RefuseLoop(JsonField cell, string place) =>
        cell.Fault(
            $"This is the distance from {place} to itself.",
            "Use 0, and check that rows and columns are in the same order."
        );
}
