using Optimizer;
using Optimizer.Files;
using Scheduler.Replanning.Calendars;
using Scheduler.Replanning.Documents;
using Scheduler.Replanning.Kinds;

namespace Scheduler.Replanning.Stocks;

/// <summary>
/// The demand of each site by absolute period: the forecasts in force, what past periods assumed without one, and what
/// has been learnt beside them.
/// </summary>
internal sealed class DemandBook(BySiteAndPeriod<DemandEntry> stored, BySiteAndPeriod<LearntDemand> learnt)
{
    private const int MostNamed = 20;

    // The ids of the forecasts that no committed plan has used. For each of them that another overrules, the first
    // period and site at which it loses, where the winner can be looked up.
    private readonly HashSet<string> _new = [];
    private readonly Dictionary<string, (int Period, string Site)> _overruled = [];

    public Dictionary<string, SortedDictionary<int, DemandEntry>> Sites => stored.Sites;

    /// <summary>Enters a forecast's figures where they are the latest, by <see cref="IssueOrder"/>.</summary>
    public void Record(DemandForecast forecast, int earliestPeriod, Remarks remarks)
    {
        if (forecast.Demand.All(point => point.Period < earliestPeriod))
        {
            remarks.Raise(
                $"Forecast {forecast.Id} was not used: it ends before period {earliestPeriod}, the oldest that can be corrected."
            );
        }

        _new.Add(forecast.Id);
        DemandEntry? winner = null;
        foreach (DemandPoint point in forecast.Demand.Where(point => point.Period >= earliestPeriod))
        {
            SortedDictionary<int, DemandEntry> entries = stored.Of(point.Site);
            DemandEntry? known = entries.GetValueOrDefault(point.Period);
            if (IssueOrder.Compare(known?.IssuedAt, known?.Forecast, forecast) < 0)
            {
                entries[point.Period] = new DemandEntry(point.Quantity, point.StdDev, forecast.IssuedAt, forecast.Id);
                NoteOverruled(known?.Forecast, point);
            }
            else
            {
                winner ??= known;
                NoteOverruled(forecast.Id, point);
            }
        }

        if (winner is not null)
        {
            remarks.RaiseBesidePlan(
                $"Forecast {forecast.Id} is overruled in whole or in part: {winner.Forecast} came before it, "
                    + $"but was not issued earlier ({Times.Show(winner.IssuedAt!.Value)})."
            );
        }
    }

    /// <summary>
    /// Names each new forecast that another overrules. The words do not depend on the order of arrival, so neither
    /// does the plan's event.
    /// </summary>
    public IEnumerable<string> Overrulings() =>
        _overruled
            .OrderBy(loser => loser.Key, StringComparer.Ordinal)
            .GroupBy(
                loser => Sites[loser.Value.Site][loser.Value.Period] with { Quantity = 0, StdDev = null },
                loser => loser.Key
            )
            .SelectMany(
                losers => losers.Chunk(MostNamed),
                (losers, some) =>
                    $"Forecast {losers.Key.Forecast}, issued at {Times.Show(losers.Key.IssuedAt!.Value)}, "
                    + $"overrules all or part of: {string.Join(", ", some)}."
            );

    /// <summary>Takes out those of a forecast's figures that are in force, and returns where they were.</summary>
    public HashSet<(string Site, int Period)> Retract(DemandForecast forecast)
    {
        HashSet<(string Site, int Period)> freed =
        [
            .. forecast
                .Demand.Select(point => (point.Site, point.Period))
                .Where(cell => stored.Find(cell.Site, cell.Period)?.Forecast == forecast.Id),
        ];
        foreach ((string site, int period) in freed)
        {
            Sites[site].Remove(period);
        }

        return freed;
    }

    /// <summary>
    /// Stores the demand that was assumed for a period with no forecast, so that a later edit of the baseline cannot
    /// rewrite the past.
    /// </summary>
    public void Close(string site, Series? baseline, int period)
    {
        if (Stated(site, baseline, period, 1)[0] is { Basis: DemandBasis.Baseline or DemandBasis.LastKnown } assumed)
        {
            stored.Of(site)[period] = new DemandEntry(assumed.Quantity);
        }
    }

    /// <summary>A period's forecast, or what it assumed as it closed; null for neither.</summary>
    public DemandEntry? Entry(string site, int period) => stored.Find(site, period);

    /// <summary>What a closed period drew.</summary>
    public double Drawn(string site, int period) =>
        Math.Max(0, (Entry(site, period)?.Quantity ?? 0) + (learnt.Find(site, period)?.Change ?? 0));

    /// <summary>The demand that coming periods are planned for: as it is stated, with what has been learnt.</summary>
    public ExpectedDemand[] Expected(string site, Series? baseline, int first, int count)
    {
        ExpectedDemand[] expected = Stated(site, baseline, first, count);
        for (int offset = 0; offset < count; offset++)
        {
            if (learnt.Find(site, first + offset) is LearntDemand change)
            {
                expected[offset] = expected[offset] with
                {
                    Quantity = Math.Clamp(expected[offset].Quantity + change.Change, 0, InputLimits.Quantity),
                    Basis = change.OwnUse is true ? DemandBasis.OwnUse : expected[offset].Basis,
                };
            }
        }

        return expected;
    }

    /// <summary>Drops what was learnt of some periods.</summary>
    public void Unlearn(string site, Func<int, bool> periods)
    {
        SortedDictionary<int, LearntDemand> changes = learnt.Sites.GetValueOrDefault(site) ?? [];
        Array.ForEach([.. changes.Keys.Where(periods)], period => changes.Remove(period));
    }

    /// <summary>The demand of coming periods: the forecast, else the baseline, else the last known value.</summary>
    public ExpectedDemand[] Stated(string site, Series? baseline, int first, int count)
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
        stored.Forget(period);
        learnt.Forget(period);
    }

    private void NoteOverruled(string? forecast, DemandPoint point)
    {
        bool isFirst =
            forecast is not null
            && _new.Contains(forecast)
            && (
                !_overruled.TryGetValue(forecast, out (int Period, string Site) first)
                || point.Period < first.Period
                || (point.Period == first.Period && string.CompareOrdinal(point.Site, first.Site) < 0)
            );
        if (isFirst)
        {
            _overruled[forecast!] = (point.Period, point.Site);
        }
    }
}

/// <summary>The demand that a coming period is planned for, and the id of the forecast that gave it.</summary>
internal readonly record struct ExpectedDemand(double Quantity, DemandBasis Basis, string? Forecast = null);

/// <summary>Where a figure of demand comes from.</summary>
internal enum DemandBasis
{
    Forecast,
    Baseline,
    LastKnown,
    OwnUse,
    Unknown,
}
