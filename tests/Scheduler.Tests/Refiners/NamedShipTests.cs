using Forecast.Adapter;
using Optimizer;
using Optimizer.Files;
using Optimizer.Tankers;
using Scheduler.Contracts;
using Scheduler.Drills.Harness;
using Scheduler.Tests.Support;

namespace Scheduler.Tests.Refiners;

public sealed class NamedShipTests
{
    [Fact]
    public async Task Ships_KeepTheirNames_OverHiresAndRestarts_AndEachEventHasItsDates()
    {
        TankerScenario network = GradedShuttle.Of(voyage: 2);
        await using Rig rig = await Rig.StartAsync(network);
        await rig.RollAsync(1, 5);
        await rig.RestartAsync();
        await rig.RollAsync(6, 10);

        var log = new ShipLog(network, rig.Events.All);
        Assert.Empty(log.Faults());
        Assert.Empty(TankerChecker.Check(network with { Periods = 10 }, log.AsPlan(rig.Events.All)).Broken);
        Assert.Contains(log.Legs.CountBy(leg => leg.Ship), ship => ship is { Key: "small-p3-1", Value: > 1 });
        Assert.Equal(new DateTimeOffset(2026, 1, 3, 0, 0, 0, TimeSpan.Zero), rig.Dispatch(1).ArrivesAt);
        await rig.AssertReplaysAsync(10);
    }

    [Fact]
    public async Task Hire_IsNotReturnedBeforeItsMinimum_ThoughThatLiesPastTheHorizon()
    {
        TankerScenario network = GradedShuttle.Of();
        network = (network with { TankerTypes = [network.TankerTypes[0] with { MinHire = 9 }] }).With("port", port =>
            port with
            {
                Demand = Series.Of([100, 300, 0]),
            }
        );
        await using Rig rig = await Rig.StartAsync(network);
        await rig.RollAsync(1, 12);

        RentalEvent[] rentals = [.. rig.Events.All.OfType<RentalEvent>()];
        Assert.Equal(
            [(1, 1, 10), (10, 0, null)],
            rentals.Select(rental => (rental.Period, rental.Rented, rental.EarliestReturn))
        );
        Assert.Equal(rentals[0].Ships, rentals[1].Ships);
    }

    [Fact]
    public async Task Charter_IsCarriedAtSea_AndNeverJoinsTheFleet()
    {
        TankerScenario network = GradedShuttle.Of(voyage: 2);
        network = network with
        {
            Routes =
            [
                network.Routes[0] with
                {
                    Charter = new Dictionary<string, double> { ["small"] = 1 },
                },
                .. network.Routes.Skip(1),
            ],
        };
        await using Rig rig = await Rig.StartAsync(network);
        await rig.RollAsync(1, 5);

        Assert.All(rig.Events.All.OfType<DispatchEvent>(), leg => Assert.True(leg.Chartered));
        Assert.Equal([true, true], rig.LastHorizon.AtSea.Select(leg => leg.Chartered));
        Assert.Equal(["Ada", "Bea"], rig.LastHorizon.Harbours.SelectMany(harbour => harbour.Ships));
        Assert.Empty(new ShipLog(network, rig.Events.All).Faults());
    }

    [Fact]
    public async Task FullTank_KeepsAShipAtAnchor_WithItsCargosId()
    {
        await using Rig rig = await Rig.StartAsync(
            GradedShuttle.Of().With("port", port => port with { MaxStock = 150, MaxWait = 2 })
        );
        await rig.WakeAtAsync(1);
        await rig.ReadingAsync("full", 2, 200);
        await rig.WakeAtAsync(2);

        AnchoringEvent anchoring = Assert.Single(rig.Events.All.OfType<AnchoringEvent>());
        Assert.Equal(
            (rig.Dispatch(1).Id, 4, rig.Dispatch(1).Cargoes),
            (anchoring.Decision, anchoring.Arrives, anchoring.Cargoes)
        );
        Assert.Empty(rig.LastPlan.Violations);

        await rig.RestartAsync();
        await rig.WakeAtAsync(3);
        Assert.Equal(
            (1, rig.Dispatch(1).Ships![0]),
            rig.LastHorizon.AtSea.Select(leg => (leg.Waited, leg.Ships![0])).Single()
        );
        Assert.Single(rig.Events.All.OfType<AnchoringEvent>());
    }

    [Fact]
    public async Task ClosedHarbour_TakesNoCargo_AndTheShipWaitsForIt()
    {
        await using Rig rig = await Rig.StartAsync(GradedShuttle.Of(voyage: 2));
        await rig.WakeAtAsync(1);
        await rig.DisruptAsync(
            "storm",
            DisruptionTypes.HarbourClosed,
            new
            {
                harbour = "port",
                from = "2026-01-03",
                to = "2026-01-04",
            }
        );
        await rig.WakeAtAsync(2);

        Assert.Equal(5, rig.Events.All.OfType<AnchoringEvent>().Single().Arrives);
        Assert.DoesNotContain(rig.Events.All, item => item is DispatchEvent { Period: 2, Arrives: 4, To: "port" });
        Assert.Equal(new DateTimeOffset(2026, 1, 3, 0, 0, 0, TimeSpan.Zero), rig.LastPlan.Violations[0].PeriodStart);
    }

