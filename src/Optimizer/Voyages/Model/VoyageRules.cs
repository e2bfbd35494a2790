namespace Optimizer.Voyages;

/// <summary>The one limit of a voyage schedule that may give way, and how closely the others are checked.</summary>
public static class VoyageRules
{
    /// <summary>Part or all of a cargo is not served. The place is the cargo's id and the period is 1.</summary>
    public const string Unserved = "unserved";

    /// <summary>Tonnes or cubic metres that differ by no more than this are equal.</summary>
    public const double QuantityTolerance = 0.01;

    /// <summary>Hours that differ by no more than this are equal.</summary>
    public const double TimeTolerance = 1e-4;
}
