using Optimizer.Solvers;

namespace Optimizer.Tankers.Paper;

/// <summary>
/// A linear programme that is solved again and again with other costs and bounds, each time from its last basis.
/// </summary>
internal abstract class LinearSubproblem(Budget budget) : IDisposable
{
    private NativeSolver? _solver;

    /// <summary>It keeps the true costs; penalties go only to the solver.</summary>
    protected LinearModel Model { get; } = new();

    private NativeSolver Solver => _solver ??= new NativeSolver(Model, Backend.Glop, budget);

    public void Dispose() => _solver?.Dispose();

    protected void Change(int column, double penalty, double upper) =>
        Solver.Change(column, Model.Columns[column].Cost + penalty, 0, upper);

    /// <returns>The value of each column; null where there is no solution.</returns>
    /// <exception cref="OperationCanceledException">
    /// Time ran out, which must not be mistaken for having no solution.
    /// </exception>
    protected double[]? Optimise()
    {
        Solution solution = Solver.Solve(new SolverLimits(Presolve: false));
        return solution.Outcome == Outcome.OutOfTime ? throw new OperationCanceledException() : solution.Values;
    }

    protected double TrueCost(double[] values) =>
        Model.Columns.Select((column, index) => column.Cost * values[index]).Sum();
}
