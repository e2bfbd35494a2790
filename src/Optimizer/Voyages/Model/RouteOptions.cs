namespace Optimizer.Voyages;

/// <summary>Choices for the two methods that generate a voyage schedule's routes beforehand.</summary>
public sealed record RouteOptions
{
    /// <summary>No limit on waiting, whole parcels and estimated waiting.</summary>
    public static RouteOptions Default { get; } = new();

    /// <summary>Whether the discrete method uses half parcels, on voyages that are at least half full.</summary>
    public bool HalfParcels { get; init; }

    /// <summary>Whether the continuous method prices waiting exactly, and not from expected stays in port.</summary>
    public bool ExactWaiting { get; init; }

    /// <summary>The most hours that a voyage may have to wait at one call after its first.</summary>
    public double? MaxCallWait { get; init; }

    /// <summary>The most hours that a voyage may have to wait at those calls together.</summary>
    public double? MaxVoyageWait { get; init; }

    /// <summary>The most hours that a ship may lie idle before a voyage.</summary>
    public double? MaxIdle { get; init; }

    /// <summary>Why a method would pass over one of these choices, or null.</summary>
    internal string? FaultWith(string method) =>
        HalfParcels && method != SolveMethods.Discrete
            ? $"Half parcels are for the {SolveMethods.Discrete} method. Choose it, or leave them out."
        : ExactWaiting && method != SolveMethods.Continuous
            ? $"Only the {SolveMethods.Continuous} method can estimate waiting or price it exactly. Choose it, or leave the option out."
        : this != Default && method is not (SolveMethods.Continuous or SolveMethods.Discrete)
            ? $"Limits on waiting are for the {SolveMethods.Continuous} and {SolveMethods.Discrete} methods. Choose one, or leave the limits out."
        : null;
}
