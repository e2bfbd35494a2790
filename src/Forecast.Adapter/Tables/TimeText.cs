using System.Globalization;
using System.Text.RegularExpressions;

namespace Forecast.Adapter.Tables;

/// <summary>Whether a cell's text could name a time, whatever the rest of its table holds.</summary>
internal static partial class TimeText
{
    /// <summary>The period that a text such as 3, 3.0 or P3 names.</summary>
    public static int? PeriodIn(string text) =>
        PeriodNumber().Match(Names.Plain(text)) is { Success: true } match
            ? int.Parse(match.Groups[1].ValueSpan, CultureInfo.InvariantCulture)
            : null;

    public static bool IsDate(string text) => DateSpelling.Parse(text) is not (null, null);

    public static bool IsDateOrLabel(string text) => IsDate(text) || TimeLabels.IsOne(text);

    public static bool IsTime(string text) => PeriodIn(text) is not null || IsDateOrLabel(text);

    [GeneratedRegex(
        @"^(?:(?:p|t|period) ?)?([0-9]{1,7})(?:[.,]0+)?\z",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex PeriodNumber();
}
