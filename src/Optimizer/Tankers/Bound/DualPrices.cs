namespace Optimizer.Tankers.Bound;

/// <summary>Good multipliers, in the form that the search for plans steers by.</summary>
internal sealed class DualPrices(PriceLayout layout, double[] prices, double[] sailingPrices)
{
    /// <summary>The price of one tanker on a laden sailing, without its oil.</summary>
    public double Sailing(int sailing) => sailingPrices[sailing];

    public double Oil(int source, int period) => prices[layout.Oil(source) + period];

    public double Tanker(int source, int type, int period) => prices[layout.Tanker(source, type) + period];

    public double Hire(int type, int period) => prices[layout.Hire(type) + period];
}
