namespace Optimizer.Voyages.Bound;

/// <summary>Counts tonnes in whole voyages, by mixed-integer rounding.</summary>
/// <remarks>
/// Q tonnes take N = ⌈Q / load⌉ loads, the last of r = Q − (N − 1)·load tonnes. A voyage that brings q of them counts
/// as F(q) = ⌊q / load⌋ + min(1, (q mod load) / r). F never falls, F(a) + F(b) ≥ F(a + b) and F(Q) = N. So the counts
/// of any voyages that bring Q tonnes add up to at least N, whatever the load is taken to be. Also F(q) ≤ q / r.
/// </remarks>
/// <param name="Tonnes">Q.</param>
/// <param name="Load">The tonnes that count as one voyage.</param>
internal readonly record struct VoyageRounding(double Tonnes, double Load)
{
    /// <summary>N.</summary>
    public double Voyages => Math.Ceiling(Tonnes / Load);

    /// <summary>r.</summary>
    public double LastLoad => Tonnes - ((Voyages - 1) * Load);

    /// <summary>The most that a ship carries in a plan that the checker accepts.</summary>
    public static double FullLoad(IndexedShip ship) => ship.MaxWeight + VoyageRules.QuantityTolerance;

    /// <summary>F of the ship's full load.</summary>
    public double CountOf(IndexedShip ship)
    {
        double whole = Math.Floor(FullLoad(ship) / Load);
        return whole + Math.Clamp((FullLoad(ship) - (whole * Load)) / LastLoad, 0, 1);
    }
}
