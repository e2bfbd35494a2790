using System.Globalization;
using System.Text;
using System.Text.Unicode;
using CsvHelper;
using CsvHelper.Configuration;
using Optimizer.Files;

namespace Forecast.Adapter.Tables;

/// <summary>Reads CSV and its relatives, in whatever encoding and with whatever separator they were saved.</summary>
internal static class DelimitedText
{
    private const int Windows1252 = 1252;
    private const int RowsSampled = 200;
    private const int BytesSampled = 1 << 20;

    // In the order that settles a tie: a comma may also be a decimal mark, and the others are nothing else.
    private static readonly char[] Separators = ['\t', ';', '|', ','];

    public static Sheet Read(ArraySegment<byte> bytes, string source)
    {
        Encoding encoding = EncodingOf(bytes);
        ArraySegment<byte> sample = bytes[..Math.Min(bytes.Count, BytesSampled)];
        string beginning = encoding.GetString(sample).TrimStart('\uFEFF');
        if (
            beginning.StartsWith("%PDF", StringComparison.Ordinal)
            || beginning.Count(mark => mark < '\t' && mark != '\0') > 2 + (beginning.Length / 100)
        )
        {
            throw BadInputException.In(
                source,
                "This is neither text nor a workbook.",
                "Save the table as CSV or xlsx."
            );
        }

        char? declared =
            beginning.TrimStart('"') is ['s' or 'S', 'e' or 'E', 'p' or 'P', '=', char mark, ..]
            && Separators.Contains(mark)
                ? mark
                : null;
        char separator = declared ?? Separators.MaxBy(candidate => Evenness(sample, encoding, candidate, source));
        List<Row> rows = [];
        long cells = 0;
        foreach (Row row in Rows(bytes, encoding, separator, source, strict: true).Skip(declared is null ? 0 : 1))
        {
            cells += row.Cells.Length;
            rows.Add(
                rows.Count == TableLimits.Rows ? throw SheetFile.TooLarge(source, TableLimits.Rows, "rows")
                : cells > TableLimits.Cells ? throw SheetFile.TooLarge(source, TableLimits.Cells, "cells")
                : row
            );
        }

        return new Sheet(null, rows, separator);
    }

    private static Encoding EncodingOf(ReadOnlySpan<byte> bytes) =>
        bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
            [0xEF, 0xBB, 0xBF, ..] => Encoding.UTF8,
            _ => Utf8.IsValid(bytes) ? Encoding.UTF8 : CodePagesEncodingProvider.Instance.GetEncoding(Windows1252)!,
        };

    /// <summary>
    /// How many of the first rows a separator cuts into the same number of cells, if that is more than one.
    /// </summary>
    private static int Evenness(ArraySegment<byte> sample, Encoding encoding, char separator, string source) =>
        Rows(sample, encoding, separator, source, strict: false)
            .Take(RowsSampled)
            .Where(row => row.Cells.Length > 1)
            .CountBy(row => row.Cells.Length)
            .Select(width => width.Value)
            .DefaultIfEmpty()
            .Max();

    private static IEnumerable<Row> Rows(
        ArraySegment<byte> bytes,
        Encoding encoding,
        char separator,
        string source,
        bool strict
    )
    {
        int line = 1;
        BadInputException Unclosed() =>
            BadInputException.In(
                source,
                "A quotation mark opens a cell that runs on into the next rows.",
                "Close it, or double it if it is part of the text.",
                FormattableString.Invariant($"row {line}")
            );
        using var parser = new CsvParser(
            new StreamReader(new MemoryStream(bytes.Array!, bytes.Offset, bytes.Count), encoding),
            new CsvConfiguration(CultureInfo.InvariantCulture)
            {
                Delimiter = $"{separator}",
                TrimOptions = TrimOptions.Trim,
                IgnoreBlankLines = false,
                CacheFields = bytes.Count > BytesSampled,

                // A stray mark within one line is text, as in 12" pipe.
                BadDataFound = bad =>
                    _ = strict && bad.Field.AsSpan().Trim().ContainsAny('\n', '\r') ? throw Unclosed() : 0,
            }
        );
        for (; parser.Read(); line = parser.RawRow + 1)
        {
            if (parser.Count > TableLimits.Columns && strict)
            {
                throw SheetFile.TooLarge(source, TableLimits.Columns, "columns");
            }

            var cells = new Cell[parser.Count];
            bool any = false;
            for (int column = 0; column < cells.Length; column++)
            {
                cells[column] = Cell.Of(parser[column]);
                any |= !cells[column].IsEmpty;
            }

            // The parser takes the end of the file as the end of an open quotation, with every row since in one cell.
            if (
                strict
                && cells.Length > 0
                && cells[^1].Text.AsSpan().ContainsAny('\n', '\r')
                && parser.RawRecord.Count(mark => mark == '"') % 2 == 1
            )
            {
                throw Unclosed();
            }

            if (any)
            {
                yield return new Row(line, cells);
            }
        }
    }
}
