namespace Scheduler.Replanning.Stocks;

/// <summary>What each site gains in each absolute period, less what leaves it, before its demand is drawn.</summary>
internal sealed class Inflows
{
    private readonly Dictionary<(string Site, int Period), double> _quantities = [];

    public double this[string site, int period] => _quantities.GetValueOrDefault((site, period));

    public void Add(string site, int period, double quantity) =>
        _quantities[(site, period)] = this[site, period] + quantity;
}
