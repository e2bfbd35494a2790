namespace Optimizer.Tankers.Mip;

/// <summary>The tuning of <see cref="MipMethod"/>: how it shares out its limits.</summary>
internal sealed record TankerMipTuning
{
    public static TankerMipTuning Default { get; } = new();

    /// <summary>
    /// SCIP's share of the time left. The rest is for polishing, freeing the tree, and its lateness in stopping.
    /// </summary>
    public double SearchShare { get; init; } = 0.93;

    /// <summary>The share of the time for the linear bound on the cost alone, which is only reported.</summary>
    public double LinearBoundShare { get; init; } = 0.2;

    /// <summary>
    /// A stage of least violation gets what is left divided by this, so that some remains. The last gets all.
    /// </summary>
    public int StageDivisor { get; init; } = 2;

    /// <summary>The least seconds for polishing a solution, which must be done even when time has run out.</summary>
    public double LeastPolishSeconds { get; init; } = 0.1;

    /// <summary>The most, so that polishing ends even in a solve with no time limit.</summary>
    public double MostPolishSeconds { get; init; } = 60;
}
