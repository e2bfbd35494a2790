namespace Optimizer.Road;

/// <summary>The names of the limits that may give way, as <see cref="Violation.Rule"/> spells them.</summary>
public static class RoadRules
{
    /// <summary>
    /// A closing stock is below the floor. It gives way first; at the depot, only before anything has left it.
    /// </summary>
    public const string MinStock = "min-stock";

    /// <summary>The stock after a period's deliveries is above the tank's top. It gives way last.</summary>
    public const string MaxStock = "max-stock";

    /// <summary>A customer does not get what a pin asks for.</summary>
    public const string Pin = Pins.PinFormat.Rule;

    /// <summary>Quantities that differ by no more than this are equal.</summary>
    public const double Tolerance = 1e-4;
}
