using System.Runtime.CompilerServices;

namespace Optimizer.Lagrangian;

/// <summary>
/// Climbs a concave, piecewise-linear dual function by subgradients, with momentum and a step for each multiplier.
/// </summary>
/// <remarks>
/// Prices of tankers and of oil differ by orders of magnitude, so each subgradient is divided by its own running size
/// and the step is a fraction of that multiplier's natural scale. The points zigzag across the function's ridges; their
/// running mean lies on the ridge and so gives the better bound.
/// </remarks>
internal sealed class DualAscent(double[] start, double[] scale)
{
    private const double Momentum = 0.8;
    private const double SizeMemory = 0.98;

    private readonly double[] _direction = new double[start.Length];
    private readonly double[] _squares = new double[start.Length];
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
        _squaresWeight += (1 - SizeMemory) * (1 - _squaresWeight);
        for (int index = 0; index < Point.Length; index++)
        {
            double slope = subgradient[index];
            Mean[index] += meanWeight * (Point[index] - Mean[index]);
            _direction[index] += (1 - Momentum) * (slope - _direction[index]);
            _squares[index] += (1 - SizeMemory) * ((slope * slope) - _squares[index]);
            if (_squares[index] > 1e-18)
            {
                Point[index] += step * scale[index] * _direction[index] / Math.Sqrt(_squares[index] / _squaresWeight);
            }
        }
    }
}
