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

    /// <summary>Whether an entry that revises an order withdraws it, as a quantity of 0 does.</summary>
    public static bool Withdraws(JsonFields entry) =>
        entry.Peek("quantity").Element is { ValueKind: JsonValueKind.Number } quantity
        && quantity.TryGetDouble(out double amount)
        && amount == 0;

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
}
