using Forecast.Adapter;
using Optimizer;
using Optimizer.Tankers;
using Scheduler.Contracts;
using Scheduler.Drills.Harness;
using Scheduler.Tests.Support;

namespace Scheduler.Tests.Cycles;

public sealed class DisruptionTests
{
    [Fact]
    public async Task ClosedRoute_WithdrawsThisPeriodsDispatchAtOnce_AndOnlyOnce()
    {
        await using Rig rig = await Rig.StartAsync();
        await rig.WakeAsync();
        for (int repeat = 0; repeat < 2; repeat++)
        {
            await rig.DisruptAsync(
                "shut",
                DisruptionTypes.RouteClosed,
                new
                {
                    route = "out",
                    from = 1,
                    to = 1,
                }
            );
            await rig.WakeAsync();
        }

        DecisionWithdrawnEvent withdrawn = Assert.Single(rig.Events.All.OfType<DecisionWithdrawnEvent>());
        Assert.Equal(rig.Dispatch(1).Id, withdrawn.Decision);
        await rig.WakeAtAsync(2);
        Assert.Empty(rig.LastHorizon.AtSea);
        Assert.Equal(2, rig.LastHorizon.Harbours[0].Moored["small"]);
        Assert.Equal(["shut"], rig.LastPlan.InputIds);
    }

