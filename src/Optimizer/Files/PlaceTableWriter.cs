using System.Globalization;
using System.Text.Json;

namespace Optimizer.Files;

/// <summary>Writes a row to a line. With a line for each number, a table that could be read might grow past the limit on files.</summary>
internal sealed class PlaceTableWriter : WriteOnlyConverter<IReadOnlyList<IReadOnlyList<double>>>
{
    public override void Write(
        Utf8JsonWriter writer,
        IReadOnlyList<IReadOnlyList<double>> value,
        JsonSerializerOptions options
    )
    {
        writer.WriteStartArray();
        foreach (IReadOnlyList<double> row in value)
        {
            string numbers = string.Join(
                ',',
                row.Select(leg => double.IsFinite(leg) ? leg.ToString(CultureInfo.InvariantCulture) : "null")
            );
            writer.WriteRawValue($"\n[{numbers}]", skipInputValidation: true);
        }

        writer.WriteEndArray();
    }
}
