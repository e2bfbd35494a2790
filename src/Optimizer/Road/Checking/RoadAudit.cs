using System.Globalization;
using Optimizer.Pins;

namespace Optimizer.Road.Checking;

/// <summary>One check of a plan: it drives each tour, and then follows each stock through the horizon.</summary>
internal sealed class RoadAudit(RoadScenario scenario)
{
    private const double Tolerance = RoadRules.Tolerance;
    private const int DepotNode = AuditedDistances.DepotNode;

    private readonly AuditedDistances _distances = new(scenario);

    private readonly Dictionary<string, int> _nodes = scenario
        .Customers.Index()
        .ToDictionary(entry => entry.Item.Id, entry => entry.Index + 1);
    private readonly Dictionary<(string Customer, int Period), (double Quantity, int Visits)> _received = [];
    private readonly Dictionary<string, double> _costByCause = new()
    {
        ["tours"] = 0,
        ["distance"] = 0,
        ["load"] = 0,
        ["empty"] = 0,
        ["holding"] = 0,
        ["depot"] = 0,
    };
    private readonly double[] _costByPeriod = new double[scenario.Periods];
    private readonly double[] _loadedInPeriod = new double[scenario.Periods];

    // Broken rules that never give way, and those that a plan may report.
    private readonly List<Violation> _forbidden = [];
    private readonly List<Violation> _gaveWay = [];

    public CheckReport Of(RoadPlan plan)
    {
        foreach (OnTheRoad due in scenario.OnTheRoad)
        {
            // All that is due in a period counts as one visit.
            double earlier = _received.GetValueOrDefault((due.Customer, due.Arrives)).Quantity;
            _received[(due.Customer, due.Arrives)] = (earlier + due.Quantity, 1);
        }

        foreach (IGrouping<int, Tour> tours in plan.Tours.GroupBy(tour => tour.Period))
        {
            DriveAll(tours.Key, [.. tours]);
        }

        foreach (Customer customer in scenario.Customers)
        {
            FollowTank(customer);
        }

        FollowDepot();
        CheckPins(plan);
        double cost = _costByCause.Values.Sum();
        return new CheckReport
        {
            Cost = cost,
            CostBreakdown = _costByCause,
            PeriodCosts = _costByPeriod,
            Broken = [.. _forbidden, .. _gaveWay],
            Discrepancies = PlanClaims.Discrepancies(plan, cost, _forbidden, _gaveWay, Tolerance),
        };
    }

    private static void Report(
        List<Violation> list,
        string rule,
        string place,
        int period,
        double amount,
        FormattableString cause
    ) => list.Add(new Violation(rule, place, period, amount, cause.ToString(CultureInfo.InvariantCulture)));

    private void CheckPins(RoadPlan plan)
    {
        IEnumerable<(string, int, double)> pins =
            from pin in scenario.Pins.OfType<DeliveryPin>()
            from period in Enumerable.Range(1, scenario.Periods)
            where period >= pin.Period && period <= pin.Last
            select (pin.Customer, period, pin.Quantity);
        foreach ((string customer, int period, double pinned) in pins.Distinct())
        {
            double planned = plan
                .Tours.Where(tour => tour.Period == period)
                .SelectMany(tour => tour.Stops)
                .Where(stop => stop.Customer == customer)
                .Sum(stop => stop.Quantity);
            if (Math.Abs(planned - pinned) > Tolerance)
            {
                Report(
                    _gaveWay,
                    RoadRules.Pin,
                    customer,
                    period,
                    Math.Abs(planned - pinned),
                    $"{planned:0.####} is delivered, and a pin asks for {pinned:0.####}."
                );
            }
        }
    }

    private void DriveAll(int period, Tour[] tours)
    {
        if (period < 1 || period > scenario.Periods)
        {
            Report(
                _forbidden,
                "horizon",
                scenario.Depot.Id,
                period,
                tours.Length,
                $"{tours.Length} tour(s) lie outside periods 1 to {scenario.Periods}."
            );
            return;
        }

        double vehicles = scenario.Vehicles.Count[period];
        if (tours.Length > vehicles)
        {
            Report(
                _forbidden,
                "vehicle-count",
                scenario.Depot.Id,
                period,
                tours.Length - vehicles,
                $"There are {tours.Length} tours for {vehicles} vehicles."
            );
        }

        foreach ((int index, Tour tour) in tours.Index())
        {
            Drive(tour, $"tour {index + 1}");
        }
    }

