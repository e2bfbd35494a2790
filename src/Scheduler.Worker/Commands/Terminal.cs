using System.Text.Json;
using Optimizer.Files;
using Scheduler.Contracts;
using Scheduler.Web.Words;

namespace Scheduler.Worker.Commands;

/// <summary>Results as a person reads them, and as a program does.</summary>
internal static class Terminal
{
    private static readonly JsonSerializerOptions Indented = new(JsonSerializerDefaults.Web) { WriteIndented = true };

    /// <summary>How a refusal names options and commands.</summary>
    public static Terms Terms { get; } = new(input => $"--{input}", action => $"scheduler {action}");

    /// <summary>Writes a line that may quote a user's text.</summary>
    public static void Say(string line) => Console.WriteLine(Printable.Line(line));

    /// <summary>A line for each event with its id, by which a disruption names it.</summary>
    public static void WriteEvents(IEnumerable<SchedulerEvent> events)
    {
        foreach (SchedulerEvent item in events)
        {
            Say($"  {item.Sequence, 5}  {item.Id}  {EventText.Describe(item)}");
            foreach (string remark in item is PlanCommittedEvent plan ? EventText.Remarks(plan) : [])
            {
                Say($"         {remark}");
            }
        }
    }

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
