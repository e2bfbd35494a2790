using Optimizer.Shifts;
using Scheduler.Contracts;
using Scheduler.Replanning.Calendars;
using Scheduler.Replanning.Documents;
using Scheduler.Replanning.Kinds;
using static System.FormattableString;

namespace Scheduler.Replanning.Shifts;

/// <summary>Takes shifts out of a ledger, in whole or in part, and then those that depended on them.</summary>
internal sealed class ShiftWithdrawals(ShiftScenario network, ShiftLedger ledger)
{
    /// <summary>Enters a withdrawal that has been published.</summary>
    public void Recover(DecisionWithdrawnEvent notice)
    {
        if (ledger.Shifts.Find(shift => shift.Ordered.Id == notice.Decision) is BookedShift booked)
        {
            IReadOnlyList<TimedStop> stops = booked.Ordered.Stops;

            // A notice gives the quantity that is withdrawn, from which the number of stops that stand is found.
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

    /// <summary>Withdraws all but a shift's first stops.</summary>
    public IEnumerable<DecisionWithdrawnEvent> CutShort(BookedShift booked, int kept, string reason, Remarks remarks)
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
    public List<DecisionWithdrawnEvent> KnockOn(Input cause, Remarks remarks)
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

    private static double Undelivered(IEnumerable<TimedStop> stops) =>
        stops.Where(stop => stop.Action == TimedStop.Deliver).Sum(stop => stop.Quantity);

    private string Show(DateTimeOffset moment) => ledger.Minutes.Calendar.Show(moment);
}
