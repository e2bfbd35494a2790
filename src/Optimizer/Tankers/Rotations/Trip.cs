namespace Optimizer.Tankers.Rotations;

/// <summary>A laden lane, whatever its wait.</summary>
/// <param name="Lane">The lane that does not wait. The one that waits w periods has the index of this one plus w.</param>
/// <param name="MostWait">The longest wait.</param>
/// <param name="DepartureCosts">By period: the sailing's objective with its oil; infinite where it cannot leave.</param>
/// <param name="Demurrage">For each period of waiting.</param>
/// <param name="Holding">For each period that the load lies in its tank.</param>
internal sealed record Trip(Lane Lane, int MostWait, double[] DepartureCosts, double Demurrage, double Holding)
{
    /// <summary>Its tanker type, and whether it is chartered, as one number from 0.</summary>
    public int Carrier { get; } = (2 * Lane.Type) + (Lane.Chartered ? 1 : 0);

    /// <summary>
    /// By period: the cheapest sailing with this carrier and source that ends after the horizon, which a load with
    /// nowhere to go takes instead.
    /// </summary>
    public required PricedSailing[] Late { get; init; }
}

/// <summary>A sailing by its number. The cost is infinite where there is none.</summary>
internal readonly record struct PricedSailing(int Sailing, double Cost);

/// <summary>A ship that has discharged, or is empty, at a harbour from a period on.</summary>
internal readonly record struct FreeShip(int Harbour, int Period)
{
    /// <summary>A period after any horizon, to which a passage can still be added.</summary>
    public const int Never = int.MaxValue / 4;

    /// <summary>A ship that does not discharge within the horizon.</summary>
    public static FreeShip Busy => new(0, Never);

    /// <summary>By period, and then by harbour.</summary>
    public bool IsLaterThan(FreeShip other) => Period != other.Period ? Period > other.Period : Harbour > other.Harbour;
}

/// <summary>The way of an empty ship to a load port.</summary>
internal readonly record struct BallastLeg(int Periods, double Cost);
