using System.Diagnostics;
using System.Diagnostics.Metrics;
using Forecast.Adapter;
using Microsoft.Extensions.Logging;
using Scheduler.Replanning.Networks;
using Scheduler.Replanning.Operations;
using Scheduler.Replanning.Runtime;
using Scheduler.Worker.Hosting;

namespace Scheduler.Worker.Monitoring;

/// <summary>
/// Reads how every network stands once a second, so that neither a probe nor a scrape ever waits for the store.
/// </summary>
internal sealed class StoreWatch
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(1);

    // A store that hangs reports no fault, so a reading also expires.
    private static readonly TimeSpan StaleAfter = TimeSpan.FromSeconds(10);

    private readonly Workspace _workspace;
    private readonly InputBus _bus;
    private readonly IntakeHealth _intake;
    private readonly FaultLog _faults;
    private readonly ForecastGauges _forecasts;
    private volatile Reading? _latest;

    public StoreWatch(Workspace workspace, InputBus bus, Intake intake, Telemetry telemetry, ILogger<StoreWatch> logger)
    {
        _workspace = workspace;
        _bus = bus;
        _intake = intake.Health;
        _faults = new FaultLog(logger);
        _forecasts = new ForecastGauges(workspace.Board, telemetry.Meter);
        Publish(telemetry.Meter);
    }

    private bool StoreIsUp =>
        _latest is { Failed: false } reading && Stopwatch.GetElapsedTime(reading.Timestamp) < StaleAfter;

    public async Task RunAsync(CancellationToken stopping)
    {
        while (true)
        {
            if (
                !await _faults.TryAsync(
                    "Reading the store",
                    async () =>
                    {
                        List<NetworkStatus> networks = await _workspace.Board.StatusAsync(stopping);
                        await _forecasts.FollowAsync(networks, stopping);
                        _latest = new Reading(networks, Stopwatch.GetTimestamp());
                    },
                    stopping
                )
            )
            {
                _latest = _latest is Reading last ? last with { Failed = true } : null;
            }

            _intake.StoreIsAway = !StoreIsUp;
            await Task.Delay(Interval, stopping);
        }
    }

    /// <summary>Why the daemon is not ready; nothing if it is.</summary>
    public IReadOnlyList<string> Troubles()
    {
        List<string> troubles = StoreIsUp
            ? [.. _latest!.Networks.SelectMany(network => network.Troubles())]
            : [Outage.StoreIsAway];
        troubles.AddRange(Holdups().Select(holdup => holdup.InWords()));
        return _bus.IsConnected ? troubles : [.. troubles, "Intake is not connected to the broker."];
    }

    private static int Bit(bool value) => value ? 1 : 0;

    // A lost connection has a line and a metric of its own.
    private IEnumerable<Holdup> Holdups() => _intake.Holdups().Where(holdup => holdup.Source != IntakeHealth.Broker);

    private void Publish(Meter meter)
    {
        void Gauge(string name, string? unit, string description, Func<NetworkStatus, double?> read) =>
            meter.CreateObservableGauge($"scheduler.{name}", () => Measure(read), unit, description);

        Gauge("last_commit.age", "s", "Since the last plan was committed.", network => network.CommitAge?.TotalSeconds);
        Gauge("forecast.age", "s", "Since the last forecast was taken in.", network =>
            network.ForecastAge?.TotalSeconds
        );
        Gauge("outbox.backlog", null, "Events committed and not yet confirmed.", network => network.Head.Backlog);
        Gauge("outbox.age", "s", "How long the next event has waited.", network => network.OutboxAge.TotalSeconds);
        Gauge("gap", "%", "The last plan's proven gap.", network => network.Head.Gap);
        Gauge("plan.violations", null, "Violations in the last plan.", network => network.Head.Violations);
        Gauge("plan.held", null, "1 while a plan is held, or rejected with no successor.", network =>
            Bit(network.Head.HeldPeriod is not null)
        );
        Gauge("period.overdue", null, "1 while a period is overdue.", network => Bit(network.Overdue));
        Gauge("plan.concerns", null, "Things lost, late or passed over in or since the last plan.", network =>
            network.Concerns.Count
        );
        Gauge("store.ahead_of_clock", null, "1 while the store has closed a period that has yet to come.", network =>
            Bit(network.AheadOfClock)
        );
        Gauge("store.behind_consumers", null, "1 while the store lacks events that were published.", network =>
            Bit(network.BehindConsumers)
        );
        Gauge("network.file_refused", null, "1 while the network's file is not followed.", network =>
            Bit(network.Refusal is not null)
        );
        meter.CreateObservableCounter(
            "scheduler.degraded_periods",
            () => Measure(network => network.Head.DegradedPlans),
            description: "Degraded plans."
        );
        meter.CreateObservableCounter(
            "scheduler.missed_periods",
            () => Measure(network => network.Head.MissedPeriods),
            description: "Periods that passed with no plan."
        );
        meter.CreateObservableGauge(
            "scheduler.intake.up",
            () => Bit(_bus.IsConnected),
            description: "1 while every input queue can be reached."
        );
        meter.CreateObservableGauge(
            "scheduler.intake.stuck",
            () => Bit(Holdups().Any()),
            description: "1 while a message or a file can be neither stored nor rejected."
        );
        meter.CreateObservableGauge(
            "scheduler.store.up",
            () => Bit(StoreIsUp),
            description: "1 while the store can be read."
        );
    }

    private IEnumerable<Measurement<double>> Measure(Func<NetworkStatus, double?> read)
    {
        foreach (NetworkStatus status in _latest?.Networks ?? [])
        {
            if (read(status) is double value)
            {
                yield return new Measurement<double>(
                    value,
                    new KeyValuePair<string, object?>("network", status.Network.Key)
                );
            }
        }
    }

    private sealed record Reading(IReadOnlyList<NetworkStatus> Networks, long Timestamp, bool Failed = false);
}
