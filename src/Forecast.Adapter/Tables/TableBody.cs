using System.Text.RegularExpressions;
using Optimizer.Files;

namespace Forecast.Adapter.Tables;

/// <summary>Tells a table's rows of data from what people put around them.</summary>
internal static partial class TableBody
{
    private const string TotalWords =
        "(?:(?:sub|grand|overall)[ -]?)?(?:totals?|sum|result)|summe|gesamt|zwischensumme|ergebnis";

    /// <summary>
    /// The rows below the headings, less a row of units, repeated headings, totals and notes at the foot.
    /// </summary>
    /// <param name="sheet">The sheet.</param>
    /// <param name="headerIndex">The place of the headings among its rows.</param>
    /// <param name="isData">
    /// Whether a row is surely data. One that is not, and is none of those either, is kept so that its faults are
    /// reported.
    /// </param>
    /// <param name="isTotal">Whether a row that is not surely data is a total or a subtotal.</param>
    /// <param name="faults">Told of rows with more cells than there are headings.</param>
    /// <param name="notes">Told of the rows left out.</param>
    public static List<Row> Of(
        Sheet sheet,
        int headerIndex,
        Func<Row, bool> isData,
        Func<Row, bool> isTotal,
        FaultList faults,
        ICollection<string> notes
    )
    {
        Row header = sheet.Rows[headerIndex];
        int first = headerIndex + 1,
            last = Math.Max(first, sheet.Rows.FindLastIndex(row => isData(row))),
            named = header.Filled.Last();
        int usualWidth = sheet
            .Rows.Skip(first)
            .CountBy(row => row.Cells.Length)
            .DefaultIfEmpty()
            .MaxBy(width => width.Value)
            .Key;
        List<Row> body = [],
            skipped = [];
        for (int index = first; index < sheet.Rows.Count; index++)
        {
            Row row = sheet.Rows[index];
            bool aside =
                !isData(row)
                && (
                    isTotal(row)
                    || row.Cells.SequenceEqual(header.Cells)
                    || (
                        index == first
                        && index < last
                        && !row.Cells.Any(cell => cell.Text.Length > 0 && char.IsAsciiDigit(cell.Text[0]))
                    )
                    || (index > last && row.Filled.Count() == 1)
                );
            (aside ? skipped : body).Add(row);

            // An unquoted 1,250.5 among commas moves every later cell along.
            if (
                !aside
                && sheet.Separator == ','
                && row.Cells.Length > named + 1
                && (
                    row.Filled.Last() > named
                    || (row.Cells.Length > header.Cells.Length && row.Cells.Length != usualWidth)
                )
            )
            {
                faults.Add(
                    sheet.Place(row),
                    null,
                    "The row has more cells than there are headings.",
                    "Give each column a heading, and put quotes round a figure with a comma in it."
                );
            }
        }

        NoteOtherRows(sheet, skipped, notes);
        if (body.FindAll(row => row.IsHidden) is [_, ..] hidden)
        {
            notes.Add(
                $"{hidden.Count} hidden row(s) were read like the others: {Listing.FirstFew(hidden.Select(row => sheet.Place(row)))}."
            );
        }

        return body;
    }

    /// <summary>Whether a label is that of a total or a subtotal, such as "Total" or "January total".</summary>
    public static bool IsTotal(string label) => Total().IsMatch(label);

    /// <summary>Whether a label is nothing but a word for a total.</summary>
    public static bool IsOnlyTotal(string label) => OnlyTotal().IsMatch(label);

    public static void NoteOtherRows(Sheet sheet, List<Row> skipped, ICollection<string> notes)
    {
        if (skipped.Count > 0)
        {
            notes.Add(
                $"{skipped.Count} row(s) of units, headings, totals or notes were passed over: {Listing.FirstFew(skipped.Select(row => sheet.Place(row)))}."
            );
        }
    }

    /// <summary>Notes the columns that have a heading or data and are not read, and hidden ones that are.</summary>
    public static void NoteOtherColumns(
        Sheet sheet,
        Row header,
        List<Row> body,
        IReadOnlySet<int> used,
        ICollection<string> notes
    )
    {
        SortedSet<int> others = [.. header.Filled];
        foreach (Row row in body)
        {
            for (int column = 0; column < row.Cells.Length; column++)
            {
                if (!row.Cells[column].IsEmpty && header[column].IsEmpty)
                {
                    others.Add(column);
                }
            }
        }

        if (sheet.HiddenColumns.Where(used.Contains).ToArray() is [_, ..] hidden)
        {
            notes.Add(
                $"{hidden.Length} hidden column(s) of sheet {sheet.Name} were read like the others: {Listing.FirstFew(hidden.Select(Sheet.Letters))}."
            );
        }

        others.ExceptWith(used);
        if (others.Count > 0)
        {
            string names = Listing.FirstFew(
                others.Select(column => header[column].IsEmpty ? Sheet.Letters(column) : header[column].Shown)
            );
            notes.Add(
                $"{others.Count} other column(s){(sheet.Name is null ? "" : $" of sheet {sheet.Name}")} were passed over: {names}."
            );
        }
    }

    [GeneratedRegex(
        $@"^(?:{TotalWords})\b|\b(?:{TotalWords}):?\z|^all\z",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Total();

    [GeneratedRegex($@"^(?:{TotalWords}):?\z", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex OnlyTotal();
}
