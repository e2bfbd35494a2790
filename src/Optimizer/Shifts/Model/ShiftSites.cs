using System.Text.Json.Serialization;

namespace Optimizer.Shifts;

/// <summary>A place on the roads. All of a scenario's have the same pair of coordinates, or none.</summary>
public record ShiftSite
{
    /// <summary>Its id, which no other site has.</summary>
    [JsonPropertyOrder(-3)]
    public required string Id { get; init; }

    /// <summary>In degrees. Distances are then great circles, in kilometres.</summary>
    [JsonPropertyOrder(-2)]
    public double? Latitude { get; init; }

    /// <summary>In degrees.</summary>
    [JsonPropertyOrder(-2)]
    public double? Longitude { get; init; }

    /// <summary>On a plane, in the unit of distance.</summary>
    [JsonPropertyOrder(-2)]
    public double? X { get; init; }

    /// <summary>On a plane, in the unit of distance.</summary>
    [JsonPropertyOrder(-2)]
    public double? Y { get; init; }
}

/// <summary>A site at which a shift stops.</summary>
public abstract record ServedSite : ShiftSite
{
    /// <summary>How long a stop takes, whatever its quantity.</summary>
    [JsonPropertyOrder(-1)]
    public int ServiceMinutes { get; init; }

    /// <summary>When it is open in every week, such as "Mon-Fri 06:00-18:00; Sat 08:00-12:00"; null for always.</summary>
    [JsonPropertyOrder(-1)]
    public string? Hours { get; init; }

    /// <summary>The trailers that may stop there; null for all.</summary>
    [JsonPropertyOrder(-1)]
    public IReadOnlyList<string>? Trailers { get; init; }
}

/// <summary>A plant or a terminal at which trailers load.</summary>
public sealed record ShiftSource : ServedSite;

/// <summary>A customer with a tank that is kept filled, or one who orders.</summary>
public sealed record ShiftCustomer : ServedSite
{
    /// <summary>Single times at which it is open, beside any weekly hours; null for none.</summary>
    public IReadOnlyList<TimeWindow>? Openings { get; init; }

    /// <summary>Whether a shift that serves it may have a layover.</summary>
    public bool Layover { get; init; }

    /// <summary>Whether it gets only what it orders. It then has none of the fields of a tank.</summary>
    public bool CallIn { get; init; }

    /// <summary>Its stock as period 1 opens, which may lie outside the tank's limits.</summary>
    public double Stock { get; init; }

    /// <summary>The safety level.</summary>
    public double MinStock { get; init; }

    /// <summary>The most that the tank holds, and that one drop brings.</summary>
    public double MaxStock { get; init; }

    /// <summary>The least that one drop brings.</summary>
    public double MinDrop { get; init; }

    /// <summary>The baseline forecast of each period; null where the daemon is to learn it from readings.</summary>
    public Series? Demand { get; init; }

    /// <summary>
    /// Weights by which a period's demand is spread over its steps, one for each step from midnight of the first day.
    /// They repeat, so 24 describe every day. Null for an even rate.
    /// </summary>
    public IReadOnlyList<double>? UsePattern { get; init; }

    /// <summary>
    /// The standard deviation of each period's demand, against which a hedged plan keeps a safety stock; null for none.
    /// </summary>
    public Series? StdDev { get; init; }

    /// <summary>
    /// The standard deviation of the demand of 1, 2, 3… periods together, as a multiple of one period's; null for
    /// errors that are independent.
    /// </summary>
    public Series? ErrorGrowth { get; init; }

    /// <summary>Whether the policy <c>adaptive</c> leaves its forecast uncorrected.</summary>
    public bool TrustForecast { get; init; }
}

/// <summary>What a call-in customer has asked for. Several drops may share it.</summary>
public sealed record CallInOrder
{
    /// <summary>Its id, by which a message revises or withdraws it.</summary>
    public required string Id { get; init; }

    /// <summary>The call-in customer.</summary>
    public required string Customer { get; init; }

    /// <summary>The most to bring.</summary>
    public required double Quantity { get; init; }

    /// <summary>The least to bring; null for the whole quantity.</summary>
    public double? MinQuantity { get; init; }

    /// <summary>The first minute at which a drop may arrive. A file may give an instant, or the first day.</summary>
    public int Earliest { get; init; }

    /// <summary>The last minute at which a drop may arrive. A file may give an instant, or the last day.</summary>
    public required int Latest { get; init; }
}
