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
        StockProjection stocks = ledger.Project(network);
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
                        ledger.StockNow(network.Depot.Id, stocks).Opening
                        - _underWay
                            .Where(trip => trip.Departs == _first)
                            .Sum(trip => trip.Stops.Sum(stop => stop.Quantity)),
                    Production = Shifted(network.Depot.Production),
                    HoldingCost = Shifted(network.Depot.HoldingCost),
                },
            Customers =
            [
                .. network.Customers.Select(customer =>
                    WithState(customer, ledger.StockNow(customer.Id, stocks), demand[customer.Id])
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

    // A drop must fit under the tank's top before the period's demand is drawn. Adding a quantity to both the opening
    // stock and the first demand changes that room, and no closing stock. This is used twice. What was drawn before a
    // reading has already made room, so it is taken off both. A backlog makes no room, so it is added to both if the
    // vehicles could bring more than the tank holds.
    private Customer WithState(Customer customer, TankPeriod now, ExpectedDemand[] demand)
    {
        double mostBrought = network.Vehicles.Capacity * (network.SplitDeliveries ? FreeVehicles(_first) : 1);
        double backlog =
            mostBrought > customer.MaxStock ? Math.Max(0, -(now.Allowance?.Level.Stock ?? now.Opening)) : 0;
        double moved = backlog - (now.Allowance?.Used ?? 0);
        return customer with
        {
            Stock = now.Opening + moved,
            HoldingCost = Shifted(customer.HoldingCost),
            Demand = Series.Of(demand.Select((figure, offset) => figure.Quantity + (offset == 0 ? moved : 0))),
            StdDev = null,
        };
    }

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
