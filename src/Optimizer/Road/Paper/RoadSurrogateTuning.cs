namespace Optimizer.Road.Paper;

/// <summary>The tuning values of the paper's method.</summary>
internal sealed record RoadSurrogateTuning
{
    public static RoadSurrogateTuning Default { get; } = new();

    /// <summary>
    /// The most arcs over all periods. They grow with the square of the customers, and a native solve over them cannot
    /// be interrupted, so a larger network goes to the default method.
    /// </summary>
    public double MaxArcs { get; init; } = 1_000_000;

    /// <summary>
    /// The fewest copies of the depot's arc to a customer with splits, if the fleet is as large. Several tours may
    /// begin there even if its own delivery is small.
    /// </summary>
    public int MinArcCopies { get; init; } = 5;

    /// <summary>The most iterations of the surrogate dual, each of which gives a plan.</summary>
    public int MaxSurrogateIterations { get; init; } = 150;

    /// <summary>Iterations with no rise in the surrogate dual that end it early.</summary>
    public int MaxSurrogateStalls { get; init; } = 50;

    /// <summary>
    /// The paper's extra cost on each further copy of an arc, which makes the copies fill in their order.
    /// </summary>
    public double Perturbation { get; init; } = 1e-5;

    /// <summary>The most iterations of the bound.</summary>
    public int MaxBoundIterations { get; init; } = 300;

    /// <summary>
    /// The bound's iterations in a unit of work, at which it and the surrogate dual reach their limits together.
    /// </summary>
    public int BoundIterationsPerWork { get; init; } = 2;

    /// <summary>
    /// The first θ of Polyak's step θ · (UB − L) / ‖g‖². UB overshoots the dual optimum, so θ is below 1.
    /// </summary>
    public double InitialStepFactor { get; init; } = 0.5;

    /// <summary>
    /// After this many iterations with no better bound the steps are taken for too long, and θ is divided.
    /// </summary>
    public (int Stalls, double Divisor) StepReduction { get; init; } = (10, 4);

    /// <summary>The θ below which the multipliers hardly move, and the bound ends.</summary>
    public double MinStepFactor { get; init; } = 1e-3;
}
