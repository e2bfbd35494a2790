using Optimizer;
using Scheduler.Replanning.Documents;

namespace Scheduler.Replanning.Stocks;

/// <summary>
/// The demand of each site by absolute period: the forecasts in force, and what past periods assumed without one.
/// </summary>
internal sealed class DemandBook(BySiteAndPeriod<DemandEntry> stored)
{
    public Dictionary<string, SortedDictionary<int, DemandEntry>> Sites => stored.Sites;

    /// <summary>
    /// Enters a forecast's figures where they are the latest. Equal times go to the greater id, so arrival order never
    /// matters.
    /// </summary>
    public void Record(DemandForecast forecast, int earliestPeriod, ICollection<string> warnings)
    {
        if (forecast.Demand.All(point => point.Period < earliestPeriod))
        {
            warnings.Add(
                $"Forecast {forecast.Id} was not used: it ends before period {earliestPeriod}, the oldest that can be corrected."
            );
        }

        foreach (DemandPoint point in forecast.Demand.Where(point => point.Period >= earliestPeriod))
        {
            SortedDictionary<int, DemandEntry> entries = EntriesOf(point.Site);
            DemandEntry? known = entries.GetValueOrDefault(point.Period);
            if (
                known?.IssuedAt is null
                || known.IssuedAt < forecast.IssuedAt
                || (known.IssuedAt == forecast.IssuedAt && string.CompareOrdinal(known.Forecast, forecast.Id) < 0)
            )
            {
                entries[point.Period] = new DemandEntry(point.Quantity, point.StdDev, forecast.IssuedAt, forecast.Id);
            }
        }
    }

    /// <summary>
    /// Fixes the demand of a period that has no forecast, so that a later edit of the baseline cannot rewrite the past.
    /// </summary>
    public void Close(string site, Series? baseline, int period)
    {
        if (Expected(site, baseline, period, 1)[0] is { Basis: DemandBasis.Baseline or DemandBasis.LastKnown } assumed)
        {
            EntriesOf(site)[period] = new DemandEntry(assumed.Quantity);
        }
    }

    /// <summary>What a closed period drew.</summary>
    public double Drawn(string site, int period) =>
        Sites.GetValueOrDefault(site)?.GetValueOrDefault(period)?.Quantity ?? 0;

    /// <summary>The demand of coming periods: the forecast, else the baseline, else the last known value.</summary>
    public ExpectedDemand[] Expected(string site, Series? baseline, int first, int count)
    {
        SortedDictionary<int, DemandEntry> entries = Sites.GetValueOrDefault(site) ?? [];
        double? lastKnown = entries.LastOrDefault(entry => entry.Key < first).Value?.Quantity
            ?? baseline?[first]
            ?? entries.FirstOrDefault().Value?.Quantity;
        var expected = new ExpectedDemand[count];
        for (int offset = 0; offset < count; offset++)
        {
            int period = first + offset;
            if (entries.GetValueOrDefault(period) is { Forecast: not null } entry)
            {
                expected[offset] = new(entry.Quantity, DemandBasis.Forecast, entry.Forecast);
            }
            else if (baseline is not null && (!baseline.IsList || period <= baseline.Values.Count))
            {
                expected[offset] = new(baseline[period], DemandBasis.Baseline);
            }
            else
            {
                expected[offset] = new(lastKnown ?? 0, lastKnown is null ? DemandBasis.Unknown : DemandBasis.LastKnown);
            }

            lastKnown = lastKnown is null ? null : expected[offset].Quantity;
        }

        return expected;
    }

    public void Forget(int period)
    {
        foreach (SortedDictionary<int, DemandEntry> entries in Sites.Values)
        {
            entries.Remove(period);
        }
    }

    private SortedDictionary<int, DemandEntry> EntriesOf(string site) =>
        Sites.TryGetValue(site, out var entries) ? entries : Sites[site] = [];
}

/// <summary>The demand that a coming period is planned for, and the id of the forecast that gave it.</summary>
internal readonly record struct ExpectedDemand(double Quantity, DemandBasis Basis, string? Forecast = null);

/// <summary>Where a figure of demand comes from.</summary>
internal enum DemandBasis
{
    Forecast,
    Baseline,
    LastKnown,
    Unknown,
}
