namespace Optimizer.Voyages;

/// <summary>The route of each ship that is used.</summary>
public sealed record VoyagePlan : Plan
{
    /// <inheritdoc/>
    public override string Kind => VoyageScenario.KindName;

    /// <summary>At most one for each ship.</summary>
    public IReadOnlyList<ShipRoute> Routes { get; init; } = [];

    /// <summary>
    /// A cost that no plan made of the generated routes, or of whole parcels, goes below. Other plans may.
    /// </summary>
    public double? RestrictedBound { get; init; }

    /// <summary>How many routes the method had to choose from.</summary>
    public long? RoutesGenerated { get; init; }
}

/// <summary>One ship's calls, in order.</summary>
public sealed record ShipRoute(string Ship, IReadOnlyList<PortCall> Calls);

/// <summary>Tonnes of one cargo, whose handling starts at the hour <paramref name="Start"/>.</summary>
public sealed record PortCall(string Cargo, double Quantity, double Start);
