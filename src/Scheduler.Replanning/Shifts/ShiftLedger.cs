using Optimizer.Files;
using Optimizer.Shifts;
using Scheduler.Contracts;
using Scheduler.Replanning.Documents;
using Scheduler.Replanning.Kinds;
using Scheduler.Replanning.Stocks;

namespace Scheduler.Replanning.Shifts;

/// <summary>A network's published shifts, its orders, and the news of its drivers and trailers.</summary>
internal sealed class ShiftLedger(ShiftDocument stored, CalendarMinutes minutes) : StockLedger<ShiftScenario>(stored)
{
    public ShiftDocument Document { get; } = stored;

    public CalendarMinutes Minutes => minutes;

    public List<BookedShift> Shifts => Document.Shifts;

    public CallInBook Orders { get; } = new(stored.Orders);

    /// <summary>The shifts as they now run, in order of start.</summary>
    public IEnumerable<ShiftEvent> Running => Shifts.Select(shift => shift.Now()).OrderBy(shift => shift.StartsAt);

    public static ShiftLedger Begin(ShiftScenario network, int period)
    {
        var ledger = new ShiftLedger(
            new ShiftDocument { Oldest = period, Next = period },
            new CalendarMinutes(network)
        );
        int opening = ledger.Minutes.StartOf(period);
        ledger.Document.Due.AddRange(network.OnTheRoad.Where(drop => drop.Arrival >= opening));
        ledger.Follow(null, network, new Remarks());
        ledger.Orders.ForgetUntil(opening, int.MaxValue);
        return ledger;
    }

    /// <summary>Follows the network's file. It gives the load only of a trailer that the ledger does not know.</summary>
    public void Follow(ShiftScenario? before, ShiftScenario after, Remarks remarks)
    {
        FollowSites(before, after, remarks);
        Orders.FollowFile(before?.Orders ?? [], after.Orders, Next);
        foreach (Trailer trailer in after.Trailers)
        {
            Document.OpeningLoads.TryAdd(trailer.Id, trailer.Load);
        }
    }

    /// <summary>What a trailer holds after all its published shifts.</summary>
    public double LoadOf(string trailer) =>
        Running
            .Where(shift => shift.Trailer == trailer)
            .Aggregate(Document.OpeningLoads.GetValueOrDefault(trailer), (held, shift) => shift.After(held));

    /// <summary>What published shifts bring for each order.</summary>
    public Func<CallInOrder, double> Served()
    {
        ILookup<(string?, string), double> brought = Running
            .SelectMany(shift => shift.Drops())
            .ToLookup(drop => (drop.Order, drop.Site), drop => drop.Quantity);
        return order => Document.Orders[order.Id].Settled + brought[(order.Id, order.Customer)].Sum();
    }

    /// <summary>When drivers, trailers and sites cannot be used: as the file has it, and then as each message says.</summary>
    public List<Absence> AbsencesOf(ShiftScenario network) =>
        Document.CrewChanges.Aggregate(network.Absences.ToList(), With);

    /// <summary>
    /// Some absences after one message: with the one that it adds, or less the time for which it says "available".
    /// </summary>
    public static List<Absence> With(List<Absence> absences, CrewChange change)
    {
        Absence news = change.Absence;
        IEnumerable<Absence> Outside(Absence away)
        {
            bool isSameSubject = (away.Driver, away.Trailer, away.Site) == (news.Driver, news.Trailer, null);
            if (!isSameSubject || away.To <= news.From || news.To <= away.From)
            {
                yield return away;
                yield break;
            }

            if (away.From < news.From)
            {
                yield return away with
                {
                    To = news.From,
                };
            }

            if (news.To is int until && (away.To is null || until < away.To))
            {
                yield return away with
                {
                    From = until,
                };
            }
        }

        return change.IsBack ? [.. absences.SelectMany(Outside)] : [.. absences, news];
    }

    protected override Inflows InflowsOf(ShiftScenario network)
    {
        var inflows = new Inflows();
        void Add(string site, DateTimeOffset at, double quantity, DateTimeOffset? orderedAt)
        {
            int period = minutes.Calendar.PeriodAt(at);
            DateTimeOffset step = at.AddMinutes(
                -((at - minutes.Calendar.StartOf(period)).TotalMinutes % network.StepMinutes)
            );
            inflows.Add(
                site,
                period,
                new Transfer(quantity, Loads: 1, orderedAt) { At = at, CountsAfter = minutes.Calendar.Within(step) }
            );
        }

        foreach (BookedShift shift in Shifts)
        {
            foreach (TimedStop drop in shift.Now().Drops())
            {
                Add(drop.Site, drop.ArrivesAt, drop.Quantity, shift.OrderedAt);
            }
        }

        Document.Due.ForEach(drop => Add(drop.Customer, minutes.InstantAt(drop.Arrival), drop.Quantity, null));
        return inflows;
    }

    protected override Func<string, MidPeriod, double> ShareUsed(ShiftScenario network)
    {
        Dictionary<string, IReadOnlyList<double>?> patterns = network.Customers.ToDictionary(
            customer => customer.Id,
            customer => customer.UsePattern
        );
        return (site, moment) =>
            patterns.GetValueOrDefault(site) is { } pattern
                ? ShareBefore(pattern, network.StepMinutes, moment)
                : moment.Elapsed;
    }

    protected override IEnumerable<string> SitesWithBacklog(ShiftScenario network) => [];

    protected override void ForgetMovements(int period)
    {
        int end = minutes.StartOf(period + 1);
        foreach (
            BookedShift booked in Shifts
                .Where(shift => minutes.Of(shift.Now().EndsAt) < end)
                .OrderBy(shift => shift.Now().StartsAt)
                .ToArray()
        )
        {
            ShiftEvent shift = booked.Ordered;
            Document.OpeningLoads[shift.Trailer] = shift.After(Document.OpeningLoads.GetValueOrDefault(shift.Trailer));
            Orders.Settle(shift.Drops());
            Shifts.Remove(booked);
        }

        Document.Due.RemoveAll(drop => drop.Arrival < end);
        Document.CrewChanges.RemoveAll(change => change.Absence.To < end);
        Orders.ForgetUntil(end, period);
    }

    private double ShareBefore(IReadOnlyList<double> pattern, int stepMinutes, MidPeriod moment)
    {
        int period = minutes.Calendar.PeriodAt(moment.At);
        (DateTimeOffset end, double before, double whole) = (minutes.Calendar.EndOf(period), 0, 0);
        for (
            DateTimeOffset start = minutes.Calendar.StartOf(period);
            start < end;
            start = start.AddMinutes(stepMinutes)
        )
        {
            double rate = pattern[(int)(minutes.PlaceOnPattern(start) % pattern.Count)],
                length = Math.Min(stepMinutes, (end - start).TotalMinutes);
            (before, whole) = (
                before + (rate * Math.Clamp((moment.At - start).TotalMinutes, 0, length)),
                whole + (rate * length)
            );
        }

        return whole > 0 ? before / whole : moment.Elapsed;
    }
}
