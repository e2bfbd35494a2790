namespace Optimizer.Tankers.Bound;

/// <summary>
/// The multipliers of <see cref="TankerRelaxation"/> by meaning, for the search and the shadow prices.
/// </summary>
internal sealed class DualPrices(PriceLayout layout, double[] prices, double[] sailingPrices)
{
    /// <summary>P: the price of one tanker on a laden sailing, without its oil.</summary>
    public double Sailing(int sailing) => sailingPrices[sailing];

    /// <summary>ν: the price of a unit of oil at a source.</summary>
    public double Oil(int source, int period) => prices[layout.Oil(source) + period];

    /// <summary>π: the price of an empty tanker at a source.</summary>
    public double Tanker(int source, int type, int period) => prices[layout.Tanker(source, type) + period];

    /// <summary>η: the price of having a tanker in the fleet through a period.</summary>
    public double Hire(int type, int period) => prices[layout.Hire(type) + period];
}
