using System.Text.Json;

namespace Optimizer.Files;

/// <summary>What the readers of every kind ask of a list of things with ids.</summary>
internal static class ListFields
{
    public static JsonField NotEmpty(JsonField list)
    {
        if (list.Element.ValueKind == JsonValueKind.Array && list.Element.GetArrayLength() == 0)
        {
            list.Fault("The list is empty.", "Add at least one entry.");
        }

        return list;
    }

    /// <summary>Reads a list that adds or revises orders. An entry with a quantity of 0 withdraws its order.</summary>
    /// <param name="list">The list.</param>
    /// <param name="most">The most entries that it may have.</param>
    /// <param name="read">Reads an order, given its id.</param>
    public static (List<T> Revised, List<string> Withdrawn) ReadRevisions<T>(
        JsonField list,
        int most,
        Func<JsonFields, string, T> read
    )
    {
        Dictionary<string, bool> seen = [];
        (List<T> revised, List<string> withdrawn) = ([], []);
        string ReadOne(JsonFields fields)
        {
            string id = Define(fields.Required("id"), seen, true);
            if (Withdraws(fields))
            {
                withdrawn.Add(id);
            }
            else
            {
                revised.Add(read(fields, id));
            }

            return id;
        }

        NotEmpty(list).Objects(most, ReadOne, allowExtras: true);
        return (revised, withdrawn);
    }

    /// <summary>Reads an id that must be new, and enters what it stands for.</summary>
    public static string Define<T>(JsonField field, Dictionary<string, T> known, T meaning)
    {
        string? id = field.Id();
        if (id is not null && !known.TryAdd(id, meaning))
        {
            field.Fault("An earlier entry of this list has the same id.", "Give each its own.");
        }

        return id ?? "";
    }

    /// <summary>
    /// Reads an id that must be known. Where a required list is missing or empty, that is the fault, and not each
    /// reference to it.
    /// </summary>
    public static string Refer<T>(JsonField field, Dictionary<string, T> known, string what, bool required = true) =>
        (required && known.Count == 0 ? field.Text() : field.OneOf(known.Keys, what)) ?? "";

    private static bool Withdraws(JsonFields entry) =>
        entry.Peek("quantity").Element is { ValueKind: JsonValueKind.Number } quantity
        && quantity.TryGetDouble(out double amount)
        && amount == 0;
}
