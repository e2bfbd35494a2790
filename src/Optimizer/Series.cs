namespace Optimizer;

/// <summary>One number, or a list that starts at period 1 and whose last value holds beyond its end.</summary>
public sealed class Series
{
    private readonly double[] _values;

    private Series(double[] values, bool isList)
    {
        _values = values;
        IsList = isList;
    }

    /// <summary>Whether it was written as a list, and so has an end.</summary>
    public bool IsList { get; }

    /// <summary>The values as written; never empty.</summary>
    public IReadOnlyList<double> Values => _values;

    /// <summary>The value in a period, counted from 1.</summary>
    public double this[int period] => _values[Math.Min(period, _values.Length) - 1];

    /// <summary>The warning for a site's demand that ends within the horizon, if it does.</summary>
    internal IEnumerable<string> EndsWithin(int periods, string site) =>
        IsList && _values.Length < periods
            ?
            [
                FormattableString.Invariant(
                    $"The demand of {site} ends at period {_values.Length} of {periods}; its last value, {_values[^1]}, holds from there on."
                ),
            ]
            : [];

    /// <summary>The same value in every period.</summary>
    public static Series Constant(double value) => new([value], isList: false);

    /// <summary>A value for each period from the first.</summary>
    public static Series Of(params IEnumerable<double> values)
    {
        double[] copy = [.. values];
        return copy.Length > 0
            ? new(copy, isList: true)
            : throw new ArgumentException("A series needs a value.", nameof(values));
    }
}
