using Optimizer.Road;
using Scheduler.Contracts;
using Scheduler.Replanning.Inputs;

namespace Scheduler.Replanning.Road;

/// <summary>
/// A road network's recent past, in absolute periods. Stocks are sums over it, so late news edits one entry and nothing
/// is corrected twice.
/// </summary>
internal sealed class RoadLedger
{
    /// <summary>The oldest period that is kept.</summary>
    public int Oldest { get; set; }

    /// <summary>The first period that is not closed.</summary>
    public int Next { get; set; }

    public List<Trip> Trips { get; init; } = [];

    /// <summary>
    /// What the depot produced in each closed period, so that a later edit of the file cannot rewrite the past.
    /// </summary>
    public SortedDictionary<int, double> Produced { get; init; } = [];

    public DemandBook Demand { get; init; } = new();

    public StockBook Stocks { get; init; } = new();

    public PinBook Pins { get; init; } = new();

    public static RoadLedger Begin(RoadScenario network, int period)
    {
        var ledger = new RoadLedger { Oldest = period, Next = period };
        ledger.Trips.AddRange(
            network.OnTheRoad.Select(due => new Trip
            {
                Arrives = period + due.Arrives - 1,
                Stops = [new TourStop(due.Customer, due.Quantity)],
            })
        );
        foreach ((string site, double stock) in StocksOf(network))
        {
            ledger.Stocks.Assume(site, period, stock);
        }

        return ledger;
    }

    /// <summary>Every site that has a stock, with the stock that the file gives it.</summary>
    public static IEnumerable<(string Site, double Stock)> StocksOf(RoadScenario network) =>
        network
            .Customers.Select(customer => (customer.Id, customer.Stock))
            .Concat(network.Depot.Stock is double stock ? [(network.Depot.Id, stock)] : []);

    /// <summary>What each site gains in each period, less what it loses, before the customers' demand.</summary>
    public Dictionary<(string Site, int Period), double> Moves(string depot)
    {
        Dictionary<(string, int), double> moves = Produced.ToDictionary(
            produced => (depot, produced.Key),
            produced => produced.Value
        );
        void Add(string site, int period, double quantity) =>
            moves[(site, period)] = moves.GetValueOrDefault((site, period)) + quantity;
        foreach (Trip trip in Trips)
        {
            foreach (TourStop stop in trip.Stops)
            {
                Add(stop.Customer, trip.Arrives, stop.Quantity);
                Add(depot, trip.Departs ?? 0, -stop.Quantity);
            }
        }

        return moves;
    }

    public double OpeningStock(string site, int period, Dictionary<(string Site, int Period), double> moves) =>
        Stocks.Opening(site, period, past => moves.GetValueOrDefault((site, past)) - Demand.Drawn(site, past))
        ?? throw new InvalidOperationException($"The ledger has no stock for {site}.");

    /// <summary>Closes the next period, and folds what is then too old into the opening stocks.</summary>
    public void Close(RoadScenario network)
    {
        foreach (Customer customer in network.Customers)
        {
            Demand.Close(customer.Id, customer.Demand, Next);
        }

        Pins.Close(network, Next);
        Produced[Next] = network.Depot.Production[Next];
        for (Next++; Next - Oldest > Input.LookBack; Oldest++)
        {
            Dictionary<(string, int), double> moves = Moves(network.Depot.Id);
            Stocks.Forget(Oldest, site => moves.GetValueOrDefault((site, Oldest)) - Demand.Drawn(site, Oldest));
            Demand.Forget(Oldest);
            Produced.Remove(Oldest);
            Trips.RemoveAll(trip => trip.Arrives <= Oldest);
        }
    }
}

/// <summary>A tour that has been decided, or a delivery that the network's file had on the road.</summary>
internal sealed record Trip
{
    /// <summary>The id of its event; null where it comes from the file.</summary>
    public string? Id { get; init; }

    public int Vehicle { get; init; }

    /// <summary>Null where it left before the ledger began.</summary>
    public int? Departs { get; init; }

    /// <summary>The period of its deliveries. Its vehicle is away until that ends.</summary>
    public required int Arrives { get; set; }

    /// <summary>When the delay that holds was issued.</summary>
    public DateTimeOffset? DelayedAt { get; set; }

    public required IReadOnlyList<TourStop> Stops { get; init; }
}
