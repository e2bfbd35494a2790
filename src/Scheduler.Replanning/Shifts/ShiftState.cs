using Optimizer;
using Optimizer.Files;
using Optimizer.Shifts;
using Optimizer.Shifts.Insight;
using Scheduler.Contracts;
using Scheduler.Replanning.Calendars;
using Scheduler.Replanning.Documents;
using Scheduler.Replanning.Kinds;
using Scheduler.Replanning.Operations;
using Scheduler.Replanning.Stocks;
using static System.FormattableString;

namespace Scheduler.Replanning.Shifts;

/// <summary>A network of shifts: its definition and its ledger.</summary>
internal sealed class ShiftState(ShiftScenario network, ShiftLedger ledger)
    : StockState<ShiftScenario, ShiftPlan, ShiftLedger>(network, ledger)
{
    private ShiftDisruptions Disruptions => new(Network, Ledger);

    private CrewAbsences Absences => new(Network, Ledger);

    private ShiftWithdrawals Withdrawals => new(Network, Ledger);

    private PeriodCalendar Calendar => Ledger.Minutes.Calendar;

    public override IEnumerable<StandingOrder> StandingOrders()
    {
        StandingOrder OrderOf(BookedShift booked)
        {
            ShiftEvent shift = booked.Now();
            string? late = booked.Delay is null ? null : $"It was due home on {Calendar.Show(booked.Ordered.EndsAt)}.";
            return new(shift, Calendar.PeriodAt(shift.EndsAt))
            {
                FinishesAt = shift.EndsAt,
                Remark = $"{late} {booked.CutShort}".Trim() is [_, ..] remark ? remark : null,
            };
        }

        return Ledger.Shifts.Select(OrderOf);
    }

    public override Scenario Booked() =>
        Network with
        {
            Orders = [.. Ledger.Orders.Open],
            Absences = Ledger.AbsencesOf(Network),
        };

    public override string? FaultOf(DecisionReport report) => Disruptions.FaultOf(report);

    public override void MarkOrdered(IReadOnlySet<string> decisions, DateTimeOffset moment) =>
        Ledger.Shifts.FindAll(shift => decisions.Contains(shift.Ordered.Id)).ForEach(shift => shift.OrderedAt = moment);

    public override void MarkReported(PlanCommittedEvent plan)
    {
        base.MarkReported(plan);
        foreach (
            PlanViolation lacking in plan.Violations.Where(broken =>
                broken.Rule == ShiftRules.Order && broken.Period <= Ledger.Next
            )
        )
        {
            Ledger.Orders.MarkReported(lacking.Place, lacking.Amount);
        }
    }

    public override void Recover(SchedulerEvent published)
    {
        if (published is ShiftEvent shift)
        {
            RefusalException.ThrowIfUnknown(
                "driver",
                [shift.Driver],
                "driver",
                Network.Drivers.Select(driver => driver.Id)
            );
            RefusalException.ThrowIfUnknown(
                "trailer",
                [shift.Trailer],
                "trailer",
                Network.Trailers.Select(trailer => trailer.Id)
            );
            RefusalException.ThrowIfUnknown(
                "site",
                shift.Stops.Select(stop => stop.Site),
                "site",
                Network.Sites.Select(site => site.Id)
            );
            Enter(shift, shift.Id);
        }
        else if (published is DecisionWithdrawnEvent notice)
        {
            Withdrawals.Recover(notice);
        }
    }

    public override string Save() => ShiftDocument.Format.Write(Ledger.Document);

    protected override IEnumerable<string> Orphans(ShiftScenario after)
    {
        HashSet<string> sites = [.. after.Sites.Select(site => site.Id)];
        return from shift in Ledger.Running
            where shift.EndsAt > Calendar.StartOf(Ledger.Next)
            from missing in shift
                .Stops.Select(stop => stop.Site)
                .Where(site => !sites.Contains(site))
                .Concat(after.Drivers.Any(driver => driver.Id == shift.Driver) ? [] : [shift.Driver])
                .Concat(after.Trailers.Any(trailer => trailer.Id == shift.Trailer) ? [] : [shift.Trailer])
            select $"a shift that needs {missing} until {Calendar.Show(shift.EndsAt)} (decision {shift.Id})";
    }

    protected override void Follow(ShiftScenario after, Remarks remarks) => Ledger.Follow(Network, after, remarks);

    protected override IReadOnlyList<SchedulerEvent> AbsorbOther(Input input, Remarks remarks)
    {
        switch (input)
        {
            case CallInChange change:
                Ledger.Orders.Record(change, Ledger.Next, remarks).ForEach(id => RaiseIfAtOdds(id, change, remarks));
                return [];
            case CrewChange change:
                return Absences.Apply(change, remarks);
            default:
                return Disruptions.Apply((DecisionReport)input, remarks);
        }
    }

    protected override Retraction RetractOther(Input input, Remarks remarks) =>
        input switch
        {
            CallInChange change => RetractOrders(change, remarks),
            CrewChange change => Absences.Retract(change, remarks),
            _ => Disruptions.Retract((ArrivalDelay)input, remarks),
        };

    protected override IReadOnlyList<DecisionWithdrawnEvent> WithdrawPeriod(int period, string reason) =>
        Ledger
            .Shifts.FindAll(shift => shift.Ordered.Period == period)
            .ConvertAll(shift => Withdrawals.Withdraw(shift, reason));

    protected override Horizon BuildHorizon(ShiftPlan? lastPlan, int periodsPassed, DateTimeOffset ordersFrom) =>
        Ledger.WithReports(new ShiftHorizon(Network, Ledger, ordersFrom).Build(lastPlan, periodsPassed), Network);

    protected override IReadOnlyList<SchedulerEvent> Decide(
        ShiftScenario horizon,
        ShiftPlan plan,
        Commitment commitment
    )
    {
        var clock = new ShiftClock(horizon);
        DateTimeOffset At(int minute) => clock.InstantAt(minute)!.Value;
        static TimedStop StopOf(ItineraryLeg leg, Func<int, DateTimeOffset> at) =>
            new(
                leg.Stop!.Site,
                leg.Stop.Quantity > 0 ? TimedStop.Deliver : TimedStop.Load,
                Math.Abs(leg.Stop.Quantity),
                at(leg.Arrival),
                at(leg.Done),
                leg.OnBoard
            )
            {
                Order = leg.Stop.Order,
            };
        List<ShiftEvent> decisions =
        [
            .. from driven in Itinerary.OfAll(horizon, plan.Shifts)
            where clock.PeriodAt(driven.Shift.Start) + 1 == commitment.Period
            let rest = driven.Legs.Select(leg => leg.Layover).FirstOrDefault(layover => layover is not null)
            select new ShiftEvent
            {
                Driver = driven.Shift.Driver,
                Trailer = driven.Shift.Trailer,
                StartsAt = At(driven.Shift.Start),
                EndsAt = At(driven.End),
                OnBoard = driven.OnBoard,
                Distance = Math.Round(driven.Legs.Sum(leg => leg.Distance), 3),
                Cost = driven.Cost,
                Layover = rest is null ? null : new Layover(At(rest.From), At(rest.To)),
                Stops = [.. driven.Legs.SkipLast(1).Select(leg => StopOf(leg, At))],
            },
        ];
        decisions.ForEach(decision => Enter(decision, commitment.IdOf(decision)));
        return decisions;
    }

    // The fields that every event has are cleared, so that a recovered shift is stored just as a planned one is.
    private void Enter(ShiftEvent shift, string id) =>
        Ledger.Shifts.Add(
            new BookedShift
            {
                Ordered = shift with
                {
                    Id = id,
                    Period = Ledger.Next,
                    Network = "",
                    PeriodStart = default,
                    Revision = 0,
                    PlanId = "",
                    Sequence = 0,
                    Epoch = 0,
                },
            }
        );

    private Retraction RetractOrders(CallInChange change, Remarks remarks)
    {
        HashSet<string> freed = Ledger.Orders.Retract(change, Network.Orders, Ledger.Next);
        string[] served =
        [
            .. Ledger
                .Running.SelectMany(shift => shift.Drops(), (_, drop) => drop.Order)
                .OfType<string>()
                .Intersect(freed),
        ];
        if (served.Length > 0)
        {
            remarks.Raise(
                $"Published shifts deliver for {string.Join(", ", served)}, of which the retracted {change.Id} spoke. They stand unless they are cancelled."
            );
        }

        return new Retraction(other =>
            other is CallInChange rival
                ? rival with
                {
                    Orders = [.. rival.Orders.Where(order => freed.Contains(order.Id))],
                    Withdrawn = [.. rival.Withdrawn.Where(freed.Contains)],
                }
                : null
        );
    }

    // A published shift is fixed, so a change to an order that it serves is for a dispatcher to settle.
    private void RaiseIfAtOdds(string id, CallInChange change, Remarks remarks)
    {
        CallInOrder? order = change.Orders.FirstOrDefault(revised => revised.Id == id);
        (ShiftEvent Shift, TimedStop Drop)[] drops =
        [
            .. from shift in Ledger.Running from drop in shift.Drops() where drop.Order == id select (shift, drop),
        ];
        bool Fits(TimedStop drop) =>
            order?.Customer == drop.Site
            && order.Earliest <= Ledger.Minutes.Of(drop.ArrivesAt)
            && Ledger.Minutes.Of(drop.ArrivesAt) <= order.Latest
            && drops.Sum(each => each.Drop.Quantity) <= order.Quantity + ShiftRules.Tolerance;
        foreach (
            (ShiftEvent shift, TimedStop drop) in drops.Where(each =>
                each.Drop.ArrivesAt >= change.IssuedAt && !Fits(each.Drop)
            )
        )
        {
            remarks.Raise(
                $"Message {change.Id} {(order is null ? "withdraws" : "changes")} order {id}, but shift {shift.Id} is published and still brings "
                    + Invariant(
                        $"{drop.Quantity:#,0.##} for it on {Calendar.Show(drop.ArrivesAt)}. Cancel that shift, or tell {shift.Driver}."
                    )
            );
        }
    }
}
