using Optimizer;
using Optimizer.Files;
using Optimizer.Kinds;

namespace Scheduler.Benchmarks;

/// <summary>Passes plans through the product's checker and through any outside one, and keeps the product's faults.</summary>
internal sealed class Audit(Bench bench)
{
    private readonly List<string> _faults = [];

    public int Passed { get; private set; }

    /// <summary>How many of those an outside checker passed too.</summary>
    public int PassedOutside { get; private set; }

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
    /// Its value by that benchmark's outside checker, or with none by the product's; null where it fails.
    /// </returns>
    public double? OfSolution(
        string checker,
        string instancePath,
        string solutionPath,
        ChildProcess solve,
        Func<ChildProcess, double?> outsideValue,
        Func<double?> ownValue
    )
    {
        ChildProcess? outside = solve.ExitCode == 0 ? bench.RunChecker(checker, instancePath, solutionPath) : null;
        ChildProcess verdict = outside ?? solve;
        double? value =
            verdict.ExitCode != 0 ? null
            : outside is null ? ownValue()
            : outsideValue(outside);
        if (value is null)
        {
            Fail(
                $"{Path.GetFileName(instancePath)}: exit code {verdict.ExitCode}. {verdict.Errors.Trim()} {verdict.Output.Trim()}"
            );
            return null;
        }

        (Passed, PassedOutside) = (Passed + 1, PassedOutside + (outside is null ? 0 : 1));
        return value;
    }

    /// <summary>A bound above the cost of any plan that keeps every rule is false.</summary>
    public void CheckBound(string name, double? bound, double? cost, string whose)
    {
        if (bound > (cost * (1 + 1e-6)) + 0.01)
        {
            Fail($"{name}: the bound {bound} is above the cost {cost} of {whose}.");
        }
    }

    /// <returns>Null where every checker passes the plan.</returns>
    public string? Objection(Case problem, Plan plan, string planPath)
    {
        CheckReport report = ProblemKinds.Of(problem.OfAnyKind).Check(problem.OfAnyKind, plan);
        if (!report.AsDeclared)
        {
            return report.Discrepancies[0];
        }

        if (bench.RunChecker("check.py", problem.Path, planPath) is not ChildProcess other)
        {
            Passed++;
            return null;
        }

        // check.py knows nothing of declared violations, so it must refuse exactly the plans that have some.
        if (plan.Status == PlanStatus.Violated)
        {
            if (!other.Errors.StartsWith("broken:", StringComparison.Ordinal))
            {
                return $"check.py finds no violation. {other.Errors.Trim()}";
            }

            Passed++;
            return null;
        }

        if (
            other.ExitCode != 0
            || !double.TryParse(other.Output, out double cost)
            || Math.Abs(cost - report.Cost) > 0.01 + (1e-9 * cost)
        )
        {
            return $"check.py disagrees with the cost {report.Cost}: {other.Output.Trim()}{other.Errors.Trim()}";
        }

        (Passed, PassedOutside) = (Passed + 1, PassedOutside + 1);
        return null;
    }
}
