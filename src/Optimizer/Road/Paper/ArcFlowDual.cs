namespace Optimizer.Road.Paper;

/// <summary>The paper's second relaxation, which separates exactly, so that its value is a true bound.</summary>
/// <remarks>
/// <para>With q the load on an arc, x its vehicles and Q the capacity, it prices two rows on every arc:</para>
/// <code>
/// u ≥ 0   q ≤ Q · x
/// w ≥ 0   MinDrop · x ≤ q
///
/// L(u, w) = min(q) (inventory cost + Σ (u − w) · q) + min(x) (routing cost + Σ (MinDrop · w − Q · u) · x)
/// </code>
/// <para>
/// The tours of any plan with no shortage add up to a q and an x that keep both rows, and both minima are exact. The
/// paper's tighter rows (15) to (17) are left out: they assume that two vehicles never share a leg with light loads,
/// which a dear return makes worthwhile.
/// </para>
/// </remarks>
internal sealed class ArcFlowDual
{
    private readonly RoadModel _model;
    private readonly RoadSurrogateTuning _tuning;
    private readonly bool _selfChecking;
    private readonly RoadArcs _arcs;
    private readonly ArcSubproblems _subproblems;

    // u and w, by cell of the arcs.
    private readonly double[] _capacityPrices;
    private readonly double[] _minDropPrices;
    private double _stepFactor;
    private int _iterations;
    private int _stalls;
    private bool _infeasible;

    public ArcFlowDual(RoadModel model, RoadSurrogateTuning tuning, bool selfChecking)
    {
        (_model, _tuning, _selfChecking) = (model, tuning, selfChecking);
        _arcs = RoadArcs.WithoutCopies(model);
        _subproblems = new ArcSubproblems(model, _arcs, singleUse: false);
        _capacityPrices = FullLoadPrices();
        _minDropPrices = new double[_arcs.Cells];
        _stepFactor = tuning.InitialStepFactor;
    }

    /// <summary>The greatest L so far; null before the first step, and where no loads keep the stocks.</summary>
    public double? Bound { get; private set; }

    public bool Finished =>
        _infeasible || _iterations >= _tuning.MaxBoundIterations || _stepFactor < _tuning.MinStepFactor;

    /// <summary>One subgradient step, of Polyak's size θ · (UB − L) / ‖g‖².</summary>
    /// <param name="upperBound">UB: the value of the best plan.</param>
    public void Step(double upperBound)
    {
        (double[] u, double[] w) = (_capacityPrices, _minDropPrices);
        _iterations++;
        if (_subproblems.SolveInventory(cell => u[cell] - w[cell]) is not (double[] loads, double inventory))
        {
            _infeasible = true;
            return;
        }

        double VehiclePrice(int cell) => (_model.MinDrop * w[cell]) - (_model.Capacity * u[cell]);
        (double[] vehicles, double routing) = _subproblems.SolveRouting(VehiclePrice);
        double value = inventory + routing;
        if (Bound is null || value > Bound)
        {
            (Bound, _stalls) = (value, 0);
        }
        else if (++_stalls % _tuning.StepReduction.Stalls == 0)
        {
            _stepFactor /= _tuning.StepReduction.Divisor;
        }

        double[][] multipliers = [u, w];
        double[][] subgradient =
        [
            [.. loads.Select((load, cell) => load - (_model.Capacity * vehicles[cell]))],
            [.. loads.Select((load, cell) => (_model.MinDrop * vehicles[cell]) - load)],
        ];
        if (_selfChecking)
        {
            _subproblems.CheckValue(value, loads, vehicles, multipliers, subgradient);
        }

        // A plan with a shortage may cost less than L.
        double gap = Math.Max(0, upperBound - value);
        ProjectedSubgradient.Step(multipliers, subgradient, normSquared =>
            normSquared == 0 ? 0 : _stepFactor * gap / normSquared
        );
    }

    /// <summary>
    /// The first u, at which a full load pays for each leg and for how much further it leads from the depot.
    /// </summary>
    /// <remarks>From 0, thousands of prices would have to rise together.</remarks>
    private double[] FullLoadPrices()
    {
        Geography map = _model.Geography;
        double[] back = map.FromDepot(place => map.To[place]);
        double leastEmpty = Enumerable
            .Range(0, _model.Customers)
            .Min(last => _model.ReturnCost[last] - (_model.DistanceRate * back[last]));
        double[] prices = new double[_arcs.Cells];
        for (int cell = 0; cell < _arcs.Cells; cell++)
        {
            (int period, int arc) = Math.DivRem(cell, _arcs.Count);
            (int from, int to, _) = _arcs.All[arc];
            double leaving = from == _model.Depot ? _model.TourCost[period] + leastEmpty : 0;
            double driving = _model.DistanceRate * (_arcs.Lengths[arc] + back[to] - back[from]);
            prices[cell] = Math.Max(0, leaving + driving) / _model.Capacity;
        }

        return prices;
    }
}
