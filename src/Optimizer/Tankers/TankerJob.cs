using Optimizer.Solvers;

namespace Optimizer.Tankers;

/// <summary>Everything that one solve is given, in the form that all methods share.</summary>
internal sealed class TankerJob
{
    public TankerJob(
        TankerScenario scenario,
        SolveOptions options,
        TankerPlan? warmStart,
        ISolveObserver<TankerPlan>? observer,
        CancellationToken cancellation
    )
    {
        Budget = new Budget(options, cancellation);
        Network = new Network(scenario, options.Rolling, options, warmStart);
        Options = options;
        WarmStart = warmStart;
        Observer = observer;
    }

    /// <summary>A side job on another scenario, cold and unobserved, that spends from the same budget.</summary>
    public TankerJob(TankerScenario scenario, TankerJob parent)
    {
        Budget = parent.Budget;
        Network = new Network(scenario, rolling: false);
        Options = parent.Options with { Rolling = false };
    }

    public Budget Budget { get; }

    public Network Network { get; }

    public SolveOptions Options { get; }

    public TankerPlan? WarmStart { get; }

    public ISolveObserver<TankerPlan>? Observer { get; }

    public void Report(SolvePhase phase, int iterations, double? objective, double? bound) =>
        Observer?.OnProgress(new SolveProgress(phase, Budget.Seconds, iterations, objective, bound));
}
