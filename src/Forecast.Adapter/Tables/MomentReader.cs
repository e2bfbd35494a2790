using Optimizer.Files;
using Scheduler.Replanning.Calendars;

namespace Forecast.Adapter.Tables;

/// <summary>Reads the times of a table of figures, each distinct one once.</summary>
internal sealed class MomentReader
{
    private readonly Dictionary<string, (Moment? Moment, Trouble? Trouble)> _byText = [];
    private readonly Dictionary<(int, DateTimeOffset), Moment> _distinct = [];

    /// <param name="texts">Every text that should be a time.</param>
    /// <param name="numbered">Whether a whole number is a period.</param>
    /// <param name="request">What the table is read for.</param>
    /// <param name="notes">Told of what was assumed.</param>
    public MomentReader(IEnumerable<string> texts, bool numbered, TableRequest request, ICollection<string> notes)
    {
        string[] distinct = [.. texts.Distinct()];
        var dates = new DateReader(distinct, request.Options, request.Calendar, notes);

        // Where even the smallest could be a spreadsheet's number for a day, and is beyond every period wanted, they
        // are days.
        numbered &= !distinct.All(text => TableLayout.IsDate(text) && !(TableLayout.PeriodIn(text) <= request.Last));
        bool allAtMidnight = distinct.All(text => dates.Read(text).Date?.Clock is null or "" or "T00:00:00");
        foreach (string text in distinct)
        {
            (Moment? moment, Trouble? trouble) =
                numbered && TableLayout.PeriodIn(text) is int period
                    ? Numbered(period)
                    : Dated(dates.Read(text), allAtMidnight, request);
            _byText[text] = (
                moment is null ? null
                : _distinct.TryGetValue((moment.Period, moment.At), out Moment? same) ? same
                : _distinct[(moment.Period, moment.At)] = moment,
                trouble
            );
        }
    }

    public IEnumerable<Moment> Dates => _distinct.Values.Where(moment => moment.Date is not null);

    /// <summary>Two spellings of one time give the same object.</summary>
    public (Moment? Moment, Trouble? Trouble) Read(string text) => _byText[text];

    private static (Moment?, Trouble?) Numbered(int period) =>
        period > 0 ? (new Moment(period), null) : (null, new("There is no period 0.", "Count them from 1."));

    private static (Moment?, Trouble?) Dated(
        (WrittenDate? Date, Trouble? Trouble) read,
        bool allAtMidnight,
        TableRequest request
    )
    {
        if (read.Date is not WrittenDate date || request.Calendar is not PeriodCalendar calendar)
        {
            return (
                null,
                read.Trouble
                    ?? new(
                        "The scenario has no calendar to place a date in.",
                        "Add one, or number the rows in a column called period."
                    )
            );
        }

        // Programs write a plain day with 00:00:00 after it. A closing stock is the next day's opening one.
        date = allAtMidnight ? date with { Clock = "" } : date;
        date =
            request is { IsLevel: true, Options.DatesEnd: true } && date.Clock.Length == 0
                ? date with
                {
                    Day = date.Day + (date.Length ?? NodaTime.Period.FromDays(1)),
                }
                : date;
        return calendar.InstantOf(date.Iso) is DateTimeOffset at
            ? (new Moment(calendar.PeriodAt(at), date, at), null)
            : (null, new("This is not a date.", "Write it as 2026-01-05."));
    }
}
