using Optimizer.Tankers;
using Scheduler.Contracts;
using Scheduler.Drills.Harness;
using Scheduler.Replanning.Operations;
using Scheduler.Tests.Support;

namespace Scheduler.Tests.Refiners;

/// <summary>After a restore or a rewind, the store names the same ships and cargoes as the consumers do.</summary>
public sealed class RepairedNamesTests
{
    [Fact]
    public async Task Recover_EntersASubstitution_SoThatItsDelayCausesNoOther()
    {
        TankerScenario network = GradedShuttle.Of();
        await using Rig rig = await Rig.StartAsync(network, settings => settings with { ReplanEvery = "P3D" });
        await rig.PinAsync(
            new PinMessage
            {
                Id = "one",
                Network = "",
                Route = "out",
                Period = 2,
                Tankers = 0,
            }
        );
        await rig.PinAsync(
            new PinMessage
            {
                Id = "two",
                Network = "",
                Route = "out",
                Period = 1,
                TankerType = "small",
                Tankers = 2,
            }
        );
        await rig.PinAsync(
            new PinMessage
            {
                Id = "back",
                Network = "",
                Route = "back",
                Period = 2,
                TankerType = "small",
                Tankers = 2,
            }
        );
        await rig.WakeAtAsync(1);
        byte[] backup = await rig.BackUpAsync();
        var late = new
        {
            ship = rig.Dispatch(3).Ships![0],
            decision = rig.Dispatch(2, "back").Id,
            arrives = 5,
        };
        await rig.DisruptAsync("late", DisruptionTypes.ArrivalDelayed, late);
        await rig.WakeAsync();
        ShipSubstitutedEvent substitution = Assert.Single(rig.Events.All.OfType<ShipSubstitutedEvent>());

        await RestoreAsync(rig, backup);
        await rig.DisruptAsync("late", DisruptionTypes.ArrivalDelayed, late);
        await rig.RollAsync(1, 4);

        Assert.Equal([substitution], rig.Events.All.OfType<ShipSubstitutedEvent>());
        Assert.Empty(new ShipLog(network, rig.Events.All).Faults());
    }

    [Fact]
    public async Task Recover_DivertsNoSecondShip_ForAMessageThatTheBackupHadYetToUse()
    {
        await using Rig rig = await Rig.StartAsync(GradedShuttle.Of(voyage: 3));
        await rig.PinAsync(
            new PinMessage
            {
                Id = "two",
                Network = "",
                Route = "out",
                Period = 1,
                TankerType = "small",
                Tankers = 2,
            }
        );
        await rig.WakeAtAsync(1);
        await rig.DisruptAsync(
            "turn",
            DisruptionTypes.ShipDiverted,
            new
            {
                decision = rig.Dispatch(1).Id,
                tankers = 1,
                harbour = "bay",
                arrives = 5,
            }
        );
        byte[] backup = await rig.BackUpAsync();
        await rig.WakeAsync();

        await RestoreAsync(rig, backup);
        await rig.WakeAtAsync(2);

        Assert.Single(rig.Events.All.OfType<DiversionEvent>().SelectMany(notice => notice.Cargoes!).Distinct());
        Assert.Equal(["out", "to-bay"], rig.LastHorizon.AtSea.Select(leg => leg.Route).Order());
    }

    [Fact]
    public async Task Recover_EntersADiversion_OfAShipThatTheBackupHadDivertedAndDelayed()
    {
        await using Rig rig = await Rig.StartAsync(GradedShuttle.Of(voyage: 3));
        await rig.WakeAtAsync(1);
        string ship = rig.Dispatch(1).Ships![0];
        await rig.DisruptAsync("turn", DisruptionTypes.ShipDiverted, new { ship, harbour = "bay" });
        await rig.DisruptAsync("late", DisruptionTypes.ArrivalDelayed, new { ship, arrives = 5 });
        await rig.WakeAsync();
        byte[] backup = await rig.BackUpAsync();
        rig.SetClock(1, elapsed: 0.5);
        await rig.DisruptAsync(
            "back",
            DisruptionTypes.ShipDiverted,
            new
            {
                ship,
                harbour = "port",
                arrives = 6,
            }
        );
        await rig.WakeAsync();

        await RestoreAsync(rig, backup);
        await rig.WakeAtAsync(2);

        Assert.Equal(("out", 5), rig.LastHorizon.AtSea.Select(leg => (leg.Route, leg.Arrives)).Single());
    }

    [Fact]
    public async Task Replan_NamesTheCargoOfAnAnchoringThatItWithdraws()
    {
        await using Rig rig = await Rig.StartAsync(
            GradedShuttle.Of().With("port", port => port with { MaxStock = 150, MaxWait = 2 })
        );
        await rig.WakeAtAsync(1);
        await rig.ReadingAsync("full", 2, 200);
        rig.SetClock(1, elapsed: 0.9);
        await rig.RestartAsync(settings => settings with { Lead = TimeSpan.FromHours(6) });
        await rig.WakeAsync();
        AnchoringEvent anchoring = Assert.Single(rig.Events.All.OfType<AnchoringEvent>());
        await rig.ReplanAsync();

        DecisionWithdrawnEvent notice = rig
            .Events.All.OfType<DecisionWithdrawnEvent>()
            .Single(each => each.Decision == anchoring.Id);
        Assert.Equal(anchoring.Ships, notice.Ships);
        Assert.Equal(anchoring.Cargoes, notice.Cargoes);
    }

    private static async Task RestoreAsync(Rig rig, byte[] backup)
    {
        await rig.RestoreAsync(backup);
        await rig.Repairs.RecoverAsync(
            rig.Network,
            rig.Events.Bodies.Select(body => new RecordedEvent(body, null)),
            default
        );
    }
}
