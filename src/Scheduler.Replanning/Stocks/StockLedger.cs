using Optimizer;
using Optimizer.Files;
using Optimizer.Insight;
using Optimizer.Kinds;
using Scheduler.Contracts;
using Scheduler.Replanning.Documents;
using Scheduler.Replanning.Forecasts;
using Scheduler.Replanning.Kinds;
using static System.FormattableString;

namespace Scheduler.Replanning.Stocks;

/// <summary>
/// The recent past of a network with tanks, in absolute periods. A kind adds the movements that fill them.
/// </summary>
/// <remarks>
/// Only readings and the oldest opening stock are stored. Any other stock is the nearest of those before it, plus
/// inflows, less demand. Late news edits a movement or adds a reading, and the sums are taken again. So nothing is
/// corrected twice, and a delivery counts once, in the period in which it finally arrives.
/// </remarks>
internal abstract class StockLedger<TScenario>(StockDocument stored)
    where TScenario : Scenario
{
    private readonly DemandBook _demand = new(stored.Demand, stored.Learnt);
    private readonly StockBook _stocks = new(stored);

    /// <summary>The oldest period that is kept.</summary>
    public int Oldest => stored.Oldest;

    /// <summary>The first period that is not closed.</summary>
    public int Next => stored.Next;

    public PinBook Pins { get; } = new(stored.Pins);

    /// <summary>Takes in a forecast or a reading. False for any other input.</summary>
    public bool TryRecord(Input input, Remarks remarks)
    {
        switch (input)
        {
            case DemandForecast forecast:
                _demand.Record(forecast, Oldest, remarks);
                return true;
            case StockReading reading:
                _stocks.Record(reading, remarks);
                return true;
            default:
                return false;
        }
    }

    /// <summary>Takes a forecast or a reading out again. Null for any other input.</summary>
    public Retraction? TryRetract(Input input, TScenario network)
    {
        switch (input)
        {
            case DemandForecast forecast:
                HashSet<(string Site, int Period)> freed = _demand.Retract(forecast);
                Dictionary<string, Series?> baselines = BaselinesOf(network);
                foreach (
                    (string site, int period) in freed.Where(cell => cell.Period < Next).OrderBy(cell => cell.Period)
                )
                {
                    _demand.Close(site, baselines.GetValueOrDefault(site), period);
                }

                return new Retraction(other =>
                    other is DemandForecast rival
                        ? rival with
                        {
                            Demand = [.. rival.Demand.Where(point => freed.Contains((point.Site, point.Period)))],
                        }
                        : null
                );
            case StockReading reading:
                _stocks.Retract(
                    reading,
                    InventoryOf(network)
                        .OpeningStocksOf(network)
                        .FirstOrDefault(tank => tank.Site == reading.Site)
                        .Stock
                );
                return Retraction.Reviving<StockReading>(rival =>
                    (rival.Site, rival.Period) == (reading.Site, reading.Period)
                );
            default:
                return null;
        }
    }

    /// <summary>
    /// Follows the sites of a network's file. One that it drops is remembered for <see cref="Input.LookBack"/> periods,
    /// so the file gives the stock only of those that the ledger does not know.
    /// </summary>
    /// <param name="before">The file that was followed so far; null for none.</param>
    /// <param name="after">The file to follow.</param>
    /// <param name="remarks">Told of each site that leaves or comes back.</param>
    public void FollowSites(TScenario? before, TScenario after, Remarks remarks)
    {
        InventoryModel inventory = InventoryOf(after);
        string[] known = before is null ? [] : [.. inventory.OpeningStocksOf(before).Select(tank => tank.Site)];
        (string Site, double Stock)[] tanks = [.. inventory.OpeningStocksOf(after)];
        foreach (string dropped in known.Except(tanks.Select(tank => tank.Site)))
        {
            stored.Dropped[dropped] = Next;
            remarks.Raise(
                Invariant(
                    $"The network's file no longer has {dropped}, whose stock is {StockNow(dropped, Project(before!)).Opening:#,0.##}. "
                ) + $"Its readings and forecasts are kept for {Input.LookBack} periods, in case it comes back."
            );
        }

        foreach ((string site, double stock) in tanks.ExceptBy(known, tank => tank.Site))
        {
            if (stored.Dropped.Remove(site, out int left))
            {
                Resume(site, left, after, remarks);
            }
            else
            {
                _stocks.Assume(site, Next, stock);
            }
        }
    }

    /// <summary>The stocks as the ledger now has them. A change to the movements needs a new projection.</summary>
    public StockProjection Project(TScenario network)
    {
        Dictionary<string, Series?> baselines = BaselinesOf(network);
        double DemandOf(string site, int period) =>
            period < Next
                ? _demand.Drawn(site, period)
                : _demand.Expected(site, baselines.GetValueOrDefault(site), period, 1)[0].Quantity;
        return new StockProjection(
            _stocks,
            InflowsOf(network),
            DemandOf,
            ShareUsed(network),
            SitesWithBacklog(network).ToHashSet(),
            Oldest
        );
    }

    /// <summary>A site in the next period.</summary>
    public TankPeriod StockNow(string site, StockProjection stocks) =>
        stocks.In(site, Next) ?? throw new InvalidOperationException($"The ledger has no stock for {site}.");

    /// <summary>The stock that was assumed for a period's opening, whatever has been measured since.</summary>
    public double? AssumedOpening(string site, int period) =>
        _stocks.OpeningOf(site, period) is StockLevel level
            ? level.MeasuredAt is null
                ? level.Stock
                : level.Replaced
            : null;

    /// <summary>
    /// Undoes a departure from before the oldest period, which is already part of that period's opening stock.
    /// </summary>
    public void ReturnToOldestStock(string site, double quantity)
    {
        if (_stocks.OpeningOf(site, Oldest) is StockLevel level)
        {
            _stocks.Assume(site, Oldest, (level.Replaced ?? level.Stock) + quantity);
        }
    }

    /// <summary>Each site's demand over the horizon that begins with the next period.</summary>
    public Dictionary<string, ExpectedDemand[]> DemandAhead(TScenario network)
    {
        InventoryModel inventory = InventoryOf(network);
        int periods = inventory.PeriodsOf(network);
        return inventory
            .SitesOf(network)
            .ToDictionary(site => site.Id, site => _demand.Expected(site.Id, site.Demand, Next, periods));
    }

    /// <summary>Each site's total over that horizon, as it is stated.</summary>
    public Dictionary<string, double> StatedAhead(TScenario network) =>
        BaselinesOf(network)
            .ToDictionary(
                site => site.Key,
                site =>
                    _demand
                        .Stated(site.Key, site.Value, Next, InventoryOf(network).PeriodsOf(network))
                        .Sum(figure => figure.Quantity)
            );

    /// <inheritdoc cref="INetworkState.Learn"/>
    public SiteLesson[] Learn(TScenario network, bool adaptive)
    {
        InventoryModel inventory = InventoryOf(network);
        var learning = new ForecastLearning(
            stored,
            _demand,
            Project(network),
            new PeriodCalendar(network.Calendar!),
            inventory.PeriodsOf(network)
        );
        return
        [
            .. inventory
                .SitesOf(network)
                .OrderBy(site => site.Id, StringComparer.Ordinal)
                .Select(site => learning.Learn(site, adaptive))
                .OfType<SiteLesson>(),
        ];
    }

    /// <summary>The errors of that demand, as forecasts state them and readings have shown them.</summary>
    public DemandErrors ErrorsOf(TScenario network) => new(_demand, Project(network), Next);

    /// <summary>Adds to a horizon what its plan must report of overruled forecasts, readings and lost demand.</summary>
    public Horizon WithReports(Horizon horizon, TScenario network) =>
        ReportsOf(network).AddTo(horizon with { Warnings = [.. _demand.Overrulings(), .. horizon.Warnings] });

    /// <summary>Notes that a plan has reported some lost demand.</summary>
    public void MarkReported(IEnumerable<LostDemand> reported)
    {
        foreach (LostDemand lost in reported)
        {
            stored.LostReported[lost.Site] = stored.LostReported.GetValueOrDefault(lost.Site) + lost.Quantity;
        }
    }

    /// <summary>Notes that the next period passes with no plan.</summary>
    public void MarkMissed() => stored.LastMissed = Next;

    /// <summary>Opens the last closed period again, and returns it.</summary>
    public int Reopen() => --stored.Next;

    /// <summary>
    /// Closes the next period, and folds what is then too old into the opening stocks, so that the ledger does not
    /// grow.
    /// </summary>
    public void Close(TScenario network)
    {
        foreach (Site site in InventoryOf(network).SitesOf(network))
        {
            _demand.Close(site.Id, site.Demand, Next);
        }

        Pins.Close(network, stored.Next++);
        while (Next - Oldest > Input.LookBack)
        {
            ForgetOldest(network);
        }
    }

    /// <summary>What the kind's movements bring to each site and take from it.</summary>
    protected abstract Inflows InflowsOf(TScenario network);

    /// <summary>Gives the share of a period's demand that a site draws before a moment. By default the rate is even.</summary>
    protected virtual Func<string, MidPeriod, double> ShareUsed(TScenario network) => (_, moment) => moment.Elapsed;

    /// <summary>The sites whose floor is below zero.</summary>
    protected abstract IEnumerable<string> SitesWithBacklog(TScenario network);

    /// <summary>Drops what was over by the end of the period before <see cref="Oldest"/>.</summary>
    protected abstract void ForgetMovements(int period);

    private static InventoryModel InventoryOf(TScenario network) => ProblemKinds.Of(network).Inventory!;

    private static Dictionary<string, Series?> BaselinesOf(TScenario network) =>
        InventoryOf(network).SitesOf(network).ToDictionary(site => site.Id, site => site.Demand);

    private StockReports ReportsOf(TScenario network) =>
        new(stored, _stocks, Project(network), InventoryOf(network).OpeningStocksOf(network).Select(tank => tank.Site));

    private void Resume(string site, int left, TScenario network, Remarks remarks)
    {
        Series? baseline = BaselinesOf(network).GetValueOrDefault(site);
        for (int period = Math.Max(left, Oldest); period < Next; period++)
        {
            _demand.Close(site, baseline, period);
        }

        remarks.Raise(
            Invariant(
                $"{site} is back in the network's file. Its stock goes on from what was known, at {StockNow(site, Project(network)).Opening:#,0.##}, "
            ) + "and not from the file. Send a reading if that is wrong."
        );
    }

    private void ForgetOldest(TScenario network)
    {
        int period = Oldest;
        StockProjection stocks = Project(network);
        foreach (string site in _stocks.Sites.ToArray())
        {
            if (stocks.In(site, period) is TankPeriod oldest)
            {
                // A later reading may show that less was lost than was projected. So for a tank with readings, the loss
                // to carry over is the total before the period is dropped less the total after.
                double? lostWithIt =
                    oldest.Lost > 0 && _stocks.HasReadings(site) ? stocks.LostBefore(site, Next) : null;
                _stocks.Forget(site, period, oldest.Closing);
                if (oldest.Lost > 0)
                {
                    double leaving = lostWithIt is double before ? before - stocks.LostBefore(site, Next) : oldest.Lost;
                    stored.LostEarlier[site] = stored.LostEarlier.GetValueOrDefault(site) + leaving;
                }
            }
        }

        stored.Oldest++;
        _demand.Forget(period);
        stored.Vintages.Forget(period);
        ForgetMovements(period);
        foreach (string site in stored.Dropped.Where(site => site.Value <= period).Select(site => site.Key).ToArray())
        {
            _stocks.Remove(site);
            _demand.Sites.Remove(site);
            stored.Learnt.Sites.Remove(site);
            stored.Vintages.Sites.Remove(site);
            stored.Dropped.Remove(site);
            stored.LostEarlier.Remove(site);
            stored.LostReported.Remove(site);
        }
    }
}
