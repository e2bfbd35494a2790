using System.Globalization;
using Optimizer.Files;
using SpreadCheetah;
using SpreadCheetah.Styling;
using SpreadCheetah.Worksheets;

namespace Scheduler.Web.Export;

/// <summary>
/// Writes tables as the sheets of an xlsx file. Text is stored as text, so none is ever run as a formula.
/// </summary>
internal static class WorkbookFile
{
    // Excel's limit for a sheet, less the row of headings.
    private const int MostRows = 1_048_575;
    private const int RowsMeasured = 200;

    public static byte[] Write(IEnumerable<Table> tables)
    {
        // The library writes asynchronously, and a stream in memory never makes it wait.
        using var bytes = new MemoryStream();
        WriteAsync(tables, bytes).GetAwaiter().GetResult();
        return bytes.ToArray();
    }

    private static async Task WriteAsync(IEnumerable<Table> tables, Stream stream)
    {
        await using Spreadsheet book = await Spreadsheet.CreateNewAsync(stream);
        StyleId bold = book.AddStyle(new Style { Font = { Bold = true } });
        StyleId day = book.AddStyle(new Style { Format = NumberFormat.Custom("yyyy-mm-dd") }),
            instant = book.AddStyle(new Style { Format = NumberFormat.Custom("yyyy-mm-dd hh:mm:ss") });
        Cell CellOf(object? value) =>
            value switch
            {
                null => new Cell((string?)null),
                string text => new Cell(text),
                bool flag => new Cell(flag),
                DateTime moment => new Cell(moment, moment.TimeOfDay == TimeSpan.Zero ? day : instant),
                _ => new Cell(Convert.ToDouble(value, CultureInfo.InvariantCulture)),
            };
        foreach (Table table in tables)
        {
            foreach ((int part, object?[][] rows) in table.Rows.Chunk(MostRows).DefaultIfEmpty([]).Index())
            {
                await book.StartWorksheetAsync(part == 0 ? table.Name : $"{table.Name} {part + 1}", OptionsFor(table));
                await book.AddRowAsync(table.Headings.Select(heading => new Cell(heading, bold)).ToArray());
                foreach (object?[] row in rows)
                {
                    await book.AddRowAsync(Array.ConvertAll(row, CellOf));
                }
            }
        }

        await book.FinishAsync();
    }

    private static WorksheetOptions OptionsFor(Table table)
    {
        var options = new WorksheetOptions { FrozenRows = 1 };
        foreach ((int column, string heading) in table.Headings.Index())
        {
            int longest = table
                .Rows.Take(RowsMeasured)
                .Select(row =>
                    row[column] switch
                    {
                        string text => text.Length,
                        DateTime => 18,
                        _ => 10,
                    }
                )
                .Append(heading.Length)
                .Max();
            options.Column(column + 1).Width = Math.Min(longest + 2, 80);
        }

        return options;
    }
}
