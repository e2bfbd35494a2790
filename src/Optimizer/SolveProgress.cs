namespace Optimizer;

/// <summary>The state of a running solve.</summary>
/// <param name="Phase">The phase that begins or goes on now.</param>
/// <param name="Seconds">Time since the solve began.</param>
/// <param name="Iterations">Dual iterations so far.</param>
/// <param name="Objective">The value of the best plan that keeps every rule, if there is one yet.</param>
/// <param name="Bound">The best proven lower bound on that value.</param>
public readonly record struct SolveProgress(
    SolvePhase Phase,
    double Seconds,
    int Iterations,
    double? Objective,
    double? Bound
);

/// <summary>What a solver is working on. The phases alternate.</summary>
public enum SolvePhase
{
    /// <summary>Moving the multipliers, to raise the bound.</summary>
    Dual,

    /// <summary>Building and improving plans.</summary>
    Primal,
}

/// <summary>Follows a solve. It is called on the solving thread, one call at a time.</summary>
/// <typeparam name="TPlan">The kind of plan.</typeparam>
public interface ISolveObserver<in TPlan>
    where TPlan : Plan
{
    /// <summary>Called as each phase begins, and now and then within it.</summary>
    void OnProgress(SolveProgress progress);

    /// <summary>
    /// Called when the best plan has improved. Building it takes time, so it is made only on request, during this call.
    /// </summary>
    void OnImproved(Func<TPlan> plan);
}
