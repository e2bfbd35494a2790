using Scheduler.Replanning.Calendars;
using Scheduler.Replanning.Documents;
using Scheduler.Replanning.Kinds;

namespace Scheduler.Replanning.Stocks;

/// <summary>
/// What is known of each site's stock by absolute period: some openings, and the latest reading within a period.
/// <see cref="StockProjection"/> finds the rest.
/// </summary>
internal sealed class StockBook(StockDocument stored)
{
    private readonly HashSet<string> _new = [];

    public IEnumerable<string> Sites => stored.Stocks.Sites.Keys;

    public StockLevel? OpeningOf(string site, int period) => stored.Stocks.Find(site, period);

    public TimedLevel? LatestWithin(string site, int period) => stored.TimedLevels.Find(site, period);

    public bool HasReadings(string site) =>
        stored.TimedLevels.Sites.GetValueOrDefault(site)?.Count > 0
        || stored.Stocks.Of(site).Values.Any(level => level.MeasuredAt is not null);

    /// <summary>Whether no committed plan has used a reading yet.</summary>
    public bool IsNew(TimedLevel level) => _new.Contains(level.Reading);

    /// <summary>Enters a reading, unless one of a later moment of that period, or a later issue, is known.</summary>
    public void Record(StockReading reading, Remarks remarks)
    {
        (string site, int period) = (reading.Site, reading.Period);
        if (period < stored.Oldest)
        {
            remarks.Raise(
                $"Reading {reading.Id} of period {period} was not used: the oldest period that can be corrected is {stored.Oldest}."
            );
            return;
        }

        TimedLevel? latest = LatestWithin(site, period);
        if (latest is not null && (reading.Taken is null || reading.Taken.At < latest.Taken.At))
        {
            remarks.Raise(
                $"Reading {reading.Id} is overruled for {site} in period {period}: {latest.Reading} came before it, "
                    + $"but was taken later, at {Times.Show(latest.Taken.At)}."
            );
        }

        if (reading.Taken is null)
        {
            RecordOpening(reading, remarks);
        }
        else if (latest?.Taken.At == reading.Taken.At && latest.IssuedAt > reading.IssuedAt)
        {
            remarks.RaiseOverruled(
                $"Reading {reading.Id}",
                latest.Reading,
                latest.IssuedAt,
                $"{site} in period {period}"
            );
        }
        else if (latest is null || latest.Taken.At <= reading.Taken.At)
        {
            stored.TimedLevels.Of(site)[period] = new TimedLevel(
                reading.Stock,
                reading.Taken,
                reading.IssuedAt,
                reading.ReceivedAt ?? reading.IssuedAt,
                reading.Id
            );
            _new.Add(reading.Id);
        }
    }

    /// <summary>Takes a reading out, if it is the one in force.</summary>
    /// <param name="reading">The reading.</param>
    /// <param name="inFile">The site's stock in the network's file, for when nothing else is known of it.</param>
    public void Retract(StockReading reading, double inFile)
    {
        (string site, int period) = (reading.Site, reading.Period);
        if (LatestWithin(site, period)?.Reading == reading.Id)
        {
            stored.TimedLevels.Of(site).Remove(period);
        }
        else if (
            OpeningOf(site, period) is StockLevel level
            && (level.Reading ?? reading.Id, level.MeasuredAt) == (reading.Id, reading.IssuedAt)
        )
        {
            SortedDictionary<int, StockLevel> levels = stored.Stocks.Of(site);
            bool isFirst = levels.Keys.First() == period;
            levels.Remove(period);
            if (level.Replaced is not null || isFirst)
            {
                levels[period] = new StockLevel(level.Replaced ?? inFile);
            }
        }
    }

    /// <summary>Enters a stock that was not measured. A reading of that period prevails.</summary>
    public void Assume(string site, int period, double stock) =>
        stored.Stocks.Of(site)[period] = OpeningOf(site, period) is { MeasuredAt: not null } reading
            ? reading with
            {
                Replaced = stock,
            }
            : new StockLevel(stock);

    /// <summary>Drops a site's oldest period, and carries the stock with which that closed into the next.</summary>
    public void Forget(string site, int period, double closing)
    {
        stored.Stocks.Of(site).Remove(period);
        stored.TimedLevels.Sites.GetValueOrDefault(site)?.Remove(period);
        if (OpeningOf(site, period + 1) is null or { MeasuredAt: not null })
        {
            Assume(site, period + 1, closing);
        }
    }

    public void Remove(string site)
    {
        stored.Stocks.Sites.Remove(site);
        stored.TimedLevels.Sites.Remove(site);
    }

    private void RecordOpening(StockReading reading, Remarks remarks)
    {
        StockLevel? known = OpeningOf(reading.Site, reading.Period);
        if (known?.MeasuredAt is DateTimeOffset issued && issued > reading.IssuedAt)
        {
            remarks.RaiseOverruled(
                $"Reading {reading.Id}",
                known.Reading,
                issued,
                $"{reading.Site} in period {reading.Period}"
            );
            return;
        }

        stored.Stocks.Of(reading.Site)[reading.Period] = new StockLevel(reading.Stock, reading.IssuedAt)
        {
            Reading = reading.Id,
            Replaced = known?.MeasuredAt is null ? known?.Stock : known.Replaced,
        };
    }
}
