using System.Diagnostics;
using Scheduler.Drills.Harness;

namespace Scheduler.Drills;

/// <summary>
/// Three replicas share many networks on PostgreSQL, and one of them is killed in the middle of a solve.
/// </summary>
internal static class ReplicaDrill
{
    private const int Periods = 3;
    private const string Solves = "scheduler_solve_duration_seconds_count";

    public static async Task<DrillReport> RunAsync(RabbitServer rabbit, string postgres, int networks)
    {
        await using BrokerClient client = await BrokerClient.OnCleanBrokerAsync(rabbit);
        await client.ListenAsync();
        using var deployment = new Deployment { Broker = rabbit.Address, Postgres = postgres };
        string[] names = [.. Enumerable.Range(1, networks).Select(number => $"net-{number}")];
        Array.ForEach(names, name => deployment.AddPaced(Networks.Shuttle(name), Periods));
        DaemonProcess[] replicas = [deployment.Start(), deployment.Start(), deployment.Start()];
        await Task.WhenAll(replicas.Select(replica => replica.WaitUntilReadyAsync()));

        async Task ForecastAsync(int period)
        {
            foreach (string name in names)
            {
                await client.SendAsync(
                    Contracts.Exchanges.Forecasts,
                    Networks.Forecast($"forecast-{period}", period, 100, network: name)
                );
            }
        }

        await ForecastAsync(1);
        await client.Events.WaitForPlansAsync(networks);

        // With its solver frozen, the victim is certain to be in a solve once it has taken a network and the others
        // have run dry.
        int solver = await replicas[0].SolverAsync();
        await Machine.SignalAsync(solver, "STOP");
        await ForecastAsync(2);
        await client.Events.WaitForPlansAsync((2 * networks) - 3);
        await Task.Delay(TimeSpan.FromSeconds(2));
        int stranded = (2 * networks) - client.Events.Plans.Count;
        double?[] solves = [await replicas[0].MetricAsync(Solves), null, null];
        await replicas[0].KillAsync();
        long killed = Stopwatch.GetTimestamp();
        await Machine.SignalAsync(solver, "KILL");
        await client.Events.WaitForPlansAsync(2 * networks);
        double takeover = Stopwatch.GetElapsedTime(killed).TotalSeconds;

        await ForecastAsync(3);
        await client.Events.WaitForPlansAsync(Periods * networks);
        (solves[1], solves[2]) = (await replicas[1].MetricAsync(Solves), await replicas[2].MetricAsync(Solves));
        List<string> faults = client.Events.Faults();
        faults.AddRange(
            names
                .Where(name =>
                    !client
                        .Events.Plans.Where(plan => plan.Network == name && !plan.Degraded)
                        .Select(plan => plan.Period)
                        .SequenceEqual([1, 2, 3])
                )
                .Select(name => $"{name} does not have each period once and undegraded.")
        );
        faults.AddRange(solves.All(count => count > 0) ? [] : ["A replica did no solve."]);
        faults.AddRange(stranded > 0 ? [] : ["The victim was not in a solve."]);
        return new DrillReport(
            $"{networks} networks, {client.Events.Plans.Count} plans, solved {string.Join(" + ", solves)} by the replicas. "
                + $"The victim had {stranded} network(s) in hand, which were committed {takeover:0.0} s after the kill.",
            faults
        );
    }
}
