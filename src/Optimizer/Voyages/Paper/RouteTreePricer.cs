using Optimizer.Solvers;
using Optimizer.Voyages.Bound;

namespace Optimizer.Voyages.Paper;

/// <summary>Prices the generated routes, and picks those that can still be part of a better plan.</summary>
/// <param name="model">The scenario.</param>
/// <param name="constraints">What is priced.</param>
/// <param name="trees">The routes, by ship.</param>
/// <param name="exactWaiting">
/// Whether waiting will be priced exactly, so that each estimate's largest error must be taken off.
/// </param>
internal sealed class RouteTreePricer(
    VoyageModel model,
    CargoConstraints constraints,
    RouteTree[] trees,
    bool exactWaiting
) : IRoutePricer
{
    private readonly int _columnsPerShip = PathFlowTuning.Default.ColumnsPerShip;

    /// <summary>At [ship][voyage], the cuts that the voyage meets.</summary>
    private readonly ulong[][] _cuts =
    [
        .. trees.Select(tree => tree.Voyages.Select(voyage => constraints.CutsOf(voyage.Voyage.Calls)).ToArray()),
    ];

    /// <summary>At [ship][voyage], what is taken off the voyage's cost to make it a lower bound.</summary>
    private readonly double[][] _waitingCostErrors =
    [
        .. trees.Select(tree =>
            tree.Voyages.Select(voyage => exactWaiting ? voyage.MaxWaitingCostError(model, tree.Ship) : 0).ToArray()
        ),
    ];
    private readonly double[] _tonnes = new double[model.Cargoes.Length];

    public IReadOnlyList<double> BlockLimits { get; } = [.. trees.Select(_ => 1.0)];

    public int PricedRows => constraints.Rows;

    public double Price(double[] prices, List<PricedRoute> columns, Budget budget)
    {
        double sum = 0;
        foreach (RouteTree tree in trees.TakeWhile(_ => !budget.OutOfTime))
        {
            List<(int Route, double NetCost)> best = tree.Cheapest(Profits(tree, prices), _columnsPerShip, 0);
            sum += best.Count > 0 ? best[0].NetCost : 0;
            columns.AddRange(best.Select(entry => Column(tree.RouteAt(entry.Route), prices)));
        }

        return sum;
    }

    /// <summary>
    /// The routes of least reduced cost below a ceiling, and a lower bound on the reduced cost of every other route.
    /// </summary>
    /// <remarks>
    /// A plan that serves all cargo and uses a route costs at least L(λ) plus that route's reduced cost.
    /// </remarks>
    public (List<CandidateRoute> Routes, double LeastLeftOut) Shortlist(
        double[] prices,
        int count,
        double ceiling,
        Budget budget
    )
    {
        List<(RouteTree Tree, int Route, double Reduced)> all = [];
        foreach (RouteTree tree in trees.TakeWhile(_ => !budget.OutOfTime))
        {
            double[] profits = Profits(tree, prices);
            double least = tree.Cheapest(profits, 1, 0).Sum(entry => entry.NetCost);
            all.AddRange(
                tree.Cheapest(profits, count + 1, least + ceiling)
                    .Select(entry => (tree, entry.Route, entry.NetCost - least))
            );
        }

        all = [.. all.OrderBy(entry => entry.Reduced)];
        return (
            [.. all.Take(count).Select(entry => entry.Tree.RouteAt(entry.Route))],
            all.Count > count ? all[count].Reduced : ceiling
        );
    }

    /// <summary>By voyage, what it takes off a route's cost to give the net cost.</summary>
    private double[] Profits(RouteTree tree, double[] prices)
    {
        double[] profits = new double[tree.Voyages.Length];
        for (int index = 0; index < profits.Length; index++)
        {
            CandidateVoyage voyage = tree.Voyages[index];
            profits[index] =
                voyage.Profit(model, prices, _tonnes.AsSpan(0, voyage.Voyage.Calls.Length))
                + constraints.PriceOf(_cuts[tree.Ship.Index][index], prices)
                + _waitingCostErrors[tree.Ship.Index][index];
        }

        return profits;
    }

    private PricedRoute Column(CandidateRoute route, double[] prices)
    {
        double cost = route.Cost;
        List<(int Row, double Amount)> entries = [];
        foreach (CandidateVoyage voyage in route.Voyages)
        {
            CargoCall[] calls = voyage.Voyage.Calls;
            voyage.Profit(model, prices, _tonnes.AsSpan(0, calls.Length));
            entries.AddRange(calls.Select((call, index) => (call.Cargo, _tonnes[index])));
            entries.AddRange(constraints.RowsOf(constraints.CutsOf(calls)).Select(row => (row, 1.0)));
            cost +=
                calls.Select((call, index) => _tonnes[index] * model.Cargoes[call.Cargo].HandlingCost).Sum()
                - (exactWaiting ? voyage.MaxWaitingCostError(model, route.Ship) : 0);
        }

        return new PricedRoute(route.Ship.Index, cost, entries);
    }
}
