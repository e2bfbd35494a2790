using Optimizer;
using Optimizer.Road;
using Optimizer.Tankers;
using Optimizer.Voyages;
using Scheduler.Contracts;
using Scheduler.Drills.Harness;
using Scheduler.Replanning.Networks;
using Scheduler.Tests.Road;
using Scheduler.Tests.Support;
using Scheduler.Tests.Voyages;

namespace Scheduler.Tests.Cycles;

/// <summary>Disruptions of tankers and tours that start within a period, or come out of order.</summary>
public sealed class TimedDisruptionTests
{
    // Weeks begin on Thursday 1 January.
    private static readonly TankerScenario Weekly = Networks.Shuttle() with
    {
        Calendar = new CalendarDefinition("2026-01-01", "P1W"),
    };

    [Theory]
    [InlineData(0, "2026-01-03", false)]
    [InlineData(0, "2026-01-01", true)]
    [InlineData(0.5, "2026-01-03", true)]
    [InlineData(0.5, "2026-01-05", false)]
    public async Task ClosureByDate_WithdrawsOnlyWhatWasOrderedFromThen(double orderedAt, string from, bool withdrawn)
    {
        await using Rig rig = await Rig.StartAsync(Weekly);
        rig.SetClock(1, orderedAt);
        await rig.WakeAsync();
        await CloseAsync(rig, from, to: 2);
        await rig.WakeAtAsync(2);

        Assert.Equal(withdrawn ? [rig.Dispatch(1).Id] : [], rig.Withdrawals().Select(notice => notice.Decision));
        Assert.Equal([1], rig.LastHorizon.Routes[0].Closed);
    }

    [Theory]
    [InlineData("2026-01-05", true)]
    [InlineData("2026-01-01T18:00:00Z", false)]
    public async Task ClosureLaterInThePeriod_LeavesTheRouteOpen_IfAShipHasADayToLeave(string from, bool open)
    {
        await using Rig rig = await Rig.StartAsync(Weekly);
        await CloseAsync(rig, from, to: 1);
        await rig.WakeAsync();

        Assert.Equal(open ? [Day(5)] : [], rig.Events.All.OfType<DispatchEvent>().Select(sailing => sailing.LeaveBy));
    }

    [Fact]
    public async Task Revision_AfterTheClosureHasStarted_SendsNothingMore()
    {
        await using Rig rig = await Rig.StartAsync(Weekly);
        await rig.WakeAsync();
        await CloseAsync(rig, "2026-01-03", to: 1);
        await rig.ForecastAsync(Networks.Forecast("rush", first: 2, quantity: 200));
        rig.SetClock(1, 0.5);
        await rig.ReplanAsync();

        Assert.Equal(0, rig.Dispatch(1).Revision);
        Assert.Empty(rig.Withdrawals());
    }

    [Fact]
    public async Task ReopeningByDate_HoldsTheShipUntilThen()
    {
        await using Rig rig = await Rig.StartAsync(Weekly);
        await CloseAsync(rig, "2026-01-01", to: 3);
        await rig.DisruptAsync(
            "open",
            DisruptionTypes.RouteReopened,
            new
            {
                route = "out",
                from = "2026-01-04",
                to = 3,
            }
        );
        await rig.WakeAsync();

        Assert.Equal((Day(4), null), (rig.Dispatch(1).LeaveFrom, rig.Dispatch(1).LeaveBy));
    }

    [Fact]
    public async Task HeldDispatch_IsOrderedWhenItIsApproved()
    {
        await using Rig rig = await Rig.StartAsync(Weekly, settings =>
            settings with
            {
                HoldWhen = new HoldLimits(ForecastJumpPercent: 1),
            }
        );
        await rig.ForecastAsync(Networks.Forecast("more", first: 6, quantity: 200));
        await rig.WakeAsync();
        rig.SetClock(1, 0.5);
        await rig.Operator.ApproveAsync(rig.Network, null, default);
        await CloseAsync(rig, "2026-01-03", to: 1);
        await rig.WakeAsync();

        Assert.Equal(rig.Dispatch(1).Id, Assert.Single(rig.Withdrawals()).Decision);
    }

    [Fact]
    public async Task PipelineLimitByDate_LeavesWhatCouldBePumpedBeforeIt()
    {
        await using Rig rig = await Rig.StartAsync(
            Networks.Coastal.With("pipe-north", outlet => outlet with { Stock = 100, Demand = Series.Constant(100) })
        );
        await rig.WakeAsync();
        rig.SetClock(1, 0.2);
        await rig.DisruptAsync(
            "pump",
            DisruptionTypes.PipelineLimited,
            new
            {
                pipeline = "overland",
                from = rig.Clock.GetUtcNow(),
                to = 1,
                capacity = 0,
            }
        );
        await rig.WakeAtAsync(2);

        // A fifth of the capacity of 150.
        Assert.Equal(30, Assert.Single(rig.LastHorizon.InPipeline).Quantity, 1e-9);
    }

