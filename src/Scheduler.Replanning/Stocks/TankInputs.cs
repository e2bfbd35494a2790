using Scheduler.Replanning.Documents;
using Scheduler.Replanning.Inputs;

namespace Scheduler.Replanning.Stocks;

/// <summary>What forecasts and stock readings must keep to, in any kind of network with tanks.</summary>
internal static class TankInputs
{
    // Such a figure is in the wrong unit, and would put every horizon that holds it beyond what the solver accepts.
    private const int MostLoads = 100_000;

    /// <param name="input">A forecast or a reading.</param>
    /// <param name="sites">The tanks.</param>
    /// <param name="site">What the kind calls one.</param>
    /// <param name="load">The capacity of the smallest carrier.</param>
    /// <param name="carrier">What the kind calls that.</param>
    public static IEnumerable<string> FaultsOf(
        Input input,
        IEnumerable<string> sites,
        string site,
        double load,
        string carrier
    )
    {
        (string Field, string Site, double Amount)[] figures = input is StockReading reading
            ? [("stock", reading.Site, reading.Stock)]
            : [.. ((DemandForecast)input).Demand.Select(point => ("quantity", point.Site, point.Quantity))];
        return UnknownIds
            .Among("site", figures.Select(figure => figure.Site), site, sites)
            .Concat(
                figures
                    .Where(figure => Math.Abs(figure.Amount) > MostLoads * load)
                    .Select(figure =>
                        FormattableString.Invariant(
                            $"{figure.Field}: {figure.Amount} at {figure.Site} is more than {MostLoads} loads of {carrier}. Check the unit."
                        )
                    )
            );
    }
}
