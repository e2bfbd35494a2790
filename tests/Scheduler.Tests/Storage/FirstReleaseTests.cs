using Optimizer;
using Optimizer.Files;
using Scheduler.Contracts;
using Scheduler.Replanning.Operations;
using Scheduler.Tests.Support;

namespace Scheduler.Tests.Storage;

/// <summary>
/// Stores that version 0.1.0 wrote. They are never written again: every later release must open and continue them.
/// </summary>
/// <remarks>
/// Both hold the same history of network.json. Periods 1 and 2 were planned, with a forecast, a reading and a
/// disruption of each type, and period 2 was revised. Period 3 was missed, and its event is unsent. The plan for period
/// 4 is held because of the forecast "jump", and the reading "pending" came after it.
/// </remarks>
[Collection(Servers.Name)]
public sealed class FirstReleaseTests(Servers.Fixture servers)
{
    private static readonly PackedFiles Files = new("0.1.0");

    private static Scenario Network => ScenarioFile.Read(Files.PathOf("network.json")).Scenario;

    [Fact]
    public async Task SqliteStore_IsContinued()
    {
        await using Rig rig = await Rig.StartAsync(Network, sqlite: Files.Sqlite);
        await ContinueAsync(rig);
    }

    [Fact]
    public async Task PostgresStore_IsContinued()
    {
        string postgres = await servers.Postgres.NewDatabaseAsync();
        await Files.RestoreAsync(postgres);

        await using Rig rig = await Rig.StartAsync(Network, postgres: postgres);
        await ContinueAsync(rig);
    }

    private static async Task ContinueAsync(Rig rig)
    {
        rig.Clock.SetUtcNow(rig.Network.Calendar.StartOf(4));
        Assert.Equal((1, 4), ((await rig.StatusAsync()).Head.Backlog, (await rig.StatusAsync()).Head.HeldPeriod));
        await rig.Operator.RepublishAsync(rig.Network, from: 1, default);
        await rig.Operator.ApproveAsync(rig.Network, null, default);
        await rig.WakeAtAsync(5);

        Assert.Equal(
            [(1, 0), (2, 0), (2, 1), (4, 0), (5, 0)],
            rig.Events.Plans.Select(plan => (plan.Period, plan.Revision))
        );
        Assert.Equal(3, Assert.Single(rig.Events.All.OfType<PeriodMissedEvent>()).Period);
        Assert.Equal((true, false), (rig.LastPlan.WarmStarted, rig.LastPlan.Degraded));
        Assert.Equal(["jump", "pending"], rig.LastPlan.InputIds);
        Assert.Equal(123, rig.LastHorizon.Harbours.Single(harbour => harbour.Id == "westhaven").Stock);
        Assert.Equal([1, 2], rig.LastHorizon.Routes.Single(route => route.Id == "canal-westhaven").Closed);
        Assert.Equal([120, 150], rig.LastHorizon.Pipelines[0].Capacity.Values.Take(2));
        Assert.Contains(rig.LastHorizon.AtSea, leg => leg is { Route: "cape-northport", Arrives: 3, Quantity: 300 });

        // A better solver may find another plan, but the stored problem must still be one that it can solve.
        Assert.NotNull(
            Replay.Of((await rig.Store.Networks.CyclesAsync("coastal", 2, default))[1], default).Repeated.Cost
        );
    }
}
