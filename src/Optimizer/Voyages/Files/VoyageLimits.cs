using Optimizer.Files;

namespace Optimizer.Voyages.Files;

/// <summary>The largest voyage schedules that are read. docs/voyage-schedule.md lists them.</summary>
internal static class VoyageLimits
{
    public const int Products = 1_000;
    public const int Ports = 300;
    public const int Legs = Ports * Ports;
    public const int Ships = 200;
    public const int Cargoes = 2_000;
    public const int Voyages = 100;
    public const int Calls = 1_000;

    /// <summary>Above this, a double cannot hold a sum of loads to the solvers' tolerance.</summary>
    private const double MostTonnes = 1e8;

    public static NumberRange Tonnes { get; } = new(0, MostTonnes);

    public static NumberRange Hold { get; } = new(1, MostTonnes);

    /// <summary>About a thousand years either way.</summary>
    public static NumberRange Hours { get; } = new(-1e7, 1e7);

    /// <summary>No cargo is as dense as 25 t/m³, so a figure in kg/m³ is caught.</summary>
    public static NumberRange Density { get; } = new(0.01, 25);

    public static NumberRange Miles { get; } = new(0, 1e6);

    public static NumberRange Knots { get; } = new(0.01, 1_000);

    public static NumberRange Rate { get; } = new(0.001, double.MaxValue);

    public static NumberRange Money { get; } = new(0, 1e12);
}
