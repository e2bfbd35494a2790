using System.Globalization;
using System.Text.RegularExpressions;
using Scheduler.Replanning.Inputs;

namespace Forecast.Adapter.Tables;

/// <summary>
/// Reads the numbers of one sheet. All of them together show whether its decimal mark is a point or a comma.
/// </summary>
internal sealed partial class NumberReader
{
    private readonly bool? _comma;
    private readonly bool _takesOptions;

    /// <param name="sheet">The sheet.</param>
    /// <param name="cells">Every cell that should hold a number.</param>
    /// <param name="options">They may name the mark.</param>
    public NumberReader(Sheet sheet, IEnumerable<Cell> cells, TableOptions options)
    {
        _takesOptions = !options.AreFixed;
        (int points, int commas) = (0, 0);
        foreach (
            Cell cell in cells.Where(cell =>
                options.DecimalMark is null && !cell.IsNumber && cell.Text.AsSpan().ContainsAnyExceptInRange('0', '9')
            )
        )
        {
            string text = Tidy(cell.WithoutUnit.Text);
            (bool point, bool comma) = (WithPoint().IsMatch(text), WithComma().IsMatch(text));
            points += point && !comma ? 1 : 0;
            commas += comma && !point ? 1 : 0;
        }

        // Those who write decimal commas do not also separate cells with them.
        _comma =
            options.DecimalMark is string mark ? mark == "comma"
            : points + commas > 0 ? commas > points
            : sheet.Separator == ',' ? false
            : null;
    }

    /// <summary>A number to 15 digits, so that the order of a sum or the factor of a unit does not show in it.</summary>
    public static double To15Digits(double value) =>
        Math.Abs(value) is > 1e-12 and < 1e15 ? (double)(decimal)value : value;

    /// <summary>The number, or else why the cell is none.</summary>
    public (double Value, CellFault? Fault) Read(Cell cell)
    {
        if (cell.IsPercent)
        {
            return (0, new("This is a percentage, where a number is wanted.", "Write the number itself."));
        }

        if (
            cell.IsNumber
            || (cell.Text.Length is > 0 and < 16 && !cell.Text.AsSpan().ContainsAnyExceptInRange('0', '9'))
        )
        {
            return (double.Parse(cell.Text, CultureInfo.InvariantCulture), null);
        }

        string text = Tidy(cell.Text);
        double? point = WithPoint().IsMatch(text) ? Parse(text, ",", ".") : null,
            comma = WithComma().IsMatch(text) ? Parse(text, ".", ",") : null;
        double? value = _comma switch
        {
            true => comma,
            false => point,
            null => point == comma ? point : null,
        };
        if (value is double number && double.IsFinite(number))
        {
            return (number, null);
        }

        if (cell.IsEmpty)
        {
            return (0, new("The cell is empty.", "Write the figure, or 0 if there is none."));
        }

        bool onlyTheMarkIsWrong = value is null && (point ?? comma) is not null;
        return onlyTheMarkIsWrong
            ? (0, FaultOfMark(point, comma))
            : (0, cell.Failure ?? new("This is not a number.", "Write one such as 1250.5, with no unit."));
    }

    private CellFault FaultOfMark(double? withPoint, double? withComma) =>
        _comma is bool isComma
            ? new(
                $"The other figures have a decimal {(isComma ? "comma" : "point")}, and this one does not fit that.",
                "Write them all alike."
            )
            : new(
                FormattableString.Invariant($"This may be {withPoint} or {withComma}, and no other figure settles it."),
                _takesOptions ? "Give --decimal point or --decimal comma." : "Write it as a number, and not as text."
            );

    private static string Tidy(string text) => Names.Plain(text).Replace('\u2212', '-').Replace('\u2019', '\'');

    private static double Parse(string text, string thousands, string mark) =>
        double.Parse(
            text.Replace(thousands, "", StringComparison.Ordinal)
                .Replace(" ", "", StringComparison.Ordinal)
                .Replace("'", "", StringComparison.Ordinal)
                .Replace(mark, ".", StringComparison.Ordinal),
            NumberStyles.Float,
            CultureInfo.InvariantCulture
        );

    // The third choice of digits is the Indian way, 12,34,567.
    [GeneratedRegex(
        @"^[+-]?(?=\.?[0-9])(?:[0-9]*|[1-9][0-9]{0,2}(?:[, '][0-9]{3})+|[1-9][0-9]?(?:,[0-9]{2})+,[0-9]{3})(?:\.[0-9]*)?(?:[eE][+-]?[0-9]+)?\z"
    )]
    private static partial Regex WithPoint();

    [GeneratedRegex(@"^[+-]?(?=,?[0-9])(?:[0-9]*|[1-9][0-9]{0,2}(?:[. '][0-9]{3})+)(?:,[0-9]*)?(?:[eE][+-]?[0-9]+)?\z")]
    private static partial Regex WithComma();
}
