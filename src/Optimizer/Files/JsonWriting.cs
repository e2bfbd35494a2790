using System.Text.Json;

namespace Optimizer.Files;

/// <summary>The shapes that all kinds' plan files share.</summary>
internal static class JsonWriting
{
    public static void WriteObjects<T>(
        this Utf8JsonWriter writer,
        string name,
        IEnumerable<T> items,
        Action<T> writeFields
    )
    {
        writer.WriteStartArray(name);
        foreach (T item in items)
        {
            writer.WriteStartObject();
            writeFields(item);
            writer.WriteEndObject();
        }

        writer.WriteEndArray();
    }

    public static void WriteMap<T>(
        this Utf8JsonWriter writer,
        string name,
        IReadOnlyDictionary<string, T> map,
        Action<string, T> writeMember
    )
    {
        writer.WriteStartObject(name);
        foreach ((string key, T value) in map)
        {
            writeMember(key, value);
        }

        writer.WriteEndObject();
    }

    public static void WriteList<T>(
        this Utf8JsonWriter writer,
        string name,
        IEnumerable<T> values,
        Action<T> writeValue
    )
    {
        writer.WriteStartArray(name);
        foreach (T value in values)
        {
            writeValue(value);
        }

        writer.WriteEndArray();
    }

    public static void WriteIfSet(this Utf8JsonWriter writer, string name, double? value)
    {
        if (value is double number)
        {
            writer.WriteNumber(name, number);
        }
    }

    public static void WriteIfSet(this Utf8JsonWriter writer, string name, string? value)
    {
        if (value is not null)
        {
            writer.WriteString(name, value);
        }
    }

    public static void WriteNumberOrNull(this Utf8JsonWriter writer, string name, double? value)
    {
        if (value is double number && double.IsFinite(number))
        {
            writer.WriteNumber(name, number);
        }
        else
        {
            writer.WriteNull(name);
        }
    }
}
