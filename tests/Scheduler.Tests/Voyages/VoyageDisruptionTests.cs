using System.Text;
using Forecast.Adapter;
using Optimizer.Voyages;
using Scheduler.Contracts;
using Scheduler.Drills.Harness;
using Scheduler.Tests.Support;
using static Scheduler.Tests.Voyages.VoyageRig;

namespace Scheduler.Tests.Voyages;

public sealed class VoyageDisruptionTests
{
    [Fact]
    public async Task Delay_MovesTheShipsAvailability_AndAnOlderOneDoesNotMoveItBack()
    {
        await using Rig rig = await Rig.StartAsync(Ferry([.. Lot("1", 0, 0), .. Lot("2", 100, 200)]));
        await rig.WakeAsync();
        await rig.DisruptAsync(
            "late",
            DisruptionTypes.ArrivalDelayed,
            new
            {
                decision = rig.Voyages()[0].Id,
                arrives = 5,
                issuedAt = "2026-01-05T09:00:00Z",
            }
        );
        await rig.DisruptAsync(
            "stale",
            DisruptionTypes.ArrivalDelayed,
            new
            {
                decision = rig.Voyages()[0].Id,
                arrives = 4,
                issuedAt = "2026-01-05T08:00:00Z",
            }
        );
        await rig.RollAsync(2, 5);

        // It was to be free at hour 50, in period 3.
        Assert.Equal(98, rig.Horizon().Ships[0].AvailableAt);
        Assert.Equal((5, 128), (rig.Voyages()[1].Period, rig.Voyages()[1].Calls[0].Start));
    }

    [Theory]
    [InlineData(110, false)]
    [InlineData(100, true)]
    public async Task Delay_WithdrawsTheNextVoyage_OnlyIfItsWindowsCannotBeMet(double latest, bool withdrawn)
    {
        await using Rig rig = await Rig.StartAsync(Ferry([.. Lot("1", 0, 0), .. Lot("2", 80, latest)]));
        await rig.RollAsync(1, 3);
        await rig.DisruptAsync(
            "late",
            DisruptionTypes.ArrivalDelayed,
            new { decision = rig.Voyages()[0].Id, arrives = 4 }
        );
        await rig.WakeAsync();
        Assert.Equal(withdrawn ? [rig.Voyages()[1].Id] : [], rig.Withdrawals().Select(notice => notice.Decision));

        await rig.WakeAtAsync(4);
        Assert.Equal(
            withdrawn ? (74, 2) : (154, 0),
            (
                rig.Horizon().Ships[0].AvailableAt,
                rig.LastPlan.Violations.Count(broken => broken.Rule == VoyageRules.Unserved)
            )
        );
        Assert.Equal(
            !withdrawn,
            rig.LastPlan.Warnings.Any(warning => warning.Contains("sets out 24 hours late", StringComparison.Ordinal))
        );
    }

    [Fact]
    public async Task DelayOfAShip_HoldsItBack()
    {
        await using Rig rig = await Rig.StartAsync(Ferry(Lot("1", 0, 100)));
        await rig.DisruptAsync("dock", DisruptionTypes.ArrivalDelayed, new { decision = "one", arrives = 3 });
        await rig.RollAsync(1, 3);

        Assert.Equal(48, Assert.Single(rig.Voyages()).Calls[0].Start);
    }

