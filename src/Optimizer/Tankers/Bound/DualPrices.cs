namespace Optimizer.Tankers.Bound;

/// <summary>
/// The multipliers of <see cref="TankerRelaxation"/> by meaning, for the search and the shadow prices.
/// </summary>
internal sealed class DualPrices(PriceLayout layout, double[] prices, double[] sailingPrices, double[] ladenPrices)
{
    /// <summary>P: the price of one tanker on a laden sailing, without its oil and the shared limits.</summary>
    public double Sailing(int sailing) => sailingPrices[sailing];

    /// <summary>The price of one full tanker on a laden sailing, with its oil and the shared limits.</summary>
    public double Laden(int sailing) => ladenPrices[sailing];

    /// <summary>ν: the price of a unit of oil at a source.</summary>
    public double Oil(int source, int period) =>
        layout.Oil(source) == PriceLayout.None ? 0 : prices[layout.Oil(source) + period];

    /// <summary>ρ: what one more unit of a maximum would save, or one more of a minimum would cost.</summary>
    public double Of(SharedLimit limit) => prices[layout.Of(limit)];

    /// <summary>μ: what it would save if one hired tanker were free of its minimum in a period.</summary>
    public double MinHire(int type, int period) =>
        layout.MinHire(type) == PriceLayout.None ? 0 : prices[layout.MinHire(type) + period];

    /// <summary>π: the price of an empty tanker at a load port.</summary>
    public double Tanker(int port, int type, int period) => prices[layout.Tanker(port, type) + period];

    /// <summary>η: the price of having a tanker in the fleet through a period.</summary>
    public double Hire(int type, int period) => prices[layout.Hire(type) + period];
}
