using System.Text.Json.Serialization;
using Optimizer.Pins;
using Optimizer.Voyages;

namespace Scheduler.Replanning.Inputs;

/// <summary>A validated message, with every date turned into an absolute period.</summary>
/// <param name="Id">The sender's id.</param>
/// <param name="IssuedAt">Decides between inputs that contradict each other.</param>
[JsonDerivedType(typeof(DemandForecast), InputKinds.Forecast)]
[JsonDerivedType(typeof(StockReading), InputKinds.StockReading)]
[JsonDerivedType(typeof(CargoChange), InputKinds.Cargoes)]
[JsonDerivedType(typeof(PinChange), InputKinds.Pin)]
[JsonDerivedType(typeof(ArrivalDelay), "arrival-delay")]
[JsonDerivedType(typeof(Cancellation), "cancellation")]
[JsonDerivedType(typeof(RouteChange), "route-change")]
[JsonDerivedType(typeof(PipelineLimit), "pipeline-limit")]
internal abstract record Input(string Id, DateTimeOffset IssuedAt)
{
    /// <summary>How many closed periods late news can still correct.</summary>
    public const int LookBack = 60;
}

/// <summary>The kinds of input, as the store spells them. Ids are unique within a kind.</summary>
internal static class InputKinds
{
    public const string Forecast = "forecast";
    public const string StockReading = "stock-reading";
    public const string Disruption = "disruption";
    public const string Cargoes = "cargoes";
    public const string Pin = "pin";

    /// <summary>In the order in which a cycle takes them in.</summary>
    public static IReadOnlyList<string> All { get; } = [Forecast, Cargoes, StockReading, Disruption, Pin];

    public static string Of(Input input) =>
        input switch
        {
            DemandForecast => Forecast,
            Inputs.StockReading => StockReading,
            CargoChange => Cargoes,
            PinChange => Pin,
            _ => Disruption,
        };
}

internal sealed record DemandForecast(string Id, DateTimeOffset IssuedAt, IReadOnlyList<DemandPoint> Demand)
    : Input(Id, IssuedAt);

internal sealed record DemandPoint(string Site, int Period, double Quantity, double? StdDev = null);

internal sealed record StockReading(string Id, DateTimeOffset IssuedAt, string Site, int Period, double Stock)
    : Input(Id, IssuedAt);

/// <summary>New and revised cargoes, with their windows in hours, and the ids of withdrawn ones.</summary>
internal sealed record CargoChange(
    string Id,
    DateTimeOffset IssuedAt,
    IReadOnlyList<Cargo> Cargoes,
    IReadOnlyList<string> Withdrawn
) : Input(Id, IssuedAt);

/// <summary>A new pin, or else the id of one that it <paramref name="Releases"/>.</summary>
internal sealed record PinChange(string Id, DateTimeOffset IssuedAt, Pin? Pin, string? Releases) : Input(Id, IssuedAt);

/// <summary>News of one decision. <paramref name="Tankers"/> picks a part of it; null means all.</summary>
internal abstract record DecisionReport(string Id, DateTimeOffset IssuedAt, string Decision, int? Tankers)
    : Input(Id, IssuedAt);

internal sealed record ArrivalDelay(string Id, DateTimeOffset IssuedAt, string Decision, int? Tankers, int Arrives)
    : DecisionReport(Id, IssuedAt, Decision, Tankers);

internal sealed record Cancellation(string Id, DateTimeOffset IssuedAt, string Decision, int? Tankers)
    : DecisionReport(Id, IssuedAt, Decision, Tankers);

/// <summary>
/// A route closes or reopens for some periods, both ends included. <paramref name="Sailed"/> left before it closed.
/// </summary>
internal sealed record RouteChange(
    string Id,
    DateTimeOffset IssuedAt,
    string Route,
    int From,
    int To,
    bool Closed,
    IReadOnlyList<string> Sailed
) : Input(Id, IssuedAt);

internal sealed record PipelineLimit(
    string Id,
    DateTimeOffset IssuedAt,
    string Pipeline,
    int From,
    int To,
    double Capacity
) : Input(Id, IssuedAt);
