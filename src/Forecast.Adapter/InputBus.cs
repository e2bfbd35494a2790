using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text;
using Forecast.Adapter.Queues;
using Microsoft.Extensions.Logging;
using Scheduler.Contracts;
using Scheduler.Replanning.Networks;

namespace Forecast.Adapter;

/// <summary>The bus on which inputs come: a broker's queues, or direct calls where there is no broker.</summary>
internal sealed class InputBus(BrokerAddress? broker, NetworkCatalog catalog, Intake intake, ILogger<InputBus> logger)
{
    private static readonly TimeSpan QuietTime = TimeSpan.FromMilliseconds(400);
    private static readonly string[] InputExchanges =
    [
        Exchanges.Forecasts,
        Exchanges.StockReadings,
        Exchanges.Disruptions,
        Exchanges.Cargoes,
        Exchanges.Pins,
        Exchanges.Prices,
        Exchanges.Orders,
    ];

    private readonly ConcurrentDictionary<string, QueueReader> _readers = new();

    /// <summary>Whether every queue could be reached when it was last needed.</summary>
    public bool IsConnected =>
        broker is null || _readers.Values.Count(reader => reader.IsConnected) == InputExchanges.Length;

    public async Task RunAsync(CancellationToken stopping)
    {
        if (broker is null)
        {
            return;
        }

        // Rejects have a connection of their own, since a broker with an alarm stops reading from one that publishes.
        await using BrokerLink consuming = new(broker, "scheduler intake", logger),
            rejecting = new(broker, "scheduler rejects", logger);
        async Task ReadAsync(string exchange)
        {
            // A daemon of shadows takes copies through queues of its own, or it would take messages from the live one.
            string queue = catalog.OnlyShadows ? $"{exchange}.shadow" : exchange;
            using var errors = new ErrorQueue(rejecting, $"{queue}_error");
            var settler = new Settler(intake, errors, logger);
            _readers[exchange] = new QueueReader(consuming, exchange, queue, settler, intake.Health, logger);
            await _readers[exchange].RunAsync(stopping);
        }

        await Task.WhenAll(InputExchanges.Select(ReadAsync));
    }

    /// <summary>
    /// Waits until intake is connected and has gone quiet, which means that the queues are empty; or gives up.
    /// </summary>
    public async Task CatchUpAsync(TimeSpan patience, CancellationToken cancellation)
    {
        long started = Stopwatch.GetTimestamp();
        long? quietAt = null;
        while (Stopwatch.GetElapsedTime(started) < patience)
        {
            ICollection<QueueReader> readers = _readers.Values;
            long begun = readers.Sum(reader => reader.Begun);
            if (begun == quietAt)
            {
                return;
            }

            quietAt = IsConnected && begun == readers.Sum(reader => reader.Finished) ? begun : null;
            await Task.Delay(QuietTime, cancellation);
        }
    }

    /// <summary>Hands in a message from this process, as plain JSON. A bad one is logged and counted.</summary>
    public async Task SendAsync(string exchange, InputMessage message, CancellationToken cancellation)
    {
        try
        {
            await intake.TakeAsync(exchange, Encoding.UTF8.GetBytes(MessageJson.Write(message)), null, cancellation);
        }
        catch (RejectedMessageException)
        {
            // Intake has reported it, and there is no error queue.
        }
    }
}