    [Theory]
    [InlineData(3, false)]
    [InlineData(4, true)]
    public async Task Tanker_CanBeOnePeriodEarly_AndNoMore(int arrives, bool possible)
    {
        await using Rig rig = await Rig.StartAsync(Networks.Shuttle(voyage: 4, horizon: 10));
        await rig.WakeAsync();
        Task news = rig.DisruptAsync(
            "fast",
            DisruptionTypes.ArrivalDelayed,
            new { decision = rig.Dispatch(1).Id, arrives }
        );

        await (possible ? news : Said.RefusedAsync(news, "cannot arrive before period 4"));
        await rig.WakeAtAsync(2);
        Assert.Equal(possible ? 3 : 4, Assert.Single(rig.LastHorizon.AtSea).Arrives);
    }

    [Theory]
    [InlineData(1, true)]
    [InlineData(2, false)]
    public async Task DelayedTour_TakesItsVehicleFromTheNext_UnlessASpareIsFree(int vehicles, bool withdrawn)
    {
        RoadScenario farm = RoadNetworks.Farm;
        await using Rig rig = await Rig.StartAsync(
            farm with
            {
                Vehicles = farm.Vehicles with { Count = Series.Constant(vehicles) },
            },
            settings => settings with { WorkLimit = 30 }
        );
        await rig.RollAsync(1, 2);
        string second = rig.Events.Tours(2)[0].Id;
        await rig.DisruptAsync(
            "snow",
            DisruptionTypes.ArrivalDelayed,
            new { decision = rig.Events.Tours(1)[0].Id, arrives = 4 }
        );
        await rig.WakeAtAsync(3);

        Assert.Equal(withdrawn ? [second] : [], rig.Withdrawals().Select(notice => notice.Decision));
        Assert.Equal(
            withdrawn ? (98, 20) : (88, 10),
            (rig.RoadHorizon().Depot.Stock, Assert.Single(rig.LastPlan.Lost).Quantity)
        );
        Assert.Equal(
            !withdrawn,
            rig.LastPlan.Warnings.Any(warning =>
                warning.Contains("needs the spare vehicle 2", StringComparison.Ordinal)
            )
        );
    }

    [Theory]
    [InlineData(TankerScenario.KindName)]
    [InlineData(RoadScenario.KindName)]
    [InlineData(VoyageScenario.KindName)]
    public async Task CancellationIssuedBeforeADelay_LosesToIt_AndIsNamed(string kind)
    {
        Scenario[] networks = [Networks.Shuttle(), RoadNetworks.Farm, VoyageRig.Ferry(VoyageRig.Lot("1", 0, 90))];
        await using Rig rig = await Rig.StartAsync(networks.Single(network => network.Kind == kind), settings =>
            settings with
            {
                WorkLimit = 30,
            }
        );
        await rig.WakeAsync();
        (string decision, DateTimeOffset now) = (rig.Events.All[0].Id, rig.Clock.GetUtcNow());
        await rig.DisruptAsync(
            "late",
            DisruptionTypes.ArrivalDelayed,
            new
            {
                decision,
                arrives = 4,
                issuedAt = now,
            }
        );
        await rig.DisruptAsync(
            "off",
            DisruptionTypes.DecisionCancelled,
            new { decision, issuedAt = now.AddMinutes(-5) }
        );
        await rig.WakeAsync();

        Assert.Empty(rig.Withdrawals());
        Said.In((await rig.StatusAsync()).Concerns, "Disruption off is overruled", "late came before it");
        await rig.WakeAtAsync(2);
        Said.In(rig.LastPlan.Warnings, "Disruption off is overruled");
    }

    [Fact]
    public async Task EarlierCancellationOfOneTanker_StandsBesideADelayOfTheDispatch()
    {
        await using Rig rig = await Rig.StartAsync();
        await rig.ForecastAsync(Networks.Forecast("rush", first: 2, quantity: 200));
        await rig.WakeAsync();
        string decision = rig.Dispatch(1).Id;
        await rig.DisruptAsync("late", DisruptionTypes.ArrivalDelayed, new { decision, arrives = 4 });
        await rig.DisruptAsync(
            "engine",
            DisruptionTypes.DecisionCancelled,
            new
            {
                decision,
                tankers = 1,
                issuedAt = "2025-12-31T00:00:00Z",
            }
        );
        await rig.WakeAtAsync(2);

        Assert.Equal(
            new AtSea("out", "small", 3, 1, 100) { Ships = ["small-1"] },
            Assert.Single(rig.LastHorizon.AtSea)
        );
    }

    private static DateTimeOffset? Day(int day) => new DateTimeOffset(2026, 1, day, 0, 0, 0, TimeSpan.Zero);

    private static Task CloseAsync(Rig rig, string from, int to) =>
        rig.DisruptAsync(
            "shut",
            DisruptionTypes.RouteClosed,
            new
            {
                route = "out",
                from,
                to,
            }
        );
}