    [Fact]
    public async Task DivertedShip_DischargesElsewhere_UntilThatIsRetracted()
    {
        await using Rig rig = await Rig.StartAsync(GradedShuttle.Of(voyage: 3));
        await rig.WakeAtAsync(1);
        DispatchEvent order = rig.Dispatch(1);
        await rig.DisruptAsync("turn", DisruptionTypes.ShipDiverted, new { ship = order.Ships![0], harbour = "bay" });
        await rig.WakeAtAsync(2);

        DiversionEvent notice = Assert.Single(rig.Events.All.OfType<DiversionEvent>());
        Assert.Equal((order.Id, "bay", 4, order.Cargoes), (notice.Decision, notice.To, notice.Arrives, notice.Cargoes));
        Assert.Equal("to-bay", rig.LastHorizon.AtSea.Single().Route);

        await rig.RetractAsync("turn");
        await rig.WakeAtAsync(3);
        Assert.Equal("port", rig.Events.All.OfType<DiversionEvent>().Last().To);
        Assert.All(rig.LastHorizon.AtSea, leg => Assert.Equal("out", leg.Route));
    }

    [Fact]
    public async Task NewsOfAShip_IsAboutItsVoyageWhenItWasIssued_AndADiversionAboutALadenOne()
    {
        await using Rig rig = await Rig.StartAsync(GradedShuttle.Of());
        await rig.RollAsync(1, 3);
        string ship = rig.Dispatch(1).Ships![0];
        Assert.Equal([ship], rig.Dispatch(3).Ships);

        await rig.DisruptAsync("turn", DisruptionTypes.ShipDiverted, new { ship, harbour = "bay" });
        await rig.WakeAsync();
        Assert.Equal(rig.Dispatch(3).Id, rig.Events.All.OfType<DiversionEvent>().Single().Decision);

        await rig.DisruptAsync(
            "old",
            DisruptionTypes.DecisionCancelled,
            new { ship, issuedAt = rig.Network.Calendar.StartOf(1) }
        );
        await rig.WakeAsync();
        Assert.Equal(rig.Dispatch(1).Id, rig.Events.All.OfType<DecisionWithdrawnEvent>().First().Decision);
    }

    [Fact]
    public async Task Rewind_NamesTheShipsAndCargoesThatItWithdraws()
    {
        await using Rig rig = await Rig.StartAsync(GradedShuttle.Of());
        await rig.RollAsync(1, 5);
        rig.SetClock(2);
        await rig.Repairs.RewindAsync(rig.Network, default);
        await rig.PublishAsync();

        DecisionWithdrawnEvent notice = rig
            .Events.All.OfType<DecisionWithdrawnEvent>()
            .Single(each => each.Decision == rig.Dispatch(4).Id);
        Assert.Equal((rig.Dispatch(4).Ships, rig.Dispatch(4).Cargoes), (notice.Ships, notice.Cargoes));
    }

    [Theory]
    [InlineData("Cleo", "bay", "is on no voyage")]
    [InlineData("Ada", "well", "harbour where tankers discharge")]
    public async Task Diversion_ThatCannotBe_IsRejectedWithItsCause(string ship, string harbour, string cause)
    {
        await using Rig rig = await Rig.StartAsync(GradedShuttle.Of(voyage: 3));
        await rig.WakeAtAsync(1);

        RejectedMessageException rejection = await Assert.ThrowsAsync<RejectedMessageException>(() =>
            rig.DisruptAsync("turn", DisruptionTypes.ShipDiverted, new { ship, harbour })
        );

        Assert.Contains(cause, rejection.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("Ada")]
    [InlineData("Bea")]
    public async Task PinAndDelay_MayNameAShip(string ship)
    {
        await using Rig rig = await Rig.StartAsync(GradedShuttle.Of(voyage: 2));
        await rig.PinAsync(
            new PinMessage
            {
                Id = "pin",
                Network = "",
                Ship = ship,
                Route = "out",
                Date = "2026-01-01",
            }
        );
        await rig.WakeAtAsync(1);
        await rig.DisruptAsync("late", DisruptionTypes.ArrivalDelayed, new { ship, arrives = "2026-01-05" });
        await rig.WakeAtAsync(2);

        Assert.Equal([ship], rig.Dispatch(1).Ships);
        Assert.Equal(4, rig.LastHorizon.AtSea.Single().Arrives);
    }
}
