using Optimizer.Road;
using Scheduler.Contracts;
using Scheduler.Replanning.Documents;
using Scheduler.Replanning.Kinds;
using Scheduler.Replanning.Stocks;

namespace Scheduler.Replanning.Road;

/// <summary>A road network's definition and its ledger.</summary>
internal sealed class RoadState(RoadScenario network, RoadLedger ledger)
    : StockState<RoadScenario, RoadPlan, RoadLedger>(network, ledger)
{
    private IEnumerable<Trip> UnderWay => Ledger.Trips.Where(trip => trip.Arrives >= Ledger.Next);

    public override string? FaultOf(DecisionReport report)
    {
        if (Ledger.Trips.Find(trip => trip.Id == report.Decision) is not Trip reported)
        {
            return $"decision: '{report.Decision}' is unknown, withdrawn, or over for more than {Input.LookBack} periods. "
                + "Give the id of a tour event.";
        }

        int earliest = Math.Max(reported.Departs ?? 0, Ledger.Oldest);
        return report is ArrivalDelay delay && delay.Arrives < earliest
            ? $"arrives: {delay.Arrives} is too early; decision '{report.Decision}' cannot arrive before period {earliest}."
            : null;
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

    protected override void Follow(RoadScenario after, ICollection<string> warnings) =>
        Ledger.FollowSites(Network, after);

    protected override IReadOnlyList<DecisionWithdrawnEvent> Disrupt(Input disruption)
    {
        switch (disruption)
        {
            case ArrivalDelay delay:
                Delay(delay);
                return [];
            case Cancellation cancellation:
                return Withdraw(
                    trip => trip.Id == cancellation.Decision,
                    $"It was cancelled by message {cancellation.Id}."
                );
            default:
                throw new ArgumentException(
                    $"A {disruption.GetType().Name} is no input of a road network.",
                    nameof(disruption)
                );
        }
    }

    protected override IReadOnlyList<DecisionWithdrawnEvent> WithdrawPeriod(int period, string reason) =>
        Withdraw(trip => trip.Departs == period, reason);

    protected override Horizon BuildHorizon(RoadPlan? lastPlan, int periodsPassed) =>
        new RoadHorizon(Network, Ledger).Build(lastPlan?.Shifted(periodsPassed));

    protected override IReadOnlyList<SchedulerEvent> Decide(RoadPlan plan, Func<SchedulerEvent, string> idOf)
    {
        HashSet<int> away = [.. UnderWay.Select(trip => trip.Vehicle)];
        IEnumerable<int> free = Enumerable.Range(1, int.MaxValue).Where(vehicle => !away.Contains(vehicle));
        List<SchedulerEvent> decisions = [];
        foreach ((Tour tour, int vehicle) in plan.Tours.Where(tour => tour.Period == 1).Zip(free))
        {
            TourStop[] stops = [.. tour.Stops.Select(stop => new TourStop(stop.Customer, stop.Quantity))];
            var decision = new TourEvent { Vehicle = vehicle, Stops = stops };
            decisions.Add(decision);
            Ledger.Trips.Add(
                new Trip
                {
                    Id = idOf(decision),
                    Vehicle = vehicle,
                    Departs = Ledger.Next,
                    Arrives = Ledger.Next,
                    Stops = stops,
                }
            );
        }

        return decisions;
    }

    private void Delay(ArrivalDelay delay)
    {
        Trip late = Ledger.Trips.First(trip => trip.Id == delay.Decision);
        if (late.DelayedAt is null || late.DelayedAt <= delay.IssuedAt)
        {
            (late.Arrives, late.DelayedAt) = (delay.Arrives, delay.IssuedAt);
        }
    }

    // A departure within the ledger is undone by its absence. An older one is already part of the depot's oldest stock.
    private List<DecisionWithdrawnEvent> Withdraw(Predicate<Trip> which, string reason)
    {
        List<Trip> withdrawn = Ledger.Trips.FindAll(which);
        Ledger.Trips.RemoveAll(which);
        double older = withdrawn
            .Where(trip => trip.Departs < Ledger.Oldest)
            .Sum(trip => trip.Stops.Sum(stop => stop.Quantity));
        if (older > 0)
        {
            Ledger.ReturnToOldestStock(Network.Depot.Id, older);
        }

        return [.. withdrawn.Select(trip => new DecisionWithdrawnEvent { Decision = trip.Id!, Reason = reason })];
    }
}