    [Fact]
    public async Task Cancellation_PutsTheShipBack_AndARevisionServesTheCargoAgain()
    {
        await using Rig rig = await Rig.StartAsync(Ferry(Lot("1", 0, 10)));
        await rig.WakeAsync();
        await rig.DisruptAsync("off", DisruptionTypes.DecisionCancelled, new { decision = rig.Voyages()[0].Id });
        await rig.Operator.ReplanAsync(rig.Network, default);
        await rig.PublishAsync();

        Assert.Equal(rig.Voyages()[0].Id, Assert.Single(rig.Withdrawals()).Decision);
        Assert.Equal((1, "well"), (rig.Voyages()[1].Revision, rig.Voyages()[1].From));
        Assert.Empty(rig.CheckPublished(Ferry(Lot("1", 0, 10))).Broken);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Revision_ReplacesAVoyage_OnlyIfItsPeriodHasNotBegun(bool begun)
    {
        await using Rig rig = await Rig.StartAsync(Ferry(Lot("1", 30, 32)), settings =>
            settings with
            {
                Lead = TimeSpan.FromHours(6),
            }
        );
        await rig.WakeAsync();
        rig.Clock.Advance(TimeSpan.FromHours(begun ? 25 : 20));
        await rig.WakeAsync();
        await rig.CargoesAsync("less", 5, Lot("1", 30, 32, tonnes: 60));
        await rig.Operator.ReplanAsync(rig.Network, default);
        await rig.PublishAsync();

        Assert.Equal(begun ? [100] : [100, 60], rig.Voyages().Select(voyage => voyage.Calls[0].Quantity));
        Assert.Equal(begun ? (0, 302) : (1, 222), (rig.Withdrawals().Length, Math.Round(rig.LastPlan.PeriodCost)));
    }

    [Theory]
    [InlineData(Exchanges.Cargoes, """ "cargoes": [] """, "The list is empty")]
    [InlineData(
        Exchanges.Cargoes,
        """ "cargoes": [{"id": "a", "quantity": 5}] """,
        "cargoes[0].port (a): This field is missing"
    )]
    [InlineData(
        Exchanges.Cargoes,
        """ "cargoes": [{"id": "a", "quantity": 0}, {"id": "a", "quantity": 0}] """,
        "same id"
    )]
    [InlineData(
        Exchanges.Cargoes,
        """ "cargoes": [{"id": "p1", "quantity": 0}, {"id": "a", "action": "pickup", "port": "moon", "product": "oil", "quantity": 5, "earliest": 0, "latest": 1}] """,
        "no port 'moon'"
    )]
    [InlineData(
        Exchanges.Cargoes,
        """ "cargoes": [{"id": "a", "action": "pickup", "port": "well", "product": "oil", "quantity": 5, "earliest": "2026-01-07", "latest": 1}] """,
        "47 hours before it opens"
    )]
    [InlineData(
        Exchanges.Forecasts,
        """ "demand": [{"site": "town", "period": 1, "quantity": 5}] """,
        "It takes cargoes"
    )]
    [InlineData(
        Exchanges.Disruptions,
        """ "type": "decision-cancelled", "decision": "one" """,
        "can be delayed but not cancelled"
    )]
    [InlineData(
        Exchanges.Disruptions,
        """ "type": "arrival-delayed", "decision": "nobody", "arrives": 3 """,
        "'nobody' is unknown"
    )]
    public async Task BadMessage_IsRejectedWhole_WithItsReason(string exchange, string fields, string reason)
    {
        await using Rig rig = await Rig.StartAsync(Ferry(Lot("1", 0, 10)));
        byte[] body = Encoding.UTF8.GetBytes(
            $$"""{"id": "m", "network": "ferry", "issuedAt": "2026-01-05T00:00:00Z", {{fields}}}"""
        );

        Assert.Contains(
            reason,
            (await Assert.ThrowsAsync<RejectedMessageException>(() => rig.TakeAsync(exchange, body))).Message,
            StringComparison.Ordinal
        );
        await rig.WakeAsync();
        Assert.Single(rig.Voyages());
    }

    [Fact]
    public async Task Cargoes_ForATankerNetwork_AreRejected()
    {
        await using Rig rig = await Rig.StartAsync(Networks.Shuttle() with { Name = "ferry" });

        RejectedMessageException rejection = await Assert.ThrowsAsync<RejectedMessageException>(() =>
            rig.CargoesAsync("m", 1, Lot("1", 0, 10))
        );
        Assert.Contains("is a tanker-network network", rejection.Message, StringComparison.Ordinal);
    }
}
