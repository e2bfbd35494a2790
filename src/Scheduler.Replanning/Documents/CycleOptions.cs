using Optimizer.Voyages;

namespace Scheduler.Replanning.Documents;

/// <summary>
/// What a cycle's plan depends on, beside its scenario, warm start, period and amount of work. Null is the default.
/// </summary>
internal sealed record CycleOptions(
    string Method,
    int Seed,
    double? Gap,
    RouteOptions? Routes = null,
    bool? Hedged = null,
    double? ChurnCost = null
)
{
    public double? ChurnPercent { get; init; }

    public int? ChurnPeriods { get; init; }

    public int? FirmPeriods { get; init; }

    /// <summary>The version of the program that solved it; null for the first.</summary>
    public string? SolvedBy { get; init; }
}
