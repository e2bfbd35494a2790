using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;
using Optimizer.Files;

namespace Forecast.Adapter.Tables;

/// <summary>Reads CSV and its relatives, in whatever encoding and with whatever separator they were saved.</summary>
internal static class DelimitedText
{
    private const int RowsSampled = 200;
    private const int CharactersSampled = 1 << 20;

    // In the order that settles a tie: a comma may also be a decimal mark, and the others are nothing else.
    private static readonly char[] Separators = ['\t', ';', '|', ','];

    public static Sheet Read(ArraySegment<byte> bytes, string source)
    {
        string beginning = Beginning(bytes);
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
        char separator = declared ?? Separators.MaxBy(candidate => Evenness(beginning, candidate, source));
        List<Row> rows = [];
        long cells = 0;
        foreach (Row row in Rows(TextFile.Open(bytes), separator, source, strict: true).Skip(declared is null ? 0 : 1))
        {
            cells += row.Cells.Length;
            if (rows.Count == TableLimits.Rows)
            {
                throw SheetFile.TooLarge(source, TableLimits.Rows, "rows");
            }

            if (cells > TableLimits.Cells)
            {
                throw SheetFile.TooLarge(source, TableLimits.Cells, "cells");
            }

            rows.Add(row);
        }

        return new Sheet(null, rows, separator);
    }

    private static string Beginning(ArraySegment<byte> bytes)
    {
        using StreamReader reader = TextFile.Open(bytes);
        char[] sample = new char[Math.Min(bytes.Count, CharactersSampled)];
        return new string(sample, 0, reader.ReadBlock(sample)).TrimStart('\uFEFF');
    }

    /// <summary>How many of the first rows a separator cuts into the same number of cells, if that is more than one.
    /// </summary>
    private static int Evenness(string sample, char separator, string source) =>
        Rows(new StringReader(sample), separator, source, strict: false)
            .Take(RowsSampled)
            .Where(row => row.Cells.Length > 1)
            .CountBy(row => row.Cells.Length)
            .Select(width => width.Value)
            .DefaultIfEmpty()
            .Max();

    private static IEnumerable<Row> Rows(TextReader text, char separator, string source, bool strict)
    {
        int line = 1;
        BadInputException Unclosed() =>
            BadInputException.In(
                source,
                "A quotation mark opens a cell that runs on into the next rows.",
                "Close it, or double it if it is part of the text.",
                FormattableString.Invariant($"row {line}")
            );
        void RefuseIfSeveralLines(BadDataFoundArgs bad)
        {
            if (strict && bad.Field.AsSpan().Trim().ContainsAny('\n', '\r'))
            {
                throw Unclosed();
            }
        }

        using var parser = new CsvParser(
            text,
            new CsvConfiguration(CultureInfo.InvariantCulture)
            {
                Delimiter = $"{separator}",
                TrimOptions = TrimOptions.Trim,
                IgnoreBlankLines = false,
                CacheFields = strict,

                // A stray mark within one line is text, as in 12" pipe.
                BadDataFound = RefuseIfSeveralLines,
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
