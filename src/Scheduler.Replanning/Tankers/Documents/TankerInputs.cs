using System.Text.Json.Serialization;
using Optimizer.Files;
using Scheduler.Replanning.Calendars;

namespace Scheduler.Replanning.Documents;

[JsonDerivedType(typeof(RouteChange), "route-change")]
[JsonDerivedType(typeof(PipelineLimit), "pipeline-limit")]
[JsonDerivedType(typeof(HarbourChange), "harbour-change")]
[JsonDerivedType(typeof(SupplyLimit), "supply-limit")]
[JsonDerivedType(typeof(Diversion), "diversion")]
[JsonDerivedType(typeof(PriceChange), "prices")]
internal abstract partial record Input;

/// <summary>A disruption of one place for some periods, both ends included.</summary>
internal abstract record Restriction(
    string Id,
    DateTimeOffset IssuedAt,
    [property: JsonIgnore] string Place,
    int From,
    int To
) : Input(Id, IssuedAt, InputKinds.Disruption)
{
    /// <summary>When it starts within its first period; null for that period's opening.</summary>
    public MidPeriod? Starts { get; init; }

    public bool Covers(string place, int period) => Place == place && From <= period && period <= To;
}

/// <summary>A place closes or reopens. <paramref name="Sailed"/> left before it closed.</summary>
internal abstract record Closure(
    string Id,
    DateTimeOffset IssuedAt,
    string Place,
    int From,
    int To,
    bool Closed,
    IReadOnlyList<string> Sailed
) : Restriction(Id, IssuedAt, Place, From, To);

internal sealed record RouteChange(
    string Id,
    DateTimeOffset IssuedAt,
    string Route,
    int From,
    int To,
    bool Closed,
    IReadOnlyList<string> Sailed
) : Closure(Id, IssuedAt, Route, From, To, Closed, Sailed);

internal sealed record HarbourChange(
    string Id,
    DateTimeOffset IssuedAt,
    string Harbour,
    int From,
    int To,
    bool Closed,
    IReadOnlyList<string> Sailed
) : Closure(Id, IssuedAt, Harbour, From, To, Closed, Sailed);

/// <summary>The most that passes a place in each period.</summary>
internal abstract record CapacityLimit(
    string Id,
    DateTimeOffset IssuedAt,
    string Place,
    int From,
    int To,
    double Capacity
) : Restriction(Id, IssuedAt, Place, From, To);

internal sealed record PipelineLimit(
    string Id,
    DateTimeOffset IssuedAt,
    string Pipeline,
    int From,
    int To,
    double Capacity
) : CapacityLimit(Id, IssuedAt, Pipeline, From, To, Capacity);

/// <summary>The most that a contract or a supply harbour loads, or that a tank produces.</summary>
internal sealed record SupplyLimit(string Id, DateTimeOffset IssuedAt, string Source, int From, int To, double Capacity)
    : CapacityLimit(Id, IssuedAt, Source, From, To, Capacity);

/// <summary>
/// Laden tankers go to another harbour. With no <paramref name="Arrives"/>, the route there says when.
/// </summary>
internal sealed record Diversion(
    string Id,
    DateTimeOffset IssuedAt,
    string Decision,
    int? Tankers,
    string Harbour,
    string? Tank,
    int? Arrives
) : DecisionReport(Id, IssuedAt, Decision, Tankers);

internal sealed record PriceChange(string Id, DateTimeOffset IssuedAt, IReadOnlyList<Quote> Quotes)
    : Input(Id, IssuedAt, InputKinds.Prices);

/// <summary>The price of an item in some periods, both ends included.</summary>
/// <param name="Of">What sort of item: one of <see cref="QuotedItems"/>.</param>
/// <param name="Item">Its id.</param>
/// <param name="From">The first period.</param>
/// <param name="To">The last; null for no end.</param>
/// <param name="Price">The price, or the index.</param>
internal sealed record Quote(string Of, string Item, int From, int? To, double Price);

/// <summary>A quote in a network's state, with the message that it came by.</summary>
internal sealed record IssuedQuote(string Message, DateTimeOffset IssuedAt, Quote Quote);

/// <summary>What can be quoted, as messages and the store spell it.</summary>
internal static class QuotedItems
{
    public const string Contract = "contract";
    public const string Tank = "tank";
    public const string TankerType = "tankerType";

    public static IReadOnlyList<string> All { get; } = [Contract, Tank, TankerType];
}
