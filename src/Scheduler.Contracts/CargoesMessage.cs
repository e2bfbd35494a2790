namespace Scheduler.Contracts;

/// <summary>New, revised and withdrawn cargoes. For each cargo the latest <see cref="IssuedAt"/> wins.</summary>
public sealed record CargoesMessage : InputMessage
{
    /// <summary>When the cargoes were as the message says.</summary>
    public required DateTimeOffset IssuedAt { get; init; }

    /// <summary>At most one entry for each id. Cargoes that are not listed stay as they are.</summary>
    public required IReadOnlyList<CargoNomination> Cargoes { get; init; }
}

/// <summary>One cargo, whole. A withdrawal needs only its id and a quantity of 0.</summary>
public sealed record CargoNomination
{
    /// <summary>Its name. A known one is revised.</summary>
    public required string Id { get; init; }

    /// <summary>All its tonnes, including what published voyages already serve.</summary>
    public required double Quantity { get; init; }

    /// <summary><c>pickup</c> or <c>delivery</c>.</summary>
    public string? Action { get; init; }

    /// <summary>The port's id.</summary>
    public string? Port { get; init; }

    /// <summary>The grade's id.</summary>
    public string? Product { get; init; }

    /// <summary>The first moment at which a call may start.</summary>
    public DateTimeOffset? Earliest { get; init; }

    /// <summary>The last moment at which a call may start.</summary>
    public DateTimeOffset? Latest { get; init; }

    /// <summary>In place of <see cref="Latest"/>: the last day on which a call may start, all of it included.</summary>
    public DateOnly? LastDay { get; init; }

    /// <summary>The least that one call may handle.</summary>
    public double? MinQuantity { get; init; }
}
