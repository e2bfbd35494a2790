using System.Text.Json.Serialization;
using Optimizer.Tankers.Mirplib;

namespace Optimizer.Tankers;

/// <summary>A network of harbours, sea routes and pipelines, and its state as period 1 opens.</summary>
public sealed record TankerScenario : Scenario
{
    /// <summary>The value of <see cref="Kind"/>.</summary>
    public const string KindName = "tanker-network";

    /// <inheritdoc/>
    public override string Kind => KindName;

    /// <summary>The length of the horizon.</summary>
    public required int Periods { get; init; }

    /// <summary>Whether a laden tanker must be full.</summary>
    public Loading Loading { get; init; } = Loading.Full;

    /// <summary>The classes of tanker.</summary>
    public required IReadOnlyList<TankerType> TankerTypes { get; init; }

    /// <summary>Supply harbours, pipeline ends and customers.</summary>
    public required IReadOnlyList<Harbour> Harbours { get; init; }

    /// <summary>One-way sea routes.</summary>
    public required IReadOnlyList<Route> Routes { get; init; }

    /// <summary>Pipelines, each from an inlet to an outlet.</summary>
    public IReadOnlyList<Pipeline> Pipelines { get; init; } = [];

    /// <summary>Tankers that sailed before period 1.</summary>
    public IReadOnlyList<AtSea> AtSea { get; init; } = [];

    /// <summary>Oil that was pumped before period 1.</summary>
    public IReadOnlyList<InPipeline> InPipeline { get; init; } = [];

    /// <summary>The sorts of oil. A network that lists none has one.</summary>
    public IReadOnlyList<Grade> Grades { get; init; } = [];

    /// <summary>The terms on which oil is bought at supply harbours.</summary>
    public IReadOnlyList<Contract> Contracts { get; init; } = [];

    /// <summary>Where and when only so many tankers can be returned.</summary>
    public IReadOnlyList<ReturnLimit> ReturnLimits { get; init; } = [];

    /// <summary>The instance that it was read from, in whose terms its plans can be written; null for any other.</summary>
    internal MirplibInstance? Mirplib { get; init; }
}

/// <summary>How much a tanker on a laden route carries.</summary>
public enum Loading
{
    /// <summary>Exactly its capacity.</summary>
    Full,

    /// <summary>Anything from nothing to its capacity.</summary>
    Partial,
}

/// <summary>A class of identical tankers.</summary>
public sealed record TankerType
{
    /// <summary>Its name.</summary>
    public required string Id { get; init; }

    /// <summary>The load of one tanker.</summary>
    public required double Capacity { get; init; }

    /// <summary>Paid for each period at sea within the horizon.</summary>
    public required double OperatingCost { get; init; }

    /// <summary>Paid once for each rental.</summary>
    public required double RentalCost { get; init; }

    /// <summary>Paid for each sailing through a canal.</summary>
    public double CanalToll { get; init; }

    /// <summary>How many of those moored and at sea are not on hire.</summary>
    public int Owned { get; init; }

    /// <summary>Paid each period for each tanker on hire.</summary>
    public double HireCost { get; init; }

    /// <summary>The most on hire at once; null for no limit.</summary>
    public int? MaxRented { get; init; }

    /// <summary>Paid for each period in which a laden tanker waits to discharge.</summary>
    public double Demurrage { get; init; }

    /// <summary>The fewest periods from a rental to its return.</summary>
    public int MinHire { get; init; } = 1;

    /// <summary>Tankers on hire at the start that cannot be returned yet.</summary>
    public IReadOnlyList<CommittedHire> Committed { get; init; } = [];

    /// <summary>What multiplies the hire cost and the charter rates in each period; null for 1.</summary>
    public Series? FreightIndex { get; init; }

    /// <summary>The names of those moored or at sea, owned ones first.</summary>
    public IReadOnlyList<string> Ships { get; init; } = [];
}

