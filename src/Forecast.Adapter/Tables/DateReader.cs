using Optimizer.Files;
using Scheduler.Replanning.Calendars;
using Scheduler.Replanning.Inputs;

namespace Forecast.Adapter.Tables;

/// <summary>Reads the dates of one sheet. All of them together show whether the day or the month comes first.</summary>
internal sealed class DateReader
{
    private readonly Dictionary<string, (WrittenDate? DayFirst, WrittenDate? MonthFirst)> _readings = [];
    private readonly bool? _dayFirst;
    private readonly bool _takesOptions;

    /// <param name="texts">Every text that should be a date.</param>
    /// <param name="options">They may name the order.</param>
    /// <param name="calendar">
    /// Where no day is above 12, an order that alone puts every date on the first day of a period is taken.
    /// </param>
    /// <param name="notes">Told if it is.</param>
    public DateReader(
        IEnumerable<string> texts,
        TableOptions options,
        PeriodCalendar? calendar,
        ICollection<string> notes
    )
    {
        _takesOptions = !options.AreFixed;
        foreach (string text in texts.Where(text => !_readings.ContainsKey(text)))
        {
            _readings[text] = DateSpelling.Parse(text);
        }

        int dayFirst = _readings.Values.Count(both => both is (not null, null)),
            monthFirst = _readings.Values.Count(both => both is (null, not null));
        _dayFirst =
            options.DateOrder is string order ? order == "dmy"
            : dayFirst > 0 == monthFirst > 0 ? null
            : dayFirst > 0;
        (WrittenDate? DayFirst, WrittenDate? MonthFirst)[] open =
        [
            .. _readings.Values.Where(both => both.DayFirst != both.MonthFirst),
        ];
        if (_dayFirst is null && dayFirst == 0 && open.Length > 1 && calendar is not null)
        {
            bool Opens(WrittenDate? date) =>
                calendar.InstantOf(date!.Iso) is DateTimeOffset moment
                && calendar.PeriodAt(moment) is > 0 and int period
                && calendar.StartOf(period) == moment;
            (bool one, bool other) = (open.All(both => Opens(both.DayFirst)), open.All(both => Opens(both.MonthFirst)));
            _dayFirst = one == other ? null : one;
            if (_dayFirst is not null)
            {
                notes.Add(
                    $"Dates were read with the {(one ? "day" : "month")} first, because only then does each begin a period."
                );
            }
        }
    }

    public (WrittenDate? Date, CellFault? Fault) Read(string text)
    {
        (WrittenDate? dayFirst, WrittenDate? monthFirst) = _readings[text];
        WrittenDate? date = _dayFirst switch
        {
            true => dayFirst,
            false => monthFirst,
            null => dayFirst == monthFirst ? dayFirst : null,
        };
        return (date, date is null ? new Cell(text).Failure ?? WhyUnread(text) : null);
    }

    private CellFault WhyUnread(string text) =>
        _readings[text] switch
        {
            _ when text.Length == 0 => new("The date is empty.", "Write it in every row."),
            (null, null) => new(
                "This is not a date.",
                "Write it as 2026-01-05, a week as 2026-W02 or a month as 2026-01. Numbers of periods need the heading \"period\"."
            ),
            (WrittenDate dayFirst, WrittenDate monthFirst) => new(
                $"This may be {dayFirst.Iso} or {monthFirst.Iso}, and no other date settles it.",
                _takesOptions
                    ? "Give --dates dmy or --dates mdy, or write it as 2026-01-05."
                    : "Write it as 2026-01-05."
            ),
            _ => new("Some dates have the day first, and some the month.", "Write them all as 2026-01-05."),
        };
}
