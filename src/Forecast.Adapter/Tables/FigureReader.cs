using Forecast.Adapter.Measures;
using Optimizer.Files;

namespace Forecast.Adapter.Tables;

/// <summary>Reads the figures of a <see cref="SiteTable"/> in the scenario's units.</summary>
internal sealed class FigureReader
{
    // A rate whose time is this close to a row's is that row's amount. It allows for the lengths of months.
    private const double SameTime = 0.1;

    private static readonly WrittenUnit Percent = UnitSpelling.Parse("%");

    private readonly Sheet _sheet;
    private readonly TableLayout _layout;
    private readonly TableRequest _request;
    private readonly NumberReader _numbers;
    private readonly StatedUnits _stated;
    private readonly StatedUnit? _ofWholeTable;
    private readonly FaultList _faults;
    private readonly ICollection<string> _notes;
    private readonly double? _rowDays;
    private readonly Dictionary<(string? Unit, int Column, string Wanted), Conversion> _conversions = [];
    private readonly HashSet<string> _said = [];

    public FigureReader(
        Sheet sheet,
        TableLayout layout,
        List<Row> body,
        TableRequest request,
        RowLength? rowLength,
        FaultList faults,
        ICollection<string> notes
    )
    {
        (_sheet, _layout, _request, _faults, _notes) = (sheet, layout, request, faults, notes);
        int[] columns = [.. layout.Figures];
        _numbers = new NumberReader(sheet, body.SelectMany(row => columns.Select(at => row[at])), request.Options);
        _stated = new StatedUnits(sheet, layout.Index, body, (_, heading) => IsTimeOrSite(heading));
        _ofWholeTable = InTitle();
        _rowDays = rowLength?.DaysCovered;
        AreDailyRates =
            request.Options.PerDay || (body.Count > 0 && IsRate(StatedFor(body[0], layout.Values[0].Column)?.Unit));
    }

    /// <summary>Whether the figures that it gives are for a day, and not for a row.</summary>
    public bool AreDailyRates { get; }

    public int? UnitColumn => _stated.Column;

    public double Figure(Row row, int column, string site)
    {
        StatedUnit? stated = StatedFor(row, column);
        double value = Number(row, column);
        if (IsPercent(row[column], stated) && _request.Capacities is { } capacities)
        {
            if (!capacities.TryGetValue(site, out double capacity))
            {
                Fault(
                    row,
                    column,
                    new($"This is a percentage, and {site} has no one maxStock.", "Write the stock itself.")
                );
            }

            Say("Percentages were read as shares of each tank's maxStock.");
            return InRange(NumberReader.To15Digits(value / 100 * capacity), row, column);
        }

        string? wanted = _request.UnitOf(site);
        if (row[column].IsPercent && _request.Sites is not null)
        {
            Conversion share = _request.Units.Convert(Percent, wanted ?? FieldUnits.Quantity);
            Fault(row, column, share.Fault);
            return InRange(share.Apply(value), row, column);
        }

        // A column of prices may hold freight indices too, for which its unit is not meant.
        bool isIndex = wanted == FieldUnits.Ratio && stated?.Unit.Amount?.Dimension == Dimension.Money;
        return InRange(isIndex ? value : ConversionOf(stated, wanted, row, column).Apply(value), row, column);
    }

    /// <summary>A standard deviation, which is in its figure's unit unless it states one, or a percentage of it.</summary>
    public double StdDev(Row row, int column, double figure, string site)
    {
        StatedUnit? own = StatedUnit.OfCell(row, column, _stated.Of(null, column));
        double value = Number(row, column);
        if (IsPercent(row[column], own))
        {
            Say("A percentage under stdDev was read as a share of the quantity beside it.");
            return InRange(value / 100 * figure, row, column);
        }

        StatedUnit? stated = own is { Unit.IsRemark: false } ? own : StatedFor(row, _layout.Values[0].Column);
        return InRange(ConversionOf(stated, _request.UnitOf(site), row, column).Apply(value), row, column);
    }

    private static bool IsPercent(Cell cell, StatedUnit? stated) =>
        cell.IsPercent || stated?.Unit.Amount?.Dimension == Dimension.Share;

    private bool IsTimeOrSite(string heading) =>
        _layout.Time is null || (_layout.Site is null && _request.Sites?.Find(heading) is not null);

    private StatedUnit? StatedFor(Row row, int column)
    {
        StatedUnit? stated = _stated.Of(row, column);
        return StatedUnit.OfCell(
            row,
            column,
            stated is { Unit: { IsRemark: true, Per: [] } } ? _ofWholeTable ?? stated : stated ?? _ofWholeTable
        );
    }

