using Google.OrTools.LinearSolver;
using static System.FormattableString;

namespace Optimizer.Solvers;

/// <summary>The wrapper of OR-Tools' linear solvers, in which a misuse ends the process and cannot be caught.</summary>
/// <remarks>
/// No native object is handed out, because a variable does not keep its solver alive. Numbers are checked going in,
/// because a NaN cost comes back as optimal. Results are read only after a status that has them, and before any edit,
/// which zeroes them.
/// </remarks>
internal sealed class NativeSolver : IDisposable
{
    /// <summary>A bound this large stands for "no limit", and as a number it would only ruin the scaling.</summary>
    private const double Huge = 1e13;

    /// <summary>SCIP reports a bound at or below this when it has proven none.</summary>
    private const double NoBound = -1e19;

    // A back end may stop a little before its time limit. A solve that has used this share of its time, less these
    // seconds, counts as stopped by the clock.
    private const double TimedOutShare = 0.95;
    private const double ClockToleranceSeconds = 0.002;

    /// <summary>Keeps a seed non-negative and well within the back ends' range.</summary>
    private const int SeedMask = 0x3FFFFFFF;

    private const int EntriesBetweenClockChecks = 4096;
    private const string LeanScip =
        "separating/maxroundsroot = 0\nseparating/maxrounds = 0\npresolving/maxrounds = 0\npresolving/maxrestarts = 0\n";

    private readonly Backend _backend;
    private readonly Budget _budget;
    private readonly Solver _solver;
    private readonly Objective _objective;
    private readonly List<Variable> _variables = [];
    private readonly List<Constraint> _constraints = [];
    private readonly List<Column> _columns = [];
    private readonly bool _loaded;
    private bool _disposed;

