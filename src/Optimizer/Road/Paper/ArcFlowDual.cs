namespace Optimizer.Road.Paper;

/// <summary>The paper's second relaxation, which falls apart exactly, so that its value is a true bound.</summary>
/// <remarks>
/// It prices q ≤ C · x and minDrop · x ≤ q on every arc. The paper's tighter rows (15) to (17) are left out: they
/// assume that two vehicles never share a leg with light loads, which a dear way home makes worthwhile.
/// </remarks>
internal sealed class ArcFlowDual
{
    private const int MostIterations = 300;
    private const int Patience = 10;
    private const double SmallestStep = 1e-3;

    private readonly RoadModel _model;
    private readonly RoadArcs _arcs;
    private readonly ArcSubproblems _subproblems;
    private readonly double[][] _prices;
    private double _stepShare = 0.5;
    private int _iterations;
    private int _stalled;

    // It starts where each leg is paid for by a full load, since from 0 thousands of prices would have to rise
    // together.
    public ArcFlowDual(RoadModel model)
    {
        (_model, _arcs) = (model, new RoadArcs(model, copied: false));
        _subproblems = new ArcSubproblems(model, _arcs, singleUse: false);
        _prices = [new double[_arcs.Cells], new double[_arcs.Cells]];
        Geography map = model.Geography;
        double[] back = map.FromDepot(place => map.To[place]);
        double leastEmpty = Enumerable
            .Range(0, model.Customers)
            .Min(last => model.ReturnCost[last] - (model.DistanceRate * back[last]));
        for (int cell = 0; cell < _arcs.Cells; cell++)
        {
            (int period, int arc) = Math.DivRem(cell, _arcs.Count);
            (int from, int to, _) = _arcs.All[arc];
            double leaving = from == model.Customers ? model.TourCost[period] + leastEmpty : 0;
            _prices[0][cell] =
                Math.Max(0, leaving + (model.DistanceRate * (_arcs.Lengths[arc] + back[to] - back[from])))
                / model.Capacity;
        }
    }

    public double? Bound { get; private set; }

    public bool Finished => _iterations >= MostIterations || _stepShare < SmallestStep;

    /// <param name="target">A cost that the bound cannot pass, for Polyak's step.</param>
    public void Step(double target)
    {
        double[] room = _prices[0],
            least = _prices[1];
        _iterations++;
        if (_subproblems.Inventory(cell => room[cell] - least[cell]) is not (double[] loads, double inventory))
        {
            _stepShare = 0;
            return;
        }

        (double[] vehicles, double routing) = _subproblems.Routing(cell =>
            (_model.MinDrop * least[cell]) - (_model.Capacity * room[cell])
        );
        double value = inventory + routing;
        (Bound, _stalled) = Bound is null || value > Bound ? (value, 0) : (Bound, _stalled + 1);
        _stepShare /= _stalled > 0 && _stalled % Patience == 0 ? 4 : 1;
        ProjectedSubgradient.Climb(
            _prices,
            [
                [.. loads.Select((load, cell) => load - (_model.Capacity * vehicles[cell]))],
                [.. loads.Select((load, cell) => (_model.MinDrop * vehicles[cell]) - load)],
            ],
            normSquared => normSquared == 0 ? 0 : _stepShare * Math.Max(0, target - value) / normSquared
        );
    }
}
