namespace Optimizer.Lagrangian;

/// <summary>
/// The surrogate subgradient step β · (D* − D) / ‖g‖², with the dual optimum D* estimated as (1 + ω / θ^ρ) times the
/// best D.
/// </summary>
/// <param name="scale">Stands in for D* while no D has been positive, since a multiple of 0 would give no step.</param>
internal sealed class AdaptiveStep(double scale)
{
    /// <summary>β: the share of the estimated distance to the optimum that a step covers.</summary>
    private const double Beta = 0.5;

    /// <summary>ω: the most by which D* is taken to exceed the best D, as a share of it.</summary>
    private const double Omega = 0.5;

    /// <summary>ρ: how fast that margin shrinks as θ grows.</summary>
    private const double Rho = 1.3;

    private double _best = double.NegativeInfinity;

    /// <summary>θ: it rises by 1 when D fails to improve, and falls by 1, to at least 1, when D improves.</summary>
    private int _theta = 1;

    /// <summary>Iterations since D last improved.</summary>
    public int Stalled { get; private set; }

    /// <param name="dual">D, the relaxed objective of this iteration.</param>
    /// <param name="normSquared">‖g‖².</param>
    public double Next(double dual, double normSquared)
    {
        bool improved = dual > _best;
        (_best, _theta, Stalled) = improved ? (dual, Math.Max(1, _theta - 1), 0) : (_best, _theta + 1, Stalled + 1);
        double optimum = _best > 0 ? (1 + (Omega / Math.Pow(_theta, Rho))) * _best : scale;
        return normSquared == 0 ? 0 : Beta * (optimum - dual) / normSquared;
    }
}
