using System.Text.Json.Serialization;
using Optimizer.Files;
using Optimizer.Pins;
using Scheduler.Replanning.Calendars;

namespace Scheduler.Replanning.Documents;

/// <summary>A validated message, with every date turned into an absolute period.</summary>
/// <remarks>
/// Each kind of network adds its own inputs, and their names in the store, in a partial declaration of this record.
/// </remarks>
/// <param name="Id">The sender's id.</param>
/// <param name="IssuedAt">Decides between inputs that contradict each other.</param>
/// <param name="Kind">One of <see cref="InputKinds"/>.</param>
[JsonDerivedType(typeof(DemandForecast), "forecast")]
[JsonDerivedType(typeof(StockReading), "stock-reading")]
[JsonDerivedType(typeof(PinChange), "pin")]
[JsonDerivedType(typeof(ArrivalDelay), "arrival-delay")]
[JsonDerivedType(typeof(Cancellation), "cancellation")]
internal abstract partial record Input(string Id, DateTimeOffset IssuedAt, [property: JsonIgnore] string Kind)
{
    /// <summary>How many closed periods late news can still correct.</summary>
    public const int LookBack = 60;

    /// <summary>What its reader found allowed but doubtful, for the plan that uses it; null for nothing.</summary>
    public IReadOnlyList<string>? Warnings { get; init; }
}

/// <summary>The kinds of input, as the store spells them. Ids are unique within a kind.</summary>
internal static class InputKinds
{
    public const string Forecast = "forecast";

    /// <summary>Demand that comes as named orders.</summary>
    public const string Orders = "cargoes";

    public const string StockReading = "stock-reading";
    public const string Disruption = "disruption";
    public const string Pin = "pin";
    public const string Prices = "prices";

    /// <summary>The kinds that state demand, for which a due period may wait.</summary>
    public static IReadOnlyList<string> Demand { get; } = [Forecast, Orders];

    /// <summary>In the order in which a cycle takes them in.</summary>
    public static IReadOnlyList<string> All { get; } = [.. Demand, StockReading, Prices, Disruption, Pin];
}

internal sealed record DemandForecast(string Id, DateTimeOffset IssuedAt, IReadOnlyList<DemandPoint> Demand)
    : Input(Id, IssuedAt, InputKinds.Forecast);

internal sealed record DemandPoint(string Site, int Period, double Quantity, double? StdDev = null)
{
    /// <summary>For a level from a table, the moment of its row; null where that gave a period's number.</summary>
    [JsonIgnore]
    public DateTimeOffset? At { get; init; }
}

internal sealed record StockReading(string Id, DateTimeOffset IssuedAt, string Site, int Period, double Stock)
    : Input(Id, IssuedAt, InputKinds.StockReading)
{
    /// <summary>When it was measured; null for the period's opening.</summary>
    public MidPeriod? Taken { get; init; }

    /// <summary>When a reading in mid-period came in.</summary>
    public DateTimeOffset? ReceivedAt { get; init; }
}

/// <summary>
/// Sets <paramref name="Pin"/>, or else lifts the earlier pin whose id is <paramref name="Releases"/>.
/// </summary>
internal sealed record PinChange(string Id, DateTimeOffset IssuedAt, Pin? Pin, string? Releases)
    : Input(Id, IssuedAt, InputKinds.Pin);

/// <summary>News of one decision. <paramref name="Tankers"/> picks a part of it; null means all.</summary>
internal abstract record DecisionReport(string Id, DateTimeOffset IssuedAt, string Decision, int? Tankers)
    : Input(Id, IssuedAt, InputKinds.Disruption)
{
    /// <summary>
    /// Narrows it to one ship or cargo. If the decision is empty, this alone says which decision is meant.
    /// </summary>
    public NamedPart? Part { get; init; }

    /// <summary>The period that was running when it was issued; null where that does not matter.</summary>
    public int? IssuedIn { get; init; }
}

/// <summary>A ship, a cargo, or both.</summary>
internal sealed record NamedPart(string? Ship, string? Cargo);

internal sealed record ArrivalDelay(string Id, DateTimeOffset IssuedAt, string Decision, int? Tankers, int Arrives)
    : DecisionReport(Id, IssuedAt, Decision, Tankers)
{
    /// <summary>
    /// The instant, or the start of the day, that the message gave for the arrival; null for a bare period.
    /// </summary>
    public DateTimeOffset? NotBefore { get; init; }

    /// <summary>Whether <see cref="NotBefore"/> is the start of a day, and not an exact instant.</summary>
    public bool? WholeDay { get; init; }
}

internal sealed record Cancellation(string Id, DateTimeOffset IssuedAt, string Decision, int? Tankers)
    : DecisionReport(Id, IssuedAt, Decision, Tankers);
