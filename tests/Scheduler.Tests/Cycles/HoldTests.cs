using Optimizer.Files;
using Scheduler.Contracts;
using Scheduler.Drills.Harness;
using Scheduler.Replanning.Networks;
using Scheduler.Replanning.Storage;
using Scheduler.Tests.Support;

namespace Scheduler.Tests.Cycles;

public sealed class HoldTests
{
    private static readonly Dictionary<string, HoldLimits> Limits = new()
    {
        ["ForecastJumpPercent"] = new(ForecastJumpPercent: 50),
        ["CostJumpPercent"] = new(CostJumpPercent: 100),
        ["RentalsJump"] = new(RentalsJump: 3),
        ["violation"] = new(Violation: true),
    };

    [Theory]
    [InlineData("ForecastJumpPercent")]
    [InlineData("CostJumpPercent")]
    [InlineData("RentalsJump")]
    [InlineData("violation")]
    public async Task ForecastInTheWrongUnit_HiresNothing_UntilApproved(string limit)
    {
        await using Rig rig = await HeldAsync(limit);
        await rig.RestartAsync();
        await rig.WakeAsync();

        Hold hold = (await rig.Store.Holds.FindAsync("shuttle", default))!;
        Assert.Contains(limit, Assert.Single(hold.Reasons), StringComparison.Ordinal);
        Assert.DoesNotContain(rig.Events.All, item => item.Period == 3);
        rig.Clock.Advance(TimeSpan.FromHours(5));
        Assert.False((await rig.StatusAsync()).Overdue);

        await rig.Operator.ApproveAsync(rig.Network, null, default);
        await rig.WakeAsync();
        Assert.Equal(
            hold.Commit.Events.Select(item => item.Body),
            rig.Events.Bodies.TakeLast(hold.Commit.Events.Count)
        );
        Assert.Contains(rig.Events.All, item => item is RentalEvent { Period: 3, Rented: > 3 });
        await Assert.ThrowsAsync<RefusalException>(() => rig.Operator.ApproveAsync(rig.Network, null, default));
    }

    [Fact]
    public async Task Reject_WaitsForACorrection_AndThenPlansThePeriod()
    {
        await using Rig rig = await HeldAsync();
        await rig.Operator.RejectAsync(rig.Network, null, [], default);
        await rig.WakeAsync();
        Assert.Equal(3, rig.Requests.Count);
        await Assert.ThrowsAsync<RefusalException>(() => rig.Operator.ApproveAsync(rig.Network, null, default));

        await rig.ForecastAsync(
            Networks.Forecast("tonnes", first: 3, quantity: 100, periods: 6, issuedAt: rig.Clock.GetUtcNow())
        );
        await rig.WakeAsync();
        Assert.Equal(100, rig.Dispatch(3).Quantity);
        Assert.Null((await rig.StatusAsync()).Head.HeldPeriod);
    }

    [Fact]
    public async Task RejectWithDrop_PlansWithoutTheMessage_EvenIfItIsSentAgain()
    {
        await using Rig rig = await HeldAsync();
        await Assert.ThrowsAsync<RefusalException>(() =>
            rig.Operator.RejectAsync(rig.Network, null, ["barels"], default)
        );
        await rig.Operator.RejectAsync(rig.Network, null, ["barrels"], default);
        await rig.ForecastAsync(Barrels());
        await rig.WakeAsync();

        Assert.Equal(100, rig.Dispatch(3).Quantity);
        Assert.Empty(rig.LastPlan.InputIds);
    }

    [Fact]
    public async Task HoldThatNobodyAnswers_MissesThePeriod_AndHoldsTheNextForTheSameReason()
    {
        await using Rig rig = await HeldAsync();
        rig.Clock.Advance(TimeSpan.FromDays(1));
        await Assert.ThrowsAsync<RefusalException>(() => rig.Operator.ApproveAsync(rig.Network, null, default));
        await rig.WakeAsync();

        Assert.Equal(3, Assert.IsType<PeriodMissedEvent>(rig.Events.All[^1]).Period);
        Assert.Equal(4, (await rig.StatusAsync()).Head.HeldPeriod);
    }

