using Optimizer.Solvers;

namespace Optimizer.Voyages.Bound;

/// <summary>Solves the ships' subproblems in the <see cref="PortSetRelaxation"/>. Each ship is a block.</summary>
/// <remarks>
/// Where many loads are almost equally good, an exact search can take too long. The ship is then labelled again with a
/// tolerance: a voyage must beat the labels by that much. The best route found is then too dear by at most one
/// tolerance for each voyage, so that is taken off the result, which stays a lower bound. If even a large tolerance is
/// not enough, the result is minus infinity.
/// </remarks>
internal sealed class PortSetPricer(PortSetRelaxation relaxation, CargoConstraints constraints, PortSetTuning tuning)
    : IRoutePricer
{
    private readonly VoyageModel _model = relaxation.Model;

    /// <summary>By ship, the tolerance with which its last labelling came to an end.</summary>
    private readonly double[] _tolerances = new double[relaxation.Model.Ships.Length];

    public IReadOnlyList<double> BlockLimits { get; } = [.. relaxation.Model.Ships.Select(_ => 1.0)];

    public int PricedRows => constraints.Rows;

    /// <summary>The lots looked at in the last pricing, which do not depend on the clock or the threads.</summary>
    public long LastEffort { get; private set; }

    /// <summary>What the last pricing took off its result for the tolerances.</summary>
    public double Allowance => _model.Rules.MaxVoyages * _tolerances.Sum();

    /// <summary>Whether some ship could not be labelled within any tolerance.</summary>
    public bool HasGivenUp => double.IsInfinity(Allowance);

    public double Price(double[] prices, List<PricedRoute> columns, Budget budget)
    {
        IntervalPrices[] intervals = IntervalPrices.Of(_model, constraints, prices);
        var results = new (RouteLabels Labels, long Effort)[_model.Ships.Length];
        Workers.For(results.Length, budget.Threads, (ship, _) =>
            results[ship] = Label(_model.Ships[ship], intervals, budget)
        );
        LastEffort = results.Sum(result => result.Effort);
        double sum = -Allowance;
        foreach (IndexedShip ship in _model.Ships)
        {
            RouteLabels labels = results[ship.Index].Labels;
            sum += labels.LeastNetCost;
            columns.AddRange(labels.Routes.Select(route => Column(ship, route.Route, route.NetCost, prices)));
        }

        return sum;
    }

    /// <summary>A route that was priced under other cuts, as a column for these.</summary>
    public PricedRoute Restated(PricedRoute route) =>
        route with
        {
            Entries = EntriesOf(_model.Ships[route.Block], route.Voyages),
        };

    private List<(int Row, double Amount)> EntriesOf(IndexedShip ship, IEnumerable<RelaxedVoyage> voyages) =>
        [
            .. voyages.SelectMany(voyage =>
                constraints.EntriesOf(
                    ship,
                    voyage.Calls,
                    constraints.CutsAt(voyage.Discharging.Ports),
                    voyage.LoadingHour
                )
            ),
        ];

    private (RouteLabels Labels, long Effort) Label(IndexedShip ship, IntervalPrices[] intervals, Budget budget)
    {
        // A tolerance shrinks from step to step, as better prices leave fewer loads to search.
        double least = tuning.LeastTolerance * _model.TypicalVoyageCost;
        ref double tolerance = ref _tolerances[ship.Index];
        tolerance = tolerance > least ? tolerance / tuning.ToleranceDecay : 0;
        long total = 0;
        while (true)
        {
            var labels = new RouteLabels(relaxation, ship, tuning.Master.ColumnsPerShip, tolerance);
            var effort = new LabellingEffort(tuning.MaxBranchingPerShip, budget);
            if (!budget.OutOfTime)
            {
                new ShipLabelling(relaxation, ship, labels, effort).Run(intervals);
            }

            total += effort.Total;
            if (!effort.IsSpent || budget.OutOfTime)
            {
                return (labels, total);
            }

            tolerance = Math.Max(least, tolerance * tuning.ToleranceGrowth);
            if (tolerance > tuning.MaxTolerance * _model.TypicalVoyageCost)
            {
                tolerance = double.PositiveInfinity;
                return (labels, total);
            }
        }
    }

    private PricedRoute Column(IndexedShip ship, RouteLabel route, double netCost, double[] prices)
    {
        List<RelaxedVoyage> voyages = [];
        for (RouteLabel? label = route; label is not null; label = label.Before)
        {
            voyages.Add(label.Voyage);
        }

        List<(int Row, double Amount)> entries = EntriesOf(ship, voyages);
        double cost = netCost + entries.Sum(entry => entry.Amount * prices[entry.Row]);
        return new PricedRoute(ship.Index, cost, entries) { Voyages = voyages };
    }
}
