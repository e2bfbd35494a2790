using Optimizer;
using Optimizer.Files;
using Optimizer.Road;
using Scheduler.Tests.Road;
using Scheduler.Tests.Support;

namespace Scheduler.Tests.Cycles;

/// <summary>Replicas whose copies of a network's file differ. A restart with another path is another replica.</summary>
public sealed class ReplicaFileTests
{
    private static readonly RoadScenario Older = RoadNetworks.Farm;

    // The shed has enough for long, so that only its reading moves its stock.
    private static readonly RoadScenario Newer = Older with
    {
        Customers =
        [
            Older.Customers[0],
            Older.Customers[0] with
            {
                Id = "shed",
                Stock = 90,
                MaxStock = 90,
                Demand = Series.Constant(1),
                HoldingCost = Series.Constant(50),
            },
        ],
    };

    [Fact]
    public async Task OlderCopy_IsRefusedAloud_AndTheNewCustomerKeepsItsReading()
    {
        await using Rig rig = await WithShedAsync();
        await BecomeReplicaAsync(rig, "lagging.json", Older);
        await rig.ReadingAsync("dip-3", period: 3, stock: 40, "shed");
        await rig.WakeAtAsync(3);

        Assert.Equal(40, ShedOf(rig));
        Said.In(rig.LastPlan.Warnings, "lagging.json: this is an earlier version", "scheduler adopt farm");
        Assert.NotNull((await rig.StatusAsync()).Refusal);

        await BecomeReplicaAsync(rig, "current.json", Newer);
        await rig.WakeAtAsync(4);
        Assert.Equal((39, null), (ShedOf(rig), (await rig.StatusAsync()).Refusal));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task GoingBackOnPurpose_IsFollowed_AndTheDroppedCustomerIsRemembered(bool sameCopy)
    {
        await using Rig rig = await WithShedAsync();
        rig.Edit(Older);
        if (!sameCopy)
        {
            await BecomeReplicaAsync(rig, "rolled-back.json", Older);
            await rig.Corrections.AdoptFileAsync(rig.Network, default);
        }

        await rig.WakeAtAsync(3);
        Assert.Single(rig.RoadHorizon().Customers);
        Said.In((await rig.StatusAsync()).Concerns, "no longer has shed, whose stock is 59");
        await Said.RefusedAsync(rig.Corrections.AdoptFileAsync(rig.Network, default), "nothing to go back to");

        rig.Edit(Newer);
        await rig.WakeAtAsync(4);
        Assert.Equal(58, ShedOf(rig));
        Said.In(rig.LastPlan.Warnings, "shed is back");
    }

    [Fact]
    public async Task CustomerThatStaysAwayForLong_StartsFromTheFileAgain()
    {
        await using Rig rig = await WithShedAsync();
        rig.Edit(Older);
        await rig.WakeAtAsync(3);
        await rig.WakeAtAsync(70);
        Assert.DoesNotContain(
            "shed",
            (await rig.Store.Networks.LoadAsync("farm", default)).State,
            StringComparison.Ordinal
        );

        rig.Edit(Newer);
        await rig.WakeAtAsync(71);
        Assert.Equal(90, ShedOf(rig));
    }

    private static double ShedOf(Rig rig) =>
        rig.RoadHorizon().Customers.Single(customer => customer.Id == "shed").Stock;

    private static async Task<Rig> WithShedAsync()
    {
        Rig rig = await Rig.StartAsync(Older, settings => settings with { WorkLimit = 30 });
        await rig.WakeAsync();
        rig.Edit(Newer);
        await rig.ReadingAsync("dip-2", period: 2, stock: 60, "shed");
        await rig.WakeAtAsync(2);
        return rig;
    }

    private static async Task BecomeReplicaAsync(Rig rig, string file, RoadScenario copy)
    {
        string path = Path.Combine(rig.Folder, file);
        await File.WriteAllTextAsync(path, ScenarioFile.Write(copy));
        await rig.RestartAsync(settings => settings with { File = path });
    }
}
