using System.Runtime.CompilerServices;

namespace Optimizer.Lagrangian;

/// <summary>
/// Maximises a concave, piecewise-linear dual function by subgradients, with momentum and a step for each multiplier.
/// </summary>
/// <remarks>
/// Multipliers of different constraints differ by orders of magnitude, so each component of the subgradient is divided
/// by its own running root mean square, as in Adam, and the step is a fraction of that multiplier's scale. The points
/// oscillate across the function's kinks, so their running mean usually gives the better bound.
/// </remarks>
/// <param name="start">The first point.</param>
/// <param name="scale">By multiplier: its natural size.</param>
/// <param name="growth">
/// The share of its own size that a multiplier's scale is at least, so that it can climb far beyond the natural one.
/// </param>
internal sealed class DualAscent(double[] start, double[] scale, double growth = 0)
{
    /// <summary>The share of the direction that a step keeps, which damps the oscillation.</summary>
    private const double Momentum = 0.8;

    /// <summary>The share of the mean square that a step keeps.</summary>
    private const double SquaresDecay = 0.98;

    /// <summary>A multiplier whose mean square is no more than this has had no slope, and does not move.</summary>
    private const double MinMeanSquare = 1e-18;

    private readonly double[] _direction = new double[start.Length];
    private readonly double[] _squares = new double[start.Length];

    /// <summary>1 − decay^steps. Dividing by it corrects the mean squares for having started at 0.</summary>
    private double _squaresWeight;

    /// <summary>Where the next subgradient is wanted. The caller may move it back into the feasible region.</summary>
    public double[] Point { get; } = [.. start];

    /// <summary>The running mean of recent points.</summary>
    public double[] Mean { get; } = [.. start];

    /// <param name="subgradient">At <see cref="Point"/>.</param>
    /// <param name="step">
    /// The fraction of its scale by which a multiplier moves when its subgradients all agree.
    /// </param>
    /// <param name="meanWeight">The share of the mean that the current point takes.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Step(double[] subgradient, double step, double meanWeight)
    {
        _squaresWeight += (1 - SquaresDecay) * (1 - _squaresWeight);
        for (int index = 0; index < Point.Length; index++)
        {
            double slope = subgradient[index];
            Mean[index] += meanWeight * (Point[index] - Mean[index]);
            _direction[index] += (1 - Momentum) * (slope - _direction[index]);
            _squares[index] += (1 - SquaresDecay) * ((slope * slope) - _squares[index]);
            if (_squares[index] > MinMeanSquare)
            {
                double size = double.MaxNative(scale[index], growth * Math.Abs(Mean[index]));
                Point[index] += step * size * _direction[index] / Math.Sqrt(_squares[index] / _squaresWeight);
            }
        }
    }
}
