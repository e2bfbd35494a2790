using System.Globalization;
using System.Text.RegularExpressions;
using NodaTime;

namespace Forecast.Adapter.Tables;

/// <summary>A date as it was written.</summary>
/// <param name="Day">The day, or the first of a longer span.</param>
/// <param name="Clock">The time and offset in ISO 8601, from its T on; empty for a whole day.</param>
/// <param name="Length">How long it lasts, where it names a week, a month or a quarter.</param>
internal sealed record WrittenDate(LocalDate Day, string Clock = "", Period? Length = null)
{
    public string Iso => Day.ToString("uuuu-MM-dd", CultureInfo.InvariantCulture) + Clock;

    public bool HasOffset => Clock.AsSpan().ContainsAny('Z', '+', '-');
}

/// <summary>The ways in which people and spreadsheets write a date.</summary>
internal static partial class DateSpelling
{
    private const int LongestDate = 64;

    // A spreadsheet's numbers for days from 1954 to 2119. No count of weeks or periods comes near them.
    private const int FirstSerial = 20_000;
    private const int LastSerial = 80_000;

    private static readonly LocalDate SerialZero = new(1899, 12, 30);
    private static readonly string[] Months = [.. CultureInfo.InvariantCulture.DateTimeFormat.MonthNames.Take(12)];

    /// <summary>
    /// The date if the day comes before the month, and if it comes after. They are the same where the order is plain.
    /// </summary>
    public static (WrittenDate? DayFirst, WrittenDate? MonthFirst) Parse(string written)
    {
        if (written.Length > LongestDate)
        {
            return default;
        }

        if (WeekByDay().Match(written) is { Success: true } week)
        {
            int back = week.Groups["ending"].Success ? 1 - NodaConstants.DaysPerWeek : 0;
            WrittenDate? Week(WrittenDate? day) =>
                day is { Length: null } ? new(day.Day.PlusDays(back), Length: Period.FromWeeks(1)) : null;
            (WrittenDate? dayFirst, WrittenDate? monthFirst) = Parse(week.Groups["day"].Value);
            return (Week(dayFirst), Week(monthFirst));
        }

        if (Range().Match(written) is { Success: true } range)
        {
            (var first, var last) = (Parse(range.Groups["first"].Value), Parse(range.Groups["last"].Value));
            return (Spanning(first.DayFirst, last.DayFirst), Spanning(first.MonthFirst, last.MonthFirst));
        }

        return OneDate(written);
    }

    /// <summary>A time with no offset is in UTC where its heading says so.</summary>
    public static string UnderHeading(string time, string heading) =>
        (
            heading.Contains("UTC", StringComparison.OrdinalIgnoreCase)
            || heading.Contains("GMT", StringComparison.Ordinal)
        )
        && NamesUtc().IsMatch(heading)
        && EndsInClock().IsMatch(time)
            ? $"{time}Z"
            : time;

    private static WrittenDate? Spanning(WrittenDate? first, WrittenDate? last) =>
        first is { Clock: "", Length: null }
        && last is { Clock: "", Length: null, Day.Year: < 9000 }
        && first.Day <= last.Day
            ? first with
            {
                Length = Period.Between(first.Day, last.Day.PlusDays(1), PeriodUnits.Months | PeriodUnits.Days),
            }
            : null;

    private static (WrittenDate? DayFirst, WrittenDate? MonthFirst) OneDate(string written)
    {
        if (Whole().Match(Names.Plain(written)) is not { Success: true } whole || ClockOf(whole) is not string clock)
        {
            return default;
        }

        string text = whole.Groups["date"].Value;
        if (Numeric().Match(text) is { Success: true } parts)
        {
            (int first, int second, int year) = (Number(parts, "first"), Number(parts, "second"), Year(parts));
            WrittenDate? dayFirst = Of(year, second, first, clock);

            // Nobody who writes dates with points puts the month first.
            return (
                dayFirst,
                parts.Groups["mark"].Value == "." && dayFirst is not null ? dayFirst : Of(year, first, second, clock)
            );
        }

        WrittenDate? plain = Unambiguous().Match(text) is { Success: true } match ? Of(match, clock) : Serial(text);
        return (plain, plain);
    }

    private static WrittenDate? Of(Match match, string clock)
    {
        string name = match.Groups["name"].Value;
        int year = Year(match),
            month = name.Length == 0
                ? Number(match, "month")
                : 1 + Array.FindIndex(Months, full => full.StartsWith(name, StringComparison.OrdinalIgnoreCase));
        if (match.Groups["week"].Success)
        {
            int week = Number(match, "week");
            return year is > 1 and < 9000 && week >= 1 && week <= ISOWeek.GetWeeksInYear(year)
                ? new WrittenDate(
                    LocalDate.FromWeekYearWeekAndDay(year, week, IsoDayOfWeek.Monday),
                    Length: Period.FromWeeks(1)
                )
                : null;
        }

        return match.Groups["day"].Success ? Of(year, month, Number(match, "day"), clock)
            : match.Groups["quarter"].Success
                ? Of(year, (3 * Number(match, "quarter")) - 2, 1, "", Period.FromMonths(3))
            : Of(year, month, 1, "", Period.FromMonths(1));
    }

