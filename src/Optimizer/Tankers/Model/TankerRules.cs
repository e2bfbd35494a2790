namespace Optimizer.Tankers;

/// <summary>The names of the limits that may give way, as <see cref="Violation.Rule"/> spells them.</summary>
public static class TankerRules
{
    /// <summary>The last period does not close at the ending stock. It gives way first.</summary>
    public const string EndingStock = "ending-stock";

    /// <summary>A closing stock is below the floor. It gives way second.</summary>
    public const string MinStock = "min-stock";

    /// <summary>A decision is not what a pin asks for. It gives way third.</summary>
    public const string Pin = Pins.PinFormat.Rule;

    /// <summary>A closing stock is above the tank's top. It gives way last.</summary>
    public const string MaxStock = "max-stock";

    /// <summary>More laden tankers arrive than there are berths. Only tankers already at sea may cause it.</summary>
    public const string Berths = "berths";

    /// <summary>
    /// More tankers are on hire than allowed. Only tankers that were on hire as period 1 opened may cause it.
    /// </summary>
    public const string MaxRented = "max-rented";

    /// <summary>Quantities that differ by no more than this are equal.</summary>
    public const double Tolerance = 1e-4;
}
