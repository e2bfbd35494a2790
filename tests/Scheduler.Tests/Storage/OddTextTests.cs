using Optimizer.Road;
using Scheduler.Contracts;
using Scheduler.Drills.Harness;
using Scheduler.Tests.Road;
using Scheduler.Tests.Support;

namespace Scheduler.Tests.Storage;

/// <summary>Text that PostgreSQL cannot hold as it is.</summary>
[Collection(Servers.Name)]
public sealed class OddTextTests(Servers.Fixture servers)
{
    [Theory]
    [InlineData("UTF8", "shut\0tle", "shut\\u0000tle")]
    [InlineData("LATIN1", "Łódź", "\\u0141\\u00f3d\\u017a")]
    public async Task RefusalOfAFile_DoesNotStopPlanning(string encoding, string name, string shown)
    {
        await using Rig rig = await Rig.StartAsync(
            postgres: await servers.Postgres.NewDatabaseAsync(encoding: encoding)
        );
        await rig.WakeAsync();
        rig.Edit(Networks.Shuttle(name));
        await rig.WakeAtAsync(2);

        Assert.Equal(2, rig.LastPlan.Period);
        Assert.Contains(shown, (await rig.StatusAsync()).Head.Refusal, StringComparison.Ordinal);
    }

    [Fact]
    public async Task SiteOutsideTheEncoding_IsPlannedReportedAndReplayed()
    {
        RoadScenario farm = RoadNetworks.Farm with
        {
            Customers = [RoadNetworks.Farm.Customers[0] with { Id = "Łódź" }],
        };
        await using Rig rig = await Rig.StartAsync(
            farm,
            settings => settings with { WorkLimit = 30 },
            await servers.Postgres.NewDatabaseAsync(encoding: "LATIN1")
        );
        await rig.WakeAsync();
        await rig.RestartAsync();
        await rig.WakeAtAsync(4);

        Assert.Equal((new LostDemand("Łódź", 20), true), (Assert.Single(rig.LastPlan.Lost), rig.LastPlan.WarmStarted));
        Assert.Null((await rig.StatusAsync()).Refusal);
        Assert.True((await rig.Archive.ReplayAsync(rig.Network, 4, null, default)).Same);
    }

    [Fact]
    public async Task DamagedState_HoldsUpNoMessage()
    {
        await using Rig rig = await Rig.StartAsync();
        await rig.WakeAsync();
        await rig.Store.Database.ExecuteAsync("UPDATE networks SET state = '{'", null, default);

        await rig.DisruptAsync(
            "late",
            DisruptionTypes.ArrivalDelayed,
            new { decision = rig.Dispatch(1).Id, arrives = 3 }
        );
        await Said.RefusedAsync(
            rig.ReadingAsync("dip", period: 1, stock: 5, "nowhere"),
            "no harbour with a tank 'nowhere'"
        );
        Assert.Equal(1, (await rig.StatusAsync()).Head.PendingDisruptions);
    }
}
