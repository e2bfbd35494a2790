using Optimizer;
using Optimizer.Files;
using Optimizer.Kinds;

namespace Scheduler.Benchmarks;

/// <summary>Passes plans through the product's checker and through check.py, and keeps the product's faults.</summary>
internal sealed class Audit(Bench bench)
{
    private readonly List<string> _faults = [];

    public int Passed { get; private set; }

    public IReadOnlyList<string> Faults => _faults;

    public void Fail(string fault)
    {
        Console.Error.WriteLine($"FAULT: {fault}");
        _faults.Add(fault);
    }

    /// <returns>The plan; null where it fails.</returns>
    public Plan? OfProduct(Case problem, string planPath, string what)
    {
        Plan plan = PlanFile.Read(planPath);
        if (Objection(problem, plan, planPath) is not string objection)
        {
            return plan;
        }

        Fail($"{what}: {objection}");
        return null;
    }

    /// <summary>A solution in a benchmark's own format, which the product has checked before it wrote it.</summary>
    /// <returns>
    /// Its value by that benchmark's checker, which prints it alone unless <paramref name="valueIn"/> finds it; null where
    /// it fails.
    /// </returns>
    public double? OfSolution(
        string checker,
        string instancePath,
        string solutionPath,
        ChildProcess solve,
        Func<string, double?>? valueIn = null
    )
    {
        ChildProcess verdict = solve.ExitCode == 0 ? bench.RunTool(checker, instancePath, solutionPath) : solve;
        double? cost = double.TryParse(verdict.Output, out double printed) ? printed : valueIn?.Invoke(verdict.Output);
        if (verdict.ExitCode != 0 || cost is null)
        {
            Fail(
                $"{Path.GetFileName(instancePath)}: exit code {verdict.ExitCode}. {verdict.Errors.Trim()} {verdict.Output.Trim()}"
            );
            return null;
        }

        Passed++;
        return cost;
    }

    /// <summary>A bound above the cost of any plan that keeps every rule is false.</summary>
    public void HoldBound(string name, double? bound, double? cost, string whose)
    {
        if (bound > (cost * (1 + 1e-6)) + 0.01)
        {
            Fail($"{name}: the bound {bound} is above the cost {cost} of {whose}.");
        }
    }

    /// <returns>Null where both checkers pass the plan.</returns>
    public string? Objection(Case problem, Plan plan, string planPath)
    {
        CheckReport report = ProblemKinds.Of(problem.OfAnyKind).Check(problem.OfAnyKind, plan);
        if (!report.AsDeclared)
        {
            return report.Discrepancies[0];
        }

        // check.py knows nothing of declared violations, so it must refuse exactly the plans that have some.
        ChildProcess other = bench.RunTool("check.py", problem.Path, planPath);
        if (plan.Status == PlanStatus.Violated)
        {
            return other.Errors.StartsWith("broken:", StringComparison.Ordinal)
                ? null
                : $"check.py finds no violation. {other.Errors.Trim()}";
        }

        if (
            other.ExitCode != 0
            || !double.TryParse(other.Output, out double cost)
            || Math.Abs(cost - report.Cost) > 0.01 + (1e-9 * cost)
        )
        {
            return $"check.py disagrees with the cost {report.Cost}: {other.Output.Trim()}{other.Errors.Trim()}";
        }

        Passed++;
        return null;
    }
}
