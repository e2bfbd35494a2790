namespace Optimizer;

/// <summary>What a checker found when it priced a plan and tried every rule on it.</summary>
public sealed record CheckReport
{
    /// <summary>What the plan's decisions cost over the horizon.</summary>
    public required double Cost { get; init; }

    /// <summary>The cost for each unit delivered, in a kind that is judged by that; otherwise null.</summary>
    public double? CostPerUnit { get; init; }

    /// <summary>The cost by cause.</summary>
    public required IReadOnlyDictionary<string, double> CostBreakdown { get; init; }

    /// <summary>The cost incurred in each period; index 0 is period 1.</summary>
    public required IReadOnlyList<double> PeriodCosts { get; init; }

    /// <summary>Every rule that the plan breaks, whether it says so or not.</summary>
    public required IReadOnlyList<Violation> Broken { get; init; }

    /// <summary>
    /// Each broken rule that may not give way, and each untruth in the plan's violations, cost, bound or status.
    /// </summary>
    public required IReadOnlyList<string> Discrepancies { get; init; }

    /// <summary>Whether the plan is what it says it is, and so may be acted on.</summary>
    public bool AsDeclared => Discrepancies.Count == 0;
}
