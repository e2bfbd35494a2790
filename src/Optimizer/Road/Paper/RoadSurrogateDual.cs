using Optimizer.Lagrangian;
using static System.FormattableString;

namespace Optimizer.Road.Paper;

/// <summary>The paper's first relaxation, climbed by surrogate subgradients. It gives loads, and no bound.</summary>
/// <remarks>
/// <para>With q the load on an arc, x its 0 or 1 vehicles, Q the capacity and m = max(1, MinDrop), it prices</para>
/// <code>
/// γ ≥ 0   load-needs-vehicle   q · (1 − x) ≤ 0
/// λ ≥ 0   vehicle-needs-load   x − (q − m) / Q − 1 ≤ 0
/// α ≥ 0   spare-vehicle        Q · (Σx − 1) − Σq ≤ 0, over the copies of the depot's arc to one customer
///
/// L(γ, λ, α) = min Z(q, x) + Σ γ · q · (1 − x) + Σ λ · (x − (q − m) / Q − 1) + Σ α · (Q · (Σx − 1) − Σq)
/// </code>
/// <para>
/// The product q · x ties the subproblems together. An iteration solves for q at the last x, and then for x at that q.
/// This need not reach the minimum, so the value may lie above L and above the optimum.
/// </para>
/// </remarks>
internal sealed class RoadSurrogateDual
{
    private const int LoadNeedsVehicle = 0;
    private const int VehicleNeedsLoad = 1;
    private const int SpareVehicle = 2;

    // An earlier multiplier as large as this is taken for corrupt.
    private const double MaxMultiplier = 1e18;

    private static readonly string[] Constraints = ["load-needs-vehicle", "vehicle-needs-load", "spare-vehicle"];

    private readonly RoadModel _model;
    private readonly RoadSurrogateTuning _tuning;
    private readonly bool _selfChecking;
    private readonly ArcSubproblems _subproblems;
    private readonly AdaptiveStep _step;
    private readonly double _minLoad;

    // At [constraint][cell of the arcs]. An α is at the first copy of its arc.
    private readonly double[][] _multipliers;

    // The last iteration's x.
    private double[] _vehicles;

    public RoadSurrogateDual(
        RoadModel model,
        Multipliers earlier,
        int firstPeriod,
        RoadSurrogateTuning tuning,
        bool selfChecking
    )
    {
        (_model, _tuning, _selfChecking) = (model, tuning, selfChecking);
        Arcs = RoadArcs.WithCopies(model, tuning);
        _subproblems = new ArcSubproblems(model, Arcs, singleUse: true);
        _step = new AdaptiveStep(Enumerable.Range(0, model.Customers).Sum(customer => model.RoundTrip(customer, 0)));
        _minLoad = Math.Max(1, model.MinDrop);
        _multipliers = [.. Constraints.Select(_ => new double[Arcs.Cells])];
        _vehicles = new double[Arcs.Cells];
        WarmStarted = Read(earlier, firstPeriod);
    }

    public RoadArcs Arcs { get; }

    public bool WarmStarted { get; }

    public int Iterations { get; private set; }

    public bool Finished => Iterations >= _tuning.MaxSurrogateIterations || _step.Stalled >= _tuning.MaxSurrogateStalls;

    /// <summary>One iteration. Returns the loads that it chose, or null where no loads keep the stocks.</summary>
    public double[]? Step()
    {
        (double capacity, double perturbation) = (_model.Capacity, _tuning.Perturbation);
        double[] gamma = _multipliers[LoadNeedsVehicle];
        double[] lambda = _multipliers[VehicleNeedsLoad];
        double[] alpha = _multipliers[SpareVehicle];
        double[] lastVehicles = _vehicles;
        double LoadPrice(int cell) =>
            (gamma[cell] * (1 - lastVehicles[cell]))
            - (lambda[cell] / capacity)
            - alpha[FirstCopy(cell)]
            + (perturbation * CopyOf(cell) / _model.Grid.StepsPerUnit);
        if (_subproblems.SolveInventory(LoadPrice) is not (double[] loads, double inventory))
        {
            return null;
        }

        double VehiclePrice(int cell) =>
            lambda[cell]
            - (gamma[cell] * loads[cell])
            + (capacity * alpha[FirstCopy(cell)])
            + (perturbation * CopyOf(cell));
        (_vehicles, double routing) = _subproblems.SolveRouting(VehiclePrice);

        // The two values both have −γ · q · x, the first with the last x, and neither has the constant terms.
        double value = inventory + routing;
        for (int cell = 0; cell < Arcs.Cells; cell++)
        {
            value +=
                (gamma[cell] * loads[cell] * lastVehicles[cell])
                + (lambda[cell] * ((_minLoad / capacity) - 1))
                - (capacity * alpha[cell]);
        }

        double[][] subgradient = Subgradient(loads);
        if (_selfChecking)
        {
            double perturbed = Enumerable
                .Range(0, Arcs.Cells)
                .Sum(cell =>
                    perturbation * CopyOf(cell) * (_vehicles[cell] + (loads[cell] / _model.Grid.StepsPerUnit))
                );
            _subproblems.CheckValue(value - perturbed, loads, _vehicles, _multipliers, subgradient);
        }

        ProjectedSubgradient.Step(_multipliers, subgradient, normSquared => _step.Next(value, normSquared));
        Iterations++;
        return loads;
    }

