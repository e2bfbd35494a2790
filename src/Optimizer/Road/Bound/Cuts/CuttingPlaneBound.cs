using Optimizer.Solvers;

namespace Optimizer.Road.Bound.Cuts;

/// <summary>A bound for tours of many stops: the <see cref="EdgeRelaxation"/>, tightened in rounds of cuts.</summary>
/// <remarks>
/// A round solves the programme, adds the edges that its prices call for, and then adds the
/// <see cref="LotSizingCuts"/> and <see cref="CapacityCuts"/> that its solution breaks. The bound comes from
/// <see cref="EdgePrices"/> alone, so it holds after any round.
/// </remarks>
internal sealed class CuttingPlaneBound : IDisposable
{
    // As a share of a typical leg's cost: a reduced cost nearer to 0 than this is the simplex method's rounding.
    private const double PriceTolerance = 1e-6;

    private readonly CuttingPlaneTuning _tuning = CuttingPlaneTuning.Default;
    private readonly EdgeRelaxation _relaxation;
    private readonly RestrictedProgramme _programme;
    private readonly LotSizingCuts _lotSizingCuts;
    private readonly CapacityCuts _capacityCuts;
    private readonly double _driving;
    private readonly double _legCost;

    // The programme's optimum after each round.
    private readonly List<double> _history = [];

    /// <param name="model">The model.</param>
    /// <param name="tours">
    /// A plan with no shortage, whose <see cref="DrivingCost"/> is above 0. Its edges keep the programme feasible.
    /// </param>
    /// <param name="budget">Its time and cancellation apply. It is expired where the solver is cut short.</param>
    public CuttingPlaneBound(RoadModel model, ModelTour[] tours, Budget budget)
    {
        _relaxation = new EdgeRelaxation(model);
        _lotSizingCuts = new LotSizingCuts(_relaxation);
        _capacityCuts = new CapacityCuts(_relaxation, budget);
        _driving = DrivingCost(model, tours);
        _legCost = _driving / tours.Sum(tour => tour.Stops.Length + 1);
        _programme = new RestrictedProgramme(
            _relaxation,
            [.. _relaxation.Rows, .. _lotSizingCuts.VisitRows()],
            FirstEdges(model, tours),
            _legCost,
            budget
        );
    }

    /// <summary>The greatest bound so far.</summary>
    public double Bound { get; private set; } = double.NegativeInfinity;

    public bool Finished { get; private set; }

    /// <summary>What the rounds have used, in units of the search's work. It is counted and not timed.</summary>
    public double Effort => (_programme.Operations + _capacityCuts.Operations) / _tuning.OperationsPerWork;

    /// <summary>What some tours would cost with nothing aboard. That is the part which the cuts can raise.</summary>
    public static double DrivingCost(RoadModel model, ModelTour[] tours) =>
        tours.Sum(tour => model.CostOf(tour.Period, [.. tour.Stops.Select(stop => (stop.Customer, 0.0))]));

    /// <summary>One round.</summary>
    /// <param name="planValue">The best plan's objective, against which progress is judged.</param>
    public void Step(double planValue)
    {
        if (SolveAndPrice(_tuning.PricingShare * _driving) is not EdgeSolution solution)
        {
            Finished = true;
            return;
        }

        _history.Add(solution.Objective);
        (int rounds, double share) = _tuning.TailingOff;
        bool tailingOff =
            _history.Count > rounds && _history[^1] - _history[^(rounds + 1)] <= share * (planValue - _history[^1]);
        List<EdgeRow> cuts = tailingOff
            ? []
            : [.. _lotSizingCuts.BrokenBy(solution.Values), .. _capacityCuts.BrokenBy(solution)];
        if (cuts.Count > 0)
        {
            _programme.AddCuts(cuts, solution);
        }
        else
        {
            SolveAndPrice(allowedLoss: 0);
            Finished = true;
        }
    }

    public void Dispose() => _programme.Dispose();

    private IEnumerable<Edge> FirstEdges(RoadModel model, ModelTour[] tours)
    {
        IEnumerable<(int One, int Other)> driven = tours.SelectMany(tour =>
            tour.Stops.Zip(tour.Stops.Skip(1), (from, to) => (from.Customer, to.Customer))
        );
        IEnumerable<(int One, int Other)> near = model.Geography.Neighbours.SelectMany(
            (nearest, customer) => nearest.Take(_tuning.Neighbours).Select(other => (customer, other))
        );
        return from pair in driven.Concat(near)
            where pair.One != pair.Other
            from period in Enumerable.Range(0, model.Periods)
            select new Edge(period, Math.Min(pair.One, pair.Other), Math.Max(pair.One, pair.Other));
    }

    /// <summary>Solves and adds edges until those left out cost the bound no more than some loss.</summary>
    private EdgeSolution? SolveAndPrice(double allowedLoss)
    {
        while (_programme.Solve() is EdgeSolution solution)
        {
            var prices = new EdgePrices(_relaxation, solution.Priced);
            Bound = prices.Bound > Bound ? prices.Bound : Bound;

            // A solution drives about one edge for each cell, so more at once would only widen the programme.
            Edge[] entering =
            [
                .. prices
                    .Attractive.Where(each =>
                        each.ReducedCost < -PriceTolerance * _legCost && !_programme.Has(each.Edge)
                    )
                    .OrderBy(each => each.ReducedCost)
                    .Take(_relaxation.Customers * _relaxation.Periods)
                    .Select(each => each.Edge),
            ];
            if (entering.Length == 0 || solution.Objective - prices.Bound <= allowedLoss)
            {
                return solution;
            }

            _programme.AddEdges(entering);
        }

        return null;
    }
}
