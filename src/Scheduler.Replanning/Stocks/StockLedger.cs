using Optimizer;
using Optimizer.Insight;
using Optimizer.Kinds;
using Scheduler.Replanning.Documents;
using Scheduler.Replanning.Kinds;

namespace Scheduler.Replanning.Stocks;

/// <summary>
/// The recent past of a network with tanks, in absolute periods. A kind adds the movements that fill them.
/// </summary>
/// <remarks>
/// No stock is stored but a reading and the oldest opening. Every other is the nearest of those before it, plus
/// inflows, less demand. Late news edits a movement or adds a reading, and the sums are taken again. So nothing is
/// corrected twice, and a delivery counts once, in the period in which it finally arrives.
/// </remarks>
internal abstract class StockLedger<TScenario>(StockDocument stored)
    where TScenario : Scenario
{
    private readonly DemandBook _demand = new(stored.Demand);
    private readonly StockBook _stocks = new(stored.Stocks);

    /// <summary>The oldest period that is kept.</summary>
    public int Oldest => stored.Oldest;

    /// <summary>The first period that is not closed.</summary>
    public int Next => stored.Next;

    public PinBook Pins { get; } = new(stored.Pins);

    /// <summary>What the kind's movements bring to each site and take from it.</summary>
    public abstract Inflows InflowsOf(TScenario network);

    /// <summary>Takes in a forecast or a reading. False for any other input.</summary>
    public bool TryRecord(Input input, ICollection<string> warnings)
    {
        switch (input)
        {
            case DemandForecast forecast:
                _demand.Record(forecast, Oldest, warnings);
                return true;
            case StockReading reading:
                _stocks.Record(reading, Oldest, warnings);
                return true;
            default:
                return false;
        }
    }

    /// <summary>
    /// Forgets the sites that a network's file has dropped. The file gives the stock only of those that it adds.
    /// </summary>
    /// <param name="before">The file that was followed so far; null for none.</param>
    /// <param name="after">The file to follow.</param>
    public void FollowSites(TScenario? before, TScenario after)
    {
        InventoryModel inventory = InventoryOf(after);
        HashSet<string> known = before is null ? [] : [.. inventory.OpeningStocksOf(before).Select(tank => tank.Site)];
        (string Site, double Stock)[] tanks = [.. inventory.OpeningStocksOf(after)];
        foreach (string dropped in known.Except(tanks.Select(tank => tank.Site)))
        {
            _stocks.Sites.Remove(dropped);
            _demand.Sites.Remove(dropped);
        }

        foreach ((string site, double stock) in tanks.Where(tank => !known.Contains(tank.Site)))
        {
            _stocks.Assume(site, Next, stock);
        }
    }

    /// <summary>A site's stock as a period opens, or null before the site existed.</summary>
    public double? OpeningStock(string site, int period, Inflows inflows) =>
        _stocks.Opening(site, period, past => NetInflow(site, past, inflows));

    /// <summary>A site's stock as the next period opens.</summary>
    public double StockNow(string site, Inflows inflows) =>
        OpeningStock(site, Next, inflows)
        ?? throw new InvalidOperationException($"The ledger has no stock for {site}.");

    /// <summary>A site's stock as a period closes, or null before the site existed.</summary>
    public double? ClosingStock(string site, int period, Inflows inflows) =>
        OpeningStock(site, period, inflows) + inflows[site, period] - _demand.Drawn(site, period);

    /// <summary>
    /// Undoes a departure from before the oldest period, which is already part of that period's opening stock.
    /// </summary>
    public void ReturnToOldestStock(string site, double quantity)
    {
        if (_stocks.Opening(site, Oldest, _ => 0) is double stock)
        {
            _stocks.Assume(site, Oldest, stock + quantity);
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

    /// <summary>The errors of that demand, as forecasts state them and readings have shown them.</summary>
    public DemandErrors ErrorsOf(TScenario network) => new(_demand, _stocks, InflowsOf(network), Next);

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
            Inflows inflows = InflowsOf(network);
            int period = stored.Oldest++;
            _stocks.Forget(period, site => NetInflow(site, period, inflows));
            _demand.Forget(period);
            ForgetMovements(period);
        }
    }

    /// <summary>Drops what was over by the end of the period before <see cref="Oldest"/>.</summary>
    protected abstract void ForgetMovements(int period);

    private static InventoryModel InventoryOf(TScenario network) => ProblemKinds.Of(network).Inventory!;

    private double NetInflow(string site, int period, Inflows inflows) =>
        inflows[site, period] - _demand.Drawn(site, period);
}
