using Optimizer.Solvers;
using static System.FormattableString;

namespace Optimizer.Road.Bound.Cuts;

/// <summary>An optimum of a <see cref="RestrictedProgramme"/>.</summary>
/// <param name="Objective">Its cost, which is no bound while edges are left out.</param>
/// <param name="Values">By column of the <see cref="EdgeRelaxation"/>.</param>
/// <param name="Driven">The edges in use, with their legs.</param>
/// <param name="Priced">The rows with their dual values.</param>
internal sealed record EdgeSolution(
    double Objective,
    double[] Values,
    (Edge Edge, double Legs)[] Driven,
    (EdgeRow Row, double Price)[] Priced
);

/// <summary>An <see cref="EdgeRelaxation"/> in GLOP, with some of its edges and the cuts found so far.</summary>
/// <remarks>
/// GLOP keeps its basis only if the old coefficients stay as they are, so presolve and scaling are off. It also needs
/// either new rows and the dual simplex method, or new columns and the primal one, so add only one sort between solves.
/// </remarks>
internal sealed class RestrictedProgramme : IDisposable
{
    private readonly CuttingPlaneTuning _tuning = CuttingPlaneTuning.Default;
    private readonly EdgeRelaxation _relaxation;
    private readonly Budget _budget;
    private readonly double _costUnit;
    private readonly int _lastingRows;

    // Their columns follow the relaxation's own.
    private readonly List<Edge> _edges;
    private readonly HashSet<Edge> _edgeSet;
    private List<EdgeRow> _rows;

    // Null until the next solve loads it.
    private NativeSolver? _solver;
    private long _coefficients;
    private long _coefficientsAtLoad;
    private bool _hasNewEdges;

    /// <param name="relaxation">The columns.</param>
    /// <param name="rows">The rows that are never dropped.</param>
    /// <param name="edges">The first edges.</param>
    /// <param name="costUnit">
    /// A typical leg's cost. GLOP's tolerances are absolute, so it is given costs in this unit.
    /// </param>
    /// <param name="budget">Its time and cancellation apply.</param>
    public RestrictedProgramme(
        EdgeRelaxation relaxation,
        IEnumerable<EdgeRow> rows,
        IEnumerable<Edge> edges,
        double costUnit,
        Budget budget
    )
    {
        (_relaxation, _costUnit, _budget) = (relaxation, costUnit, budget);
        (_rows, _edges) = ([.. rows], [.. edges.Distinct()]);
        (_lastingRows, _edgeSet) = (_rows.Count, [.. _edges]);
    }

    /// <summary>See <see cref="CuttingPlaneTuning.OperationsPerWork"/>.</summary>
    public long Operations { get; private set; }

    public bool Has(Edge edge) => _edgeSet.Contains(edge);

    /// <summary>Null if time runs out or the solver fails.</summary>
    public EdgeSolution? Solve()
    {
        NativeSolver solver = _solver ?? Load();
        string dual = _hasNewEdges ? "false" : "true";
        int maxPivots = _tuning.MaxPivotsPerRow * _rows.Count;
        string settings = Invariant($"use_scaling:false use_dual_simplex:{dual} max_number_of_iterations:{maxPivots}");
        _hasNewEdges = false;
        Solution solution = solver.Solve(new SolverLimits(Presolve: false, GlopSettings: settings));
        if (solution is not { Outcome: Outcome.Solved, Values: double[] values })
        {
            return null;
        }

        Operations += (solver.Pivots() + _tuning.PivotsPerSolve) * (_coefficients + _rows.Count + values.Length);
        return new EdgeSolution(
            _relaxation.Constant + (solution.Objective * _costUnit),
            values,
            [.. _edges.Zip(values.Skip(_relaxation.Columns.Count)).Where(edge => edge.Second > 0)],
            [.. _rows.Zip(solver.Duals(), (row, dual) => (row, dual * _costUnit))]
        );
    }

    /// <summary>Adds edges that it lacks, after a solve.</summary>
    public void AddEdges(IEnumerable<Edge> edges)
    {
        foreach (Edge edge in edges)
        {
            (int Row, double Value)[] entries =
            [
                .. _rows
                    .Select((row, index) => (index, Value: row.Edges?.Of(edge) ?? 0))
                    .Where(entry => entry.Value != 0),
            ];
            Column column = ColumnOf(edge);
            _solver!.AddColumn(column.Cost, entries);
            _solver.Change(_relaxation.Columns.Count + _edges.Count, column.Cost, column.Lower, column.Upper);
            _edges.Add(edge);
            _edgeSet.Add(edge);
            _coefficients += entries.Length;
            _hasNewEdges = true;
        }
    }

    /// <summary>Adds cuts that the last solution breaks, and at times drops those that had no price in it.</summary>
    public void AddCuts(List<EdgeRow> cuts, EdgeSolution last)
    {
        if (_coefficients > _tuning.GrowthBeforePurge * _coefficientsAtLoad)
        {
            _rows = [.. _rows.Where((_, index) => index < _lastingRows || last.Priced[index].Price != 0)];
            Dispose();
        }
        else
        {
            cuts.ForEach(Send);
        }

        _rows.AddRange(cuts);
    }

    public void Dispose()
    {
        _solver?.Dispose();
        _solver = null;
    }

    private Column ColumnOf(Edge edge) =>
        new(_relaxation.CostOf(edge) / _costUnit, 0, _relaxation.MostStops(edge.Period), Integer: false);

    private NativeSolver Load()
    {
        var model = new LinearModel();
        model.Columns.AddRange(_relaxation.Columns.Select(column => column with { Cost = column.Cost / _costUnit }));
        model.Columns.AddRange(_edges.Select(ColumnOf));
        _solver = new NativeSolver(model, Backend.Glop, _budget);
        _coefficients = 0;
        _rows.ForEach(Send);
        _coefficientsAtLoad = _coefficients;
        return _solver;
    }

    private void Send(EdgeRow row)
    {
        List<(int, double)> terms = [.. row.Terms];
        for (int index = 0; row.Edges is not null && index < _edges.Count; index++)
        {
            double value = row.Edges.Of(_edges[index]);
            if (value != 0)
            {
                terms.Add((_relaxation.Columns.Count + index, value));
            }
        }

        _coefficients += terms.Count;
        _solver!.AddRow(row.Lower, row.Upper, terms);
    }
}
