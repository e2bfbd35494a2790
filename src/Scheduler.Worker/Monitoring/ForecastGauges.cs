using System.Collections.Concurrent;
using System.Diagnostics.Metrics;
using Scheduler.Contracts;
using Scheduler.Replanning.Networks;
using Scheduler.Replanning.Operations;

namespace Scheduler.Worker.Monitoring;

/// <summary>Each site's bias and error as its network's last plan gave them, so that every replica reports the same.</summary>
internal sealed class ForecastGauges
{
    private readonly StatusBoard _board;
    private readonly ConcurrentDictionary<string, (long Version, IReadOnlyList<SiteForecast> Sites)> _networks = [];

    public ForecastGauges(StatusBoard board, Meter meter)
    {
        _board = board;
        void Gauge(string name, string description, Func<SiteForecast, double?> read) =>
            meter.CreateObservableGauge($"scheduler.forecast.{name}", () => Measure(read), description: description);

        Gauge("bias", "By how much more a site uses in a period than is forecast.", site => site.Bias);
        Gauge("error", "The standard deviation of the error that is left in a period's demand.", site => site.Error);
        Gauge("drifted", "1 while a site's forecast has drifted.", site => site.Bias is null ? null
            : site.Drifted ? 1
            : 0);
    }

    /// <summary>Reads the last plan of each network that has changed.</summary>
    public async Task FollowAsync(IEnumerable<NetworkStatus> networks, CancellationToken cancellation)
    {
        foreach (NetworkStatus status in networks)
        {
            if (!_networks.TryGetValue(status.Network.Key, out var known) || known.Version != status.Head.Version)
            {
                _networks[status.Network.Key] = (
                    status.Head.Version,
                    await _board.ForecastsAsync(status, cancellation)
                );
            }
        }
    }

    private IEnumerable<Measurement<double>> Measure(Func<SiteForecast, double?> read) =>
        from network in _networks
        from site in network.Value.Sites
        let value = read(site)
        where value is not null
        select new Measurement<double>(value.Value, new("network", network.Key), new("site", site.Site));
}