/// <summary>What a harbour does.</summary>
public enum HarbourRole
{
    /// <summary>Oil is loaded here, and tankers are rented and returned.</summary>
    Supply,

    /// <summary>Tankers discharge into a pipeline.</summary>
    Inlet,

    /// <summary>Tankers load from a pipeline.</summary>
    Outlet,

    /// <summary>Oil is used here.</summary>
    Customer,
}

/// <summary>
/// A place where tankers call. One that lists no tanks is its own tank, unless it is a supply harbour.
/// </summary>
public sealed record Harbour
{
    /// <summary>Its name.</summary>
    public required string Id { get; init; }

    /// <summary>What it does.</summary>
    public required HarbourRole Role { get; init; }

    /// <summary>Paid for each tanker moored as a period closes, by tanker type.</summary>
    public IReadOnlyDictionary<string, double> Pierage { get; init; } = new Dictionary<string, double>();

    /// <summary>Tankers here as period 1 opens, by tanker type.</summary>
    public IReadOnlyDictionary<string, int> Moored { get; init; } = new Dictionary<string, int>();

    /// <summary>The most that a supply harbour can load in a period; null for no limit.</summary>
    public Series? Supply { get; init; }

    /// <summary>The stock as period 1 opens.</summary>
    public double Stock { get; init; }

    /// <summary>The least closing stock. Below zero it allows backlog.</summary>
    public double MinStock { get; init; }

    /// <summary>The most closing stock. Unused at a supply harbour.</summary>
    public double MaxStock { get; init; }

    /// <summary>Paid for each unit of closing stock.</summary>
    public double HoldingCost { get; init; }

    /// <summary>Paid for each unit of closing backlog.</summary>
    public double BacklogCost { get; init; }

    /// <summary>What is drawn from the tank in each period; null for nothing.</summary>
    public Series? Demand { get; init; }

    /// <summary>
    /// The standard deviation of each period's demand, against which a hedged plan guards a customer; null for none.
    /// </summary>
    public Series? StdDev { get; init; }

    /// <summary>
    /// The standard deviation of the demand of 1, 2, 3… periods together, as a multiple of one period's; null for
    /// errors that are independent.
    /// </summary>
    public Series? ErrorGrowth { get; init; }

    /// <summary>Whether the policy <c>adaptive</c> leaves its forecast uncorrected.</summary>
    public bool TrustForecast { get; init; }

    /// <summary>The stock that it should keep; null for none above the floor.</summary>
    public TargetStock? TargetStock { get; init; }

    /// <summary>The most laden arrivals in a period, or at a supply harbour departures; null for no limit.</summary>
    public int? Berths { get; init; }

    /// <summary>The stock at which the last period must close; null to leave it free.</summary>
    public double? EndingStock { get; init; }

    /// <summary>
    /// The floor in each period, which takes the place of <see cref="MinStock"/>; null where that holds.
    /// </summary>
    [JsonIgnore]
    public Series? MinStockByPeriod { get; init; }

    /// <summary>
    /// The top in each period, which takes the place of <see cref="MaxStock"/>; null where that holds.
    /// </summary>
    [JsonIgnore]
    public Series? MaxStockByPeriod { get; init; }

    /// <summary>
    /// The berths in each period, which take the place of <see cref="Berths"/>; null where that holds.
    /// </summary>
    [JsonIgnore]
    public Series? BerthsByPeriod { get; init; }

    /// <summary>The one grade of a harbour that is its own tank or source.</summary>
    public string? Grade { get; init; }

    /// <summary>For a customer that is its own tank: the cost of a unit, by each grade that it takes.</summary>
    public IReadOnlyDictionary<string, double>? Accepts { get; init; }

    /// <summary>For a harbour that is its own tank: the terms on which it buys oil with no ship.</summary>
    public SpotTerms? Spot { get; init; }

    /// <summary>Its tanks, where it is not its own.</summary>
    public IReadOnlyList<Tank> Tanks { get; init; } = [];

