namespace Optimizer.Road;

/// <summary>One depot that keeps its customers' tanks filled by road, with identical vehicles.</summary>
/// <remarks>
/// In each period deliveries come first and must fit the tank, then demand is drawn, and holding is paid on what is
/// left.
/// </remarks>
public sealed record RoadScenario : Scenario
{
    /// <summary>The value of <c>kind</c> in files.</summary>
    public const string KindName = "road-delivery";

    /// <inheritdoc/>
    public override string Kind => KindName;

    /// <summary>The length of the horizon.</summary>
    public required int Periods { get; init; }

    /// <summary>Whether a customer may have more than one delivery in a period.</summary>
    public required bool SplitDeliveries { get; init; }

    /// <summary>Whether each distance is rounded to the nearest whole number, halves up.</summary>
    public bool RoundDistances { get; init; }

    /// <summary>The fleet and what it costs.</summary>
    public required Vehicles Vehicles { get; init; }

    /// <summary>Where every tour begins and ends.</summary>
    public required Depot Depot { get; init; }

    /// <summary>The tanks to keep filled.</summary>
    public required IReadOnlyList<Customer> Customers { get; init; }

    /// <summary>
    /// Distances by row (from) and column (to): the depot, then the customers in their order. Null to take them from
    /// the locations.
    /// </summary>
    public IReadOnlyList<IReadOnlyList<double>>? Distances { get; init; }

    /// <summary>Deliveries that have left the depot and are no longer a decision.</summary>
    public IReadOnlyList<OnTheRoad> OnTheRoad { get; init; } = [];
}

/// <summary>Identical vehicles, each of which can drive one tour in a period.</summary>
public sealed record Vehicles
{
    /// <summary>How many there are in each period.</summary>
    public required Series Count { get; init; }

    /// <summary>The most that one carries.</summary>
    public required double Capacity { get; init; }

    /// <summary>The fixed cost of a tour in each period.</summary>
    public Series TourCost { get; init; } = Series.Constant(0);

    /// <summary>For each unit of distance, laden or not.</summary>
    public double CostPerDistance { get; init; }

    /// <summary>For each unit of load carried over a unit of distance.</summary>
    public double CostPerLoadDistance { get; init; }

    /// <summary>Extra for each unit of distance from the last stop to the depot.</summary>
    public double CostPerEmptyDistance { get; init; }

    /// <summary>The least that a stop delivers.</summary>
    public double MinDrop { get; init; }
}

/// <summary>The source of all deliveries.</summary>
public sealed record Depot
{
    /// <summary>Its id, which no customer has.</summary>
    public required string Id { get; init; }

    /// <summary>Where it is. It may be null where the scenario lists its distances.</summary>
    public Location? Location { get; init; }

    /// <summary>Its stock as period 1 opens; null if it is unlimited.</summary>
    public double? Stock { get; init; }

    /// <summary>What each period adds to a limited stock. It can leave in the same period.</summary>
    public Series Production { get; init; } = Series.Constant(0);

    /// <summary>For each unit of a limited stock as a period closes.</summary>
    public Series HoldingCost { get; init; } = Series.Constant(0);
}

/// <summary>A tank that is served by road.</summary>
public sealed record Customer
{
    /// <summary>Its id, which is the <c>site</c> of messages.</summary>
    public required string Id { get; init; }

    /// <summary>Where it is. It may be null where the scenario lists its distances.</summary>
    public Location? Location { get; init; }

    /// <summary>Its stock as period 1 opens, which may lie outside the tank's limits.</summary>
    public required double Stock { get; init; }

    /// <summary>The least closing stock. Below zero it allows backlog, at no cost.</summary>
    public double MinStock { get; init; }

    /// <summary>The most stock after a period's deliveries.</summary>
    public required double MaxStock { get; init; }

    /// <summary>For each unit of closing stock.</summary>
    public required Series HoldingCost { get; init; }

    /// <summary>The baseline forecast. A file may leave it out where the daemon gets readings of the tank.</summary>
    public required Series Demand { get; init; }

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

    /// <summary>The stock that it should keep; null for none above the floor.</summary>
    public TargetStock? TargetStock { get; init; }

    /// <summary>Zeros that are no forecast: the demand of a customer whose file gives none.</summary>
    internal static Series NoDemand { get; } = Series.Constant(0);

    internal bool LacksDemand => ReferenceEquals(Demand, NoDemand);
}

/// <summary>
/// A delivery that reaches a customer in period <paramref name="Arrives"/>, whatever the plan. It counts as that
/// period's visit.
/// </summary>
public sealed record OnTheRoad(string Customer, int Arrives, double Quantity);

/// <summary>A place. All of a scenario's are of one sort.</summary>
public abstract record Location;

/// <summary>A point of the plane. Distances are straight lines.</summary>
public sealed record PlanePoint(double X, double Y) : Location;

/// <summary>A point of the globe, in degrees. Distances are great circles, in kilometres.</summary>
public sealed record GeoPoint(double Latitude, double Longitude) : Location
{
    /// <summary>The mean radius of the Earth.</summary>
    public const double EarthRadiusKilometres = Globe.RadiusKilometres;
}
