namespace Optimizer.Tankers.Rotations;

/// <summary>
/// A store's limits, as bounds on all that has passed through it so far: loads and spot trades, into a customer's tank
/// or out of a source.
/// </summary>
internal sealed class Throughput
{
    private readonly double[] _prices;

    // Added to any shortage that breaks a limit, so that a small one is not cheap.
    private readonly double _breachSurplus;

    /// <param name="store">The store.</param>
    /// <param name="stock">Its closing stock in each period, if nothing passes through it.</param>
    /// <param name="breachPrice">The price of a unit beyond a limit that no spot trade relieves.</param>
    public Throughput(OilStore store, double[] stock, double breachPrice)
    {
        int periods = stock.Length;
        (Least, Most, _prices) = (new double[periods], new double[periods], new double[periods]);
        bool trades = store.SpotSign == (store.IsSource ? -1 : 1);
        for (int period = 0; period < periods; period++)
        {
            double belowTop = store.Top(period) - stock[period],
                aboveFloor = stock[period] - store.Floor(period);
            double least = !store.HasStock ? 0 : -(store.IsSource ? belowTop : aboveFloor);
            Least[period] = Math.Max(least, period > 0 ? Least[period - 1] : 0);
            Most[period] =
                !store.HasStock ? double.PositiveInfinity
                : store.IsSource ? aboveFloor
                : belowTop;
            _prices[period] = trades && store.SpotLimit(period) > 0 ? store.SpotCost(period) : breachPrice;
        }

        for (int period = periods - 2; period >= 0; period--)
        {
            Most[period] = Math.Min(Most[period], Most[period + 1]);
        }

        UsePerPeriod = Enumerable.Range(0, periods).Average(store.Demand);
        _breachSurplus = trades ? 0 : Math.Max(UsePerPeriod, Least[^1] / periods);
    }

    /// <summary>By period: less than this empties a customer's tank, or overfills a source. It never falls.</summary>
    public double[] Least { get; }

    /// <summary>By period: more than this overfills a customer's tank, or empties a source, then or later.</summary>
    public double[] Most { get; }

    public double UsePerPeriod { get; }

    /// <summary>The mean price of a unit of shortage, over the horizon.</summary>
    public double MeanPrice => _prices.Average();

    /// <summary>What it costs to be so far below <see cref="Least"/> in a period.</summary>
    public double CostOf(double shortage, int period) => (shortage + _breachSurplus) * _prices[period];
}
