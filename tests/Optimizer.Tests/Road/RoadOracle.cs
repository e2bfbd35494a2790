using Optimizer.Road;
using Optimizer.Solvers;

namespace Optimizer.Tests.Road;

/// <summary>
/// The best plan of a tiny scenario, from a mixed-integer programme over every order of every set of customers.
/// </summary>
internal static class RoadOracle
{
    /// <summary>The least sum of shortages with no delivery past a tank's top, and the least cost with it.</summary>
    public static (double Shortage, double Cost) Solve(RoadScenario scenario)
    {
        var model = new LinearModel();
        List<(int Customer, int Period, int Quantity, int Driven)> stops = [];
        for (int period = 1; period <= scenario.Periods; period++)
        {
            int fleet = model.AddRow(0, scenario.Vehicles.Count[period]);
            foreach (int[] order in Orders([.. Enumerable.Range(1, scenario.Customers.Count)]))
            {
                AddTours(model, scenario, period, order, fleet, stops);
            }
        }

        List<int> shortages =
        [
            .. Enumerable
                .Range(1, scenario.Customers.Count)
                .SelectMany(node => AddTank(model, scenario, node, stops.FindAll(stop => stop.Customer == node))),
        ];
        double stock = scenario.Depot.Stock ?? 0;
        for (int period = 1; scenario.Depot.Stock is not null && period <= scenario.Periods; period++)
        {
            stock += scenario.Depot.Production[period];
            model.AddRow(
                stock,
                stock,
                [
                    (model.AddColumn(scenario.Depot.HoldingCost[period]), 1),
                    .. stops.Where(stop => stop.Period <= period).Select(stop => (stop.Quantity, 1.0)),
                ]
            );
        }

        var budget = new Budget(new SolveOptions { WorkLimit = 1 }, CancellationToken.None);
        double shortage = NativeSolver.Solve(model.Minimising(shortages), Backend.Scip, budget).Objective;
        model.AddRow(0, shortage + 1e-6, [.. shortages.Select(column => (column, 1.0))]);
        return (shortage, NativeSolver.Solve(model, Backend.Scip, budget).Objective);
    }

    private static IEnumerable<int[]> Orders(int[] nodes) =>
        nodes.SelectMany(first =>
            Orders([.. nodes.Except([first])]).Prepend([]).Select(rest => (int[])[first, .. rest])
        );

    private static double Distance(RoadScenario scenario, int from, int to)
    {
        PlanePoint At(int node) =>
            (PlanePoint)(node == 0 ? scenario.Depot.Location : scenario.Customers[node - 1].Location)!;
        double exact = scenario.Distances?[from][to] ?? double.Hypot(At(from).X - At(to).X, At(from).Y - At(to).Y);
        return scenario.RoundDistances ? Math.Floor(exact + 0.5) : exact;
    }

    private static void AddTours(
        LinearModel model,
        RoadScenario scenario,
        int period,
        int[] order,
        int fleet,
        List<(int, int, int, int)> stops
    )
    {
        Vehicles vehicles = scenario.Vehicles;
        int driven = model.AddColumn(0, integer: true),
            load = model.AddRow(double.NegativeInfinity, 0, (driven, -vehicles.Capacity)),
            here = 0;
        model.Set(fleet, driven, 1);
        double length = 0;
        foreach (int node in order)
        {
            (length, here) = (length + Distance(scenario, here, node), node);
            int quantity = model.AddColumn(vehicles.CostPerLoadDistance * length);
            model.Set(load, quantity, 1);
            model.AddRow(0, double.PositiveInfinity, (quantity, 1), (driven, -vehicles.MinDrop));
            stops.Add((node, period, quantity, driven));
        }

        double back = Distance(scenario, here, 0);
        model.SetCost(
            driven,
            vehicles.TourCost[period]
                + (vehicles.CostPerDistance * (length + back))
                + (vehicles.CostPerEmptyDistance * back)
        );
    }

    private static List<int> AddTank(
        LinearModel model,
        RoadScenario scenario,
        int node,
        List<(int Customer, int Period, int Quantity, int Driven)> stops
    )
    {
        Customer customer = scenario.Customers[node - 1];
        List<int> shortages = [];
        double stock = customer.Stock;
        for (int period = 1; period <= scenario.Periods; period++)
        {
            OnTheRoad[] due =
            [
                .. scenario.OnTheRoad.Where(delivery => delivery.Customer == customer.Id && delivery.Arrives == period),
            ];
            (int, double)[] received =
            [
                .. stops.Where(stop => stop.Period <= period).Select(stop => (stop.Quantity, 1.0)),
            ];
            stock += due.Sum(delivery => delivery.Quantity);
            model.AddRow(0, Math.Max(0, customer.MaxStock - stock), received);
            stock -= customer.Demand[period];
            shortages.Add(model.AddColumn(0));
            model.AddRow(customer.MinStock - stock, double.PositiveInfinity, [(shortages[^1], 1), .. received]);
            model.AddRow(
                double.NegativeInfinity,
                -stock,
                [(model.AddColumn(customer.HoldingCost[period]), -1), .. received]
            );
            if (!scenario.SplitDeliveries)
            {
                model.AddRow(
                    0,
                    due.Length > 0 ? 0 : 1,
                    [.. stops.Where(stop => stop.Period == period).Select(stop => (stop.Driven, 1.0))]
                );
            }
        }

        return shortages;
    }
}
