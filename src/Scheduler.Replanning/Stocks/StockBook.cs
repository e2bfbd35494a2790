using Scheduler.Replanning.Documents;

namespace Scheduler.Replanning.Stocks;

/// <summary>
/// The known opening stocks of each site by absolute period. Every other stock is projected from the nearest before it.
/// </summary>
internal sealed class StockBook(BySiteAndPeriod<StockLevel> stored)
{
    public Dictionary<string, SortedDictionary<int, StockLevel>> Sites => stored.Sites;

    /// <summary>Enters a reading, unless a later one of the same site and period is known.</summary>
    public void Record(StockReading reading, int earliestPeriod, ICollection<string> warnings)
    {
        if (reading.Period < earliestPeriod)
        {
            warnings.Add(
                $"Reading {reading.Id} of period {reading.Period} was not used: the oldest period that can be corrected is {earliestPeriod}."
            );
            return;
        }

        SortedDictionary<int, StockLevel> levels = LevelsOf(reading.Site);
        if (!(levels.GetValueOrDefault(reading.Period)?.MeasuredAt > reading.IssuedAt))
        {
            levels[reading.Period] = new StockLevel(reading.Stock, reading.IssuedAt);
        }
    }

    /// <summary>Enters a stock that was not measured. A reading of that period prevails.</summary>
    public void Assume(string site, int period, double stock)
    {
        SortedDictionary<int, StockLevel> levels = LevelsOf(site);
        if (levels.GetValueOrDefault(period)?.MeasuredAt is null)
        {
            levels[period] = new StockLevel(stock);
        }
    }

    /// <summary>The stock as a period opens, or null if nothing is known of the site until then.</summary>
    /// <param name="site">The tank.</param>
    /// <param name="period">The period that opens.</param>
    /// <param name="netInflow">Arrivals less departures and demand, by period.</param>
    public double? Opening(string site, int period, Func<int, double> netInflow)
    {
        KeyValuePair<int, StockLevel> known = Sites.GetValueOrDefault(site)?.LastOrDefault(level => level.Key <= period)
            ?? default;
        if (known.Value is null)
        {
            return null;
        }

        double stock = known.Value.Stock;
        for (int since = known.Key; since < period; since++)
        {
            stock += netInflow(since);
        }

        return stock;
    }

    /// <summary>Drops the oldest period, and carries what it knew into the next.</summary>
    public void Forget(int period, Func<string, double> netInflow)
    {
        foreach ((string site, SortedDictionary<int, StockLevel> levels) in Sites)
        {
            if (levels.Remove(period, out StockLevel? level))
            {
                levels.TryAdd(period + 1, new StockLevel(level.Stock + netInflow(site)));
            }
        }
    }

    private SortedDictionary<int, StockLevel> LevelsOf(string site) =>
        Sites.TryGetValue(site, out var levels) ? levels : Sites[site] = [];
}
