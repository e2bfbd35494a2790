using System.Text.Json;
using Optimizer.Files;

namespace Optimizer.Shifts.Files;

/// <summary>The decisions of a plan of shifts in JSON. Ids, signs and ranges are left to the checker.</summary>
internal static class ShiftPlanFormat
{
    public static ShiftPlan Read(JsonFields plan)
    {
        // A fault in the calendar is for the reader of every plan to report.
        JsonField calendar = plan.Peek("calendar") with { Faults = new FaultList("") };
        var minutes = new MinuteReader(
            calendar.Object(CalendarReader.Read) is { } read && calendar.Faults.Faults.Count == 0 ? read : null
        );
        return new()
        {
            CostPerUnit = plan.Optional("costPerUnit").Number(NumberRange.Any),
            CostPerUnitBound = plan.Optional("costPerUnitBound").Number(NumberRange.Any),
            Shifts = plan.Optional("shifts")
                .Objects(int.MaxValue, shift => ReadShift(shift, minutes), allowExtras: true),
        };
    }

    public static void Write(Utf8JsonWriter writer, ShiftPlan plan)
    {
        writer.WriteNumberOrNull("costPerUnit", plan.CostPerUnit);
        writer.WriteNumberOrNull("costPerUnitBound", plan.CostPerUnitBound);
        writer.WriteObjects("shifts", plan.Shifts, shift =>
        {
            writer.WriteIfSet("period", shift.Period);
            writer.WriteString("driver", shift.Driver);
            writer.WriteString("trailer", shift.Trailer);
            writer.WriteNumber("start", shift.Start);
            writer.WriteIfSet("end", shift.End);
            writer.WriteObjects("stops", shift.Stops, stop =>
            {
                writer.WriteIfSet("period", stop.Period);
                writer.WriteString("site", stop.Site);
                writer.WriteNumber("arrival", stop.Arrival);
                writer.WriteNumber("quantity", stop.Quantity);
                writer.WriteIfSet("order", stop.Order);
            });
        });
    }

    private static Shift ReadShift(JsonFields shift, MinuteReader minutes) =>
        new(
            shift.Required("driver").Text() ?? "",
            shift.Required("trailer").Text() ?? "",
            minutes.Start(shift.Required("start")) ?? 0,
            shift.Required("stops").Objects(int.MaxValue, stop => ReadStop(stop, minutes), allowExtras: true)
        )
        {
            Period = shift.Optional("period").Whole(int.MinValue, int.MaxValue),
            End = minutes.Start(shift.Optional("end")),
        };

    private static ShiftStop ReadStop(JsonFields stop, MinuteReader minutes) =>
        new(
            stop.Required("site").Text() ?? "",
            minutes.Start(stop.Required("arrival")) ?? 0,
            stop.Required("quantity").Number(NumberRange.Any) ?? 0
        )
        {
            Order = stop.Optional("order").Text(),
            Period = stop.Optional("period").Whole(int.MinValue, int.MaxValue),
        };
}
