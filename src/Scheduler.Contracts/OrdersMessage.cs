namespace Scheduler.Contracts;

/// <summary>New, revised and withdrawn call-in orders. For each order the latest <see cref="IssuedAt"/> wins.</summary>
public sealed record OrdersMessage : InputMessage
{
    /// <summary>When the orders were as the message says.</summary>
    public required DateTimeOffset IssuedAt { get; init; }

    /// <summary>At most one entry for each id. Orders that are not listed stay as they are.</summary>
    public required IReadOnlyList<CustomerOrder> Orders { get; init; }
}

/// <summary>One order, whole. A withdrawal needs only its id and a quantity of 0.</summary>
public sealed record CustomerOrder
{
    /// <summary>Its name. A known one is revised.</summary>
    public required string Id { get; init; }

    /// <summary>The most to bring, including what published shifts already bring.</summary>
    public required double Quantity { get; init; }

    /// <summary>The id of a call-in customer.</summary>
    public string? Customer { get; init; }

    /// <summary>The least to bring; the whole quantity if absent.</summary>
    public double? MinQuantity { get; init; }

    /// <summary>The first day or instant at which a drop may arrive, in ISO 8601; at once if absent.</summary>
    public string? Earliest { get; init; }

    /// <summary>The last day or instant at which a drop may arrive, in ISO 8601. All of a day is included.</summary>
    public string? Latest { get; init; }
}
