using System.Text.Json;
using Optimizer.Tankers;
using Scheduler.Contracts;
using Scheduler.Drills.Harness;
using Scheduler.Replanning.Storage;

namespace Scheduler.Drills;

/// <summary>
/// Rolls the example through many cycles, each with a forecast and a reading, and watches memory and the store.
/// </summary>
internal static class SoakDrill
{
    private const double RetentionSeconds = 5;
    private const double MostGrowth = 1.10;

    // Before this many cycles the runtime is still compiling and sizing its heaps.
    private const int SettledAfter = 1000;

    public static async Task<DrillReport> RunAsync(RabbitServer rabbit, int cycles)
    {
        await using BrokerClient client = await BrokerClient.OnCleanBrokerAsync(rabbit);
        await client.ListenAsync();
        using var deployment = new Deployment { Broker = rabbit.Address };
        deployment.Settings["Scheduler:RetentionDays"] = RetentionSeconds / Deployment.Day;
        TankerScenario network = Networks.Coastal with { Calendar = Networks.FromNow("PT1H") };
        deployment.Add(network, ("LeadSeconds", (cycles - 1) * 3600L), ("WaitForInputsSeconds", 1500));
        DaemonProcess daemon = await deployment.StartReadyAsync();
        int solver = await daemon.SolverAsync();
        var random = new Random(1);
        List<(double Daemon, double Solver)> memory = [];
        for (int period = 1; period <= cycles; period++)
        {
            await client.SendAsync(
                Exchanges.StockReadings,
                new
                {
                    id = $"reading-{period}",
                    network = network.Name,
                    site = "eastbay",
                    period,
                    stock = random.Next(200, 400),
                }
            );
            await client.SendAsync(
                Exchanges.Forecasts,
                Networks.Forecast(
                    $"forecast-{period}",
                    period,
                    random.Next(120, 180),
                    network.Periods,
                    network.Name,
                    "northport"
                )
            );
            await client.Events.WaitForPlansAsync(period);
            memory.Add((Machine.ResidentMegabytes(daemon.Id), Machine.ResidentMegabytes(solver)));
        }

        await using var database = new SqliteDatabase(deployment.DataDirectory);
        async Task<long> CountAsync(string table) =>
            (await database.QueryAsync<long>($"SELECT count(*) FROM {table}", null, default))[0];
        await Wait.UntilAsync("history to be pruned", async () =>
            await CountAsync("cycles") == 1 && await CountAsync("inputs") <= 1
        );
        int stateBytes = (await database.QueryAsync<string>("SELECT state FROM networks", null, default))[0].Length;

        double[][] quarters =
        [
            .. new Func<(double Daemon, double Solver), double>[]
            {
                sample => sample.Daemon,
                sample => sample.Solver,
            }.Select(process =>
                memory.Select(process).Chunk((cycles + 3) / 4).Select(quarter => Math.Round(quarter.Max())).ToArray()
            ),
        ];
        List<string> faults = client.Events.Faults();
        faults.AddRange(
            client
                .Events.Plans.Skip(1)
                .Where(plan => plan.Degraded || !plan.WarmStarted)
                .Select(plan => $"Period {plan.Period} is degraded or cold.")
        );
        faults.AddRange(
            quarters
                .Where(peaks => cycles >= 2 * SettledAfter && peaks[3] > MostGrowth * peaks[1])
                .Select(peaks => $"Memory grew from {peaks[1]} MB to {peaks[3]} MB.")
        );
        return new DrillReport(
            $"{cycles} cycles. Peak resident MB by quarter: daemon {JsonSerializer.Serialize(quarters[0])}, solver {JsonSerializer.Serialize(quarters[1])}. "
                + $"The store ends at {new FileInfo(SqliteDatabase.PathIn(deployment.DataDirectory)).Length >> 10} KB with a state of {stateBytes >> 10} KB, pruned to its newest cycle.",
            faults
        );
    }
}
