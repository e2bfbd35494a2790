using Optimizer.Files;
using Scheduler.Replanning.Inputs;

namespace Forecast.Adapter.Tables;

/// <summary>Reads the options of a table that a person types, on a command line or in a form.</summary>
internal static class TableOptionText
{
    /// <summary>The options that were typed, and for the rest those of the network's settings.</summary>
    public static TableOptions Over(this TableOptions typed, TableOptions otherwise) =>
        new()
        {
            Columns = typed
                .Columns.UnionBy(otherwise.Columns, column => column.Key, StringComparer.OrdinalIgnoreCase)
                .ToDictionary(StringComparer.OrdinalIgnoreCase),
            Site = typed.Site ?? otherwise.Site,
            Sheet = typed.Sheet ?? otherwise.Sheet,
            PerDay = typed.PerDay || otherwise.PerDay,
            DateOrder = typed.DateOrder ?? otherwise.DateOrder,
            DecimalMark = typed.DecimalMark ?? otherwise.DecimalMark,
            RowLength = typed.RowLength ?? otherwise.RowLength,
            DatesEnd = typed.DatesEnd || otherwise.DatesEnd,
        };

    /// <summary>Reads pairs of NAME=HEADING.</summary>
    /// <exception cref="BadInputException">A pair is malformed.</exception>
    public static Dictionary<string, string> Columns(IEnumerable<string> pairs)
    {
        Dictionary<string, string> columns = new(StringComparer.OrdinalIgnoreCase);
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