    private void Drive(Tour tour, string name)
    {
        Vehicles vehicles = scenario.Vehicles;
        int period = tour.Period,
            here = DepotNode;
        double aboard = tour.Stops.Sum(stop => stop.Quantity);
        if (aboard > vehicles.Capacity + Tolerance)
        {
            Report(
                _forbidden,
                "capacity",
                name,
                period,
                aboard - vehicles.Capacity,
                $"It loads {aboard:0.####}, and a vehicle holds {vehicles.Capacity:0.####}."
            );
        }

        _loadedInPeriod[period - 1] += aboard;
        Pay("tours", period, vehicles.TourCost[period]);
        foreach (Delivery stop in tour.Stops)
        {
            if (!_nodes.TryGetValue(stop.Customer, out int there))
            {
                Report(
                    _forbidden,
                    "unknown-id",
                    stop.Customer,
                    period,
                    1,
                    $"There is no such customer, but {name} stops there."
                );
                continue;
            }

            double leg = DriveLeg(here, there, period, name);
            Pay("distance", period, leg * vehicles.CostPerDistance);
            Pay("load", period, leg * aboard * vehicles.CostPerLoadDistance);
            Unload(stop, period, name);
            (here, aboard) = (there, aboard - stop.Quantity);
        }

        double home = DriveLeg(here, DepotNode, period, name);
        Pay("distance", period, home * vehicles.CostPerDistance);
        Pay("empty", period, home * vehicles.CostPerEmptyDistance);
    }

    /// <summary>Returns the leg's length; 0 where there is no road, which is reported.</summary>
    private double DriveLeg(int from, int to, int period, string tour)
    {
        double length = _distances.Between(from, to);
        if (double.IsFinite(length))
        {
            return length;
        }

        string Name(int node) => node == DepotNode ? scenario.Depot.Id : scenario.Customers[node - 1].Id;
        Report(
            _forbidden,
            "no-road",
            Name(to),
            period,
            1,
            $"There is no road to it from {Name(from)}, but {tour} drives that way."
        );
        return 0;
    }

    private void Unload(Delivery stop, int period, string tour)
    {
        double least = scenario.Vehicles.MinDrop;
        if (stop.Quantity < least - Tolerance)
        {
            Report(
                _forbidden,
                "min-drop",
                stop.Customer,
                period,
                least - stop.Quantity,
                $"It gets {stop.Quantity:0.####} from {tour}, and the least is {least:0.####}."
            );
        }

        (double quantity, int visits) = _received.GetValueOrDefault((stop.Customer, period));
        _received[(stop.Customer, period)] = (quantity + stop.Quantity, visits + 1);
        if (visits > 0 && !scenario.SplitDeliveries)
        {
            Report(
                _forbidden,
                "split-delivery",
                stop.Customer,
                period,
                1,
                $"It has another delivery beside that of {tour}, and splitDeliveries is false."
            );
        }
    }

    private void FollowTank(Customer customer)
    {
        double stock = customer.Stock;
        for (int period = 1; period <= scenario.Periods; period++)
        {
            stock += _received.GetValueOrDefault((customer.Id, period)).Quantity;
            if (stock > customer.MaxStock + Tolerance)
            {
                Report(
                    _gaveWay,
                    RoadRules.MaxStock,
                    customer.Id,
                    period,
                    stock - customer.MaxStock,
                    $"It holds {stock:0.####} after deliveries, and its top is {customer.MaxStock:0.####}."
                );
            }

            stock -= customer.Demand[period];
            if (stock < customer.MinStock - Tolerance)
            {
                Report(
                    _gaveWay,
                    RoadRules.MinStock,
                    customer.Id,
                    period,
                    customer.MinStock - stock,
                    $"It closes at {stock:0.####}, and its floor is {customer.MinStock:0.####}."
                );
            }

            Pay("holding", period, Math.Max(stock, 0) * customer.HoldingCost[period]);
        }
    }

    private void FollowDepot()
    {
        Depot depot = scenario.Depot;
        if (depot.Stock is not double stock)
        {
            return;
        }

        double loaded = 0;
        for (int period = 1; period <= scenario.Periods; period++)
        {
            loaded += _loadedInPeriod[period - 1];
            stock += depot.Production[period] - _loadedInPeriod[period - 1];
            if (stock < -Tolerance)
            {
                // A depot that opens below zero is no fault of the plan's, until it sends something.
                bool nothingSent = loaded <= Tolerance;
                Report(
                    nothingSent ? _gaveWay : _forbidden,
                    nothingSent ? RoadRules.MinStock : "depot-stock",
                    depot.Id,
                    period,
                    -stock,
                    $"The depot closes at {stock:0.####}."
                );
            }

            Pay("depot", period, Math.Max(stock, 0) * depot.HoldingCost[period]);
        }
    }

    private void Pay(string cause, int period, double amount)
    {
        _costByCause[cause] += amount;
        _costByPeriod[period - 1] += amount;
    }
}
