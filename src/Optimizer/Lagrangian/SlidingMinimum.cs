using System.Runtime.CompilerServices;

namespace Optimizer.Lagrangian;

/// <summary>minima[i] = min over d below a width of values[i − d] + slope · d, found by doubling the width.</summary>
internal sealed class SlidingMinimum
{
    private double[] _minima = [];
    private double[] _spare = [];
    private double _slope;
    private int _width;

    /// <summary>Must be called before the values change.</summary>
    public void Forget() => _width = 0;

    /// <summary>
    /// The minima for the largest power of two up to <paramref name="most"/>. They run width − 1 elements past the
    /// values.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<double> Over(ReadOnlySpan<double> values, int most, double slope, out int width)
    {
        if (_minima.Length < values.Length + most)
        {
            (_minima, _spare, _width) = (
                new double[2 * (values.Length + most)],
                new double[2 * (values.Length + most)],
                0
            );
        }

        if (_width == 0 || _width > most || slope != _slope)
        {
            values.CopyTo(_minima);
            (_width, _slope) = (1, slope);
        }

        for (; 2 * _width <= most; _width *= 2)
        {
            ReadOnlySpan<double> narrow = _minima.AsSpan(0, values.Length + _width - 1);
            narrow.CopyTo(_spare);
            _spare.AsSpan(narrow.Length, _width).Fill(double.PositiveInfinity);
            MinPlus.Relax(_spare.AsSpan(_width, narrow.Length), narrow, slope * _width);
            (_minima, _spare) = (_spare, _minima);
        }

        width = _width;
        return _minima.AsSpan(0, values.Length + _width - 1);
    }
}
