using Optimizer.Shifts;
using Scheduler.Contracts;
using Scheduler.Replanning.Calendars;
using Scheduler.Replanning.Documents;
using Scheduler.Replanning.Kinds;
using static System.FormattableString;

namespace Scheduler.Replanning.Shifts;

/// <summary>Applies news of shifts, drivers and trailers to a ledger, and withdraws the shifts that it rules out.</summary>
internal sealed class ShiftDisruptions(ShiftScenario network, ShiftLedger ledger)
{
    private readonly CalendarMinutes _minutes = ledger.Minutes;

    /// <summary>Why news of a shift cannot be true, or null if it can.</summary>
    public string? FaultOf(DecisionReport report)
    {
        if (Find(report) is not BookedShift booked)
        {
            return $"decision: '{report.Decision}' is unknown, withdrawn, or over for more than {Input.LookBack} periods. Give the id of a shift event.";
        }

        return report is ArrivalDelay delay && HomeAt(delay, booked.Ordered) <= booked.Ordered.StartsAt
            ? $"arrives: this is when the shift is home, so it must be after its start, {Show(booked.Ordered.StartsAt)}."
            : null;
    }

    public List<DecisionWithdrawnEvent> Apply(DecisionReport report, Remarks remarks)
    {
        BookedShift booked = Find(report)!;
        if (booked.Delay is ShiftDelay known && known.IssuedAt > report.IssuedAt)
        {
            remarks.RaiseOverruled(
                $"Disruption {report.Id}",
                known.Message,
                known.IssuedAt,
                $"decision {report.Decision}"
            );
            return [];
        }

        if (report is not ArrivalDelay delay)
        {
            return [Withdraw(booked, $"It was cancelled by message {report.Id}."), .. KnockOn(report, remarks)];
        }

        // A second delay leaves where the first had put them those stops that have been made since.
        booked.Ordered =
            booked.Delay is ShiftDelay first
            && booked.Now() is var now
            && now.Stops.Any(stop => stop.ArrivesAt > first.IssuedAt && stop.ArrivesAt < report.IssuedAt)
                ? now
                : booked.Ordered;
        booked.Delay = new ShiftDelay(delay.Id, delay.IssuedAt, _minutes.InZone(HomeAt(delay, booked.Ordered)));
        RaiseRulesBroken(booked.Now(), delay.Id, remarks);
        return KnockOn(report, remarks);
    }

    public List<DecisionWithdrawnEvent> Apply(CrewChange change, Remarks remarks)
    {
        List<CrewChange> known = ledger.Document.CrewChanges;
        int later = known.FindIndex(other =>
            other.IssuedAt > change.IssuedAt
            || (other.IssuedAt == change.IssuedAt && string.CompareOrdinal(other.Id, change.Id) > 0)
        );
        known.Insert(later < 0 ? known.Count : later, change);
        if (change.IsBack || change.SparesShifts == true)
        {
            return [];
        }

        // Only what is left of it after any later word of a return counts.
        List<Absence> away = known
            .Skip(known.IndexOf(change) + 1)
            .Where(other => other.IsBack)
            .Aggregate(new List<Absence> { change.Absence }, ShiftLedger.With);
        if (away is not [Absence whole] || whole != change.Absence)
        {
            CrewChange winner = known.Last(other =>
                other.IsBack
                && (other.Absence.Driver, other.Absence.Trailer) == (change.Absence.Driver, change.Absence.Trailer)
            );
            remarks.RaiseOverruled(
                $"Disruption {change.Id}",
                winner.Id,
                winner.IssuedAt,
                $"some of the time of {change.Absence.Driver ?? change.Absence.Trailer}"
            );
        }

        List<DecisionWithdrawnEvent> notices = [];
        foreach (BookedShift booked in ledger.Shifts.ToArray())
        {
            ShiftEvent shift = booked.Now();
            if (away.Find(absence => Overlaps(absence, shift)) is Absence absence)
            {
                string reason =
                    $"Disruption {change.Id} takes {absence.Driver ?? $"trailer {absence.Trailer}"} away from {Show(_minutes.InstantAt(absence.From))}.";
                DateTimeOffset from = _minutes.InstantAt(absence.From);

                // A shift that has not set out is planned anew, and not sent on a part of its way.
                notices.AddRange(
                    CutShort(
                        booked,
                        shift.StartsAt < change.IssuedAt ? shift.Stops.Count(stop => stop.ArrivesAt < from) : 0,
                        reason,
                        remarks
                    )
                );
            }
        }

        return [.. notices, .. KnockOn(change, remarks)];
    }

