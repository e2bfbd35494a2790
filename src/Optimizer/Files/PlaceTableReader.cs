using System.Text.Json;

namespace Optimizer.Files;

/// <summary>
/// Reads a number for each pair of places: a list of rows in their order, or an object of objects keyed by id.
/// Null means that there is no road, and is read as infinity.
/// </summary>
/// <param name="places">Their ids.</param>
/// <param name="measure">What a number is, such as "distance".</param>
/// <param name="placeNoun">What a place is.</param>
/// <param name="inOrder">The order of the rows, as it reads after "for".</param>
internal sealed class PlaceTableReader(string[] places, string measure, string placeNoun, string inOrder)
{
    private static readonly NumberRange Entry = new(0, 1e12);

    public double[][] Read(JsonField table) =>
        table.Element.ValueKind == JsonValueKind.Object ? ById(table) : InOrder(table);

    private static double Leg(JsonField cell) =>
        cell.Element.ValueKind == JsonValueKind.Null ? double.PositiveInfinity : cell.Number(Entry) ?? 0;

    private double[][] InOrder(JsonField table)
    {
        string order = $"Give {places.Length}: for {inOrder}.";
        JsonField[] rows = [.. table.Items(int.MaxValue)];
        if (table.Element.ValueKind == JsonValueKind.Array && rows.Length != places.Length)
        {
            table.Fault($"There are {rows.Length} rows.", order);
            return [];
        }

        double[][] values = [.. rows.Select(row => row.Items(InputLimits.ListLength).Select(Leg).ToArray())];
        foreach (
            (int from, JsonField row) in rows.Index()
                .Where(entry => entry.Item.Element.ValueKind == JsonValueKind.Array)
        )
        {
            if (values[from].Length != places.Length)
            {
                row.Fault($"The row from {places[from]} has {values[from].Length} {measure}s.", order);
            }
            else if (values[from][from] != 0)
            {
                values[from][from] = ToItself(row.Items(int.MaxValue).ElementAt(from), places[from]);
            }
        }

        return values;
    }

    private double[][] ById(JsonField table)
    {
        Dictionary<string, int> indexOf = places.Index().ToDictionary(place => place.Item, place => place.Index);
        double[][] values =
        [
            .. places.Select((_, from) => places.Select((_, to) => from == to ? 0 : double.NaN).ToArray()),
        ];
        IEnumerable<(int Place, JsonField Value)> Known(JsonField map, bool withNulls)
        {
            foreach ((string id, JsonField value) in map.Members(withNulls))
            {
                if (indexOf.TryGetValue(id, out int place))
                {
                    yield return (place, value);
                }
                else
                {
                    value.Fault($"There is no such {placeNoun}.", Spelling.Advice(id, indexOf.Keys));
                }
            }
        }

        foreach ((int from, JsonField row) in Known(table, withNulls: false))
        {
            foreach ((int to, JsonField cell) in Known(row, withNulls: true))
            {
                values[from][to] = from == to ? ToItself(cell, places[from]) : Leg(cell);
            }
        }

        FillFromReverse(values, table);
        return values;
    }

    private void FillFromReverse(double[][] values, JsonField table)
    {
        for (int from = 0; from < places.Length; from++)
        {
            for (int to = 0; to < places.Length; to++)
            {
                values[from][to] = double.IsNaN(values[from][to]) ? values[to][from] : values[from][to];
                if (from < to && double.IsNaN(values[from][to]))
                {
                    table
                        .Child(places[from])
                        .Child(places[to])
                        .Fault(
                            $"This {measure} is missing in both directions.",
                            "Add it. One direction holds for both, unless the other is given."
                        );
                }
            }
        }
    }

    private double ToItself(JsonField cell, string place)
    {
        if (Leg(cell) is > 0 and < double.PositiveInfinity)
        {
            cell.Fault(
                $"This is the {measure} from {place} to itself.",
                "Use 0, and check that rows and columns are in the same order."
            );
        }

        return 0;
    }
}
