using System.Globalization;
using System.Text.Json.Nodes;
using Forecast.Adapter.Measures;
using Optimizer.Files;
using Scheduler.Replanning.Inputs;
using static System.FormattableString;

namespace Forecast.Adapter.Tables;

/// <summary>Reads some cells of one sheet as the values of their fields.</summary>
internal sealed class SlotReader
{
    private static readonly string[] Yes = ["true", "yes", "y", "x", "1"];
    private static readonly string[] No = ["false", "no", "n", "0"];

    private readonly Sheet _sheet;
    private readonly CellJson _json;
    private readonly ICollection<string> _notes;
    private readonly NumberReader _numbers;
    private readonly DateReader _dates;
    private readonly Dictionary<(string Unit, int Column, string Wanted), Conversion> _conversions = [];

    public SlotReader(Sheet sheet, List<Slot> slots, CellJson json, TableOptions options, ICollection<string> notes)
    {
        (_sheet, _json, _notes) = (sheet, json, notes);
        if (!json.RefusesDayNumbers && slots.Find(IsDayNumber) is Slot doubtful)
        {
            notes.Add(
                $"{sheet.Place(doubtful.Row, doubtful.Column, doubtful.Header)}: {doubtful.Cell.Shown} and its like were read as {UnitOf(doubtful.Shape)}. If they are dates, format their cells as dates."
            );
        }

        _numbers = new NumberReader(
            sheet,
            slots.Where(slot => slot.Shape.MayBeNumber).Select(slot => slot.Cell),
            options
        );
        _dates = new DateReader(slots.Where(IsDate).Select(slot => slot.DateText), options, calendar: null, notes);
    }

    /// <summary>Neither a value nor a fault for an empty cell.</summary>
    public (JsonNode? Value, CellFault? Fault) Read(Slot slot)
    {
        if (slot.Cell.IsEmpty || slot.Cell.Failure is not null)
        {
            return (null, slot.Cell.Failure);
        }

        if (_json.RefusesDayNumbers && IsDayNumber(slot))
        {
            return (
                null,
                new(
                    $"This may be {UnitOf(slot.Shape)}, or a spreadsheet's number for a day.",
                    "Write it as 2026-01-05 06:00, or format the cell as a date."
                )
            );
        }

        if (IsDate(slot))
        {
            (WrittenDate? date, CellFault? fault) = _dates.Read(slot.DateText);
            return (date?.Iso, fault);
        }

        if (
            slot is { Cell.IsPercent: true, Wanted: FieldUnits.Ratio }
            && _numbers.Read(slot.Cell.WithoutUnit) is (double percent, null)
        )
        {
            return (NumberReader.To15Digits(percent / 100), null);
        }

        return
            slot is { Wanted: string wanted, Cell.IsPercent: false }
            && StatedUnit.OfCell(slot.Row, slot.Column, slot.Stated) is StatedUnit stated
            && _numbers.Read(slot.Cell.WithoutUnit) is (double number, null)
            ? (Converted(number, slot, stated, wanted), null)
            : ValueOf(slot.Cell, slot.Shape);
    }

    private static bool MayBeDate(Slot slot) =>
        slot.Shape.Type is FieldType.Time or FieldType.Minute or FieldType.Period or FieldType.Date
        && TimeText.IsDate(slot.Cell.Text);

    private static bool IsDate(Slot slot) =>
        MayBeDate(slot)
        && (slot.Shape.Type == FieldType.Date || !double.TryParse(slot.Cell.Text, CultureInfo.InvariantCulture, out _));

    private static bool IsDayNumber(Slot slot) => MayBeDate(slot) && !IsDate(slot);

    private static string UnitOf(Shape time) =>
        time.Type switch
        {
            FieldType.Time => "hours",
            FieldType.Minute => "minutes",
            _ => "periods",
        };

    private JsonNode Converted(double number, Slot slot, StatedUnit stated, string wanted)
    {
        // The scenario's reader rounds a duration up to whole periods.
        if (
            slot.Shape.Type == FieldType.Period
            && stated.Unit is { Amount: { Dimension: Dimension.Time } time, Per: [] }
        )
        {
            double days = number * time.Size;
            return double.IsInteger(days) ? Invariant($"P{days}D") : Invariant($"PT{Math.Round(days * 1440)}M");
        }

        if (!_conversions.TryGetValue((stated.Unit.Text, stated.Column, wanted), out Conversion? conversion))
        {
            conversion = _conversions[(stated.Unit.Text, stated.Column, wanted)] = _json.Units.Convert(
                stated.Unit,
                wanted
            );
            _sheet.Fault(_json.Faults, stated.Row, stated.Column, slot.Header, conversion.Fault);
            if (conversion.Fault is null && conversion.Note(stated.Unit) is string note)
            {
                _notes.Add($"{_sheet.Place(stated.Row, stated.Column)}: {note}");
            }
        }

        return conversion.Apply(number);
    }

    private (JsonNode?, CellFault?) ValueOf(Cell cell, Shape shape)
    {
        if (shape.Type == FieldType.List)
        {
            (JsonNode? Value, CellFault? Fault)[] items =
            [
                .. cell
                    .Text.Split(
                        shape.Item!.Type is FieldType.Number or FieldType.Period ? [';', ',', ' '] : [';'],
                        StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries
                    )
                    .Select(item => ValueOf(new Cell(item), shape.Item)),
            ];
            return (
                new JsonArray([.. items.Select(item => item.Value)]),
                items.Select(item => item.Fault).FirstOrDefault(fault => fault is not null)
            );
        }

        return shape.Type switch
        {
            FieldType.Text or FieldType.Date => (shape.Words?.Find(cell.Text) ?? cell.Text, null),

            // The scenario's reader judges a duration or a date. Digits with an unclear mark, as in 1,380, are neither.
            FieldType.Period
                when _numbers.Read(cell) is (_, not null)
                    && cell.Text.Any(mark => !char.IsDigit(mark) && mark is not ('.' or ',')) => (cell.Text, null),
            FieldType.Flag when Yes.Contains(Names.Key(cell.Text)) || No.Contains(Names.Key(cell.Text)) => (
                Yes.Contains(Names.Key(cell.Text)),
                null
            ),
            FieldType.Flag => (null, new("This must be yes or no.", "Write one of those words.")),
            _ => _numbers.Read(cell) switch
            {
                (_, not null) when shape.Type is FieldType.Time or FieldType.Minute => (
                    null,
                    new($"This is neither a number of {UnitOf(shape)} nor a date.", "Write it as 2026-01-05 06:00.")
                ),
                (double number, var fault) => (number, fault),
            },
        };
    }
}
