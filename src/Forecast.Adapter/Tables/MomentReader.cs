using NodaTime;
using NodaTime.TimeZones;
using Optimizer.Files;

namespace Forecast.Adapter.Tables;

/// <summary>Reads the times of a table of figures, each distinct one once.</summary>
internal sealed class MomentReader
{
    private const string Midnight = "T00:00:00";

    // No zone is further from UTC.
    private static readonly TimeSpan FurthestOffset = TimeSpan.FromHours(14);

    private readonly TableRequest _request;
    private readonly Dictionary<string, (Moment? Moment, CellFault? Fault)> _byText = [];
    private readonly Dictionary<(int, DateTimeOffset, bool), Moment> _distinct = [];

    /// <param name="texts">Every text that should be a time.</param>
    /// <param name="numbered">Whether a whole number is a period.</param>
    /// <param name="labelUnit">What the heading says that the times count, if it does.</param>
    /// <param name="request">What the table is read for.</param>
    /// <param name="notes">Told of what was assumed.</param>
    public MomentReader(
        IEnumerable<string> texts,
        bool numbered,
        LabelUnit? labelUnit,
        TableRequest request,
        ICollection<string> notes
    )
    {
        _request = request;
        string[] distinct = [.. texts.Distinct()];

        // Where even the smallest could be a spreadsheet's number for a day, and is beyond every period wanted, they
        // are days.
        numbered &= !distinct.All(text => TimeText.IsDateOrLabel(text) && !(TimeText.PeriodIn(text) <= request.Last));
        Dictionary<string, WrittenDate> dates = DatesOf(
            [.. distinct.Where(text => !(numbered && TimeText.PeriodIn(text) is not null))],
            RowLength.LabelUnitOf(request.Options.RowLength) ?? labelUnit,
            notes
        );
        foreach ((string text, CellFault? fault) in MixedLengths.Find(dates, notes))
        {
            _byText[text] = (null, Dated(dates[text]).Moment?.Period > request.Last ? null : fault);
        }

        bool areDays = AreDays(dates.Values, notes);
        foreach (string text in distinct.Where(text => !_byText.ContainsKey(text)))
        {
            (Moment? moment, CellFault? fault) = dates.TryGetValue(text, out WrittenDate? date)
                ? Dated(areDays ? date with { Clock = "" } : date)
                : Numbered(TimeText.PeriodIn(text)!.Value);
            _byText[text] = (moment is null ? null : Shared(moment), fault);
        }

        NoteLateStamps(notes);
    }

    public IEnumerable<Moment> Dates => _distinct.Values.Where(moment => moment.Date is not null);

    /// <summary>Whether each row is a day or more, so that its time of day is only a way of writing its date.</summary>
    private bool CountsDays =>
        _request is { Figure: not TableRequest.Stock, Calendar.MeanSeconds: >= NodaConstants.SecondsPerDay };

    /// <summary>Two spellings of one time give the same object. A subtotal's label gives neither a time nor a fault.</summary>
    public (Moment? Moment, CellFault? Fault) Read(string text) => _byText[text];

    private static (Moment?, CellFault?) Numbered(int period) =>
        period > 0 ? (new Moment(period), null) : (null, new("There is no period 0.", "Count them from 1."));

    private Moment Shared(Moment moment)
    {
        (int, DateTimeOffset, bool) key = (moment.Period, moment.At, moment.IsSkipped);
        return _distinct.TryAdd(key, moment) ? moment : _distinct[key];
    }

