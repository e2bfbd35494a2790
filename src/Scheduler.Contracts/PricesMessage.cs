using System.Text.Json.Serialization;

namespace Scheduler.Contracts;

/// <summary>Prices and freight rates. For each item and period the latest <see cref="IssuedAt"/> wins.</summary>
public sealed record PricesMessage : InputMessage
{
    /// <summary>When they were quoted.</summary>
    public required DateTimeOffset IssuedAt { get; init; }

    /// <summary>At most one quote for each item and period.</summary>
    public required IReadOnlyList<PriceQuote> Prices { get; init; }
}

/// <summary>One item's price from a period on, up to the message's next quote of that item.</summary>
public sealed record PriceQuote
{
    /// <summary>The contract whose price it is.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Contract { get; init; }

    /// <summary>Or the tank whose spot cost it is.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Tank { get; init; }

    /// <summary>Or the tanker type whose freight index it is.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? TankerType { get; init; }

    /// <summary>The first period; or give <see cref="Date"/>.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? Period { get; init; }

    /// <summary>Any day or instant in that period, in ISO 8601.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Date { get; init; }

    /// <summary>The last period, included; absent for no end.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? Until { get; init; }

    /// <summary>The price of a unit, or the index.</summary>
    public required double Price { get; init; }
}
