namespace Optimizer.Voyages.Bound;

/// <summary>
/// The tuning values of the Lagrangian bound and of its column generation. None affects its validity.
/// </summary>
internal sealed record VoyageBoundTuning
{
    public static VoyageBoundTuning Default { get; } = new();

    /// <summary>The most steps with one relaxation. Column generation tails off, and each step gives a bound.</summary>
    public int MaxSteps { get; init; } = 150;

    /// <summary>
    /// A cargo's first price in a cold start, in typical tonne costs. At one half, a pickup and a delivery together pay
    /// for carrying a tonne.
    /// </summary>
    public double InitialCargoPrice { get; init; } = 0.5;

    /// <summary>
    /// The first half-width of the box around the best prices, in typical tonne costs for a cargo and in typical voyage
    /// costs for a cut. It is small so that good first prices are not lost.
    /// </summary>
    public double InitialBox { get; init; } = 0.05;

    /// <summary>
    /// The box grows when a step gains more than this share of the rise that the master predicted, which shows that the
    /// master models L(λ) well that far out.
    /// </summary>
    public double GoodStepShare { get; init; } = 0.7;

    /// <summary>The factor by which the box then grows. It never shrinks.</summary>
    public double BoxGrowth { get; init; } = 1.5;

    /// <summary>
    /// The penalty for an unserved tonne, in typical tonne costs. It also caps the prices, so it must be far above the
    /// cost of serving a tonne.
    /// </summary>
    public double TonnePenalty { get; init; } = 100;

    /// <summary>
    /// The penalty for a missing voyage of a cut, and the least for a whole unserved cargo, in typical voyage costs. It
    /// makes even a small cargo worth a voyage of its own.
    /// </summary>
    public double VoyagePenalty { get; init; } = 10;

    /// <summary>The most sequences on a side for the call-set relaxation, which keeps them all in memory.</summary>
    public int MaxSequences { get; init; } = 100_000;

    /// <summary>The most call sets × ships × voyages for that relaxation, which caps the time of one step.</summary>
    public long MaxTrials { get; init; } = 2_500_000;

    /// <summary>The most columns that it gives the master for each ship in a step. Several save steps.</summary>
    public int ColumnsPerShip { get; init; } = 10;

    /// <summary>
    /// Whether a master that GLOP fails to solve from its last basis is built afresh. Otherwise the steps end there,
    /// which suits prices that only rank routes. A master with thousands of similar routes fails often.
    /// </summary>
    public bool RebuildsMaster { get; init; }
}
