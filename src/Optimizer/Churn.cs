namespace Optimizer;

/// <summary>
/// The penalty for changing the last plan's draft, on which people are making arrangements. Periods count from 0.
/// </summary>
/// <param name="Price">The price of a change.</param>
/// <param name="PricedPeriods">How many periods from the first have that price.</param>
/// <param name="FirmPeriods">How many change only to avoid a violation.</param>
/// <param name="FirmPrice">The price in those: more than a change can save, and less than a violation.</param>
internal readonly record struct Churn(double Price, int PricedPeriods, int FirmPeriods, double FirmPrice)
{
    /// <summary>How many periods from the first have any price.</summary>
    public int Periods => Math.Max(PricedPeriods, FirmPeriods);

    /// <summary>The periods that count unless an option says otherwise. Later ones are shaped by the horizon's end.</summary>
    public static int NearerHalf(int horizon) => horizon / 2;

    /// <param name="options">What is asked for.</param>
    /// <param name="horizon">The scenario's periods.</param>
    /// <param name="typicalCost">Gives what one sailing or visit typically costs.</param>
    /// <param name="mostSaved">Gives more than one change could save.</param>
    public static Churn Of(SolveOptions options, int horizon, Func<double> typicalCost, Func<double> mostSaved)
    {
        double price = options.ChurnCost + (options.ChurnPercent > 0 ? typicalCost() * options.ChurnPercent / 100 : 0);
        int firm = Math.Min(horizon, options.FirmPeriods);
        return new Churn(
            price,
            price > 0 ? Math.Min(horizon, options.ChurnPeriods ?? NearerHalf(horizon)) : 0,
            firm,
            firm > 0 ? price + mostSaved() : 0
        );
    }

    public double PriceIn(int period) =>
        period < FirmPeriods ? FirmPrice
        : period < PricedPeriods ? Price
        : 0;
}