    /// <summary>Undoes a delay, or news of a driver or a trailer. What that has withdrawn stays withdrawn.</summary>
    public Retraction Retract(Input input, Remarks remarks)
    {
        if (input is not ArrivalDelay delay)
        {
            ledger.Document.CrewChanges.RemoveAll(known => known.Id == input.Id);
            return new Retraction(_ => null);
        }

        if (Find(delay) is BookedShift booked && booked.Delay?.Message == delay.Id)
        {
            booked.Delay = null;
        }

        return Retraction.Reviving<ArrivalDelay>(rival => rival.Decision == delay.Decision) with
        {
            Notices = KnockOn(input, remarks),
        };
    }

    /// <summary>Enters a withdrawal that has been published.</summary>
    public void Recover(DecisionWithdrawnEvent notice)
    {
        if (ledger.Shifts.Find(shift => shift.Ordered.Id == notice.Decision) is BookedShift booked)
        {
            IReadOnlyList<TimedStop> stops = booked.Ordered.Stops;
            int kept = notice.Quantity is double quantity
                ? Enumerable
                    .Range(1, stops.Count - 1)
                    .MinBy(count => Math.Abs(Undelivered(stops.Skip(count)) - quantity))
                : 0;
            CutShort(booked, kept, notice.Reason, new Remarks());
        }
    }

    public DecisionWithdrawnEvent Withdraw(BookedShift booked, string reason)
    {
        ledger.Shifts.Remove(booked);
        return new DecisionWithdrawnEvent { Decision = booked.Ordered.Id, Reason = reason };
    }

    private static double Undelivered(IEnumerable<TimedStop> stops) =>
        stops.Where(stop => stop.Action == TimedStop.Deliver).Sum(stop => stop.Quantity);

    private BookedShift? Find(DecisionReport report) =>
        ledger.Shifts.Find(shift => shift.Ordered.Id == report.Decision);

    private string Show(DateTimeOffset moment) => _minutes.Calendar.Show(moment);

    private bool Overlaps(Absence away, ShiftEvent shift) =>
        (away.Driver == shift.Driver || away.Trailer == shift.Trailer)
        && away.From < _minutes.Of(shift.EndsAt)
        && !(away.To <= _minutes.Of(shift.StartsAt));

    // A day or a period's number says only that it is not home before that begins.
    private DateTimeOffset HomeAt(ArrivalDelay delay, ShiftEvent shift) =>
        delay is { NotBefore: DateTimeOffset moment, WholeDay: not true }
            ? moment
            : Times.Later(shift.EndsAt, delay.NotBefore ?? _minutes.Calendar.StartOf(delay.Arrives));

    /// <summary>Withdraws all but a shift's first stops.</summary>
    private IEnumerable<DecisionWithdrawnEvent> CutShort(BookedShift booked, int kept, string reason, Remarks remarks)
    {
        TimedStop[] lost = [.. booked.Ordered.Stops.Skip(kept)];
        if (kept == 0)
        {
            return [Withdraw(booked, reason)];
        }

        if (lost.Length == 0)
        {
            remarks.Raise(
                $"{reason} Shift {booked.Ordered.Id} has made its stops by then, but is not home until {Show(booked.Now().EndsAt)}."
            );
            return [];
        }

        booked.CutShort =
            $"{reason} Its stops from {lost[0].Site} on are not made: {string.Join(", ", lost.Select(stop => stop.Site))}.";
        booked.Ordered = booked.Ordered with { Stops = [.. booked.Ordered.Stops.Take(kept)] };
        return
        [
            new DecisionWithdrawnEvent
            {
                Decision = booked.Ordered.Id,
                Reason = booked.CutShort,
                Quantity = Undelivered(lost),
            },
        ];
    }

