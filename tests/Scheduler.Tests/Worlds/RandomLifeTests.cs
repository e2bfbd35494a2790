using Optimizer.Insight;
using Optimizer.Road;
using Optimizer.Shifts;
using Optimizer.Tankers;
using Optimizer.Voyages;
using Scheduler.Contracts;
using Scheduler.Replanning.Cycles;
using Scheduler.Replanning.Networks;
using Scheduler.Replanning.Operations;
using Scheduler.Tests.Pages;
using Scheduler.Tests.Support;
using Scheduler.Web.Words;

namespace Scheduler.Tests.Worlds;

/// <summary>
/// Each kind through a seeded sequence of all that can happen to it. After every step the world is rebuilt from what a
/// consumer has, and must have no ship or vehicle in two places, no oil made or lost, and no order in the past.
/// </summary>
public sealed class RandomLifeTests
{
    private const int Steps = 70;
    private const int StepsBetweenPages = 10;
    private const string Graded = "graded";

    /// <summary>Seeds 3, 4 and 5 bring a lead, restores and rarer replanning. Set RANDOM_LIVES to try more.</summary>
    public static TheoryData<string, int> Lives =>
        [
            .. from kind in (string[])
                [
                    TankerScenario.KindName,
                    RoadScenario.KindName,
                    VoyageScenario.KindName,
                    ShiftScenario.KindName,
                    Graded,
                ]
            from seed in Enumerable.Range(
                3,
                int.TryParse(Environment.GetEnvironmentVariable("RANDOM_LIVES"), out int seeds) ? seeds : 3
            )
            select (kind, seed),
        ];

    [Theory]
    [MemberData(nameof(Lives))]
    public async Task World_RebuiltAfterEveryStep_AddsUp(string kind, int seed)
    {
        // Events do not say when they were committed, so a recovered store cannot place them before or after a reading.
        (var random, bool restores) = (new Random(seed), seed % 4 == 0);
        World world = kind switch
        {
            TankerScenario.KindName => new TankerWorld(random, readsMidPeriod: !restores),
            RoadScenario.KindName => new RoadWorld(random, readsMidPeriod: !restores),
            ShiftScenario.KindName => new ShiftWorld(random),
            Graded => new RefinerWorld(random),
            _ => new VoyageWorld(random),
        };
        await using Rig rig = await Rig.StartAsync(world.Network, settings =>
            settings with
            {
                WorkLimit = 12,
                ReplanEvery = seed % 5 == 0 ? (world.Network.Calendar!.Step == "P1W" ? "P3W" : "P3D") : null,
                CommitWithin = null,
                Lead = TimeSpan.FromHours(seed % 3 == 0 ? 6 : 0),
                HoldWhen = new HoldLimits(ForecastJumpPercent: kind == VoyageScenario.KindName ? 150 : 25),
            }
        );
        var life = new Life(rig, world, random);
        await life.WakeAsync();
        for (int step = 1; step <= Steps; step++)
        {
            await life.StepAsync();
            if (restores && step == Steps / 3)
            {
                await life.BackUpAsync();
            }
            else if (restores && step == 2 * Steps / 3)
            {
                await life.RestoreAsync();
            }

            world.Check(await NextHorizon.OfAsync(rig.Store, rig.Network, rig.Clock.GetUtcNow(), default));
            world.CheckOrders(await rig.Outlooks.OrdersAsync(rig.Network, default), rig.Clock.GetUtcNow());
            if (step % StepsBetweenPages == 0)
            {
                await AssertPagesShowTheOrdersAsync(rig);
            }
        }

        Assert.Contains(world.Events, each => EventRoles.IsDecision(each.Event));

        // So little work leaves no time to search, but no solve may fail.
        Assert.All(rig.Events.Plans.Where(plan => plan is { Degraded: true, PlannedIn: null }), plan =>
            Assert.EndsWith(Degradation.Warning, plan.Warnings[0], StringComparison.Ordinal)
        );
    }

    private static async Task AssertPagesShowTheOrdersAsync(Rig rig)
    {
        string today = await rig.TodayPageAsync();
        Assert.All(await rig.Outlooks.OrdersAsync(rig.Network, default), order =>
            Assert.True(
                order.Decision is AnchoringEvent
                    || today.Contains($"data-order=\"{order.Decision.Id}\"", StringComparison.Ordinal),
                $"{order}"
            )
        );
        if (await rig.HeldAsync() is { Rejected: false } hold)
        {
            string review = await rig.HeldPageAsync();
            Assert.All(hold.Events.Select(item => item.Content).Where(EventRoles.IsDecision), decision =>
                Assert.Contains($"data-order=\"{decision.Id}\"", review, StringComparison.Ordinal)
            );
        }

        if (await rig.Archive.CycleAsync(rig.Network, null, null, default) is CycleReport cycle)
        {
            Assert.Contains(
                Figures.Number(cycle.View.Report.Cost),
                RigPages.PlanPageOf(cycle),
                StringComparison.Ordinal
            );
        }
    }
}
