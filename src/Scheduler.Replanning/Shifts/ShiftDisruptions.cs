using Optimizer.Shifts;
using Scheduler.Contracts;
using Scheduler.Replanning.Calendars;
using Scheduler.Replanning.Documents;
using Scheduler.Replanning.Kinds;

namespace Scheduler.Replanning.Shifts;

/// <summary>Applies delays and cancellations of shifts to a ledger.</summary>
internal sealed class ShiftDisruptions(ShiftScenario network, ShiftLedger ledger)
{
    private readonly CalendarMinutes _minutes = ledger.Minutes;
    private readonly ShiftWithdrawals _withdrawals = new(network, ledger);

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
            return
            [
                _withdrawals.Withdraw(booked, $"It was cancelled by message {report.Id}."),
                .. _withdrawals.KnockOn(report, remarks),
            ];
        }

        // Stops that were made between an earlier delay and this one keep the times that the earlier one gave them.
        ShiftEvent running = booked.Now();
        if (
            booked.Delay is ShiftDelay earlier
            && running.Stops.Any(stop => stop.ArrivesAt > earlier.IssuedAt && stop.ArrivesAt < report.IssuedAt)
        )
        {
            booked.Ordered = running;
        }

        booked.Delay = new ShiftDelay(delay.Id, delay.IssuedAt, _minutes.InZone(HomeAt(delay, booked.Ordered)));
        RaiseRulesBroken(booked.Now(), delay.Id, remarks);
        return _withdrawals.KnockOn(report, remarks);
    }

    /// <summary>Undoes a delay. What that has withdrawn stays withdrawn.</summary>
    public Retraction Retract(ArrivalDelay delay, Remarks remarks)
    {
        if (Find(delay) is BookedShift booked && booked.Delay?.Message == delay.Id)
        {
            booked.Delay = null;
        }

        return Retraction.Reviving<ArrivalDelay>(rival => rival.Decision == delay.Decision) with
        {
            Notices = _withdrawals.KnockOn(delay, remarks),
        };
    }

    private BookedShift? Find(DecisionReport report) =>
        ledger.Shifts.Find(shift => shift.Ordered.Id == report.Decision);

    private string Show(DateTimeOffset moment) => _minutes.Calendar.Show(moment);

    // When a delayed shift is home. A day or a period's number says only that it is not home before that begins.
    private DateTimeOffset HomeAt(ArrivalDelay delay, ShiftEvent shift) =>
        delay is { NotBefore: DateTimeOffset moment, WholeDay: not true }
            ? moment
            : Times.Later(shift.EndsAt, delay.NotBefore ?? _minutes.Calendar.StartOf(delay.Arrives));

    // Raises a concern if a delay breaks duty hours, opening hours or an order's window. The shift stands, since it is
    // for a dispatcher to settle whether the driver goes on.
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
