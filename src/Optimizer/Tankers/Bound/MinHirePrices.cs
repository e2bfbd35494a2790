namespace Optimizer.Tankers.Bound;

/// <summary>Prices one tanker type's minimum hire, for its <see cref="FleetSubproblem"/>.</summary>
/// <remarks>
/// μ[t] ≥ 0 prices: the rentals of the last minHire periods + those committed ≤ the number on hire as t closes. So a
/// rental pays μ in advance for each period of its minimum, and every tanker is μ cheaper to keep through t.
/// </remarks>
internal sealed class MinHirePrices(Sailings sailings, PriceLayout layout, int type)
{
    private readonly TankerType _tanker = sailings.Network.Types[type];
    private readonly int[] _supplies = sailings.Network.SupplyHarbours;
    private readonly int[] _committed =
    [
        .. Enumerable.Range(0, sailings.Network.Periods).Select(period => sailings.Network.Committed(type, period)),
    ];

    // By period t: Σ μ over the periods before t, and the same of the rentals.
    private readonly double[] _paidBefore = new double[sailings.Network.Periods + 1];
    private readonly double[] _rentedBefore = new double[sailings.Network.Periods + 1];

    /// <summary>Takes μ off each period's price of keeping a tanker, and returns its share of the dual value.</summary>
    /// <remarks>It lowers a μ at which an idle tanker would earn money.</remarks>
    public double Evaluate(double[] prices, double[] keepingPrice)
    {
        double value = 0;
        for (int period = 0; period < keepingPrice.Length; period++)
        {
            ref double price = ref prices[layout.MinHire(type) + period];
            price = Math.Min(price, keepingPrice[period] - layout.LeastHire[type]);
            keepingPrice[period] -= price;
            _paidBefore[period + 1] = _paidBefore[period] + price;
            value += price * _committed[period];
        }

        return value;
    }

    public double RentalPrice(int period) =>
        _tanker.RentalCost + _paidBefore[Math.Min(_committed.Length, period + _tanker.MinHire)] - _paidBefore[period];

    /// <summary>Call it for each period in turn, once that period's subgradient of π is complete.</summary>
    /// <remarks>
    /// The tankers that a supply harbour lacks count as rentals in the share by which π has reached a rental's price.
    /// That is the slope in μ if π moves in step with that price.
    /// </remarks>
    public void AddToSubgradient(double[] prices, int period, double hired, double[] subgradient)
    {
        double rented = 0,
            full = RentalPrice(period);
        foreach (int supply in _supplies)
        {
            int at = layout.Tanker(supply, type) + period;
            rented += full > 0 ? subgradient[at] * prices[at] / full : Math.Max(0, subgradient[at]);
        }

        _rentedBefore[period + 1] = _rentedBefore[period] + rented;
        double withinMinimum = _rentedBefore[period + 1] - _rentedBefore[Math.Max(0, period + 1 - _tanker.MinHire)];
        subgradient[layout.MinHire(type) + period] = withinMinimum + _committed[period] - hired;
    }
}