    private static WrittenDate? Of(int year, int month, int day, string clock, Period? length = null) =>
        year is > 1 and <= 9999 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month)
            ? new WrittenDate(new LocalDate(year, month, day), clock, length)
            : null;

    private static WrittenDate? Serial(string text)
    {
        if (
            !double.TryParse(
                text.Replace(',', '.'),
                NumberStyles.AllowDecimalPoint,
                CultureInfo.InvariantCulture,
                out double serial
            ) || serial is not (>= FirstSerial and <= LastSerial)
        )
        {
            return null;
        }

        LocalDateTime moment = SerialZero
            .AtMidnight()
            .PlusSeconds((long)Math.Round(serial * NodaConstants.SecondsPerDay));
        return new WrittenDate(
            moment.Date,
            moment.TimeOfDay == LocalTime.Midnight
                ? ""
                : moment.TimeOfDay.ToString("'T'HH:mm:ss", CultureInfo.InvariantCulture)
        );
    }

    private static string? ClockOf(Match whole)
    {
        (int hour, int minute, int second) = (Number(whole, "hour"), Number(whole, "minute"), Number(whole, "seconds"));
        string half = whole.Groups["half"].Value.ToUpperInvariant(),
            offset = whole.Groups["offset"].Value.ToUpperInvariant().Replace("UTC", "Z", StringComparison.Ordinal);
        return !whole.Groups["hour"].Success ? ""
            : hour > (half.Length > 0 ? 12 : 23) || minute > 59 || second > 59 ? null
            : FormattableString.Invariant(
                $"T{(half.Length == 0 ? hour : (hour % 12) + (half == "PM" ? 12 : 0)):00}:{minute:00}:{second:00}{offset}"
            );
    }

    private static int Number(Match match, string group) =>
        match.Groups[group].Success ? int.Parse(match.Groups[group].ValueSpan, CultureInfo.InvariantCulture) : 0;

    private static int Year(Match match) =>
        Number(match, "year")
        + (
            match.Groups["year"].Length > 2 ? 0
            : Number(match, "year") < 70 ? 2000
            : 1900
        );

    [GeneratedRegex(
        @"^(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? +)?(?<date>.+?)(?:(?:T|,? +)(?<hour>[0-9]{1,2}):(?<minute>[0-9]{2})(?::(?<seconds>[0-9]{2})(?:\.[0-9]+)?)? *(?<half>[ap]m)? *(?<offset>Z|UTC|[+-][0-9]{2}(?::?[0-9]{2})?)?)?\z",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Whole();

    [GeneratedRegex(
        @"^(?:w/[cb]|week (?:of|commencing|beginning|starting)|(?<ending>w/e|week ending)) +(?<day>.+)\z",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex WeekByDay();

    [GeneratedRegex(@"(?<![a-z])(?:utc|gmt)[)\]]?\z", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex NamesUtc();

    [GeneratedRegex(@"[T ][0-9]{1,2}:[0-9:.]+\z")]
    private static partial Regex EndsInClock();

    // The second form is how pandas writes a week.
    [GeneratedRegex(@"^(?:(?<first>.{6,}) (?:-|–|to) |(?<first>[0-9]{4}-[0-9]{2}-[0-9]{2})/)(?<last>.{6,})\z")]
    private static partial Regex Range();

    [GeneratedRegex(
        @"^(?<first>[0-9]{1,2})(?<mark>[/.-]) ?(?<second>[0-9]{1,2})\k<mark> ?(?<year>[0-9]{4}|[0-9]{2})\z"
    )]
    private static partial Regex Numeric();

    [GeneratedRegex(
        """
            ^(?: (?:week|wk|cw|kw|w) \.? [\ -]? (?<week>[0-9]{1,2}) [\ ,./'’-]{1,3} (?<year>[0-9]{4}|[0-9]{2})
               | (?<year>[0-9]{4}) [\ ./_-]? (?:week|wk|cw|kw|w) \.? [\ -]? (?<week>[0-9]{1,2})
               | (?<year>[0-9]{4}) [/.-] (?<month>[0-9]{1,2}) [/.-] (?<day>[0-9]{1,2})
               | (?<year>[0-9]{4}) (?<month>[0-9]{2}) (?<day>[0-9]{2})
               | (?<year>[0-9]{4}) 年 (?<month>[0-9]{1,2}) 月 (?<day>[0-9]{1,2}) 日
               | (?<day>[0-9]{1,2}) (?:st|nd|rd|th|\.)? [\ /-]? (?<name>[a-z]{3,9}) \.? ,? [\ /-]? (?<year>[0-9]{4}|[0-9]{2})
               | (?<name>[a-z]{3,9}) \.? [\ -] (?<day>[0-9]{1,2}) (?:st|nd|rd|th)? ,? [\ -] (?<year>[0-9]{4})
               | (?<year>[0-9]{4}) (?: [/-] | [\ -]? m ) (?<month>[0-9]{1,2})
               | (?<month>[0-9]{1,2}) / (?<year>[0-9]{4})
               | m (?<month>[0-9]{1,2}) [\ ./-] (?<year>[0-9]{4})
               | (?<name>[a-z]{3,9}) \.? ,? [\ /-]? (?<year>[0-9]{4})
               | (?<year>[0-9]{4}) [\ /-] (?<name>[a-z]{3,9})
               | (?<year>[0-9]{4}) [\ -]? q (?<quarter>[1-4])
               | q (?<quarter>[1-4]) [\ /-] (?<year>[0-9]{4})
            )\z
            """,
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Unambiguous();
}
