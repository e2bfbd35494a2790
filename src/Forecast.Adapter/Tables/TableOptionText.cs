using Optimizer.Files;

namespace Forecast.Adapter.Tables;

/// <summary>Reads the options of a table that a person types, on a command line or in a form.</summary>
internal static class TableOptionText
{
    /// <summary>Pairs of NAME=HEADING, over the headings that hold otherwise.</summary>
    /// <exception cref="BadInputException">A pair is malformed.</exception>
    public static Dictionary<string, string> Columns(
        IEnumerable<string> pairs,
        IReadOnlyDictionary<string, string> otherwise
    )
    {
        Dictionary<string, string> columns = new(otherwise, StringComparer.OrdinalIgnoreCase);
        foreach (string pair in pairs)
        {
            string[] parts = pair.Split('=', 2, StringSplitOptions.TrimEntries);
            columns[parts[0]] = parts is [[_, ..], [_, ..] heading]
                ? heading
                : throw new BadInputException(
                    Printable.Line($"--column {pair}: Write NAME=HEADING, such as quantity=Barrels.")
                );
        }

        return columns;
    }

    /// <exception cref="BadInputException">It is given, and is no duration.</exception>
    public static string? Length(string? length) =>
        length is null || RowLength.Parse(length) is not null
            ? length
            : throw new BadInputException(
                Printable.Line($"--row-length {length}: Give a duration such as P1D, P1W or P1M.")
            );
}
