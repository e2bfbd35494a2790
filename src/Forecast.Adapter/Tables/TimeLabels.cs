using System.Globalization;
using System.Text.RegularExpressions;
using static System.FormattableString;

namespace Forecast.Adapter.Tables;

/// <summary>What the labels of a table's times count.</summary>
internal enum LabelUnit
{
    Weeks,
    Months,
}

/// <summary>
/// Settles the labels that only their table can explain: whether 01/2027 is a week or a month, and whether Jan-27 ends
/// in a year.
/// </summary>
internal sealed partial class TimeLabels
{
    private const int MonthsPerYear = 12;

    private readonly LabelUnit? _unit;
    private readonly bool _endInYears;

    /// <param name="texts">Every distinct text that should be a time.</param>
    /// <param name="said">What a heading or an option says they count.</param>
    public TimeLabels(IReadOnlyCollection<string> texts, LabelUnit? said)
    {
        bool passDecember = texts.Any(text =>
            NumberAndYear().Match(text) is { Success: true } label && NumberOf(label) > MonthsPerYear
        );
        _unit = said ?? (passDecember ? LabelUnit.Weeks : null);

        // Months change faster than years do, and days faster than months.
        Match[] named = [.. texts.Select(text => MonthAndTwoDigits().Match(text)).Where(label => label.Success)];
        int Distinct(string group) => named.DistinctBy(label => label.Groups[group].Value.ToUpperInvariant()).Count();
        _endInYears = Distinct("year") <= Distinct("name");
    }

    public static bool IsOne(string text) => NumberAndYear().IsMatch(text) || MonthAndTwoDigits().IsMatch(text);

    /// <summary>What a heading such as "Calendar week" says that its column counts.</summary>
    public static LabelUnit? UnitUnder(string heading) =>
        WeekWord().IsMatch(heading) ? LabelUnit.Weeks
        : heading.Contains("month", StringComparison.OrdinalIgnoreCase) ? LabelUnit.Months
        : null;

    /// <summary>A week's or a month's number or name, joined to the year in a column of its own.</summary>
    public static string Joined(string label, string year) =>
        label.Length == 0 || TimeText.IsDate(label) || NumberAndYear().IsMatch(label) ? label
        : char.IsAsciiDigit(label[0]) ? $"{label}/{year}"
        : $"{label} {year}";

    /// <summary>The label in a form that <see cref="DateSpelling"/> reads, or else why it is unclear.</summary>
    public (string Text, CellFault? Fault) Spell(string text)
    {
        if (MonthAndTwoDigits().Match(text) is { Success: true } named)
        {
            return _endInYears
                ? ($"{named.Groups["name"].Value} 20{named.Groups["year"].Value}", null)
                : (text, new("This date has no year.", "Write it as 2026-01-05."));
        }

        if (NumberAndYear().Match(text) is not { Success: true } label)
        {
            return (text, null);
        }

        (string year, int number) = (label.Groups["year"].Value, NumberOf(label));
        (string week, string month) = (Invariant($"{year}-W{number:00}"), Invariant($"{year}-{number:00}"));

        // With a hyphen or a stroke it is the usual way to write a month. With a point or nothing, ERP systems use it for both.
        return (_unit ?? (text.AsSpan().ContainsAny('-', '/') ? LabelUnit.Months : null)) switch
        {
            LabelUnit.Weeks => (week, null),
            LabelUnit.Months => (month, null),
            _ => (
                text,
                new(
                    "This may be a week or a month, and nothing in the table settles it.",
                    $"Write {week} or {month}, or give --row-length P1W or --row-length P1M."
                )
            ),
        };
    }

    private static int NumberOf(Match label) =>
        int.Parse(label.Groups["number"].ValueSpan, CultureInfo.InvariantCulture);

    [GeneratedRegex(
        """
            ^(?: (?<number>0?[1-9]|[1-4][0-9]|5[0-3]) [./-] (?<year>(?:19|20|21)[0-9]{2})
               | (?<year>(?:19|20|21)[0-9]{2}) (?: [./-]? (?<number>0[1-9]|[1-4][0-9]|5[0-3]) | [/-] (?<number>[1-9]) )
            )\z
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex NumberAndYear();

    [GeneratedRegex(
        @"^(?<name>jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}\.?[ /'’-]{1,2}(?<year>[0-9]{2})\z",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex MonthAndTwoDigits();

    [GeneratedRegex(@"week|\b(?:wk|cw|kw)\b", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex WeekWord();
}
