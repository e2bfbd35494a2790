using Forecast.Adapter;
using Optimizer;
using Optimizer.Pins;
using Optimizer.Tankers;
using Scheduler.Contracts;
using Scheduler.Drills.Harness;
using Scheduler.Replanning.Networks;
using Scheduler.Tests.Support;

namespace Scheduler.Tests.Cycles;

/// <summary>Pins, policies and the cost of churn in the daemon's cycle.</summary>
public sealed class SteeringTests
{
    [Fact]
    public async Task Pin_ByMessage_OutlivesARestart_OverrulesTheFile_AndCanBeReleased()
    {
        await using Rig rig = await Rig.StartAsync(
            Networks.Shuttle() with
            {
                Pins = [new DispatchPin("out", "small", 2) { Period = 3 }],
            }
        );
        await rig.PinAsync(Sail("more", period: 3, tankers: 3));
        await rig.PinAsync(Sail("regretted", period: 4, tankers: 4));
        await rig.WakeAtAsync(1);
        Assert.Contains(rig.LastPlan.Warnings, warning =>
            warning.Contains("a later one replaces it", StringComparison.Ordinal)
        );

        await rig.RestartAsync();
        await rig.PinAsync(
            new PinMessage
            {
                Id = "undo",
                Network = "",
                Release = "regretted",
            }
        );
        await rig.RollAsync(2, 5);

        Assert.Equal(
            [(1, 1), (2, 1), (3, 3)],
            rig.Events.All.OfType<DispatchEvent>()
                .Where(leg => leg.Route == "out")
                .Select(leg => (leg.Period, leg.Tankers))
        );
        Assert.All(rig.Events.Plans, plan => Assert.Empty(plan.Violations));
        await rig.AssertReplaysAsync(5);
    }

    [Fact]
    public async Task Pin_ThatCannotBeKept_IsAViolationOfItsAbsolutePeriod_OrAWarningIfTooLate()
    {
        await using Rig rig = await Rig.StartAsync();
        await rig.RollAsync(1, 2);
        await rig.PinAsync(Sail("late", period: 2, tankers: 2));
        await rig.PinAsync(Sail("shut", period: 5, tankers: 1));
        await rig.DisruptAsync(
            "storm",
            DisruptionTypes.RouteClosed,
            new
            {
                route = "out",
                from = 5,
                to = 5,
            }
        );
        await rig.WakeAtAsync(3);

        PlanViolation missed = Assert.Single(rig.LastPlan.Violations);
        Assert.Equal(("pin", "out", 5), (missed.Rule, missed.Place, missed.Period));
        Assert.Contains("the route is closed", missed.Cause, StringComparison.Ordinal);
        Assert.Contains(rig.LastPlan.Warnings, warning =>
            warning.StartsWith("Pin late cannot be kept", StringComparison.Ordinal)
        );
    }

    [Fact]
    public async Task Pin_InARevision_CountsWhatHasSailed()
    {
        await using Rig rig = await Rig.StartAsync();
        await rig.WakeAtAsync(1);
        await rig.PinAsync(Sail("more", period: 1, tankers: 3));
        await rig.Operator.ReplanAsync(rig.Network, default);
        await rig.PublishAsync();

        Assert.Equal(
            [(0, 1), (1, 2)],
            rig.Events.All.OfType<DispatchEvent>().Select(leg => (leg.Revision, leg.Tankers))
        );
    }

    [Theory]
    [InlineData("ot", 3, "route: There is no such route. Did you mean \"out\"?")]
    [InlineData("out", 1, "This period has ended")]
    [InlineData(null, 3, "A pin names a route, a harbour or a pipeline")]
    public async Task Pin_ThatIsBad_IsRejectedWithItsReason(string? route, int period, string reason)
    {
        await using Rig rig = await Rig.StartAsync();
        await rig.RollAsync(1, 2);

        var rejection = await Assert.ThrowsAsync<RejectedMessageException>(() =>
            rig.PinAsync(Sail("bad", period, 1) with { Route = route })
        );
        Assert.Contains(reason, rejection.Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Hedged_TakesAForecastsStdDev_ThenTheFiles_ThenTheSetting()
    {
        await using Rig rig = await Rig.StartAsync(Networks.Shuttle(horizon: 3), settings =>
            settings with
            {
                Policy = Policies.Hedged,
                ForecastError = 0.25,
            }
        );
        await rig.ForecastAsync(
            new
            {
                id = "f",
                network = "shuttle",
                issuedAt = DateTimeOffset.UnixEpoch,
                demand = new[]
                {
                    new
                    {
                        site = "port",
                        period = 3,
                        quantity = 80,
                        stdDev = 7,
                    },
                },
            }
        );
        await rig.WakeAtAsync(1);
        Assert.Equal([25, 25, 7], ErrorsOf(rig));
        Assert.Equal(2, rig.Dispatch(1).Tankers);

        rig.Edit(Networks.Shuttle(horizon: 3).With("port", port => port with { StdDev = Series.Of(1, 2, 3, 4) }));
        await rig.WakeAtAsync(2);
        Assert.Equal([2, 7, 4], ErrorsOf(rig));
    }

    [Fact]
    public async Task Hedged_WithNoErrorGiven_LearnsItFromReadings()
    {
        await using Rig rig = await Rig.StartAsync(Networks.Shuttle(horizon: 3), settings =>
            settings with
            {
                Policy = Policies.Hedged,
            }
        );
        await rig.ReadingAsync("first", 1, 100);
        await rig.WakeAtAsync(1);
        Assert.Contains(rig.LastPlan.Warnings, warning =>
            warning.Contains("taken as certain", StringComparison.Ordinal)
        );

        // Period 1 was to draw 100 and leave nothing, and drew 80.
        await rig.ReadingAsync("second", 2, 20);
        await rig.WakeAtAsync(2);
        Assert.All(ErrorsOf(rig), stdDev => Assert.Equal(20, stdDev, 1e-9));
    }

    [Theory]
    [InlineData(Policies.Hedged, true)]
    [InlineData(Policies.Cold, false)]
    [InlineData(Policies.Reorder, false)]
    public async Task Policy_WithPinsAndAChurnCost_Replays(string policy, bool startsWarm)
    {
        TankerScenario coastal = Networks.Coastal with
        {
            Pins = [new DispatchPin("to-eastbay", null, 0) { Period = 3 }],
        };
        await using Rig rig = await Rig.StartAsync(coastal, settings =>
            settings with
            {
                Policy = policy,
                ForecastError = 0.15,
                ChurnCost = new ChurnPrice(30),
                WorkLimit = 100,
            }
        );
        await rig.RollAsync(1, 3);

        Assert.Equal((startsWarm, false), (rig.LastPlan.WarmStarted, rig.LastPlan.Degraded));
        Assert.DoesNotContain(rig.Events.All.OfType<DispatchEvent>(), leg => leg is { Route: "to-eastbay", Period: 3 });
        await rig.AssertReplaysAsync(3);
    }

    private static PinMessage Sail(string id, int period, int tankers) =>
        new()
        {
            Id = id,
            Network = "",
            Period = period,
            Route = "out",
            TankerType = "small",
            Tankers = tankers,
        };

    private static IReadOnlyList<double> ErrorsOf(Rig rig) =>
        rig.LastHorizon.Harbours.Single(harbour => harbour.Id == "port").StdDev!.Values;
}
