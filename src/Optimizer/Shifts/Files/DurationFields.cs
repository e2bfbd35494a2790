using System.Text.Json;
using Optimizer.Files;

namespace Optimizer.Shifts.Files;

/// <summary>Reads the fields that hold a length of time.</summary>
internal static class DurationFields
{
    /// <summary>Reads whole minutes, or an ISO 8601 duration such as PT9H.</summary>
    public static int? Minutes(this JsonField field, int least)
    {
        if (field.Element.ValueKind != JsonValueKind.String)
        {
            return field.Whole(least, ShiftLimits.LongestDuration);
        }

        double? minutes = PeriodFields.SecondsOf(field.Element.GetString()!.Trim().ToUpperInvariant()) / 60;
        if (minutes >= least && minutes <= ShiftLimits.LongestDuration && double.IsInteger(minutes.Value))
        {
            return (int)minutes;
        }

        field.Fault(
            $"This is not a length of time in whole minutes, from {least} up to ten weeks.",
            "Write 540 without quotes, or PT9H, for nine hours."
        );
        return null;
    }
}
