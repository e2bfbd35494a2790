namespace Optimizer.Shifts;

/// <summary>The names of the limits that may give way, as <see cref="Violation.Rule"/> spells them.</summary>
public static class ShiftRules
{
    /// <summary>A tank falls below its safety level. The amount is the most by which it does in the period.</summary>
    public const string MinStock = "min-stock";

    /// <summary>A tank is above its top, by its opening stock or by a drop that is on the road.</summary>
    public const string MaxStock = "max-stock";

    /// <summary>An order gets less than its least quantity. The place is the order.</summary>
    public const string Order = "order";

    /// <summary>A customer does not get what a pin asks for.</summary>
    public const string Pin = Pins.PinFormat.Rule;

    /// <summary>Quantities that differ by no more than this are equal.</summary>
    public const double Tolerance = 1e-4;
}