    /// <summary>The most periods that a laden tanker may wait here to discharge.</summary>
    public int MaxWait { get; init; }

    /// <summary>Which named ships are among those moored.</summary>
    public IReadOnlyList<string> Ships { get; init; } = [];

    /// <summary>In degrees north, for the map.</summary>
    public double? Latitude { get; init; }

    /// <summary>In degrees east, for the map.</summary>
    public double? Longitude { get; init; }
}

/// <summary>
/// A one-way passage. It is laden from a supply harbour or an outlet to an inlet or a customer, and otherwise empty.
/// </summary>
public sealed record Route
{
    /// <summary>Its name.</summary>
    public required string Id { get; init; }

    /// <summary>The harbour of departure.</summary>
    public required string From { get; init; }

    /// <summary>The harbour of arrival.</summary>
    public required string To { get; init; }

    /// <summary>Periods from departure to arrival; at least 1. A file may give a duration, such as P11D.</summary>
    public required int LeadTime { get; init; }

    /// <summary>The fee for one sailing, by tanker type. Only the listed types may sail.</summary>
    public required IReadOnlyDictionary<string, double> Cost { get; init; }

    /// <summary>Whether the canal toll is due.</summary>
    public bool Canal { get; init; }

    /// <summary>Periods with no departure. A file may give dates.</summary>
    public IReadOnlyList<int> Closed { get; init; } = [];

    /// <summary>The lump sum for one laden voyage by an outside ship, by tanker type.</summary>
    public IReadOnlyDictionary<string, double> Charter { get; init; } = new Dictionary<string, double>();

    /// <summary>The most that one tanker may carry, for its draught; null for no limit.</summary>
    public double? MaxLoad { get; init; }
}

/// <summary>A pipeline from an inlet to an outlet.</summary>
public sealed record Pipeline
{
    /// <summary>Its name.</summary>
    public required string Id { get; init; }

    /// <summary>The inlet.</summary>
    public required string From { get; init; }

    /// <summary>The outlet.</summary>
    public required string To { get; init; }

    /// <summary>The most pumped in a period.</summary>
    public required Series Capacity { get; init; }

    /// <summary>Periods from pumping to arrival; it may be 0. A file may give a duration, such as P2D.</summary>
    public required int LeadTime { get; init; }

    /// <summary>Paid for each unit pumped.</summary>
    public required double Toll { get; init; }
}

/// <summary>Tankers that are under way as period 1 opens.</summary>
/// <param name="Route">The route that they sail.</param>
/// <param name="TankerType">Their type.</param>
/// <param name="Arrives">The period of arrival; it may lie after the horizon.</param>
/// <param name="Tankers">How many.</param>
/// <param name="Quantity">What they carry together.</param>
/// <param name="Id">A name by which a disruption can refer to them.</param>
public sealed record AtSea(
    string Route,
    string TankerType,
    int Arrives,
    int Tankers,
    double Quantity = 0,
    string? Id = null
)
{
    /// <summary>The grade aboard.</summary>
    public string? Grade { get; init; }

    /// <summary>The tank that takes it; null where the harbour has only one.</summary>
    public string? Tank { get; init; }

    /// <summary>Whether they are outside ships, which are no part of the fleet.</summary>
    public bool Chartered { get; init; }

    /// <summary>The periods that they have waited at anchor so far.</summary>
    public int Waited { get; init; }

    /// <summary>Their names, as far as they are known.</summary>
    public IReadOnlyList<string>? Ships
    {
        get;
        init => field = NameList.Of(value);
    }
}

/// <summary>Oil that is in a pipeline as period 1 opens.</summary>
/// <param name="Pipeline">The pipeline.</param>
/// <param name="Arrives">The period in which it reaches the outlet.</param>
/// <param name="Quantity">How much.</param>
public sealed record InPipeline(string Pipeline, int Arrives, double Quantity)
{
    /// <summary>Its grade; null where the outlet's tank has none.</summary>
    public string? Grade { get; init; }
}
