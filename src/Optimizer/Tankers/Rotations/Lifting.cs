namespace Optimizer.Tankers.Rotations;

/// <summary>One entry of a rotation, and what came of it when it was last timed.</summary>
/// <param name="Trip">An index into <see cref="RotationModel.Trips"/>.</param>
internal record struct Lifting(int Trip)
{
    /// <summary>Its departure.</summary>
    public int Period { get; set; }

    /// <summary>The first period in which its ship could load at the same port again.</summary>
    public int Back { get; set; }

    /// <summary>The sailing that carries it.</summary>
    public int Sailing { get; set; }

    /// <summary>The cost of its ballast leg, its laden sailing and its oil.</summary>
    public double Cost { get; set; }

    /// <summary>The cost of what its source and its tank had to trade, or could not, before it came.</summary>
    public double Shortage { get; set; }

    /// <summary>The <see cref="FleetTimetable.Fingerprint"/> after it.</summary>
    public ulong Fingerprint { get; set; }
}