    /// <summary>A unit of goods or a rate in a title, or in the corner of a table whose columns are times.</summary>
    private StatedUnit? InTitle()
    {
        // "Updated daily" states no rate.
        static bool IsOfFigures(WrittenUnit unit) =>
            unit.Amount is Measure amount
                ? unit
                    .Mentioned.Append(amount)
                    .Any(measure => measure.IsOfGoods || measure.Dimension == Dimension.Multiple)
                : unit.Text.StartsWith("per ", StringComparison.OrdinalIgnoreCase);

        IEnumerable<StatedUnit> stated =
            from row in _sheet.Rows.Take(_layout.Index + 1)
            from column in row.Filled
            where row != _layout.Header || (_layout.Time is null && column == _layout.Site)
            let unit = UnitSpelling.InHeading(row[column].Text)
            where unit is not null && IsOfFigures(unit)
            select new StatedUnit(unit, row, column);
        return _request.IsPrice ? null : stated.LastOrDefault();
    }

    private bool IsRate(WrittenUnit? unit) =>
        _request.IsFlow
        && unit?.RateTime is Measure time
        && !_request.Units.IsOwn(unit)
        && (_request.Options.PerDay || !IsTimeOfRow(time));

    private bool IsTimeOfRow(Measure measure) =>
        measure.Dimension == Dimension.Time && Math.Abs((_rowDays ?? 0) / measure.Size - 1) < SameTime;

    private Conversion ConversionOf(StatedUnit? stated, string? wanted, Row row, int column)
    {
        if (wanted is null)
        {
            return Conversion.None;
        }

        (string?, int, string) key = (stated?.Unit.Text, stated?.Column ?? -1, wanted);
        if (!_conversions.TryGetValue(key, out Conversion? conversion))
        {
            conversion = _conversions[key] = Convert(stated?.Unit, wanted);
            Fault(stated?.Row ?? row, stated?.Column ?? column, conversion.Fault);
        }

        return conversion;
    }

    private Conversion Convert(WrittenUnit? unit, string wanted)
    {
        bool isRate = IsRate(unit);
        if (isRate && _request.Calendar is null)
        {
            return Conversion.Refused(
                "This is a rate, and the scenario has no calendar to say how long a period is.",
                "Add one."
            );
        }

        if (isRate != AreDailyRates && !_request.Options.PerDay)
        {
            return Conversion.Refused(
                "Some figures are rates, and some are amounts.",
                "State the same unit for all, or give --per-day if all are daily rates."
            );
        }

        if (unit is null || _request.Units.IsOwn(unit))
        {
            return Conversion.None;
        }

        // The time of a flow is allowed for as rows are gathered into periods.
        Measure? time = _request.IsFlow ? unit.RateTime : null;
        Conversion conversion = _request.Units.Convert(
            unit with
            {
                Per = [.. unit.Per.Where(per => per != time)],
                Mentioned = [.. unit.Mentioned.Where(measure => !NeedsNoScaling(measure))],
            },
            _request.IsFlow ? FieldUnits.Quantity : wanted
        );
        Say(conversion.Fault is null ? conversion.Note(unit) : null);
        if (isRate && !_request.Options.PerDay)
        {
            Say(
                $"The figures are rates ({unit.Text}), and were scaled to the length of each period, as --per-day does."
            );
        }

        return isRate ? conversion.Over(new Conversion(time!.Size)) : conversion;
    }

    private bool NeedsNoScaling(Measure mentioned) =>
        AreDailyRates ? mentioned is { Dimension: Dimension.Time, Size: 1 } : IsTimeOfRow(mentioned);

    private double Number(Row row, int column)
    {
        (double value, CellFault? fault) = _numbers.Read(row[column].WithoutUnit);
        Fault(row, column, fault);
        return value;
    }

    private double InRange(double value, Row row, int column)
    {
        NumberRange range = _request.Range;
        if (value < range.Least || value > range.Most)
        {
            string problem = value < 0 && range.Least >= 0 ? "This cannot be negative." : "This is past the limit.";
            Fault(row, column, new(problem, range.Fix(value)));
        }

        return value;
    }

    private void Say(string? note)
    {
        if (note is not null && _said.Add(note))
        {
            _notes.Add(note);
        }
    }

    private void Fault(Row row, int column, CellFault? fault) =>
        _sheet.Fault(_faults, row, column, _layout.Header, fault);
}