    [Fact]
    public async Task DisruptionDuringAHold_ReplacesTheHeldPlan_WhichStillWaits()
    {
        await using Rig rig = await HeldAsync();
        await rig.DisruptAsync(
            "shut",
            DisruptionTypes.RouteClosed,
            new
            {
                route = "out",
                from = 3,
                to = 3,
            }
        );
        await Assert.ThrowsAsync<RefusalException>(() => rig.Operator.ApproveAsync(rig.Network, null, default));
        await rig.WakeAsync();
        Assert.Equal(2, rig.LastPlan.Period);
        await rig.Operator.ApproveAsync(rig.Network, (await rig.HeldAsync())!.Id, default);
        await rig.PublishAsync();
        Assert.Equal(3, rig.LastPlan.Period);
        Assert.DoesNotContain(rig.Events.All, item => item is DispatchEvent { Period: 3, Route: "out" });
    }

    [Fact]
    public async Task HeldRevision_LapsesWhenTheNextPeriodFallsDue()
    {
        await using Rig rig = await Rig.StartAsync(settings: settings =>
            settings with
            {
                HoldWhen = Limits["ForecastJumpPercent"],
            }
        );
        await rig.RollAsync(1, 2);
        await rig.ForecastAsync(Barrels());
        await rig.Operator.ReplanAsync(rig.Network, default);
        Assert.Equal((2, 1), await HeldPeriodAsync(rig));
        await Assert.ThrowsAsync<RefusalException>(() => rig.Operator.ReplanAsync(rig.Network, default));

        await rig.WakeAtAsync(3);
        Assert.Equal((3, 0), await HeldPeriodAsync(rig));
        Assert.Equal(2, rig.Events.Plans.Count);
    }

    [Theory]
    [InlineData("disruption")]
    [InlineData("period's end")]
    public async Task Replacement_IsApprovedOnlyByItsOwnId(string cause)
    {
        await using Rig rig = await HeldAsync();
        string seen = (await rig.HeldAsync())!.Id;
        if (cause == "disruption")
        {
            await rig.DisruptAsync(
                "shut",
                DisruptionTypes.RouteClosed,
                new
                {
                    route = "out",
                    from = 3,
                    to = 3,
                }
            );
        }
        else
        {
            rig.SetClock(4);
        }

        await rig.WakeAsync();
        await Said.RefusedAsync(
            rig.Operator.ApproveAsync(rig.Network, null, default),
            "has changed since one was first held"
        );
        await Said.RefusedAsync(rig.Operator.ApproveAsync(rig.Network, seen, default), $"is not {seen}");
        await Said.RefusedAsync(rig.Operator.RejectAsync(rig.Network, seen, [], default), $"is not {seen}");
        Assert.Equal(2, rig.Events.Plans.Count);

        await rig.Operator.ApproveAsync(rig.Network, (await rig.HeldAsync())!.Id, default);
        await rig.PublishAsync();
        Assert.Equal(3, rig.Events.Plans.Count);
    }

    [Fact]
    public async Task HoldThatFollowsARejectionOrACommit_NeedsNoId()
    {
        await using Rig rig = await HeldAsync();
        await rig.Operator.RejectAsync(rig.Network, null, [], default);
        await rig.ForecastAsync(Networks.Forecast("kilos", first: 3, quantity: 900, periods: 6));
        Assert.Equal((await rig.Operator.ReplanAsync(rig.Network, default)).HoldId, (await rig.HeldAsync())!.Id);
        await rig.Operator.ApproveAsync(rig.Network, null, default);

        await rig.ForecastAsync(Networks.Forecast("tonnes", first: 4, quantity: 100, periods: 6));
        await rig.WakeAtAsync(4);
        await rig.Operator.ApproveAsync(rig.Network, null, default);
        await rig.PublishAsync();
        Assert.Equal(4, rig.LastPlan.Period);
    }

    private static async Task<(int?, int?)> HeldPeriodAsync(Rig rig) =>
        (await rig.StatusAsync()).Head is var head ? (head.HeldPeriod, head.HeldRevision) : default;

    private static object Barrels() => Networks.Forecast("barrels", first: 3, quantity: 733, periods: 6);

    /// <summary>Two ordinary periods pass the limit, and the third is held.</summary>
    private static async Task<Rig> HeldAsync(string limit = "ForecastJumpPercent")
    {
        Rig rig = await Rig.StartAsync(settings: settings => settings with { HoldWhen = Limits[limit] });
        await rig.RollAsync(1, 2);
        await rig.ForecastAsync(Barrels());
        await rig.WakeAtAsync(3);
        Assert.Equal(2, rig.Events.Plans.Count);
        return rig;
    }
}
