using NodaTime;

namespace Forecast.Adapter.Tables;

/// <summary>Finds the labels of a table that cover more time than its others, such as a quarter among months.</summary>
internal static class MixedLengths
{
    // A month and its mean differ by less.
    private const double Shorter = 0.85;

    /// <summary>Each such label: with no fault if it totals others, and is to be passed over.</summary>
    public static List<(string Text, CellFault? Fault)> Find(
        Dictionary<string, WrittenDate> dates,
        ICollection<string> notes
    )
    {
        KeyValuePair<string, WrittenDate>[] spans = [.. dates.Where(date => date.Value.Length is not null)];
        if (spans.Length == 0)
        {
            return [];
        }

        LocalDate[] days =
        [
            .. dates.Values.Where(date => date.Length is null).Select(date => date.Day).Distinct().Order(),
        ];
        double finest = days.Zip(days.Skip(1), (one, next) => (double)Period.DaysBetween(one, next))
            .Concat(spans.Select(span => RowLength.DaysOf(span.Value.Length!)))
            .Min();
        bool IsLonger(WrittenDate date) => date.Length is not null && Shorter * RowLength.DaysOf(date.Length) > finest;
        SortedSet<LocalDate> parts = [.. dates.Values.Where(date => !IsLonger(date)).Select(date => date.Day)];
        bool HasParts(WrittenDate date) =>
            parts.GetViewBetween(date.Day, (date.Day + date.Length!).PlusDays(-1)).Count > 0;

        var mixed = new CellFault(
            "This covers a longer time than the table's other dates do.",
            "Give all rows one length, or send those of each length as a table of their own."
        );
        List<(string Text, CellFault? Fault)> longer =
        [
            .. spans
                .Where(span => IsLonger(span.Value))
                .Select(span => (span.Key, HasParts(span.Value) ? null : mixed)),
        ];
        if (longer.Where(label => label.Fault is null).Select(label => label.Text).ToArray() is [_, ..] totals)
        {
            notes.Add($"The figures for {Listing.FirstFew(totals)} were passed over, as totals of shorter times.");
        }

        return longer;
    }
}