    [Fact]
    public async Task ClosedRoute_LeavesWhatIsSaidToHaveSailed()
    {
        await using Rig rig = await Rig.StartAsync();
        await rig.WakeAsync();
        await rig.DisruptAsync(
            "shut",
            DisruptionTypes.RouteClosed,
            new
            {
                route = "out",
                from = 1,
                to = 1,
                sailed = new[] { rig.Dispatch(1).Id },
            }
        );
        await rig.WakeAtAsync(2);

        Assert.Empty(rig.Events.All.OfType<DecisionWithdrawnEvent>());
        Assert.Single(rig.LastHorizon.AtSea);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task ClosureAndReopening_CountByIssue_InEitherOrder(bool reopeningFirst)
    {
        await using Rig rig = await Rig.StartAsync();
        Func<Task>[] messages =
        [
            () =>
                rig.DisruptAsync(
                    "shut",
                    DisruptionTypes.RouteClosed,
                    new
                    {
                        route = "out",
                        from = 2,
                        to = 5,
                        issuedAt = "2025-12-01T00:00:00Z",
                    }
                ),
            () =>
                rig.DisruptAsync(
                    "open",
                    DisruptionTypes.RouteReopened,
                    new
                    {
                        route = "out",
                        from = "2026-01-04",
                        to = 9,
                        issuedAt = "2025-12-02T00:00:00Z",
                    }
                ),
        ];
        await messages[reopeningFirst ? 1 : 0]();
        await messages[reopeningFirst ? 0 : 1]();
        await rig.WakeAsync();

        Assert.Equal([2, 3], rig.LastHorizon.Routes[0].Closed);
    }

    [Fact]
    public async Task LateNewsOfADelay_MovesTheDelivery_AndWithdrawsTheSailingThatNeededTheTanker()
    {
        // Mooring at the port is dear, so a tanker turns round in the period of its arrival.
        await using Rig rig = await Rig.StartAsync(
            Networks
                .Shuttle()
                .With("port", port => port with { Pierage = new Dictionary<string, double> { ["small"] = 99 } })
        );
        await rig.RollAsync(1, 2);
        await rig.DisruptAsync(
            "storm",
            DisruptionTypes.ArrivalDelayed,
            new { decision = rig.Dispatch(1).Id, arrives = 4 }
        );
        await rig.WakeAtAsync(3);

        Assert.Equal(
            rig.Dispatch(2, "back").Id,
            Assert.Single(rig.Events.All.OfType<DecisionWithdrawnEvent>()).Decision
        );
        Assert.Equal((0, new LostDemand("port", 100)), (rig.PortStock, Assert.Single(rig.LastPlan.Lost)));
        Assert.Equal([(1, 100), (2, 100)], rig.LastHorizon.AtSea.Select(leg => (leg.Arrives, leg.Quantity)).Order());
    }

    [Fact]
    public async Task CancellingPartOfADispatch_PutsThoseTankersBack()
    {
        await using Rig rig = await Rig.StartAsync();
        await rig.ForecastAsync(Networks.Forecast("rush", first: 2, quantity: 200));
        await rig.WakeAsync();
        await rig.DisruptAsync(
            "engine",
            DisruptionTypes.DecisionCancelled,
            new { decision = rig.Dispatch(1).Id, tankers = 1 }
        );
        await rig.WakeAtAsync(2);

        DecisionWithdrawnEvent withdrawn = Assert.Single(rig.Events.All.OfType<DecisionWithdrawnEvent>());
        Assert.Equal((1, 100), (withdrawn.Tankers, withdrawn.Quantity));
        Assert.Equal(
            new AtSea("out", "small", 1, 1, 100) { Ships = ["small-1"] },
            Assert.Single(rig.LastHorizon.AtSea)
        );
        Assert.Equal(1, rig.LastHorizon.Harbours[0].Moored["small"]);
    }

    [Fact]
    public async Task RepeatOfACancellation_IsNoError_ButANewOneOfTheSameDecisionIs()
    {
        await using Rig rig = await Rig.StartAsync();
        await rig.WakeAsync();
        var fields = new { decision = rig.Dispatch(1).Id };
        await rig.DisruptAsync("first", DisruptionTypes.DecisionCancelled, fields);
        await rig.WakeAsync();

        await rig.DisruptAsync("first", DisruptionTypes.DecisionCancelled, fields);
        await Assert.ThrowsAsync<RejectedMessageException>(() =>
            rig.DisruptAsync("second", DisruptionTypes.DecisionCancelled, fields)
        );
    }

    [Fact]
    public async Task TankerOfTheFile_CanBeDelayedByItsId_BeforeTheFirstCycle()
    {
        await using Rig rig = await Rig.StartAsync(Networks.Coastal);
        await rig.DisruptAsync("slow", DisruptionTypes.ArrivalDelayed, new { decision = "voyage-101", arrives = 5 });
        await rig.WakeAsync();

        Assert.Equal(5, rig.LastHorizon.AtSea.Single(leg => leg.TankerType == "vlcc").Arrives);
    }

    [Fact]
    public async Task LimitedPipeline_WithdrawsTheExcess_AndBindsLaterPlans()
    {
        // The outlet draws 100 a period itself, and has nothing in stock after period 1.
        TankerScenario network = Networks.Coastal.With("pipe-north", outlet =>
            outlet with
            {
                Stock = 100,
                Demand = Series.Constant(100),
            }
        );
        await using Rig rig = await Rig.StartAsync(network);
        await rig.WakeAsync();
        PipelineFlowEvent flow = Assert.Single(rig.Events.All.OfType<PipelineFlowEvent>());
        await rig.DisruptAsync(
            "pump",
            DisruptionTypes.PipelineLimited,
            new
            {
                pipeline = "overland",
                from = 1,
                to = 2,
                capacity = 30,
            }
        );
        await rig.WakeAtAsync(2);

        DecisionWithdrawnEvent withdrawn = Assert.Single(rig.Events.All.OfType<DecisionWithdrawnEvent>());
        Assert.Equal((flow.Id, flow.Quantity - 30), (withdrawn.Decision, withdrawn.Quantity));
        Assert.Equal([30, 150], rig.LastHorizon.Pipelines[0].Capacity.Values.Take(2));
        Assert.Equal(30, Assert.Single(rig.LastHorizon.InPipeline).Quantity);
    }

    [Fact]
    public async Task DisruptionDuringASolve_IsInThePlanThatGoesOut()
    {
        await using Rig rig = await Rig.StartAsync();
        await rig.WakeAsync();
        rig.AfterSolve = async outcome =>
        {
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
            return outcome;
        };
        await rig.WakeAtAsync(2);

        Assert.Equal(2, rig.LastPlan.Period);
        Assert.DoesNotContain(rig.Events.All, item =>
            item is DispatchEvent { Period: 2, Route: "out" } or DecisionWithdrawnEvent
        );
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    public async Task AnyStreamOfNews_LeavesAPlannableState_WithEveryTankerAccountedFor(int seed)
    {
        var random = new Random(seed);
        TankerScenario network = Networks.Coastal;
        await using Rig rig = await Rig.StartAsync(network, settings => settings with { WorkLimit = 100 });
        for (int period = 1; period <= 25; period += random.Next(8) == 0 ? 2 : 1)
        {
            await rig.WakeAtAsync(period);
            Assert.False(rig.LastPlan.Degraded, string.Join(' ', rig.LastPlan.Warnings));
            await SendAnyNewsAsync(rig, random, period);
            if (random.Next(4) == 0)
            {
                await rig.Operator.ReplanAsync(rig.Network, default);
            }
        }

        await rig.WakeAtAsync(28);
        Assert.DoesNotContain(rig.Events.Plans, plan => plan.Degraded);
        TankerScenario horizon = rig.LastHorizon;
        Assert.Equal(
            6
                + HiredByEvents(
                    rig.Events.All.Where(item => item.Period < 28 || item is DecisionWithdrawnEvent).ToList()
                ),
            horizon.AtSea.Sum(leg => leg.Tankers) + horizon.Harbours.Sum(harbour => harbour.Moored.Values.Sum())
        );
    }

    private static int HiredByEvents(List<SchedulerEvent> events) =>
        events
            .OfType<RentalEvent>()
            .Sum(rental =>
            {
                DecisionWithdrawnEvent[] notices =
                [
                    .. events.OfType<DecisionWithdrawnEvent>().Where(notice => notice.Decision == rental.Id),
                ];
                int net = rental.Rented - rental.Returned;
                return notices.Any(notice => notice.Tankers is null)
                    ? 0
                    : net - (Math.Sign(net) * notices.Sum(notice => notice.Tankers!.Value));
            });

    private static async Task SendAnyNewsAsync(Rig rig, Random random, int period)
    {
        SchedulerEvent[] recent =
        [
            .. rig.Events.All.Where(item => item is DispatchEvent or RentalEvent or PipelineFlowEvent).TakeLast(12),
        ];
        string id = $"news-{period}",
            decision = recent[random.Next(recent.Length)].Id;
        int from = Math.Max(1, period - random.Next(3));
        try
        {
            await (
                random.Next(5) switch
                {
                    0 => rig.DisruptAsync(
                        id,
                        DisruptionTypes.ArrivalDelayed,
                        new { decision, arrives = period + random.Next(1, 5) }
                    ),
                    1 => rig.DisruptAsync(
                        id,
                        DisruptionTypes.DecisionCancelled,
                        new { decision, tankers = random.Next(2) == 0 ? 1 : (int?)null }
                    ),
                    2 => rig.DisruptAsync(
                        id,
                        DisruptionTypes.RouteClosed,
                        new
                        {
                            route = Networks.Coastal.Routes[random.Next(12)].Id,
                            from,
                            to = period + 1,
                        }
                    ),
                    3 => rig.DisruptAsync(
                        id,
                        DisruptionTypes.PipelineLimited,
                        new
                        {
                            pipeline = "overland",
                            from,
                            to = period,
                            capacity = random.Next(100),
                        }
                    ),
                    _ => rig.ReadingAsync(
                        id,
                        from,
                        random.Next(-100, 900),
                        Networks.Coastal.Harbours[random.Next(1, 6)].Id
                    ),
                }
            );
        }
        catch (RejectedMessageException)
        {
            // Such as the delay of a rental, or news of what is already withdrawn.
        }
    }
}