    /// <summary>The series that have any price above 0, in the scenario's units.</summary>
    public Multipliers ToMultipliers(int firstPeriod)
    {
        double[] PricesOf(int row, int arc) =>
            [
                .. Enumerable
                    .Range(0, _model.Periods)
                    .Select(period => _multipliers[row][Arcs.Cell(period, arc)] * StepsPerUnit(row)),
            ];

        return new Multipliers([
            .. from row in Enumerable.Range(0, Constraints.Length)
            from arc in Enumerable.Range(0, Arcs.Count)
            let prices = PricesOf(row, arc)
            where prices.Any(price => price > 0)
            select new MultiplierSeries(Constraints[row], NameOf(Arcs.All[arc]), null, firstPeriod, prices),
        ]);
    }

    private int CopyOf(int cell) => Arcs.All[cell % Arcs.Count].Copy;

    private int FirstCopy(int cell) => cell - CopyOf(cell);

    // One row counts vehicles, and the others quantity.
    private double StepsPerUnit(int row) => row == VehicleNeedsLoad ? 1 : _model.Grid.StepsPerUnit;

    private string NameOf(RoadArc arc)
    {
        Customer[] customers = _model.Geography.Customers;
        string from = arc.From == _model.Depot ? Invariant($"vehicle {arc.Copy + 1}") : customers[arc.From].Id;
        return $"{from} to {customers[arc.To].Id}";
    }

    private double[][] Subgradient(double[] loads)
    {
        double capacity = _model.Capacity;
        double[][] rows = [.. Constraints.Select(_ => new double[Arcs.Cells])];
        for (int cell = 0; cell < Arcs.Cells; cell++)
        {
            rows[LoadNeedsVehicle][cell] = loads[cell] * (1 - _vehicles[cell]);
            rows[VehicleNeedsLoad][cell] = _vehicles[cell] - ((loads[cell] - _minLoad) / capacity) - 1;
            if (Arcs.All[cell % Arcs.Count].From == _model.Depot)
            {
                rows[SpareVehicle][FirstCopy(cell)] +=
                    (capacity * _vehicles[cell]) - loads[cell] - (CopyOf(cell) == 0 ? capacity : 0);
            }
        }

        return rows;
    }

    /// <summary>Takes over the earlier multipliers of arcs that this model has. True if there were any.</summary>
    private bool Read(Multipliers earlier, int firstPeriod)
    {
        static bool IsSound(MultiplierSeries series) =>
            Constraints.Contains(series.Constraint)
            && series.Values.Count > 0
            && series.Values.All(price => price is >= 0 and < MaxMultiplier);

        ILookup<string?, MultiplierSeries> usable = earlier.Series.Where(IsSound).ToLookup(series => series.Place);
        bool any = false;
        for (int arc = 0; usable.Count > 0 && arc < Arcs.Count; arc++)
        {
            foreach (MultiplierSeries series in usable[NameOf(Arcs.All[arc])])
            {
                int row = Array.IndexOf(Constraints, series.Constraint);
                for (int period = 0; period < _model.Periods; period++)
                {
                    _multipliers[row][Arcs.Cell(period, arc)] = series.At(firstPeriod + period) / StepsPerUnit(row);
                }

                any = true;
            }
        }

        return any;
    }
}
