using System.Globalization;
using System.Text.RegularExpressions;

namespace Optimizer.Shifts.Files;

/// <summary>Opening hours or a roster as people write them: "Mon-Fri 06:00-12:00, 13:00-18:00; Sat 8-12".</summary>
/// <param name="Windows">In minutes since Monday's midnight, each within the week.</param>
/// <param name="Problem">Why the text cannot be read; null if it can.</param>
internal sealed partial record WeeklyHours(IReadOnlyList<TimeWindow> Windows, string? Problem)
{
    public const string Example = "Mon-Fri 06:00-18:00; Sat 08:00-12:00";

    private const int Day = ShiftClock.MinutesPerDay;
    private const int Week = ShiftClock.MinutesPerWeek;
    private const int LongestText = 1_000;

    private static readonly int[] EveryDay = [0, 1, 2, 3, 4, 5, 6];
    private static readonly string[] DayNames =
    [
        "monday",
        "tuesday",
        "wednesday",
        "thursday",
        "friday",
        "saturday",
        "sunday",
    ];

    /// <summary>
    /// Times hold for the days before them, or for every day. Days with no times are open throughout.
    /// </summary>
    public static WeeklyHours Parse(string text)
    {
        try
        {
            return text.Length > LongestText
                ? new([], $"It is longer than {LongestText} characters.")
                : new([.. Read(text.ToLowerInvariant()).SelectMany(WithinTheWeek)], null);
        }
        catch (FormatException fault)
        {
            return new([], fault.Message);
        }
    }

    private static List<TimeWindow> Read(string text)
    {
        List<TimeWindow> windows = [];
        HashSet<int> closed = [];
        MatchCollection rules = Rule().Matches(text);
        string unread = text[rules.Sum(rule => rule.Length)..].Trim();
        if (unread.Length > 0 || rules.Count == 0)
        {
            throw new FormatException($"\"{unread}\" is neither days nor a span of time.");
        }

        foreach (Match rule in rules)
        {
            int[] named = [.. rule.Groups["days"].Captures.SelectMany(days => DaysOf(days.Value))];
            int[] days = named.Length > 0 ? named : EveryDay;
            if (rule.Groups["closed"].Success)
            {
                closed.UnionWith(days);
                continue;
            }

            if (named.Length == 0 && windows.Count > 0)
            {
                throw new FormatException(
                    $"\"{rule.Value.Trim(' ', ';', ',')}\" does not say for which days it holds."
                );
            }

            TimeWindow[] spans = [.. rule.Groups["span"].Captures.Select(span => SpanOf(span.Value))];
            windows.AddRange(
                from day in days
                from span in spans.DefaultIfEmpty(new TimeWindow(0, Day))
                select new TimeWindow((day * Day) + span.From, (day * Day) + span.To)
            );
        }

        windows.RemoveAll(window => closed.Contains(window.From / Day));
        return windows;
    }

    private static IEnumerable<int> DaysOf(string text)
    {
        int[] ends = text switch
        {
            "daily" => [0, 6],
            "weekdays" => [0, 4],
            "weekends" => [5, 6],
            _ => Array.ConvertAll(Dash().Split(text), DayOf),
        };
        return Enumerable.Range(ends[0], ((ends[^1] - ends[0] + 7) % 7) + 1).Select(day => day % 7);
    }

    private static int DayOf(string name) =>
        Array.FindIndex(DayNames, day => day.StartsWith(name.TrimEnd('.'), StringComparison.Ordinal))
            is >= 0
                and int found
            ? found
            : throw new FormatException($"\"{name}\" is not a day of the week.");

    // A span that ends no later than it begins runs into the next day.
    private static TimeWindow SpanOf(string text)
    {
        if (text is "24/7" or "24h")
        {
            return new TimeWindow(0, Day);
        }

        string[] ends = Dash().Split(text);
        (int from, int to) = (MinuteOf(ends[0]), MinuteOf(ends[1]));

        // "8am-5" is doubtful, and so is "8-5". A night shift is plain from "22-6" or "08:00-05:00".
        bool hasAmOrPm = ends[0].EndsWith('m') || ends[1].EndsWith('m');
        bool doubtful = hasAmOrPm
            ? !(ends[0].EndsWith('m') && ends[1].EndsWith('m'))
            : to < from && from <= Day / 2 && to > 0 && !ends[1].StartsWith('0');
        return doubtful
            ? throw new FormatException($"\"{text}\" may mean either half of the day.")
            : new TimeWindow(from, to > from ? to : to + Day);
    }

    private static int MinuteOf(string text)
    {
        GroupCollection parts = Time().Match(text).Groups;
        int hour = int.Parse(parts["hour"].Value, CultureInfo.InvariantCulture),
            minute = parts["minute"].Success ? int.Parse(parts["minute"].Value, CultureInfo.InvariantCulture) : 0;
        bool half = parts["half"].Success;
        int minutes = (60 * (half ? (hour % 12) + (parts["half"].Value == "pm" ? 12 : 0) : hour)) + minute;
        return minute > 59 || minutes > Day || (half && hour > 12)
            ? throw new FormatException($"\"{text}\" is not a time of day.")
            : minutes;
    }

    private static IEnumerable<TimeWindow> WithinTheWeek(TimeWindow window) =>
        window.To <= Week ? [window] : [window with { To = Week }, new TimeWindow(0, window.To - Week)];

    private const string DashPattern = @"\s*[-\u2010-\u2015\u2212]\s*|\s+to\s+";
    private const string TimePattern = @"(?<hour>[0-9]{1,2})(?:[:.]?(?<minute>[0-9]{2}))?(?:\s*(?<half>[ap]m)\b)?";
    private const string NamePattern = @"(?!closed\b|off\b|and\b)[a-z]{2,}\b\.?";
    private const string SeparatorPattern = @"(?:[^\S\n]|[,:&/]|\band\b)*";

    [GeneratedRegex(DashPattern)]
    private static partial Regex Dash();

    [GeneratedRegex($"^{TimePattern}$")]
    private static partial Regex Time();

    // One rule: any days, and then "closed" or any spans of time. \G makes each begin where the last one ended.
    [GeneratedRegex(
        $@"\G\s*(?=\w)(?>(?<days>{NamePattern}(?:(?:{DashPattern}){NamePattern})?){SeparatorPattern})*"
            + $@"(?:(?<closed>closed|off)\b|(?>(?<span>24/7|24h|{TimePattern}(?:{DashPattern}){TimePattern}){SeparatorPattern})*)"
            + @"(?<=\w\W*)(?<!\G\s*)[\s;,]*"
    )]
    private static partial Regex Rule();
}