    /// <summary>The date of each text that is one. The others are entered as faults.</summary>
    private Dictionary<string, WrittenDate> DatesOf(string[] texts, LabelUnit? labelUnit, ICollection<string> notes)
    {
        var labels = new TimeLabels(texts, labelUnit);
        (string Text, CellFault? Fault)[] spelt = Array.ConvertAll(texts, labels.Spell);
        var reader = new DateReader(spelt.Select(label => label.Text), _request.Options, _request.Calendar, notes);
        Dictionary<string, WrittenDate> dates = [];
        foreach ((string text, (string Text, CellFault? Fault) label) in texts.Zip(spelt))
        {
            (WrittenDate? date, CellFault? fault) = label.Fault is null ? reader.Read(label.Text) : (null, label.Fault);
            if (date is null)
            {
                _byText[text] = (null, fault);
            }
            else
            {
                dates[text] = date;
            }
        }

        return dates;
    }

    /// <summary>Programs write a plain day with 00:00:00 after it, and often with the offset of UTC.</summary>
    private bool AreDays(IReadOnlyCollection<WrittenDate> dates, ICollection<string> notes)
    {
        if (
            !dates.All(date =>
                date.Clock is "" or Midnight
                || (CountsDays && date.Clock.StartsWith(Midnight, StringComparison.Ordinal))
            )
        )
        {
            return false;
        }

        int PeriodOf(WrittenDate date) => Dated(date).Moment?.Period ?? 0;
        if (
            dates.FirstOrDefault(date => date.HasOffset && PeriodOf(date) != PeriodOf(date with { Clock = "" })) is
            { } moved
        )
        {
            notes.Add(
                $"The times are midnights with an offset, such as {moved.Iso}, and the calendar's zone is {_request.Calendar!.Zone.Id}. Each was read as that day in the calendar's zone."
            );
        }

        return true;
    }

    /// <summary>Midnight in a zone further east, once written in another zone, lies in the evening before.</summary>
    private void NoteLateStamps(ICollection<string> notes)
    {
        Moment[] dated = [.. Dates.Where(moment => moment.Period > 0)];
        bool IsLate(Moment moment) =>
            moment.Date!.Clock.Length > 0 && _request.Calendar!.EndOf(moment.Period) - moment.At <= FurthestOffset;
        if (
            CountsDays
            && !_request.Options.DatesEnd
            && dated.Any(moment => moment.Date!.HasOffset)
            && dated.CountBy(moment => moment.Period).All(period => period.Value == 1)
            && dated.All(IsLate)
        )
        {
            notes.Add(
                $"Each time, such as {dated[0].Date!.Iso}, lies in the last hours of a period in the calendar's zone, {_request.Calendar!.Zone.Id}, and counts for that period. If they are midnights of another zone, write the days alone."
            );
        }
    }

    private (Moment? Moment, CellFault? Fault) Dated(WrittenDate date)
    {
        if (_request.Calendar is not PeriodCalendar calendar)
        {
            return (
                null,
                new(
                    "The scenario has no calendar to place a date in.",
                    "Add one, or number the rows in a column called period."
                )
            );
        }

        if (InstantText.MeansNoEnd(date.Iso))
        {
            return (
                null,
                new("This date stands for no end, and a figure needs a day.", "Write the day from which it holds.")
            );
        }

        // A closing stock is the next day's opening one.
        if (_request is { IsLevel: true, Options.DatesEnd: true } && date.Clock.Length == 0)
        {
            date = date with { Day = date.Day + (date.Length ?? Period.FromDays(1)) };
        }

        if (InstantText.Parse(date.Iso, calendar.Zone, LocalTime.Midnight) is not var (local, _))
        {
            return (null, new("This is not a date.", "Write it as 2026-01-05."));
        }

        Moment At(DateTimeOffset at) => new(calendar.PeriodAt(at), date, at);
        ZoneLocalMapping? clock = date.Clock.Length == 0 || date.HasOffset ? null : calendar.Zone.MapLocal(local);
        return (
            At(calendar.InstantOf(date.Iso)!.Value) with
            {
                Repeat = clock?.Count == 2 ? At(clock.Last().ToInstant().ToDateTimeOffset()) : null,
                IsSkipped = clock?.Count == 0,
            },
            null
        );
    }
}
