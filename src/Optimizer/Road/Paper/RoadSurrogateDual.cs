using Optimizer.Lagrangian;

namespace Optimizer.Road.Paper;

/// <summary>
/// The paper's first relaxation, whose halves are solved in turn, each against the other's last answer. Its value is no
/// bound.
/// </summary>
/// <remarks>
/// With q the load and x the vehicles on an arc, it prices q · (1 − x) = 0 (no load without a vehicle), x ≤ (q − 1) / C
/// + 1 (no vehicle without a load) and, over the depot's arcs to one customer, C · (Σx − 1) ≤ Σq (no more vehicles than
/// needed).
/// </remarks>
internal sealed class RoadSurrogateDual
{
    private const int MostIterations = 150;
    private const int Patience = 50;

    // Makes the copies of an arc fill in their order.
    private const double Perturbation = 1e-5;

    private static readonly string[] Constraints = ["load-needs-vehicle", "vehicle-needs-load", "spare-vehicle"];

    private readonly RoadModel _model;
    private readonly ArcSubproblems _subproblems;
    private readonly AdaptiveStep _step;
    private readonly double _leastLoad;

    // By constraint, then by cell of the arcs. The third has its values at the first copy of each of the depot's arcs.
    private readonly double[][] _prices;
    private double[] _vehicles;
    private double[] _loads;

    public RoadSurrogateDual(RoadModel model, Multipliers earlier, int firstPeriod)
    {
        (_model, Arcs) = (model, new RoadArcs(model, copied: true));
        _subproblems = new ArcSubproblems(model, Arcs, singleUse: true);
        _step = new AdaptiveStep(Enumerable.Range(0, model.Customers).Sum(customer => model.RoundTrip(customer, 0)));
        _leastLoad = Math.Max(1, model.MinDrop);
        _prices = [.. Constraints.Select(_ => new double[Arcs.Cells])];
        (_vehicles, _loads) = (new double[Arcs.Cells], new double[Arcs.Cells]);
        WarmStarted = Read(earlier, firstPeriod);
    }

    public RoadArcs Arcs { get; }

    public bool WarmStarted { get; }

    public int Iterations { get; private set; }

    public bool Finished => Iterations >= MostIterations || _step.Stalled >= Patience;

    /// <summary>One iteration. Returns the loads that it chose, or null where no loads keep the stocks.</summary>
    public double[]? Step()
    {
        double capacity = _model.Capacity;
        double[] unladen = _prices[0],
            empty = _prices[1],
            spare = _prices[2],
            before = _vehicles;
        double OnLoad(int cell, double[] vehicles) =>
            (unladen[cell] * (1 - vehicles[cell])) - (empty[cell] / capacity) - spare[FirstCopy(cell)];
        if (
            _subproblems.Inventory(cell =>
                OnLoad(cell, before) + (Perturbation * CopyOf(cell) / _model.Grid.StepsPerUnit)
            )
            is not
            (double[] loads, double inventory)
        )
        {
            return null;
        }

        _loads = loads;
        (_vehicles, double routing) = _subproblems.Routing(cell =>
            empty[cell]
            - (unladen[cell] * loads[cell])
            + (capacity * spare[FirstCopy(cell)])
            + (Perturbation * CopyOf(cell))
        );

        // The two values count the priced terms in q and x, but q · x twice, once with the old x; and they lack the
        // constants.
        double value = inventory + routing;
        for (int cell = 0; cell < Arcs.Cells; cell++)
        {
            value +=
                (unladen[cell] * loads[cell] * before[cell])
                + (empty[cell] * ((_leastLoad / capacity) - 1))
                - (capacity * spare[cell]);
        }

        Climb(value);
        Iterations++;
        return loads;
    }

    public Multipliers ToMultipliers(int firstPeriod) =>
        new([
            .. from row in Enumerable.Range(0, Constraints.Length)
            from arc in Enumerable.Range(0, Arcs.Count)
            let values = Enumerable
                .Range(0, _model.Periods)
                .Select(period => _prices[row][(period * Arcs.Count) + arc] * StepsPerUnit(row))
                .ToArray()
            where values.Any(price => price > 0)
            select new MultiplierSeries(Constraints[row], NameOf(Arcs.All[arc]), null, firstPeriod, values),
        ]);

    private int CopyOf(int cell) => Arcs.All[cell % Arcs.Count].Copy;

    private int FirstCopy(int cell) => cell - CopyOf(cell);

    private double StepsPerUnit(int row) => row == 1 ? 1 : _model.Grid.StepsPerUnit;

    private string NameOf(RoadArc arc) =>
        FormattableString.Invariant(
            $"{(arc.From == _model.Customers ? $"vehicle {arc.Copy + 1}" : _model.Geography.Customers[arc.From].Id)} to {_model.Geography.Customers[arc.To].Id}"
        );

    private void Climb(double value)
    {
        double capacity = _model.Capacity;
        double[][] slopes = [.. Constraints.Select(_ => new double[Arcs.Cells])];
        for (int cell = 0; cell < Arcs.Cells; cell++)
        {
            slopes[0][cell] = _loads[cell] * (1 - _vehicles[cell]);
            slopes[1][cell] = _vehicles[cell] - ((_loads[cell] - _leastLoad) / capacity) - 1;
            if (Arcs.All[cell % Arcs.Count].From == _model.Customers)
            {
                slopes[2][FirstCopy(cell)] +=
                    (capacity * _vehicles[cell]) - _loads[cell] - (CopyOf(cell) == 0 ? capacity : 0);
            }
        }

        ProjectedSubgradient.Climb(_prices, slopes, normSquared => _step.Next(value, normSquared));
    }

    private bool Read(Multipliers earlier, int firstPeriod)
    {
        ILookup<string?, MultiplierSeries> usable = earlier
            .Series.Where(series =>
                Constraints.Contains(series.Constraint)
                && series.Values.Count > 0
                && series.Values.All(price => price is >= 0 and < 1e18)
            )
            .ToLookup(series => series.Place);
        bool any = false;
        for (int arc = 0; usable.Count > 0 && arc < Arcs.Count; arc++)
        {
            foreach (MultiplierSeries series in usable[NameOf(Arcs.All[arc])])
            {
                int row = Array.IndexOf(Constraints, series.Constraint);
                for (int period = 0; period < _model.Periods; period++)
                {
                    _prices[row][(period * Arcs.Count) + arc] = series.At(firstPeriod + period) / StepsPerUnit(row);
                }

                any = true;
            }
        }

        return any;
    }
}
