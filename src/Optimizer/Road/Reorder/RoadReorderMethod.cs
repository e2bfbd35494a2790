using Optimizer.Hedging;

namespace Optimizer.Road.Reorder;

/// <summary>
/// Plans as a spreadsheet does: a tank that would close below its safety stock orders an economic lot, and each
/// period's orders are then routed.
/// </summary>
/// <remarks>
/// It is the yardstick of a backtest, and proves no bound. Where the fleet cannot carry all, orders shrink to the
/// safety stock and then to the floor.
/// </remarks>
internal sealed class RoadReorderMethod(RoadJob job)
{
    private readonly RoadModel _model = job.Model;
    private readonly double[] _received = new double[job.Model.Customers];

    private double StepsPerUnit => _model.Grid.StepsPerUnit;

    public RoadPlan Solve()
    {
        List<ModelTour> tours = [];
        for (int period = 0; period < _model.Periods; period++)
        {
            ModelTour[] routed = [];
            foreach ((bool safety, bool lots) in new[] { (true, true), (true, false), (false, false) })
            {
                double[] orders =
                [
                    .. Enumerable.Range(0, _model.Customers).Select(customer => Order(customer, period, safety, lots)),
                ];
                routed = Route(orders, period);
                if (routed.Sum(tour => tour.Stops.Sum(stop => stop.Quantity)) >= orders.Sum())
                {
                    break;
                }
            }

            tours.AddRange(routed);
            foreach ((int customer, double steps) in routed.SelectMany(tour => tour.Stops))
            {
                _received[customer] += steps;
            }
        }

        return RoadPlanBuilder.Build(job, new RoadEvaluation(job, [.. tours]), null, null, warmStarted: false);
    }

    /// <summary>In the model's steps. It covers the periods up to the next in which a delivery can be made.</summary>
    private double Order(int index, int period, bool safety, bool lots)
    {
        Customer customer = _model.Geography.Customers[index];
        int cell = (index * _model.Periods) + period,
            covered = period;
        while (
            covered + 1 < _model.Periods
            && (_model.Closed[cell + covered + 1 - period] || _model.Fleet[covered + 1] == 0)
        )
        {
            covered++;
        }

        double Level(int ahead) =>
            Math.Max(0, customer.MinStock)
            + (
                safety
                    ? ForecastErrors.SafetyFactor * ForecastErrors.OfStock(customer.StdDev, period + 1 + ahead, ahead)
                    : 0
            );
        double lacking =
            Enumerable.Range(0, covered - period + 1).Max(ahead => Level(ahead) - job.Stocks.Closing[cell + ahead])
            - (_received[index] / StepsPerUnit);
        if (lacking <= RoadRules.Tolerance / 2 || _model.Closed[cell])
        {
            return 0;
        }

        double room =
            Math.Min(
                _model.Grid.Ceiling(customer.MaxStock - job.Stocks.BeforeDemand[cell]),
                LaterRoom(customer, cell, period)
            ) - _received[index];
        double steps = Math.Min(
            Math.Max(
                Math.Ceiling(Math.Max(lacking, lots ? Lot(customer, index, period) : 0) * StepsPerUnit),
                _model.MinDrop
            ),
            room
        );
        steps = _model.Split ? steps : Math.Min(steps, _model.Capacity);
        return steps >= _model.MinDrop ? Math.Max(0, steps) : 0;
    }

    // A delivery that is already on the road must still fit.
    private double LaterRoom(Customer customer, int cell, int period) =>
        Enumerable
            .Range(cell, _model.Periods - period)
            .Min(later => _model.Grid.Ceiling(customer.MaxStock - job.Stocks.BeforeDemand[later]));

    /// <summary>
    /// The economic order quantity, √(2 · cost of a stop · demand / holding), with a stop costing the way to the
    /// nearest place and back.
    /// </summary>
    private double Lot(Customer customer, int index, int period)
    {
        Geography map = _model.Geography;
        double stop =
            2 * _model.DistanceRate * map.Neighbours[index].Append(map.Depot).Min(other => map.From[index][other]);
        double demand = Enumerable.Range(1, _model.Periods).Average(each => customer.Demand[each]),
            holding = customer.HoldingCost[period + 1];
        return Math.Min(
            holding > 0 ? Math.Sqrt(2 * stop * demand / holding) : double.PositiveInfinity,
            Math.Min(demand * _model.Periods, job.Scenario.Vehicles.Capacity)
        );
    }

    // One period's orders are a scenario of their own, which cheapest insertion routes.
    private ModelTour[] Route(double[] orders, int period)
    {
        if (orders.Sum() == 0)
        {
            return [];
        }

        RoadScenario whole = job.Scenario;
        Dictionary<string, int> numbers = _model
            .Geography.Customers.Index()
            .ToDictionary(customer => customer.Item.Id, customer => customer.Index);
        RoadScenario today = whole with
        {
            Periods = 1,
            Pins = [],
            OnTheRoad =
            [
                .. whole
                    .Customers.Where(customer => orders[numbers[customer.Id]] == 0)
                    .Select(customer => new OnTheRoad(customer.Id, 1, 0)),
            ],
            Vehicles = whole.Vehicles with
            {
                Count = Series.Constant(_model.Fleet[period]),
                TourCost = Series.Constant(_model.TourCost[period]),
            },
            Depot = new Depot
            {
                Id = whole.Depot.Id,
                Location = whole.Depot.Location,
                Stock = job.Stocks.AtDepot?[period] - (_received.Sum() / StepsPerUnit),
            },
            Customers =
            [
                .. whole
                    .Customers.Select(customer =>
                        (Customer: customer, Order: orders[numbers[customer.Id]] / StepsPerUnit)
                    )
                    .Select(entry =>
                        entry.Customer with
                        {
                            Stock = 0,
                            MinStock = 0,
                            MaxStock = entry.Order,
                            HoldingCost = Series.Constant(0),
                            Demand = Series.Constant(entry.Order),
                        }
                    ),
            ],
        };
        return
        [
            .. RoadSolver
                .Fallback(today, new SolveOptions { Threads = 1 })
                .Tours.Select(tour => new ModelTour(
                    period,
                    [.. tour.Stops.Select(stop => (numbers[stop.Customer], _model.Grid.Nearest(stop.Quantity)))]
                )),
        ];
    }
}
