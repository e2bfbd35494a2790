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
    // What an order covers, in the order tried until the fleet can carry all.
    private static readonly (bool Safety, bool Lots)[] OrderRules = [(true, true), (true, false), (false, false)];

    private readonly RoadModel _model = job.Model;

    // By customer: the steps delivered in the periods planned so far.
    private readonly double[] _received = new double[job.Model.Customers];

    private double StepsPerUnit => _model.Grid.StepsPerUnit;

    public RoadPlan Solve()
    {
        List<ModelTour> tours = [];
        for (int period = 0; period < _model.Periods; period++)
        {
            ModelTour[] routed = [];
            foreach ((bool safety, bool lots) in OrderRules)
            {
                double[] orders =
                [
                    .. Enumerable.Range(0, _model.Customers).Select(customer => Order(customer, period, safety, lots)),
                ];
                routed = RouteOrders(orders, period);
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
        int cell = (index * _model.Periods) + period;
        int covered = PeriodsCovered(cell, period);
        double[]? cover = safety
            ? customer.TargetStock?.Cover(customer.Demand, _model.Periods, job.Scenario.Calendar)
            : null;
        double ReorderPoint(int ahead)
        {
            double deviation = safety ? ForecastErrors.OfStock(customer.StdDev, period + 1 + ahead, ahead) : 0;
            return Math.Max(0, customer.MinStock)
                + Math.Max(ForecastErrors.SafetyFactor * deviation, cover?[period + ahead] ?? 0);
        }

        double required = Enumerable
            .Range(0, covered)
            .Max(ahead => ReorderPoint(ahead) - job.Stocks.Closing[cell + ahead]);
        double lacking = required - (_received[index] / StepsPerUnit);
        if (lacking <= RoadRules.Tolerance / 2 || _model.Closed[cell])
        {
            return 0;
        }

        double wanted = Math.Ceiling(Math.Max(lacking, lots ? EconomicLot(customer, index, period) : 0) * StepsPerUnit);
        double steps = Math.Min(Math.Max(wanted, _model.MinDrop), Room(customer, cell, period) - _received[index]);
        steps = _model.Split ? steps : Math.Min(steps, _model.Capacity);
        return steps >= _model.MinDrop ? Math.Max(0, steps) : 0;
    }

    /// <summary>This period, and those straight after it in which the customer can get no delivery.</summary>
    private int PeriodsCovered(int cell, int period)
    {
        int covered = 1;
        while (
            period + covered < _model.Periods && (_model.Closed[cell + covered] || _model.Fleet[period + covered] == 0)
        )
        {
            covered++;
        }

        return covered;
    }

    // The least over this period and later ones, since a delivery that is already on the road must still fit.
    private double Room(Customer customer, int cell, int period) =>
        Enumerable
            .Range(cell, _model.Periods - period)
            .Min(later => _model.Grid.UpperLimit(customer.MaxStock - job.Stocks.BeforeDemand[later]));

    /// <summary>
    /// The economic order quantity, √(2 · cost of a stop · demand / holding), with a stop costing the way to the
    /// nearest place and back.
    /// </summary>
    private double EconomicLot(Customer customer, int index, int period)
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
    private ModelTour[] RouteOrders(double[] orders, int period)
    {
        if (orders.Sum() == 0)
        {
            return [];
        }

        Dictionary<string, int> numbers = _model.Geography.NumbersById();
        RoadScenario today = OnePeriod(period, customer => orders[numbers[customer.Id]] / StepsPerUnit);
        RoadPlan plan = RoadSolver.Fallback(
            today,
            new SolveOptions { Threads = 1, SelfChecking = job.Options.SelfChecking }
        );
        (int, double) ToStop(Delivery stop) => (numbers[stop.Customer], _model.Grid.Nearest(stop.Quantity));
        return [.. plan.Tours.Select(tour => new ModelTour(period, [.. tour.Stops.Select(ToStop)]))];
    }

    /// <summary>A scenario of one period, in which each tank is empty and both holds and uses just its order.</summary>
    private RoadScenario OnePeriod(int period, Func<Customer, double> orderOf)
    {
        Customer WithOrder(Customer customer) =>
            customer with
            {
                Stock = 0,
                MinStock = 0,
                MaxStock = orderOf(customer),
                HoldingCost = Series.Constant(0),
                Demand = Series.Constant(orderOf(customer)),
            };

        // An empty delivery on the road counts as the period's visit, so without splits it keeps tours away.
        RoadScenario whole = job.Scenario;
        IEnumerable<Customer> withoutOrder = whole.Customers.Where(customer => orderOf(customer) == 0);
        return whole with
        {
            Periods = 1,
            Pins = [],
            OnTheRoad = [.. withoutOrder.Select(customer => new OnTheRoad(customer.Id, 1, 0))],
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
            Customers = [.. whole.Customers.Select(WithOrder)],
        };
    }
}
