using System.Globalization;
using System.IO.Compression;
using System.Text.RegularExpressions;
using System.Xml;
using ExcelDataReader;
using ExcelDataReader.Exceptions;
using Optimizer.Files;

namespace Forecast.Adapter.Tables;

/// <summary>Reads the visible sheets of a workbook. A formula counts as the value that was saved with it.</summary>
internal static partial class ExcelFile
{
    public static bool IsOne(ReadOnlySpan<byte> bytes) => IsArchive(bytes) || bytes is [0xD0, 0xCF, 0x11, 0xE0, ..];

    public static List<Sheet> Read(ArraySegment<byte> bytes, string source)
    {
        static MemoryStream Open(ArraySegment<byte> content) =>
            new(content.Array!, content.Offset, content.Count, writable: false);
        if (!IsArchive(bytes))
        {
            throw BadInputException.In(
                source,
                "This workbook has a password, or is in the old xls format.",
                "Save a copy as xlsx, with no password."
            );
        }

        try
        {
            using var archive = new ZipArchive(Open(bytes));
            if (archive.Entries.Sum(entry => (double)entry.Length) > TableLimits.UnpackedBytes)
            {
                throw SheetFile.TooLarge(source, TableLimits.UnpackedBytes, "bytes when unpacked");
            }

            using IExcelDataReader reader = ExcelReaderFactory.CreateOpenXmlReader(
                Open(WorkbookRepairs.Apply(bytes, archive))
            );
            List<Sheet> sheets = [];
            long cells = 0;
            do
            {
                if (reader.VisibleState is null or "visible")
                {
                    int[] hidden =
                    [
                        .. Enumerable.Range(0, reader.FieldCount).Where(column => reader.GetColumnWidth(column) == 0),
                    ];
                    sheets.Add(new Sheet(reader.Name, Rows(reader, source, ref cells)) { HiddenColumns = hidden });
                }
            } while (reader.NextResult());
            return sheets;
        }
        catch (Exception error)
            when (error
                    is ExcelReaderException
                        or InvalidDataException
                        or XmlException
                        or IOException
                        or FormatException
                        or ArgumentException
                        or InvalidOperationException
                        or NotSupportedException
                        or OverflowException
                        or IndexOutOfRangeException
                        or NullReferenceException
            )
        {
            // The library reports a damaged file by whatever exception its parsing runs into.
            throw BadInputException.In(
                source,
                $"This is not a whole Excel workbook: {error.Message}",
                "Open it in a spreadsheet program, and save it as xlsx."
            );
        }
    }

    private static bool IsArchive(ReadOnlySpan<byte> bytes) => bytes is [(byte)'P', (byte)'K', 3, 4, ..];

    private static List<Row> Rows(IExcelDataReader reader, string source, ref long cellsSoFar)
    {
        List<Row> rows = [];
        cellsSoFar += (long)reader.RowCount * reader.FieldCount;
        if (cellsSoFar > TableLimits.Cells)
        {
            throw SheetFile.TooLarge(source, TableLimits.Cells, "cells");
        }

        var cells = new Cell[reader.FieldCount];

        // A label that is merged down over several rows is stored in the first alone.
        int[] labelledUntil = new int[cells.Length];
        ILookup<int, CellRange> merges = (reader.MergeCells ?? [])
            .Where(merge => merge.FromColumn < cells.Length)
            .ToLookup(merge => merge.FromRow + 1);
        for (int number = 1; reader.Read(); number++)
        {
            int used = 0;
            for (int column = 0; column < cells.Length; column++)
            {
                bool isOwn = number > labelledUntil[column];
                cells[column] = isOwn ? CellOf(reader, column) : cells[column];
                used = isOwn && !cells[column].IsEmpty ? column + 1 : used;
            }

            if (used > 0)
            {
                int width = Math.Max(used, Array.FindLastIndex(labelledUntil, until => until >= number) + 1);
                rows.Add(new Row(number, cells[..width]) { IsHidden = reader.RowHeight == 0 });
            }

            foreach (CellRange merge in merges[number].Where(merge => !cells[merge.FromColumn].IsNumber))
            {
                labelledUntil[merge.FromColumn] = merge.ToRow + 1;
            }
        }

        return rows;
    }

    // A time is held as a fraction of a day, which comes back a few milliseconds off.
    private static Cell CellOf(IExcelDataReader reader, int column) =>
        reader.GetValue(column) switch
        {
            null => Cell.Empty,
            string text => Cell.Of(text),
            DateTime moment => new Cell(
                moment
                    .AddMilliseconds(500)
                    .ToString("s", CultureInfo.InvariantCulture)
                    .Replace("T00:00:00", "", StringComparison.Ordinal)
            ),
            double number when reader.GetNumberFormatString(column) is string format && format.Contains('%') =>
                Percentage(number, format),
            bool flag => new Cell(flag ? "true" : "false"),
            object value => new Cell(
                Convert.ToString(value, CultureInfo.InvariantCulture)!,
                IsNumber: value is double or int
            ),
        };

    // A format multiplies by 100 unless its sign is quoted or escaped.
    private static Cell Percentage(double number, string format)
    {
        double shown = Literal().Replace(format, "").Contains('%') ? NumberReader.To15Digits(100 * number) : number;
        return new Cell(FormattableString.Invariant($"{shown}%"), IsNumber: true);
    }

    [GeneratedRegex("""\"[^"]*"|\\.""")]
    private static partial Regex Literal();
}
