namespace Optimizer.Road;

/// <summary>The decisions for road delivery. Their periods count from the scenario's first.</summary>
public sealed record RoadPlan : Plan
{
    /// <inheritdoc/>
    public override string Kind => RoadScenario.KindName;

    /// <summary>Every tour.</summary>
    public IReadOnlyList<Tour> Tours { get; init; } = [];

    /// <summary>
    /// The decisions that remain after some periods have passed, renumbered from 1. Multipliers are absolute and stay.
    /// </summary>
    public RoadPlan Shifted(int periods) =>
        new()
        {
            Tours =
            [
                .. Tours
                    .Where(tour => tour.Period > periods)
                    .Select(tour => tour with { Period = tour.Period - periods }),
            ],
            Multipliers = Multipliers,
            Method = Method,
        };
}

/// <summary>
/// One vehicle's round from the depot and back. Two are equal if they make the same stops in the same period and order.
/// </summary>
public sealed record Tour(int Period, IReadOnlyList<Delivery> Stops)
{
    /// <inheritdoc/>
    public bool Equals(Tour? other) => other is not null && Period == other.Period && Stops.SequenceEqual(other.Stops);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Period, Stops.Count);
}

/// <summary>One stop of a tour.</summary>
public sealed record Delivery(string Customer, double Quantity);
