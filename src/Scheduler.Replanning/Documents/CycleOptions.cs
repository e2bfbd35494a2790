using Optimizer;
using Optimizer.Voyages;
using Scheduler.Replanning.Runtime;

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

    public static CycleOptions Of(SolveOptions options) =>
        new(
            options.Method,
            options.Seed,
            options.Gap,
            options.Routes == new SolveOptions().Routes ? null : options.Routes,
            options.Hedged ? true : null,
            options.ChurnCost > 0 ? options.ChurnCost : null
        )
        {
            ChurnPercent = options.ChurnPercent > 0 ? options.ChurnPercent : null,
            ChurnPeriods = options.ChurnPeriods,
            FirmPeriods = options.FirmPeriods > 0 ? options.FirmPeriods : null,
            SolvedBy = Release.Current,
        };

    /// <summary>The inverse of <see cref="Of"/>, limited by the work that the cycle did and not by time.</summary>
    public SolveOptions ToRepeat(int period, long work)
    {
        var options = new SolveOptions
        {
            Method = Method,
            Seed = Seed,
            Gap = Gap,
            Hedged = Hedged ?? false,
            ChurnCost = ChurnCost ?? 0,
            ChurnPercent = ChurnPercent ?? 0,
            ChurnPeriods = ChurnPeriods,
            FirmPeriods = FirmPeriods ?? 0,
            WorkLimit = work,
            FirstPeriod = period,
            Rolling = true,
        };
        return options with { Routes = Routes ?? options.Routes };
    }
}
