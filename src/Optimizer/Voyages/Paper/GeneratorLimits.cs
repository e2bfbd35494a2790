using Optimizer.Solvers;
using static System.FormattableString;

namespace Optimizer.Voyages.Paper;

/// <summary>Which routes are generated, and how many the generator may make before it gives up.</summary>
/// <param name="CallsPerSide">The most calls on a side.</param>
/// <param name="Budget">Its time applies.</param>
internal sealed record GeneratorLimits(int CallsPerSide, Budget Budget)
{
    /// <summary>The most hours of waiting at any one call of a voyage after its first.</summary>
    public double CallWait { get; init; } = double.PositiveInfinity;

    /// <summary>The most hours of waiting at those calls together.</summary>
    public double VoyageWait { get; init; } = double.PositiveInfinity;

    /// <summary>The most hours that a ship may lie idle before a voyage.</summary>
    public double Idle { get; init; } = double.PositiveInfinity;

    /// <summary>The most sequences of pickups, and of deliveries.</summary>
    public int Sequences { get; init; } = PathFlowTuning.Default.MaxSequences;

    /// <summary>The most pairs of those, times the ships that they are tried on.</summary>
    public long Trials { get; init; } = PathFlowTuning.Default.MaxTrials;

    /// <summary>The most voyages that selection may keep for the whole fleet.</summary>
    public int Voyages { get; init; } = PathFlowTuning.Default.MaxVoyages;

    /// <summary>The most routes of the whole fleet.</summary>
    public int Routes { get; init; } = PathFlowTuning.Default.MaxRoutes;

    public static GeneratorLimits Of(VoyageModel model, RouteOptions options, Budget budget) =>
        new(model.Rules.MaxCallsPerSide, budget)
        {
            CallWait = options.MaxCallWait ?? double.PositiveInfinity,
            VoyageWait = options.MaxVoyageWait ?? double.PositiveInfinity,
            Idle = options.MaxIdle ?? double.PositiveInfinity,
        };

    /// <summary>Limits that give fewer routes; null if there are none.</summary>
    public GeneratorLimits? Tighter(PathFlowTuning tuning)
    {
        if (VoyageWait > tuning.ReducedVoyageWait)
        {
            return this with { VoyageWait = tuning.ReducedVoyageWait };
        }

        int fewerCalls = Math.Min(CallsPerSide - 1, tuning.ReducedCallsPerSide);
        return fewerCalls > 0 ? this with { CallsPerSide = fewerCalls } : null;
    }

    public string Describe() =>
        Invariant($"at most {VoyageWait:0.#} hours of waiting in a voyage and {CallsPerSide} calls on a side");
}
