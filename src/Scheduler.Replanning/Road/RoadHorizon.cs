using Optimizer;
using Optimizer.Pins;
using Optimizer.Road;
using Scheduler.Replanning.Kinds;
using Scheduler.Replanning.Stocks;

namespace Scheduler.Replanning.Road;

/// <summary>Writes the scenario whose period 1 is a ledger's next period.</summary>
/// <remarks>
/// Delayed tours, and in a revision those that stand, are on the road: they keep their vehicles, and their loads have
/// left the depot.
/// </remarks>
internal sealed class RoadHorizon(RoadScenario network, RoadLedger ledger)
{
    private readonly int _first = ledger.Next;
    private readonly List<Trip> _underWay = ledger.Trips.FindAll(trip => trip.Arrives >= ledger.Next);

    public Horizon Build(RoadPlan? warmStart)
    {
        Inflows inflows = ledger.InflowsOf(network);
        Dictionary<string, ExpectedDemand[]> demand = ledger.DemandAhead(network);
        List<string> warnings = [];
        RoadScenario scenario = network with
        {
            Calendar = null,
            Pins = ledger.Pins.InHorizon(network, _first, network.Periods, warnings, pin =>
                LessWhatStands((DeliveryPin)pin, warnings)
            ),
            Vehicles = network.Vehicles with
            {
                Count = Over(FreeVehicles),
                TourCost = Shifted(network.Vehicles.TourCost),
            },
            Depot = network.Depot.Stock is null
                ? network.Depot
                : network.Depot with
                {
                    Stock =
                        ledger.StockNow(network.Depot.Id, inflows)
                        + inflows[network.Depot.Id, _first]
                        - ledger.Produced.GetValueOrDefault(_first),
                    Production = Shifted(network.Depot.Production),
                    HoldingCost = Shifted(network.Depot.HoldingCost),
                },
            Customers =
            [
                .. network.Customers.Select(customer =>
                    customer with
                    {
                        Stock = ledger.StockNow(customer.Id, inflows),
                        HoldingCost = Shifted(customer.HoldingCost),
                        Demand = Series.Of(demand[customer.Id].Select(figure => figure.Quantity)),
                        StdDev = null,
                    }
                ),
            ],
            OnTheRoad =
            [
                .. _underWay.SelectMany(trip =>
                    trip.Stops.Where(stop => demand.ContainsKey(stop.Customer))
                        .Select(stop => new OnTheRoad(stop.Customer, trip.Arrives - _first + 1, stop.Quantity))
                ),
            ],
        };
        Tour[] standing =
        [
            .. _underWay
                .Where(trip => trip.Departs == _first)
                .Select(trip => new Tour(
                    1,
                    [.. trip.Stops.Select(stop => new Delivery(stop.Customer, stop.Quantity))]
                )),
        ];
        return new Horizon(
            scenario,
            standing.Length > 0 && warmStart is not null
                ? warmStart with
                {
                    Tours = [.. warmStart.Tours.Where(tour => tour.Period > 1)],
                }
                : warmStart,
            [.. warnings, .. DemandSources.Warnings([.. demand.Select(site => (site.Key, site.Value))], _first)],
            DemandSources.ForecastIds(demand),
            standing.Length == 0 ? 0 : DrivingCost(scenario, standing)
        );
    }

    private static double DrivingCost(RoadScenario scenario, Tour[] tours) =>
        RoadChecker
            .Check(scenario, new RoadPlan { Tours = tours })
            .CostBreakdown.Where(part => part.Key is not ("holding" or "depot"))
            .Sum(part => part.Value);

    private DeliveryPin LessWhatStands(DeliveryPin pin, List<string> warnings)
    {
        double standing = _underWay
            .Where(trip => trip.Departs == _first)
            .SelectMany(trip => trip.Stops)
            .Where(stop => stop.Customer == pin.Customer)
            .Sum(stop => stop.Quantity);
        return pin with { Quantity = PinBook.LeftOf(pin.Quantity, standing, pin.Customer, _first, warnings) };
    }

    private double FreeVehicles(int period) =>
        Math.Max(
            0,
            network.Vehicles.Count[period] - _underWay.Count(trip => trip.Departs is not null && trip.Arrives >= period)
        );

    private Series Shifted(Series series) => series.IsList ? Over(period => series[period]) : series;

    private Series Over(Func<int, double> valueIn) =>
        Series.Of(Enumerable.Range(_first, network.Periods).Select(valueIn));
}
