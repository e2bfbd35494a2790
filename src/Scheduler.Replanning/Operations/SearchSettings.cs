using Optimizer;
using Optimizer.Files;
using Optimizer.Kinds;
using Scheduler.Replanning.Networks;

namespace Scheduler.Replanning.Operations;

/// <summary>What a person says about how to search. Null leaves a setting as it would be otherwise.</summary>
internal sealed record SearchSettings
{
    public TimeSpan? TimeLimit { get; init; }

    public double? Gap { get; init; }

    public long? WorkLimit { get; init; }

    public string? Method { get; init; }

    public int? Seed { get; init; }

    public int? Threads { get; init; }

    public ChurnPrice? ChurnCost { get; init; }

    public int? FirmPeriods { get; init; }

    /// <param name="scenario">What is to be solved.</param>
    /// <param name="otherwise">What holds where nothing is said. Any limit that is given replaces all of its
    /// limits.</param>
    /// <exception cref="RefusalException">The method does not fit the scenario.</exception>
    public SolveOptions For(Scenario scenario, SolveOptions? otherwise = null)
    {
        SolveOptions options = otherwise ?? new SolveOptions();
        if (TimeLimit is not null || Gap is not null || WorkLimit is not null)
        {
            options = options with { TimeLimit = TimeLimit, Gap = Gap, WorkLimit = WorkLimit };
        }

        string method = Method ?? options.Method;
        if (ProblemKinds.Of(scenario).FaultOfMethod(method, scenario) is string misfit)
        {
            throw new RefusalException(terms => $"{terms.Input("method")} {method}: {misfit}");
        }

        return (ChurnCost?.In(options) ?? options) with
        {
            Method = method,
            Seed = Seed ?? options.Seed,
            Threads = Threads,
            FirmPeriods = FirmPeriods ?? options.FirmPeriods,
        };
    }
}