    /// <summary>Loads a model. If the budget's time runs out meanwhile, every solve says so.</summary>
    public NativeSolver(LinearModel model, Backend backend, Budget budget)
    {
        _backend = backend;
        _budget = budget;
        _solver = Solver.CreateSolver(
            backend switch
            {
                Backend.Glop => "GLOP",
                Backend.Scip => "SCIP",
                _ => "SAT",
            }
        ) ?? throw new InvalidOperationException($"This build of OR-Tools has no {backend}.");
        _objective = _solver.Objective();
        try
        {
            _loaded = Load(model);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    /// <summary>Loads, solves once and frees.</summary>
    /// <param name="model">The model.</param>
    /// <param name="backend">The solver.</param>
    /// <param name="budget">Its time and cancellation apply. Its work is the caller's to count.</param>
    /// <param name="limits">Further limits.</param>
    /// <param name="hint">Values of some or all columns from which to start.</param>
    public static Solution Solve(
        LinearModel model,
        Backend backend,
        Budget budget,
        SolverLimits? limits = null,
        IReadOnlyList<(int Column, double Value)>? hint = null
    )
    {
        using var solver = new NativeSolver(model, backend, budget);
        if (solver._loaded && hint is { Count: > 0 })
        {
            using var variables = new MPVariableVector(hint.Select(entry => solver._variables[entry.Column]).ToArray());
            solver._solver.SetHint(variables, [.. hint.Select(entry => Finite(entry.Value))]);
        }

        return solver.Solve(limits);
    }

    /// <summary>Changes a column for the next solve.</summary>
    public void Change(int column, double cost, double lower, double upper)
    {
        ObjectDisposedException.ThrowIf(_disposed, this);
        if (!_loaded)
        {
            return;
        }

        Column before = _columns[column];
        if (cost != before.Cost)
        {
            _objective.SetCoefficient(_variables[column], Finite(cost));
        }

        if (lower != before.Lower || upper != before.Upper)
        {
            (double low, double high) = Range(lower, upper);
            _variables[column].SetBounds(low, high);
        }

        _columns[column] = before with { Cost = cost, Lower = lower, Upper = upper };
    }

    /// <summary>Adds a continuous column of 0 or more for the next solve. Each row may come once.</summary>
    public void AddColumn(double cost, ReadOnlySpan<(int Row, double Value)> entries)
    {
        ObjectDisposedException.ThrowIf(_disposed, this);
        if (!_loaded)
        {
            return;
        }

        _columns.Add(new Column(cost, 0, double.PositiveInfinity, Integer: false));
        _variables.Add(_solver.MakeVar(0, double.PositiveInfinity, false, ""));
        _objective.SetCoefficient(_variables[^1], Finite(cost));
        foreach ((int row, double value) in entries)
        {
            _constraints[row].SetCoefficient(_variables[^1], Finite(value));
        }
    }

    /// <summary>Adds a row for the next solve. Each column may come once.</summary>
    public void AddRow(double lower, double upper, IEnumerable<(int Column, double Value)> terms)
    {
        ObjectDisposedException.ThrowIf(_disposed, this);
        if (!_loaded)
        {
            return;
        }

        (lower, upper) = Range(lower, upper);
        _constraints.Add(_solver.MakeConstraint(lower, upper));
        foreach ((int column, double value) in terms)
        {
            _constraints[^1].SetCoefficient(_variables[column], Finite(value));
        }
    }

    /// <summary>The simplex iterations of the last solve. Call it when <see cref="Duals"/> may be called.</summary>
    public long Pivots()
    {
        ObjectDisposedException.ThrowIf(_disposed, this);
        return _solver.Iterations();
    }

    public Solution Solve(SolverLimits? limits = null)
    {
        ObjectDisposedException.ThrowIf(_disposed, this);
        limits ??= new SolverLimits();
        if (!_loaded || _budget.OutOfTime)
        {
            return new Solution(Outcome.OutOfTime);
        }

        if (limits.Nodes <= 0)
        {
            return new Solution(Outcome.OutOfNodes);
        }

        double seconds = _budget.SecondsLeft * limits.TimeShare,
            started = _budget.Seconds,
            deadline = started + seconds;
        using var parameters = new MPSolverParameters();
        Configure(parameters, limits, seconds);
        Solver.ResultStatus status;

        // A back end's own clock starts only after it has copied the model, and it knows nothing of cancellation.
        using (new Watchdog(() => _budget.OutOfTime || _budget.Seconds >= deadline, () => _solver.InterruptSolve()))
        {
            status = _solver.Solve(parameters);
        }

        // GLOP gives up well before its limit if it foresees passing it, and time is the only limit that it has.
        bool gaveUp =
            _backend == Backend.Glop
            && double.IsFinite(seconds)
            && status is Solver.ResultStatus.NOT_SOLVED or Solver.ResultStatus.FEASIBLE;
        bool usedItsTime = _budget.Seconds >= started + (TimedOutShare * seconds) - ClockToleranceSeconds;
        Solution solution = Read(status, limits, timed: gaveUp || _budget.OutOfTime || usedItsTime);
        if (solution.Outcome == Outcome.OutOfTime && limits.TimeShare >= 1)
        {
            _budget.Expire();
        }

        return solution;
    }

    /// <summary>
    /// The price of each row. Call it straight after a linear solve that ended as <see cref="Outcome.Solved"/>.
    /// </summary>
    public double[] Duals()
    {
        ObjectDisposedException.ThrowIf(_disposed, this);
        return _backend == Backend.Glop
            ? [.. _constraints.Select(row => row.DualValue())]
            : throw new InvalidOperationException($"{_backend} has no duals.");
    }

    public void Dispose()
    {
        _disposed = true;
        _solver.Dispose();
    }

    private static double Finite(double value) =>
        double.IsFinite(value)
            ? value
            : throw new ArgumentException(Invariant($"A model cannot hold the number {value}."), nameof(value));

    private static (double Lower, double Upper) Range(double lower, double upper) =>
        lower <= upper && lower < double.PositiveInfinity && upper > double.NegativeInfinity
            ? (
                lower <= -Huge && lower < upper ? double.NegativeInfinity : lower,
                upper >= Huge && lower < upper ? double.PositiveInfinity : upper
            )
            : throw new ArgumentException(Invariant($"No number lies between {lower} and {upper}."), nameof(lower));

    private bool Load(LinearModel model)
    {
        bool InTime(int step) => step % EntriesBetweenClockChecks != 0 || !_budget.OutOfTime;

        _objective.SetMinimization();
        _objective.SetOffset(Finite(model.Offset));
        _columns.AddRange(model.Columns);
        for (int index = 0; index < model.Columns.Count && InTime(index); index++)
        {
            Column column = model.Columns[index];
            (double lower, double upper) = Range(column.Lower, column.Upper);
            _variables.Add(_solver.MakeVar(lower, upper, column.Integer && _backend != Backend.Glop, ""));
            _objective.SetCoefficient(_variables[index], Finite(column.Cost));
        }

        for (int index = 0; index < model.Rows.Count && InTime(index); index++)
        {
            (double lower, double upper) = Range(model.Rows[index].Lower, model.Rows[index].Upper);
            _constraints.Add(_solver.MakeConstraint(lower, upper));
        }

        for (int index = 0; index < model.Entries.Count && InTime(index); index++)
        {
            (int row, int column, double value) = model.Entries[index];
            _constraints[row].SetCoefficient(_variables[column], Finite(value));
        }

        return !_budget.OutOfTime;
    }

    // Left to themselves, SCIP swallows Ctrl-C and CP-SAT takes the handler away from .NET for good.
    // On one thread CP-SAT runs its whole portfolio of searches only if told to interleave them.
    private void Configure(MPSolverParameters parameters, SolverLimits limits, double seconds)
    {
        int seed = limits.Seed & SeedMask;
        string settings = _backend switch
        {
            Backend.Scip => Invariant(
                $"misc/catchctrlc = FALSE\nlimits/totalnodes = {(limits.Nodes == long.MaxValue ? -1 : limits.Nodes)}\nrandomization/randomseedshift = {seed}\n"
            ) + (limits.Lean ? LeanScip : ""),
            Backend.CpSat => Invariant(
                $"catch_sigint_signal:false random_seed:{seed} num_workers:1 interleave_search:true"
            ),
            _ => (limits.Presolve ? "" : "use_preprocessing:false ") + limits.GlopSettings,
        };
        if (settings.Length > 0 && !_solver.SetSolverSpecificParametersAsString(settings))
        {
            throw new InvalidOperationException($"{_backend} refused its settings: {settings}");
        }

        if (_backend != Backend.Glop)
        {
            parameters.SetDoubleParam(MPSolverParameters.DoubleParam.RELATIVE_MIP_GAP, limits.Gap / 100);
        }

        // In milliseconds, where 0 means no limit.
        _solver.SetTimeLimit(seconds < int.MaxValue ? Math.Max(1, (long)(seconds * 1000)) : 0);
    }

    private Solution Read(Solver.ResultStatus status, SolverLimits limits, bool timed)
    {
        bool found =
            status == Solver.ResultStatus.OPTIMAL
            || (status == Solver.ResultStatus.FEASIBLE && _backend != Backend.Glop);
        bool searched = found || status is Solver.ResultStatus.INFEASIBLE or Solver.ResultStatus.NOT_SOLVED;
        long nodes = _backend == Backend.Scip && searched ? Math.Max(0, _solver.Nodes()) : 0;
        Outcome outcome = status switch
        {
            Solver.ResultStatus.OPTIMAL => Outcome.Solved,
            Solver.ResultStatus.INFEASIBLE => Outcome.Infeasible,
            _ when timed => Outcome.OutOfTime,
            _ when nodes >= limits.Nodes => Outcome.OutOfNodes,
            _ => Outcome.Failed,
        };
        if (!found)
        {
            return new Solution(outcome, Nodes: nodes);
        }

        double[] values = new double[_variables.Count];
        for (int column = 0; column < values.Length; column++)
        {
            values[column] = _variables[column].SolutionValue();
        }

        double objective = _objective.Value();
        double? bound = _backend switch
        {
            Backend.Glop => objective,
            Backend.Scip when _objective.BestBound() is > NoBound and double proven => Math.Min(proven, objective),
            _ => null,
        };
        return new Solution(outcome, values, objective, bound, nodes);
    }
}
