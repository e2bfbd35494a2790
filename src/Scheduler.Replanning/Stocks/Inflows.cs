using Optimizer.Files;

namespace Scheduler.Replanning.Stocks;

/// <summary>What each site gains in each absolute period, less what leaves it, before its demand is drawn.</summary>
internal sealed class Inflows
{
    private readonly Dictionary<(string Site, int Period), (double Net, List<Transfer> Transfers)> _cells = [];

    public double this[string site, int period] => _cells.GetValueOrDefault((site, period)).Net;

    public IReadOnlyList<Transfer> TransfersOf(string site, int period) =>
        _cells.GetValueOrDefault((site, period)).Transfers ?? [];

    public void Add(string site, int period, Transfer transfer)
    {
        (double net, List<Transfer>? transfers) = _cells.GetValueOrDefault((site, period));
        (transfers ??= []).Add(transfer);
        _cells[(site, period)] = (net + transfer.Quantity, transfers);
    }
}

/// <summary>Oil that enters a tank within one period, or with a negative quantity leaves it.</summary>
/// <param name="Quantity">How much.</param>
/// <param name="Loads">In how many equal loads; 0 where it flows evenly through the period.</param>
/// <param name="OrderedAt">When its order was committed; null where that is not known.</param>
internal readonly record struct Transfer(double Quantity, int Loads, DateTimeOffset? OrderedAt)
{
    /// <summary>When it is due, where its kind keeps clock time.</summary>
    public DateTimeOffset? At { get; init; }

    /// <summary>
    /// For a kind whose limits hold within a period too: the last moment at which the stock is tested without this
    /// transfer. Null if that is not within the period.
    /// </summary>
    public MidPeriod? CountsAfter { get; init; }
}
