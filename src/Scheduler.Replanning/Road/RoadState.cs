using Optimizer;
using Optimizer.Road;
using Scheduler.Contracts;
using Scheduler.Replanning.Inputs;
using Scheduler.Replanning.Kinds;

namespace Scheduler.Replanning.Road;

/// <summary>A road network's definition and its ledger.</summary>
internal sealed class RoadState(RoadScenario network, RoadLedger ledger) : INetworkState
{
    private RoadScenario _network = network;

    public IReadOnlyList<string> Adopt(Scenario changed, ICollection<string> warnings)
    {
        var after = (RoadScenario)changed;
        HashSet<string> customers = [.. after.Customers.Select(customer => customer.Id)];
        string[] orphans =
        [
            .. ledger
                .Trips.Where(trip => trip.Arrives >= ledger.Next)
                .SelectMany(trip =>
                    trip.Stops.Where(stop => !customers.Contains(stop.Customer))
                        .Select(stop =>
                            $"a delivery on the road to {stop.Customer} until period {trip.Arrives}{(trip.Id is null ? "" : $" (decision {trip.Id})")}"
                        )
                ),
        ];
        if (orphans.Length > 0)
        {
            return orphans;
        }

        // The file gives the stock only of a site that the ledger has never seen.
        string[] before = [.. RoadLedger.StocksOf(_network).Select(known => known.Site)];
        foreach (string dropped in before.Except(RoadLedger.StocksOf(after).Select(kept => kept.Site)))
        {
            ledger.Stocks.Sites.Remove(dropped);
            ledger.Demand.Sites.Remove(dropped);
        }

        foreach ((string site, double stock) in RoadLedger.StocksOf(after).ExceptBy(before, added => added.Site))
        {
            ledger.Stocks.Assume(site, ledger.Next, stock);
        }

        _network = after;
        return [];
    }

    public string? FaultOf(DecisionReport report) =>
        ledger.Trips.Find(trip => trip.Id == report.Decision) switch
        {
            null =>
                $"decision: '{report.Decision}' is unknown, withdrawn, or over for more than {Input.LookBack} periods. Give the id of a tour event.",
            Trip trip when report is ArrivalDelay delay && delay.Arrives < Math.Max(trip.Departs ?? 0, ledger.Oldest) =>
                $"arrives: {delay.Arrives} is too early; decision '{report.Decision}' cannot arrive before period {Math.Max(trip.Departs ?? 0, ledger.Oldest)}.",
            _ => null,
        };

    public IReadOnlyList<DecisionWithdrawnEvent> Absorb(Input input, ICollection<string> warnings)
    {
        switch (input)
        {
            case DemandForecast forecast:
                ledger.Demand.Record(forecast, ledger.Oldest, warnings);
                return [];
            case StockReading reading:
                ledger.Stocks.Record(reading, ledger.Oldest, warnings);
                return [];
            case PinChange change:
                ledger.Pins.Record(change, _network, ledger.Next, warnings);
                return [];
            case ArrivalDelay delay:
                Trip late = ledger.Trips.First(trip => trip.Id == delay.Decision);
                (late.Arrives, late.DelayedAt) =
                    late.DelayedAt > delay.IssuedAt ? (late.Arrives, late.DelayedAt) : (delay.Arrives, delay.IssuedAt);
                return [];
            case Cancellation cancellation:
                return Withdraw(
                    trip => trip.Id == cancellation.Decision,
                    $"It was cancelled by message {cancellation.Id}."
                );
            default:
                throw new ArgumentException($"A {input.GetType().Name} is no input of a road network.", nameof(input));
        }
    }

    public IReadOnlyList<DecisionWithdrawnEvent> Reopen(bool begun, int revision)
    {
        int period = --ledger.Next;
        return begun ? [] : Withdraw(trip => trip.Departs == period, $"Revision {revision} replaces it.");
    }

    public IReadOnlyDictionary<string, double> DemandAhead() =>
        _network.Customers.ToDictionary(
            customer => customer.Id,
            customer =>
                ledger
                    .Demand.Outlook(customer.Id, customer.Demand, ledger.Next, _network.Periods)
                    .Sum(figure => figure.Quantity)
        );

    public Horizon BuildHorizon(Plan? lastPlan, int periodsPassed) =>
        new RoadHorizon(_network, ledger).Build(((RoadPlan?)lastPlan)?.Shifted(periodsPassed));

    public Horizon WithErrors(Horizon horizon, double? fraction) =>
        new DemandErrors(ledger.Demand, ledger.Stocks, ledger.Moves(_network.Depot.Id), ledger.Next).AddTo(
            horizon,
            _network,
            fraction
        );

    public IReadOnlyList<SchedulerEvent> Decide(Plan plan, Func<SchedulerEvent, string> idOf)
    {
        HashSet<int> taken = [.. ledger.Trips.Where(trip => trip.Arrives >= ledger.Next).Select(trip => trip.Vehicle)];
        TourEvent[] tours =
        [
            .. ((RoadPlan)plan)
                .Tours.Where(tour => tour.Period == 1)
                .Zip(Enumerable.Range(1, int.MaxValue).Where(vehicle => !taken.Contains(vehicle)), (tour, vehicle) =>
                    new TourEvent
                    {
                        Vehicle = vehicle,
                        Stops = [.. tour.Stops.Select(stop => new TourStop(stop.Customer, stop.Quantity))],
                    }
                ),
        ];
        ledger.Trips.AddRange(
            tours.Select(tour => new Trip
            {
                Id = idOf(tour),
                Vehicle = tour.Vehicle,
                Departs = ledger.Next,
                Arrives = ledger.Next,
                Stops = tour.Stops,
            })
        );
        return tours;
    }

    public void Advance() => ledger.Close(_network);

    public string Save() => StoredJson.Write(ledger);

    // A departure within the ledger is undone by its absence. An older one is already part of the depot's oldest stock.
    private List<DecisionWithdrawnEvent> Withdraw(Predicate<Trip> which, string reason)
    {
        List<Trip> withdrawn = ledger.Trips.FindAll(which);
        ledger.Trips.RemoveAll(which);
        double older = withdrawn
            .Where(trip => trip.Departs < ledger.Oldest)
            .Sum(trip => trip.Stops.Sum(stop => stop.Quantity));
        if (older > 0 && ledger.Stocks.Opening(_network.Depot.Id, ledger.Oldest, _ => 0) is double stock)
        {
            ledger.Stocks.Assume(_network.Depot.Id, ledger.Oldest, stock + older);
        }

        return [.. withdrawn.Select(trip => new DecisionWithdrawnEvent { Decision = trip.Id!, Reason = reason })];
    }
}
