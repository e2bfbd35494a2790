using System.Globalization;
using System.Text;
using CsvHelper;
using CsvHelper.Configuration;
using Optimizer.Files;

namespace Scheduler.Web.Export;

/// <summary>Tables for a spreadsheet.</summary>
internal static class Csv
{
    /// <summary>
    /// Text that a spreadsheet would run as a formula gets an apostrophe in front. Numbers stay numbers.
    /// </summary>
    public static byte[] Write(Table table) => Encoding.UTF8.GetBytes(Write(table.Headings, table.Rows));

    /// <inheritdoc cref="Write(Table)"/>
    public static string Write(string[] headings, IEnumerable<object?[]> rows)
    {
        using var text = new StringWriter();
        using (var csv = new CsvWriter(text, new CsvConfiguration(CultureInfo.InvariantCulture)))
        {
            foreach (object?[] row in rows.Prepend(headings))
            {
                foreach (object? cell in row)
                {
                    // Every text is quoted, so that a reader which splits at semicolons finds no new cell within one.
                    csv.WriteField(TextOf(cell), shouldQuote: cell is string);
                }

                csv.NextRecord();
            }
        }

        // The byte order mark tells Excel that the file is UTF-8.
        return $"\uFEFF{text}";
    }

    private static string? TextOf(object? cell) =>
        cell switch
        {
            string words => Defused(words),
            DateTime moment => moment.ToString(
                moment.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss",
                CultureInfo.InvariantCulture
            ),
            _ => Convert.ToString(cell, CultureInfo.InvariantCulture),
        };

    private static string Defused(string text) =>
        text.TrimStart(' ') is ['=' or '+' or '-' or '@' or '\t' or '\r' or '\n', ..] ? $"'{text}" : text;
}
