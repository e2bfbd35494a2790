using NodaTime;
using NodaTime.Text;

namespace Optimizer.Files;

/// <summary>Maps periods to instants and back. A period includes its start but not its end.</summary>
/// <remarks>
/// Months and days follow the zone's wall clock, and hours and less are elapsed time. Zones come from NodaTime's
/// own database, so the host's zone, culture and tzdata play no part.
/// </remarks>
internal sealed class PeriodCalendar
{
    /// <summary>The highest period. It leaves room in 32 bits for a horizon and a lead time.</summary>
    public const int LastPeriod = 2_000_000_000;

    /// <summary>The mean of the Gregorian calendar.</summary>
    public const double DaysPerMonth = 30.436875;

    private static readonly Instant LastDay = Instant.FromUtc(9990, 1, 1, 0, 0);

    private readonly LocalDateTime _localStart;
    private readonly Instant _start;
    private readonly int _months;
    private readonly int _days;
    private readonly Duration _elapsed;

    /// <param name="definition">A calendar that has passed the scenario's validation.</param>
    public PeriodCalendar(CalendarDefinition definition)
    {
        Zone = DateTimeZoneProviders.Tzdb[definition.TimeZone];
        Period step = PeriodPattern.NormalizingIso.Parse(definition.Step).Value;
        _months = (step.Years * 12) + step.Months;
        _days = (step.Weeks * 7) + step.Days;
        _elapsed = new PeriodBuilder(step)
        {
            Years = 0,
            Months = 0,
            Weeks = 0,
            Days = 0,
        }
            .Build()
            .ToDuration();
        (_localStart, _start) = InstantText.Parse(definition.Start, Zone, LocalTime.Midnight)
            ?? throw new ArgumentException(
                $"'{definition.Start}' is neither a date nor an instant.",
                nameof(definition)
            );
    }

    public DateTimeZone Zone { get; }

    /// <summary>The length of a period, with a month at its mean.</summary>
    public double MeanSeconds =>
        (((_months * DaysPerMonth) + _days) * NodaConstants.SecondsPerDay) + _elapsed.TotalSeconds;

    /// <summary>Null for a scenario or a plan that has none.</summary>
    public static PeriodCalendar? Of(CalendarDefinition? definition) => definition is null ? null : new(definition);

    /// <summary>When a period begins, with the zone's offset at that moment.</summary>
    public DateTimeOffset StartOf(int period) => After(period - 1).InZone(Zone).ToDateTimeOffset();

    public DateTimeOffset EndOf(int period) => StartOf(period + 1);

    /// <summary>The day on which a period begins, in ISO 8601, with the time where that is not midnight.</summary>
    public string DateOf(int period) => InstantText.Show(StartOf(period));

    /// <summary><see cref="StartOf"/>, or null for a period that has no date.</summary>
    public DateTimeOffset? StartIfDated(int period) => HasDate(period) ? StartOf(period) : null;

    /// <summary><see cref="DateOf"/>, or null for a period that has no date.</summary>
    public string? DateIfDated(int period) => HasDate(period) ? DateOf(period) : null;

    /// <summary>A period's number, and in brackets its date if it has one.</summary>
    public string Name(int period) =>
        FormattableString.Invariant($"{period}{(HasDate(period) ? $" ({DateOf(period)})" : "")}");

    /// <summary>False before the first period, and for one so late that no date can be written for it.</summary>
    public bool HasDate(int period) => period >= 1 && period * MeanSeconds < (LastDay - _start).TotalSeconds;

    /// <summary>The zone's time so many hours after the calendar's start; null where no date can be written for it.</summary>
    public DateTime? WallClockAfter(double hours) =>
        hours >= 0 && hours < (LastDay - _start).TotalHours
            ? (_start + Duration.FromSeconds(Math.Round(TimeSpan.SecondsPerHour * hours)))
                .InZone(Zone)
                .ToDateTimeUnspecified()
            : null;

    /// <summary>A moment's place within its period; null where the period opens with it.</summary>
    public MidPeriod? Within(DateTimeOffset moment)
    {
        int period = PeriodAt(moment);
        DateTimeOffset start = StartOf(period);
        return moment > start ? new MidPeriod(moment, (moment - start) / (EndOf(period) - start)) : null;
    }

    /// <summary>The period that holds a moment: 0 before the first, and at most <see cref="LastPeriod"/>.</summary>
    public int PeriodAt(DateTimeOffset moment) => PeriodAt(Instant.FromDateTimeOffset(moment));

    /// <summary>
    /// The period that holds a day or an instant in ISO 8601. Null if it is neither, or a day that spans several
    /// periods.
    /// </summary>
    /// <remarks>
    /// A day is taken at the time of day when periods begin, so the day on which a period starts belongs to it.
    /// </remarks>
    public int? PeriodOf(string dayOrInstant)
    {
        if (InstantText.MeansNoEnd(dayOrInstant))
        {
            return LastPeriod;
        }

        bool ambiguous = MeanSeconds < NodaConstants.SecondsPerDay && InstantText.IsDay(dayOrInstant);
        return !ambiguous && InstantOf(dayOrInstant) is DateTimeOffset moment ? PeriodAt(moment) : null;
    }

    /// <summary>
    /// A day or an instant in ISO 8601, read in the calendar's zone where it has no offset. Null if it is neither.
    /// </summary>
    public DateTimeOffset? InstantOf(string dayOrInstant) =>
        InstantText.Parse(dayOrInstant, Zone, _localStart.TimeOfDay)?.Instant.ToDateTimeOffset();

    private int PeriodAt(Instant moment)
    {
        if (moment < _start)
        {
            return 0;
        }

        double estimate = (moment - _start).TotalSeconds / MeanSeconds;
        if (estimate >= LastPeriod)
        {
            return LastPeriod;
        }

        int steps = (int)estimate;
        while (After(steps) > moment)
        {
            steps--;
        }

        while (After(steps + 1) <= moment)
        {
            steps++;
        }

        return steps + 1;
    }

    // Always counted from the start, so that 31 January leads to 28 February and then to 31 March.
    private Instant After(int steps)
    {
        Instant dated =
            steps == 0 || (_months == 0 && _days == 0)
                ? _start
                : Zone.AtLeniently(_localStart.PlusMonths(checked(_months * steps)).PlusDays(checked(_days * steps)))
                    .ToInstant();
        return dated + (_elapsed * steps);
    }
}
