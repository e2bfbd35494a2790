using System.Globalization;

namespace Optimizer.Files;

/// <summary>The values that a field may take, both ends included.</summary>
internal sealed record NumberRange(double Least, double Most)
{
    public static NumberRange Any { get; } = new(double.MinValue, double.MaxValue);

    public static NumberRange Money { get; } = new(0, InputLimits.Money);

    /// <summary>A factor, as on a sum of money.</summary>
    public static NumberRange Index { get; } = new(0, 1_000);

    public static NumberRange Quantity { get; } = new(0, InputLimits.Quantity);

    /// <summary>A load must be well above the checker's tolerance to count as one.</summary>
    public static NumberRange Capacity { get; } = new(0.001, InputLimits.Quantity);

    public static NumberRange Stock { get; } = new(-InputLimits.Quantity, InputLimits.Quantity);

    /// <summary>People write a huge number for "no limit", so a ceiling has no top.</summary>
    public static NumberRange Ceiling { get; } = new(0, double.MaxValue);

    public static NumberRange Floor { get; } = new(double.MinValue, InputLimits.Quantity);

    public string Fix(double value) =>
        value < Least
            ? string.Create(CultureInfo.InvariantCulture, $"Use {Least:#,0.###} or more.")
            : string.Create(CultureInfo.InvariantCulture, $"Use {Most:#,0.###} or less.");
}
