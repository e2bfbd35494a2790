namespace Optimizer.Voyages;

/// <summary>Named ships, and unpaired pickups and deliveries for them to serve.</summary>
/// <remarks>Its units are tonnes, cubic metres, nautical miles, knots, and hours since the calendar's start.</remarks>
public sealed record VoyageScenario : Scenario
{
    /// <summary>The value of <see cref="Kind"/>.</summary>
    public const string KindName = "voyage-schedule";

    /// <inheritdoc/>
    public override string Kind => KindName;

    /// <summary>The grades.</summary>
    public required IReadOnlyList<Product> Products { get; init; }

    /// <summary>Where ships load, discharge, start and return.</summary>
    public required IReadOnlyList<Port> Ports { get; init; }

    /// <summary>The only ways between ports. Each holds both ways unless its reverse is listed.</summary>
    public required IReadOnlyList<Leg> Legs { get; init; }

    /// <summary>The fleet.</summary>
    public required IReadOnlyList<Ship> Ships { get; init; }

    /// <summary>What is to be picked up and delivered.</summary>
    public required IReadOnlyList<Cargo> Cargoes { get; init; }

    /// <summary>The limits on the shape of a route.</summary>
    public required RouteRules Rules { get; init; }

    /// <summary>The grid of the discrete method, in tonnes. It binds no plan.</summary>
    public double? Parcel { get; init; }

    /// <summary>
    /// The hour before which a voyage must set out to count in the first period's cost; null if all do.
    /// </summary>
    public double? FirstPeriodEnds { get; init; }
}

/// <summary>
/// The most voyages of one ship, and the most calls and ports among one voyage's pickups, or among its deliveries.
/// </summary>
public sealed record RouteRules(int MaxVoyages, int MaxCallsPerSide, int MaxPortsPerSide);

/// <summary>A grade, with its density in tonnes per cubic metre.</summary>
public sealed record Product(string Id, double Density);

/// <summary>A port.</summary>
/// <param name="Id">Its name.</param>
/// <param name="Fee">Paid once for consecutive calls.</param>
/// <param name="HandlingRate">Tonnes loaded or discharged in an hour.</param>
/// <param name="HandlingCost">Paid for each tonne.</param>
/// <param name="MaxWeight">The most that a ship may have aboard as it arrives, lies or leaves.</param>
/// <param name="MaxVolume">The same, in cubic metres.</param>
public sealed record Port(
    string Id,
    double Fee,
    double HandlingRate,
    double HandlingCost,
    double? MaxWeight = null,
    double? MaxVolume = null
);

/// <summary>A way between two ports, with the most that a ship may carry on it.</summary>
public sealed record Leg(
    string From,
    string To,
    double Miles,
    double Toll = 0,
    double? MaxWeight = null,
    double? MaxVolume = null
);

/// <summary>One ship.</summary>
public sealed record Ship
{
    /// <summary>Its name.</summary>
    public required string Id { get; init; }

    /// <summary>The most tonnes aboard.</summary>
    public required double MaxWeight { get; init; }

    /// <summary>The most cubic metres aboard.</summary>
    public required double MaxVolume { get; init; }

    /// <summary>The most grades aboard at once.</summary>
    public required int MaxProducts { get; init; }

    /// <summary>Where it lies, empty, when it becomes available.</summary>
    public required string StartPort { get; init; }

    /// <summary>The hour from which it can sail, and from which its waiting is paid if it is used.</summary>
    public required double AvailableAt { get; init; }

    /// <summary>Where it goes after its last voyage; null if it stays where that ends.</summary>
    public string? ReturnPort { get; init; }

    /// <summary>
    /// Whether it comes from an earlier voyage, and so sails to its return port even if it is not used again.
    /// </summary>
    /// <remarks>That sailing is a terminal value: it is in the objective and not in the cost.</remarks>
    public bool OwesReturn { get; init; }

    /// <summary>Knots with cargo aboard.</summary>
    public required double LadenSpeed { get; init; }

    /// <summary>Knots when empty.</summary>
    public required double BallastSpeed { get; init; }

    /// <summary>Paid at sea with cargo aboard.</summary>
    public required double LadenCostPerHour { get; init; }

    /// <summary>Paid at sea when empty.</summary>
    public required double BallastCostPerHour { get; init; }

    /// <summary>Paid while it neither sails nor handles cargo, up to its last call.</summary>
    public required double WaitingCostPerHour { get; init; }
}

/// <summary>Whether a cargo goes aboard or ashore.</summary>
public enum CargoAction
{
    /// <summary>It is loaded.</summary>
    Pickup,

    /// <summary>It is discharged.</summary>
    Delivery,
}

/// <summary>A quantity of one grade to load or discharge at one port. Several ships may share it.</summary>
public sealed record Cargo
{
    /// <summary>Its name.</summary>
    public required string Id { get; init; }

    /// <summary>Whether it is loaded or discharged.</summary>
    public required CargoAction Action { get; init; }

    /// <summary>The port's id.</summary>
    public required string Port { get; init; }

    /// <summary>The grade's id.</summary>
    public required string Product { get; init; }

    /// <summary>The tonnes still to be served.</summary>
    public required double Quantity { get; init; }

    /// <summary>The first hour at which a call may start.</summary>
    public required double Earliest { get; init; }

    /// <summary>The last hour at which a call may start. It may end later.</summary>
    public required double Latest { get; init; }

    /// <summary>The least that one call may handle. No call handles less than a tonne.</summary>
    public double MinQuantity { get; init; }

    /// <summary>Ships that have served another part of it before this plan, and so may not call for it again.</summary>
    public IReadOnlyList<string> ServedBy { get; init; } = [];
}
