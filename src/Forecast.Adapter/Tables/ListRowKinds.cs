using Scheduler.Replanning.Inputs;

namespace Forecast.Adapter.Tables;

/// <summary>In a sheet with a row for each entry of a list, tells those rows from totals and from a row of units.</summary>
internal sealed class ListRowKinds
{
    // A total may be rounded, as in a cell that shows fewer decimals and was saved as text.
    private const double Rounding = 0.005;

    private readonly Row _header;
    private readonly Shape _item;
    private readonly Dictionary<int, (string[] Steps, Shape Shape)> _columns;
    private readonly HashSet<Row> _totals = [];

    /// <param name="sheet">The sheet.</param>
    /// <param name="headerIndex">The place of the headings among its rows.</param>
    /// <param name="item">The shape of an entry.</param>
    /// <param name="columns">The field of each column that is read.</param>
    /// <param name="options">They may name the decimal mark.</param>
    public ListRowKinds(
        Sheet sheet,
        int headerIndex,
        Shape item,
        Dictionary<int, (string[] Steps, Shape Shape)> columns,
        TableOptions options
    )
    {
        (_header, _item, _columns) = (sheet.Rows[headerIndex], item, columns);
        List<Row> rows = sheet.Rows[(headerIndex + 1)..];
        if (rows.Exists(row => TableBody.IsTotal(LabelOf(row))))
        {
            int[] figures = [.. columns.Keys.Where(column => columns[column].Shape.MayBeNumber)];
            FindTotals(
                rows,
                figures,
                new NumberReader(sheet, rows.SelectMany(row => figures.Select(at => row[at])), options)
            );
        }
    }

    public bool IsTotal(Row row) => _totals.Contains(row);

    public bool IsData(Row row) =>
        row.Filled.Count() >= Math.Min(2, _item.Fields.Count)
        && !row.Cells.SequenceEqual(_header.Cells)
        && !IsTotal(row)
        && !_columns.Any(column =>
            column.Value.Shape.Type is FieldType.Number or FieldType.Series && MayBeUnit(row[column.Key].Text)
        );

    private static string LabelOf(Row row) => row[row.Filled.First()].Text;

    // Such as kt, (m3), $ or a dash for none.
    private static bool MayBeUnit(string text) =>
        text is [char first, ..] && (char.IsLetter(first) || first is '(' or '[' || !text.Any(char.IsDigit));

    /// <summary>
    /// A customer may be called Total too. So a row with such a label is a total only if it lacks what an entry needs,
    /// or if most of its figures are the sums of the rows above it: all of them, or those since the last total.
    /// </summary>
    private void FindTotals(List<Row> rows, int[] figures, NumberReader numbers)
    {
        double[] sumOfAll = new double[figures.Length],
            sumOfGroup = new double[figures.Length];
        (int rowsInGroup, int mostFilled) = (0, rows.Max(row => row.Filled.Count()));
        foreach (Row row in rows)
        {
            double[] values = Array.ConvertAll(figures, column => numbers.Read(row[column].WithoutUnit).Value);

            // "Total Donges" may well have the same figures as the one port above it.
            bool mayBeSum = rowsInGroup > 1 || TableBody.IsOnlyTotal(LabelOf(row));
            if (
                TableBody.IsTotal(LabelOf(row))
                && (
                    LacksFields(row, mostFilled)
                    || (mayBeSum && (AreSums(values, sumOfAll) || AreSums(values, sumOfGroup)))
                )
            )
            {
                _totals.Add(row);
                Array.Clear(sumOfGroup);
                rowsInGroup = 0;
                continue;
            }

            rowsInGroup++;
            for (int index = 0; index < values.Length; index++)
            {
                sumOfAll[index] += values[index];
                sumOfGroup[index] += values[index];
            }
        }
    }

    private static bool AreSums(double[] values, double[] sums) =>
        2 * values.Zip(sums).Count(pair => pair.First != 0 && Math.Abs(pair.Second / pair.First - 1) <= Rounding)
        > values.Count(value => value != 0);

    private bool LacksFields(Row row, int mostFilled)
    {
        IEnumerable<Shape> lacking = _columns
            .Where(column => _item.Required.Contains(column.Value.Steps[0]) && row[column.Key].IsEmpty)
            .Select(column => column.Value.Shape);

        // A series may stand on a sheet of its own.
        return TableBody.IsOnlyTotal(LabelOf(row))
            ? lacking.Any(field => field.Type != FieldType.Series) || 2 * row.Filled.Count() < mostFilled
            : lacking.Any(field => !field.MayBeNumber);
    }
}
