namespace Optimizer.Road.Bound;

/// <summary>The tuning values of <see cref="RoadDual"/>. Any of them gives a true bound.</summary>
/// <remarks>A step is the share of its scale by which a multiplier moves when its subgradients agree.</remarks>
internal sealed record RoadDualTuning
{
    public static RoadDualTuning Default { get; } = new();

    /// <summary>The iterations and the first step from multipliers of 0.</summary>
    public (int Iterations, double FirstStep) ColdStart { get; init; } = (240, 0.05);

    /// <summary>The same from an earlier plan's multipliers, which have less far to go.</summary>
    public (int Iterations, double FirstStep) WarmStart { get; init; } = (120, 0.015);

    /// <summary>The step falls geometrically to this, so that the multipliers settle.</summary>
    public double LastStep { get; init; } = 0.001;

    /// <summary>The weight of each new point in the running mean, which smooths the points' zigzag.</summary>
    public double MeanWeight { get; init; } = 0.1;

    /// <summary>The mean is evaluated once in this many iterations, since that costs as much as an iteration.</summary>
    public int IterationsPerMean { get; init; } = 8;

    /// <summary>
    /// The shares of a customer's distance from the depot that <see cref="TourCostAllocation"/> tries as its height.
    /// Low ones suit tours of many stops, and high ones tours of few.
    /// </summary>
    public IReadOnlyList<double> RadialWeights { get; init; } = [0, 0.3, 0.6, 0.8, 0.9, 0.97];
}
