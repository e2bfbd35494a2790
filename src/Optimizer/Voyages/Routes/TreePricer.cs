using Optimizer.Solvers;
using Optimizer.Voyages.Prices;

namespace Optimizer.Voyages.Routes;

/// <summary>Prices the generated routes, and picks those that can still be part of a better plan.</summary>
/// <param name="model">The scenario.</param>
/// <param name="demands">What is priced.</param>
/// <param name="trees">The routes, by ship.</param>
/// <param name="exactWaiting">
/// Whether waiting will be priced exactly, so that an estimate counts only as far as it is certain.
/// </param>
internal sealed class TreePricer(VoyageModel model, Demands demands, RouteTree[] trees, bool exactWaiting)
    : IRoutePricer
{
    private const int ColumnsPerShip = 12;

    private readonly ulong[][] _covers =
    [
        .. trees.Select(tree => tree.Voyages.Select(voyage => demands.CoversOf(voyage.Voyage.Stops)).ToArray()),
    ];
    private readonly double[][] _doubts =
    [
        .. trees.Select(tree =>
            tree.Voyages.Select(voyage => exactWaiting ? Doubt(model, tree.Ship, voyage) : 0).ToArray()
        ),
    ];
    private readonly double[] _tonnes = new double[model.Cargoes.Length];

    public IReadOnlyList<double> BlockLimits { get; } = [.. trees.Select(_ => 1.0)];

    public int PricedRows => demands.Rows;

    /// <summary>The most by which a voyage's estimated waiting can cost more than its exact waiting.</summary>
    public static double Doubt(VoyageModel model, Vessel ship, Candidate voyage) =>
        voyage.DoubtfulHours(model) * ship.WaitingCostPerHour;

    public double Price(double[] prices, List<PricedRoute> columns, Budget budget)
    {
        double sum = 0;
        foreach (RouteTree tree in trees.TakeWhile(_ => !budget.OutOfTime))
        {
            List<(int Route, double Net)> best = tree.Cheapest(Gains(tree, prices), ColumnsPerShip, 0);
            sum += best.Count > 0 ? best[0].Net : 0;
            columns.AddRange(best.Select(entry => Column(tree.RouteAt(entry.Route), prices)));
        }

        return sum;
    }

    /// <summary>The routes of least reduced cost, and a reduced cost that every other route reaches.</summary>
    /// <remarks>
    /// A plan that serves all cargo and uses a route costs at least L(π) plus that route's reduced cost.
    /// </remarks>
    public (List<CandidateRoute> Routes, double Excluded) Shortlist(
        double[] prices,
        int count,
        double ceiling,
        Budget budget
    )
    {
        List<(RouteTree Tree, int Route, double Reduced)> all = [];
        foreach (RouteTree tree in trees.TakeWhile(_ => !budget.OutOfTime))
        {
            double[] gains = Gains(tree, prices);
            double least = tree.Cheapest(gains, 1, 0).Sum(entry => entry.Net);
            all.AddRange(
                tree.Cheapest(gains, count + 1, least + ceiling).Select(entry => (tree, entry.Route, entry.Net - least))
            );
        }

        all = [.. all.OrderBy(entry => entry.Reduced)];
        return (
            [.. all.Take(count).Select(entry => entry.Tree.RouteAt(entry.Route))],
            all.Count > count ? all[count].Reduced : ceiling
        );
    }

    private double[] Gains(RouteTree tree, double[] prices)
    {
        double[] gains = new double[tree.Voyages.Length];
        for (int index = 0; index < gains.Length; index++)
        {
            Candidate voyage = tree.Voyages[index];
            gains[index] =
                voyage.Gain(model, prices, _tonnes.AsSpan(0, voyage.Voyage.Stops.Length))
                + demands.PriceOf(_covers[tree.Ship.Index][index], prices)
                + _doubts[tree.Ship.Index][index];
        }

        return gains;
    }

    private PricedRoute Column(CandidateRoute route, double[] prices)
    {
        double cost = route.Cost;
        List<(int Row, double Amount)> entries = [];
        foreach (Candidate voyage in route.Voyages)
        {
            Stop[] stops = voyage.Voyage.Stops;
            voyage.Gain(model, prices, _tonnes.AsSpan(0, stops.Length));
            entries.AddRange(stops.Select((stop, index) => (stop.Cargo, _tonnes[index])));
            entries.AddRange(demands.RowsOf(demands.CoversOf(stops)).Select(row => (row, 1.0)));
            cost +=
                stops.Select((stop, index) => _tonnes[index] * model.Cargoes[stop.Cargo].HandlingCost).Sum()
                - (exactWaiting ? Doubt(model, route.Ship, voyage) : 0);
        }

        return new PricedRoute(route.Ship.Index, cost, entries);
    }
}
