using Optimizer.Tankers;
using Scheduler.Contracts;
using Scheduler.Drills.Harness;
using Scheduler.Replanning.Documents;
using Scheduler.Replanning.Networks;
using Scheduler.Replanning.Storage;

namespace Scheduler.Drills;

/// <summary>
/// Kills the daemon again and again, and then holds all that a consumer got to the promises of <see cref="EventLog"/>.
/// </summary>
/// <remarks>
/// One network has years of periods due, so a random moment finds it in a solve, a commit or a publish. The other
/// follows the clock, and misses periods while the daemon is dead. Of every five kills, two are aimed, by losing
/// traffic to or from the broker.
/// </remarks>
internal static class KillDrill
{
    public static async Task<DrillReport> RunAsync(RabbitServer rabbit, string? postgres, int kills, int seed)
    {
        await using BrokerClient client = await BrokerClient.OnCleanBrokerAsync(rabbit);
        await client.ListenAsync();
        using var relay = new Relay(rabbit.Port);
        using var deployment = new Deployment { Broker = RabbitServer.AddressAt(relay.Port), Postgres = postgres };
        TankerScenario busy = Networks.Shuttle("busy") with { Calendar = Networks.FromNow("PT1H") };
        deployment.Add(busy, ("LeadSeconds", 100_000_000));
        deployment.Add(Networks.Shuttle("timed") with { Calendar = Networks.FromNow("PT1S") });
        await using var store = new Store(
            postgres is null ? new SqliteDatabase(deployment.DataDirectory) : new PostgresDatabase(postgres),
            TimeProvider.System
        );
        var random = new Random(seed);
        int unpublished = 0,
            unmarked = 0;
        for (int kill = 0; kill < kills; kill++)
        {
            int known = client.Events.All.Count;
            DaemonProcess daemon = deployment.Start();
            if (kill % 5 != 4)
            {
                await Wait.UntilAsync("events to flow", () => client.Events.All.Count > known + 10);
            }

            // The last of each five counts from the start of the process, and so may fall before or within its
            // start-up.
            await Task.Delay(random.Next(kill % 5 == 4 ? 2000 : 1000));
            if (kill % 5 is 1 or 3)
            {
                await AimAsync(relay, store, client.Events, afterPublish: kill % 5 == 3);
            }

            await daemon.KillAsync();
            (relay.LosesRequests, relay.LosesAnswers) = (false, false);
            (bool notPublished, bool notMarked) = await WindowsOpenAsync(store, client.Events);
            unpublished += notPublished ? 1 : 0;
            unmarked += notMarked ? 1 : 0;
        }

        List<string> faults = await FinishAsync(deployment, store, client.Events);
        int periods = client.Events.Plans.Count(plan => plan.Network == busy.Name);
        faults.AddRange(client.Events.Check(busy, periods).Broken.Select(broken => $"busy: {broken}"));
        faults.AddRange(
            unpublished > 0 && unmarked > 0 && client.Events.Duplicates > 0
                ? []
                : ["No kill fell in one of the two windows."]
        );
        return new DrillReport(
            $"{kills} kills, {unpublished} with an event committed and not published and {unmarked} with one published and not marked: {client.Events.Plans.Count} plans, "
                + $"{client.Events.All.OfType<PeriodMissedEvent>().Count()} missed periods, {client.Events.All.Count} events, {client.Events.Duplicates} duplicates.",
            faults
        );
    }

    private static async Task AimAsync(Relay relay, Store store, EventLog events, bool afterPublish)
    {
        (relay.LosesAnswers, relay.LosesRequests) = (afterPublish, !afterPublish);
        await Wait.UntilAsync("the window to open", async () =>
        {
            (bool notPublished, bool notMarked) = await WindowsOpenAsync(store, events);
            return afterPublish ? notMarked : notPublished;
        });
    }

    private static async Task<(bool NotPublished, bool NotMarked)> WindowsOpenAsync(Store store, EventLog events)
    {
        HashSet<string> received = [.. events.All.Select(item => item.Id)];
        List<OutgoingEvent> unsent =
        [
            .. await store.Outbox.UnsentAsync("busy", 1000, default),
            .. await store.Outbox.UnsentAsync("timed", 1000, default),
        ];
        return (unsent.Exists(item => !received.Contains(item.Id)), unsent.Exists(item => received.Contains(item.Id)));
    }

    /// <summary>Lets a last daemon send all that was ever committed.</summary>
    private static async Task<List<string>> FinishAsync(Deployment deployment, Store store, EventLog events)
    {
        List<NetworkHead> heads = await store.Networks.HeadsAsync(default);
        DaemonProcess daemon = deployment.Start();
        await Wait.UntilAsync("both networks to move on", () =>
            heads.All(head =>
                events.Plans.Any(plan => plan.Network == head.Network && plan.Period >= (head.NextPeriod ?? 0))
            )
        );
        int exitCode = await daemon.StopAsync();
        return [.. events.Faults(), .. exitCode == 0 ? [] : new[] { $"The last daemon ended with {exitCode}." }];
    }
}
