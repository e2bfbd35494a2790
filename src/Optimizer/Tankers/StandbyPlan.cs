namespace Optimizer.Tankers;

/// <summary>The quick plan of a method that may reach its limits with none of its own.</summary>
internal static class StandbyPlan
{
    /// <summary>Under a time limit it is made at once, because there will be no time left when it is needed.</summary>
    public static Lazy<TankerPlan> For(TankerJob job)
    {
        TankerPlan Make() => TankerSolver.Fallback(job.Network.Scenario, job.Options, job.WarmStart);
        return job.Options.EffectiveTimeLimit is null ? new Lazy<TankerPlan>(Make) : new Lazy<TankerPlan>(Make());
    }
}
