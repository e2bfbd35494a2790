using Optimizer.Files;
using Optimizer.Road;
using Scheduler.Contracts;
using Scheduler.Replanning.Calendars;
using Scheduler.Replanning.Documents;
using Scheduler.Replanning.Kinds;
using Scheduler.Replanning.Operations;
using Scheduler.Replanning.Stocks;

namespace Scheduler.Replanning.Road;

/// <summary>A road network's definition and its ledger.</summary>
internal sealed class RoadState(RoadScenario network, RoadLedger ledger)
    : StockState<RoadScenario, RoadPlan, RoadLedger>(network, ledger)
{
    private const double Tolerance = 1e-4;

    private IEnumerable<Trip> UnderWay => Ledger.Trips.Where(trip => trip.Arrives >= Ledger.Next);

    private RoadDisruptions Disruptions => new(Network, Ledger);

    public override IEnumerable<StandingOrder> StandingOrders()
    {
        var calendar = new PeriodCalendar(Network.Calendar!);
        StandingOrder OrderOf(Trip trip) =>
            new(
                new TourEvent
                {
                    Id = trip.Id ?? "",
                    Period = trip.Departs ?? 0,
                    Vehicle = trip.Vehicle,
                    Stops = trip.Stops,
                },
                trip.Arrives
            )
            {
                Published = trip.Id is not null,
                Remark = trip.Departs is int due && due != trip.Arrives ? $"It was due on {calendar.Day(due)}." : null,
            };
        return Ledger.Trips.Select(OrderOf);
    }

    public override string? FaultOf(DecisionReport report) => Disruptions.FaultOf(report);

    public override void MarkOrdered(IReadOnlySet<string> decisions, DateTimeOffset moment) =>
        Ledger.Trips.FindAll(trip => decisions.Contains(trip.Id ?? "")).ForEach(trip => trip.OrderedAt = moment);

    public override void Recover(SchedulerEvent published)
    {
        if (published is TourEvent tour)
        {
            RefusalException.ThrowIfUnknown(
                "customer",
                tour.Stops.Select(stop => stop.Customer),
                "customer",
                Network.Customers.Select(customer => customer.Id)
            );
            Enter(tour, tour.Id);
        }
        else if (published is DecisionWithdrawnEvent notice)
        {
            Ledger.Withdraw(trip => trip.Id == notice.Decision, notice.Reason, Network);
        }
    }

    public override void Advance()
    {
        Ledger.Produced[Ledger.Next] = Network.Depot.Production[Ledger.Next];
        base.Advance();
    }

    public override string Save() => RoadDocument.Format.Write(Ledger.Document);

    protected override IEnumerable<string> Orphans(RoadScenario after)
    {
        HashSet<string> customers = [.. after.Customers.Select(customer => customer.Id)];
        return from trip in UnderWay
            from stop in trip.Stops
            where !customers.Contains(stop.Customer)
            let decision = trip.Id is null ? "" : $" (decision {trip.Id})"
            select $"a delivery on the road to {stop.Customer} until period {trip.Arrives}{decision}";
    }

    protected override void Follow(RoadScenario after, Remarks remarks) => Ledger.FollowSites(Network, after, remarks);

    protected override IReadOnlyList<SchedulerEvent> AbsorbOther(Input input, Remarks remarks) =>
        Disruptions.Apply((DecisionReport)input, remarks);

    protected override Retraction RetractOther(Input input, Remarks remarks) =>
        Disruptions.Retract((ArrivalDelay)input);

    protected override IReadOnlyList<DecisionWithdrawnEvent> WithdrawPeriod(int period, string reason) =>
        Ledger.Withdraw(trip => trip.Departs == period, reason, Network);

    protected override Horizon BuildHorizon(RoadPlan? lastPlan, int periodsPassed, DateTimeOffset ordersFrom) =>
        Ledger.WithReports(new RoadHorizon(Network, Ledger).Build(lastPlan?.Shifted(periodsPassed)), Network);

    protected override IReadOnlyList<SchedulerEvent> Decide(RoadScenario horizon, RoadPlan plan, Commitment commitment)
    {
        HashSet<int> away = [.. UnderWay.Select(trip => trip.Vehicle)];
        IEnumerable<int> free = Enumerable.Range(1, int.MaxValue).Where(vehicle => !away.Contains(vehicle));
        List<SchedulerEvent> decisions = [];
        foreach ((Tour tour, int vehicle) in plan.Tours.Where(tour => tour.Period == commitment.Period).Zip(free))
        {
            TourStop[] stops = [.. tour.Stops.Select(stop => new TourStop(stop.Customer, stop.Quantity))];
            stops = commitment.Period > 1 ? CutToFit(stops, commitment.Remarks) : stops;
            var decision = new TourEvent { Vehicle = vehicle, Stops = stops };
            decisions.Add(decision);
            Enter(decision, commitment.IdOf(decision));
        }

        return decisions;
    }

    // The solver treats the demand that a dry tank misses as backlog, and delivers it later. In truth it is lost, so
    // the tank has less room than the plan counts on, and the delivery is cut to fit.
    private TourStop[] CutToFit(TourStop[] stops, Remarks remarks)
    {
        StockProjection stocks = Ledger.Project(Network);
        TourStop Cut(TourStop stop)
        {
            double room = Math.Max(
                0,
                Network.Customers.First(customer => customer.Id == stop.Customer).MaxStock
                    - Ledger.StockNow(stop.Customer, stocks).Opening
                    - stocks.Inflows[stop.Customer, Ledger.Next]
            );
            if (stocks.LostBefore(stop.Customer, Ledger.Next) == 0 || stop.Quantity <= room + Tolerance)
            {
                return stop;
            }

            remarks.Add(
                FormattableString.Invariant(
                    $"{stop.Customer} gets {room:#,0.##} in place of {stop.Quantity:#,0.##}, because the demand that it misses while it is dry is lost."
                )
            );
            return stop with { Quantity = room };
        }

        return Array.ConvertAll(stops, Cut);
    }

    private void Enter(TourEvent tour, string id) =>
        Ledger.Trips.Add(
            new Trip
            {
                Id = id,
                Vehicle = tour.Vehicle,
                Departs = Ledger.Next,
                Arrives = Ledger.Next,
                Stops = tour.Stops,
            }
        );
}
