using System.Text.Json;
using Optimizer.Tankers;
using Scheduler.Contracts;
using Scheduler.Drills.Harness;
using Scheduler.Replanning.Storage;

namespace Scheduler.Drills;

/// <summary>
/// Queues forecasts of the largest size, and has a daemon with a small heap store and then plan them.
/// </summary>
internal static class LargeForecastsDrill
{
    private const int Periods = 5_000;

    /// <param name="rabbit">The broker.</param>
    /// <param name="postgres">The store; null for SQLite.</param>
    /// <param name="messages">How many forecasts wait as the daemon starts.</param>
    /// <param name="heapMegabytes">The daemon's heap.</param>
    /// <param name="sites">Each adds 5,000 figures, or 0.25 MB, to a forecast.</param>
    public static async Task<DrillReport> RunAsync(
        RabbitServer rabbit,
        string? postgres,
        int messages,
        int heapMegabytes,
        int sites = 40
    )
    {
        await using BrokerClient client = await BrokerClient.OnCleanBrokerAsync(rabbit);
        await client.ListenAsync();
        using var deployment = new Deployment { Broker = rabbit.Address, Postgres = postgres };
        string[] ports = [.. Enumerable.Range(10, sites).Select(number => $"port-{number}")];

        // The first period is tomorrow, so nothing is planned until the lead is raised.
        deployment.Add(Star(ports) with { Calendar = new($"{DateTime.UtcNow.AddDays(1):s}Z", "P1D") });
        await (await deployment.StartReadyAsync()).StopAsync();
        int bytes = 0;
        for (int number = 0; number < messages; number++)
        {
            byte[] body = Forecast($"forecast-{number}", ports);
            bytes = body.Length;
            await client.SendAsync(Exchanges.Forecasts, body);
        }

        deployment.Environment["DOTNET_GCHeapHardLimit"] = $"{(long)heapMegabytes << 20:x}";
        await using Database database = postgres is null
            ? new SqliteDatabase(deployment.DataDirectory)
            : new PostgresDatabase(postgres);
        DaemonProcess daemon = deployment.Start();
        long rejected = 0;
        await Wait.UntilAsync(
            "every forecast to be stored or rejected",
            async () =>
                (await database.QueryAsync<long>("SELECT count(*) FROM inputs", null, default))[0]
                    + (rejected = await client.DepthAsync($"{Exchanges.Forecasts}_error") ?? 0)
                >= messages,
            2 * Wait.Patience
        );
        double storing = Machine.PeakMegabytes(daemon.Id);
        bool ranOut = daemon.Log.Contains("OutOfMemory", StringComparison.Ordinal);
        await daemon.StopAsync();

        deployment.Settings["Scheduler:Networks:0:LeadSeconds"] = Deployment.Day;
        daemon = deployment.Start();
        await client.Events.WaitForPlansAsync(1);
        ranOut |= daemon.Log.Contains("OutOfMemory", StringComparison.Ordinal);
        int used = client.Events.Plans[0].InputIds.Count;
        string?[] faults =
        [
            rejected > 0 ? $"{rejected} sound forecast(s) were rejected." : null,
            used != messages ? $"The plan used {used} forecast(s)." : null,
            ranOut ? "The daemon ran out of memory." : null,
        ];
        return new DrillReport(
            $"{messages} forecasts of {bytes / 1e6:0.0} MB under a heap of {heapMegabytes} MB: peak resident memory {storing:N0} MB while storing, and {Machine.PeakMegabytes(daemon.Id):N0} MB while planning.",
            [.. faults.OfType<string>()]
        );
    }

    private static TankerScenario Star(string[] ports)
    {
        TankerScenario shuttle = Networks.Shuttle();
        return shuttle with
        {
            Harbours = [shuttle.Harbours[0], .. ports.Select(port => shuttle.Harbours[1] with { Id = port })],
            Routes =
            [
                .. ports.Select(port => Networks.Passage($"to-{port}", "well", port, 1)),
                .. ports.Select(port => Networks.Passage($"from-{port}", port, "well", 1)),
            ],
        };
    }

    private static byte[] Forecast(string id, string[] ports) =>
        JsonSerializer.SerializeToUtf8Bytes(
            new
            {
                id,
                network = "shuttle",
                issuedAt = DateTimeOffset.UtcNow,
                demand = ports.SelectMany(site =>
                    Enumerable
                        .Range(1, Periods)
                        .Select(period => new
                        {
                            site,
                            period,
                            quantity = 90.25,
                        })
                ),
            }
        );
}
