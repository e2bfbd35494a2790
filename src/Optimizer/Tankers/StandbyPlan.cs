namespace Optimizer.Tankers;

/// <summary>
/// The fallback's plan, kept ready for a method that may reach its limits before it has a plan of its own.
/// </summary>
internal static class StandbyPlan
{
    /// <summary>Under a time limit it is made at once, because there will be no time left when it is needed.</summary>
    public static Lazy<TankerPlan> For(TankerJob job)
    {
        SolveOptions options = Unlimited(job.Options);
        TankerPlan Make() =>
            LagrangianMethod.Repair(job.Network.Scenario, options, job.WarmStart, job.Budget.Cancellation);
        if (job.Options.EffectiveTimeLimit is null)
        {
            return new Lazy<TankerPlan>(Make);
        }

        if (!MayOverrun(job, new Sailings(job.Network, LagrangianTuning.Default, scarce: false)))
        {
            options = options with { TimeLimit = TimeSpan.FromSeconds(Math.Max(0, job.Budget.SecondsLeft)) };
        }

        return new Lazy<TankerPlan>(Make());
    }

    /// <summary>Whether the fallback may run past a solve's limits.</summary>
    /// <remarks>
    /// It may where the network is small enough to take no time. It may in a rolling solve too, whose plan will be
    /// carried out and must repeat under a work limit; the daemon ends such a solve at its own deadline.
    /// </remarks>
    public static bool MayOverrun(TankerJob job, Sailings sailings) =>
        job.Options.Rolling || sailings.Count <= LagrangianTuning.Default.MostSailingsToRepair;

    public static SolveOptions Unlimited(SolveOptions options) =>
        options with
        {
            TimeLimit = null,
            WorkLimit = long.MaxValue,
        };
}