    /// <summary>Goes through the shifts in the order in which they were to start, and withdraws each that can no longer be driven.</summary>
    /// <remarks>A shift that had set out when the news was issued is a fact, and is only remarked on.</remarks>
    private List<DecisionWithdrawnEvent> KnockOn(Input cause, Remarks remarks)
    {
        List<DecisionWithdrawnEvent> notices = [];
        Dictionary<string, DateTimeOffset> rested = [],
            home = [];
        Dictionary<string, double> loads = new(ledger.Document.OpeningLoads);
        foreach (BookedShift booked in ledger.Shifts.OrderBy(shift => shift.Ordered.StartsAt).ToArray())
        {
            ShiftEvent shift = booked.Now();
            double held = loads.GetValueOrDefault(shift.Trailer),
                left = held;
            TimedStop? dry = shift.Stops.FirstOrDefault(stop => (left = stop.After(left)) < -ShiftRules.Tolerance);
            string? obstacle =
                shift.StartsAt < rested.GetValueOrDefault(shift.Driver)
                    ? $"{shift.Driver} is not rested until {Show(rested[shift.Driver])}"
                : shift.StartsAt < home.GetValueOrDefault(shift.Trailer)
                    ? $"trailer {shift.Trailer} is not back until {Show(home[shift.Trailer])}"
                : dry is not null
                    ? Invariant($"trailer {shift.Trailer} leaves with {held:#,0.##} and has too little for {dry.Site}")
                : null;
            if (obstacle is not null && shift.StartsAt >= cause.IssuedAt)
            {
                notices.Add(Withdraw(booked, $"After disruption {cause.Id}, {obstacle}."));
                continue;
            }

            if (obstacle is not null && shift.EndsAt > cause.IssuedAt)
            {
                remarks.Raise($"After disruption {cause.Id}, {obstacle}, but shift {shift.Id} has set out and stands.");
            }

            int rest = network.Drivers.FirstOrDefault(driver => driver.Id == shift.Driver)?.RestMinutes ?? 0;
            (rested[shift.Driver], home[shift.Trailer]) = (shift.EndsAt.AddMinutes(rest), shift.EndsAt);
            loads[shift.Trailer] = Math.Max(0, shift.After(held));
        }

        return notices;
    }

    // Whether a late driver may still call, or drive on, is for a dispatcher to settle.
    private void RaiseRulesBroken(ShiftEvent late, string message, Remarks remarks)
    {
        int period = Math.Max(1, _minutes.Calendar.PeriodAt(late.StartsAt));
        ShiftScenario then = ShiftHorizon.TimesFrom(
            network,
            ledger,
            period,
            periods: 1 + _minutes.Calendar.PeriodAt(late.EndsAt) - period
        );
        var availability = new Availability(then, new ShiftClock(then));
        bool IsWithin(List<TimeWindow> windows, DateTimeOffset from, DateTimeOffset to) =>
            windows.Exists(window =>
                window.From + _minutes.StartOf(period) <= _minutes.Of(from)
                && _minutes.Of(to) <= window.To + _minutes.StartOf(period)
            );
        IEnumerable<string> faults =
        [
            .. from driver in then.Drivers
            where driver.Id == late.Driver && !IsWithin(availability.Of(driver), late.StartsAt, late.EndsAt)
            select $"{driver.Id} is off duty before it is home",
            .. from stop in late.Stops
            join site in then.Sources.Concat<ServedSite>(then.Customers) on stop.Site equals site.Id
            where !IsWithin(availability.Of(site), stop.ArrivesAt, stop.LeavesAt)
            select $"{stop.Site} is shut for its stop at {Show(stop.ArrivesAt)}",
            .. from stop in late.Stops
            join order in ledger.Orders.Open on stop.Order equals order.Id
            where order.Latest < _minutes.Of(stop.ArrivesAt)
            select $"order {order.Id} is served late",
        ];
        if (string.Join("; ", faults) is [_, ..] words)
        {
            remarks.Raise($"After disruption {message}, shift {late.Id} stands, but {words}.");
        }
    }
}
