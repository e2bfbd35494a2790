using Optimizer.Road;
using Scheduler.Contracts;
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
        ledger.FollowSites(null, network);
        return ledger;
    }

    /// <summary>Deliveries at the customers, and at the depot production less loads.</summary>
    public override Inflows InflowsOf(RoadScenario network)
    {
        var inflows = new Inflows();
        foreach ((int period, double quantity) in Produced)
        {
            inflows.Add(network.Depot.Id, period, quantity);
        }

        foreach (Trip trip in Trips)
        {
            foreach (TourStop stop in trip.Stops)
            {
                inflows.Add(stop.Customer, trip.Arrives, stop.Quantity);
                if (trip.Departs is int departs)
                {
                    inflows.Add(network.Depot.Id, departs, -stop.Quantity);
                }
            }
        }

        return inflows;
    }

    protected override void ForgetMovements(int period)
    {
        Produced.Remove(period);
        Trips.RemoveAll(trip => trip.Arrives <= period);
    }
}
