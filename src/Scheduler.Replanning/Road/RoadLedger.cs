using Optimizer.Road;
using Scheduler.Contracts;
using Scheduler.Replanning.Kinds;
using Scheduler.Replanning.Stocks;

namespace Scheduler.Replanning.Road;

/// <summary>A road network's tours, and what its depot has produced.</summary>
internal sealed class RoadLedger(RoadDocument stored) : StockLedger<RoadScenario>(stored)
{
    public RoadDocument Document { get; } = stored;

    public List<Trip> Trips => Document.Trips;

    public SortedDictionary<int, double> Produced => Document.Produced;

    public static RoadLedger Begin(RoadScenario network, int period)
    {
        var ledger = new RoadLedger(new RoadDocument { Oldest = period, Next = period });
        ledger.Trips.AddRange(
            network.OnTheRoad.Select(due => new Trip
            {
                Arrives = period + due.Arrives - 1,
                Stops = [new TourStop(due.Customer, due.Quantity)],
            })
        );
        ledger.FollowSites(null, network, new Remarks());
        return ledger;
    }

    /// <summary>Takes tours out, and returns the notices of that.</summary>
    public List<DecisionWithdrawnEvent> Withdraw(Predicate<Trip> which, string reason, RoadScenario network)
    {
        List<Trip> withdrawn = Trips.FindAll(which);
        Trips.RemoveAll(which);

        // Removing a tour that left within the ledger gives its load back. An older one has been folded into the
        // depot's oldest stock, which must be corrected.
        double older = withdrawn
            .Where(trip => trip.Departs < Oldest)
            .Sum(trip => trip.Stops.Sum(stop => stop.Quantity));
        if (older > 0)
        {
            ReturnToOldestStock(network.Depot.Id, older);
        }

        return [.. withdrawn.Select(trip => new DecisionWithdrawnEvent { Decision = trip.Id!, Reason = reason })];
    }

    /// <summary>Deliveries at the customers, and at the depot production less loads.</summary>
    protected override Inflows InflowsOf(RoadScenario network)
    {
        var inflows = new Inflows();
        foreach (
            (int period, double quantity) in Produced
                .Where(closed => closed.Key < Next)
                .Append(new(Next, network.Depot.Production[Next]))
        )
        {
            inflows.Add(network.Depot.Id, period, new Transfer(quantity, Loads: 0, OrderedAt: null));
        }

        foreach (Trip trip in Trips)
        {
            foreach (TourStop stop in trip.Stops)
            {
                inflows.Add(stop.Customer, trip.Arrives, new Transfer(stop.Quantity, Loads: 1, trip.OrderedAt));
            }

            if (trip.Departs is int departs)
            {
                inflows.Add(
                    network.Depot.Id,
                    departs,
                    new Transfer(-trip.Stops.Sum(stop => stop.Quantity), Loads: 1, trip.OrderedAt)
                );
            }
        }

        return inflows;
    }

    protected override IEnumerable<string> SitesWithBacklog(RoadScenario network) =>
        network.Customers.Where(customer => customer.MinStock < 0).Select(customer => customer.Id);

    protected override void ForgetMovements(int period)
    {
        Produced.Remove(period);
        Trips.RemoveAll(trip => trip.Arrives <= period);
    }
}
