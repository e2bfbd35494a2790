using Optimizer;
using Optimizer.Files;
using Optimizer.Tankers;
using Scheduler.Contracts;
using Scheduler.Drills.Harness;
using Scheduler.Tests.Support;

namespace Scheduler.Tests.Cycles;

public sealed class RevisionTests
{
    // The port is reached through a canal or, dearer, round a cape. The isle has a route of its own.
    private static TankerScenario TwoWays()
    {
        TankerScenario shuttle = Networks.Shuttle();
        return shuttle with
        {
            Calendar = new CalendarDefinition("2026-01-01", "P1M"),
            Harbours = [.. shuttle.Harbours, shuttle.Harbours[1] with { Id = "isle" }],
            Routes =
            [
                .. shuttle.Routes,
                Networks.Passage("cape", "well", "port", 1, fee: 50),
                Networks.Passage("to-isle", "well", "isle", 1),
                Networks.Passage("from-isle", "isle", "well", 1),
            ],
        };
    }

    [Fact]
    public async Task CanalShutsOnTheSecondDay_TheRevisionReroutes_AndLeavesWhatHasSailed()
    {
        await using Rig rig = await Rig.StartAsync(TwoWays());
        await rig.RollAsync(1, 2);
        rig.Clock.Advance(TimeSpan.FromDays(1));
        await rig.DisruptAsync(
            "shut",
            DisruptionTypes.RouteClosed,
            new
            {
                route = "out",
                from = 2,
                to = 2,
            }
        );
        await rig.Operator.ReplanAsync(rig.Network, default);
        await rig.PublishAsync();

        Assert.Equal((2, 1), (rig.LastPlan.Period, rig.LastPlan.Revision));
        Assert.Equal(rig.Dispatch(2).Id, Assert.Single(rig.Events.All.OfType<DecisionWithdrawnEvent>()).Decision);
        DispatchEvent added = Assert.Single(rig.Events.All.OfType<DispatchEvent>(), dispatch =>
            dispatch is { Revision: 1, Quantity: > 0 }
        );
        Assert.Equal(("cape", 100), (added.Route, added.Quantity));

        await rig.RollAsync(3, 5);
        CheckReport report = rig.Events.Check(TwoWays(), 5);
        Assert.Empty(report.Broken);
        Assert.Equal(
            report.PeriodCosts[1],
            rig.Events.Plans.Single(plan => plan.Revision == 1).PeriodCost,
            tolerance: 1e-6
        );
    }

    [Fact]
    public async Task WithNoNews_ARevisionSailsNothingTwice()
    {
        await using Rig rig = await Rig.StartAsync();
        await rig.RollAsync(1, 2);
        await rig.Operator.ReplanAsync(rig.Network, default);
        await rig.Operator.ReplanAsync(rig.Network, default);
        await rig.WakeAtAsync(3);

        Assert.Equal(
            [(1, 0), (2, 0), (2, 1), (2, 2), (3, 0)],
            rig.Events.Plans.Select(plan => (plan.Period, plan.Revision))
        );
        Assert.Equal(300, rig.Events.All.OfType<DispatchEvent>().Sum(dispatch => dispatch.Quantity));
    }

    [Fact]
    public async Task BeforeThePeriodBegins_ARevisionReplacesEveryDecision()
    {
        await using Rig rig = await Rig.StartAsync(settings: settings =>
            settings with
            {
                Lead = TimeSpan.FromHours(6),
            }
        );
        rig.Clock.SetUtcNow(await rig.WakeAsync());
        await rig.WakeAsync();
        string[] first =
        [
            .. rig.Events.All.Where(item => item is { Period: 2 } and not PlanCommittedEvent).Select(item => item.Id),
        ];
        await rig.ForecastAsync(Networks.Forecast("lull", first: 3, quantity: 0));
        await rig.Operator.ReplanAsync(rig.Network, default);
        await rig.PublishAsync();

        Assert.NotEmpty(first);
        Assert.Equal(
            first.Order(),
            rig.Events.All.OfType<DecisionWithdrawnEvent>().Select(item => item.Decision).Order()
        );
        Assert.DoesNotContain(rig.Events.All, item => item is DispatchEvent { Revision: 1, Route: "out" });
    }

    [Fact]
    public async Task BeforeAnyPeriodIsDue_ThereIsNothingToRevise()
    {
        await using Rig rig = await Rig.StartAsync(settings: settings =>
            settings with
            {
                Cron = notBefore => notBefore.AddHours(6),
            }
        );

        RefusalException refusal = await Assert.ThrowsAsync<RefusalException>(() =>
            rig.Operator.ReplanAsync(rig.Network, default)
        );
        Assert.Contains("Period 1 falls due at 2026-01-01 06:00:00Z", refusal.Message, StringComparison.Ordinal);
    }
}
