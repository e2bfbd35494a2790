using Optimizer.Voyages;
using Scheduler.Contracts;
using Scheduler.Tests.Support;
using Scheduler.Tests.Voyages;
using static Scheduler.Tests.Voyages.VoyageRig;

namespace Scheduler.Tests.Cycles;

public sealed class PinnedVoyageTests
{
    [Fact]
    public async Task Pin_OnACargoFromAMessage_PicksItsShip_AndShowsAsAChange()
    {
        VoyageScenario ferry = Ferry(Lot("1", 0, 0));
        await using Rig rig = await Rig.StartAsync(
            ferry with
            {
                Ships = [ferry.Ships[0], ferry.Ships[0] with { Id = "dear", LadenCostPerHour = 30 }],
            }
        );
        await rig.CargoesAsync("more", 5, Lot("2", 125, 130));
        await rig.WakeAtAsync(1);
        await rig.PinAsync(
            new PinMessage
            {
                Id = "vetted",
                Network = "",
                Ship = "dear",
                Cargo = "p2",
            }
        );
        await rig.PinAsync(
            new PinMessage
            {
                Id = "late",
                Network = "",
                Ship = "dear",
                Cargo = "p1",
            }
        );
        await rig.PinAsync(
            new PinMessage
            {
                Id = "typo",
                Network = "",
                Ship = "dear",
                Cargo = "p9",
            }
        );
        await rig.WakeAtAsync(2);
        Assert.Equal(
            ["late", "typo"],
            rig.LastPlan.Warnings.Where(warning => warning.StartsWith("Pin ", StringComparison.Ordinal))
                .Select(warning => warning.Split(' ')[1])
                .Order()
        );

        // The first lot has been published, and is no change.
        var difference = (await rig.Archive.CycleAsync(rig.Network, 2, 0, default))!.Change!.Difference;
        Assert.Equal(
            [("d2", "dear", true), ("d2", "one", false), ("p2", "dear", true), ("p2", "one", false)],
            difference.Changes.Select(change =>
                (change.Subject.Place, change.Subject.Carrier, change.After is not null)
            )
        );

        await rig.RollAsync(3, 7);
        Assert.Equal(["one", "dear"], rig.Voyages().Select(voyage => voyage.Ship));
        Assert.All(rig.Events.Plans, plan => Assert.Empty(plan.Violations));
        await rig.AssertReplaysAsync(7);
    }
}
