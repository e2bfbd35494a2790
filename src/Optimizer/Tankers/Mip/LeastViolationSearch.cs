using Optimizer.Solvers;

namespace Optimizer.Tankers.Mip;

/// <summary>
/// Minimises each kind of violation in turn, holding the earlier ones where they got to, and then the objective.
/// </summary>
/// <remarks>A single weighted solve would need weights so far apart that it would be numerically unstable.</remarks>
internal sealed class LeastViolationSearch(Network network, Budget budget)
{
    private const double Negligible = 1e-7;

    public long Nodes { get; private set; }

    /// <summary>Whether the clock or cancellation had a say in the result.</summary>
    public bool CutShort { get; private set; }

    /// <param name="limitsOf">The limits of a stage, given how many are left, itself included.</param>
    public Decisions? Run(Func<int, SolverLimits> limitsOf)
    {
        var whole = new WholeModel(network, elastic: true);
        int[][] stages = [.. whole.Violations.Where(columns => columns.Length > 0)];
        double[]? best = null;
        foreach ((int index, int[] columns) in stages.Index())
        {
            if (best is null || columns.Sum(column => best[column]) > Negligible)
            {
                SolverLimits limits = limitsOf(stages.Length + 1 - index) with { Gap = 0 };
                best = Improve(whole.Model.Minimising(columns), best, limits);
            }

            if (best is null)
            {
                return null;
            }

            Hold(whole.Model, columns, columns.Sum(column => best[column]));
        }

        best = Improve(whole.Model, best, limitsOf(1));
        return best is null ? null : whole.Read(best);
    }

    private static void Hold(LinearModel model, int[] columns, double total)
    {
        if (total > Negligible)
        {
            model.AddRow(double.NegativeInfinity, total, [.. columns.Select(column => (column, 1.0))]);
            return;
        }

        foreach (int column in columns)
        {
            model.SetBounds(column, 0, 0);
        }
    }

    private double[]? Improve(LinearModel model, double[]? start, SolverLimits limits)
    {
        Solution solution = NativeSolver.Solve(model, Backend.Scip, budget, limits, start?.Index().ToList());
        Nodes += solution.Nodes;
        CutShort |= solution.Outcome == Outcome.OutOfTime;
        double[]? polished = solution.Values is null
            ? null
            : WholeModel.Polish(model, solution.Values, MipMethod.PolishingBudget(budget));
        CutShort |= polished is null && budget.OutOfTime;
        return polished ?? start ?? solution.Values;
    }
}
