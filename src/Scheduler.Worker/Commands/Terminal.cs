using System.Text.Json;
using Optimizer.Files;

namespace Scheduler.Worker.Commands;

/// <summary>Results as a person reads them, and as a program does.</summary>
internal static class Terminal
{
    private static readonly JsonSerializerOptions Indented = new(JsonSerializerDefaults.Web) { WriteIndented = true };

    public static string Json(object value) => JsonSerializer.Serialize(value, Indented) + "\n";

    /// <summary>Aligned columns. A heading that begins with # is that of a column of numbers.</summary>
    public static void WriteTable(
        TextWriter writer,
        string[] headings,
        IEnumerable<string[]> rows,
        int most = int.MaxValue
    )
    {
        string[][] all = [.. rows],
            shown =

            [
                [.. headings.Select(heading => heading.TrimStart('#'))],
                .. all.Take(most).Select(row => row.Select(Printable.Line).ToArray()),
            ];
        int[] widths = [.. headings.Select((_, column) => shown.Max(row => row[column].Length))];
        foreach (string[] row in shown)
        {
            writer.WriteLine(
                string.Join(
                        "  ",
                        row.Select(
                            (cell, column) =>
                                headings[column].StartsWith('#')
                                    ? cell.PadLeft(widths[column])
                                    : cell.PadRight(widths[column])
                        )
                    )
                    .TrimEnd()
            );
        }

        if (all.Length > most)
        {
            writer.WriteLine($"and {all.Length - most:N0} more, which --json lists");
        }
    }
}
