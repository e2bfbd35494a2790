using Optimizer;
using Optimizer.Tankers;
using Scheduler.Contracts;
using Scheduler.Drills.Harness;
using Scheduler.Tests.Support;

namespace Scheduler.Tests.Cycles;

public sealed class NetworkChangeTests
{
    [Fact]
    public async Task ReorderedLists_KeepTheStateAndTheWarmStart()
    {
        TankerScenario network = Networks.Coastal;
        await using Rig rig = await Rig.StartAsync(network);
        await rig.RollAsync(1, 3);
        rig.Edit(
            network with
            {
                Harbours = [.. network.Harbours.Reverse()],
                Routes = [.. network.Routes.Reverse()],
                TankerTypes = [.. network.TankerTypes.Reverse()],
            }
        );
        await rig.RollAsync(4, 8);

        Assert.Equal("eastbay", rig.LastHorizon.Harbours[0].Id);
        Assert.All(rig.Events.Plans.Skip(1), plan => Assert.True(plan.WarmStarted));
        Assert.Empty(rig.Events.Check(network, 8).Broken);
    }

    [Fact]
    public async Task AddedHarbour_TakesItsStockFromTheFile_WhileOldOnesKeepTheStores()
    {
        TankerScenario network = Networks.Shuttle();
        await using Rig rig = await Rig.StartAsync(network);
        await rig.RollAsync(1, 2);
        rig.Edit(
            network with
            {
                Harbours =
                [
                    network.Harbours[0],
                    network.Harbours[1] with
                    {
                        Stock = 900,
                    },
                    network.Harbours[1] with
                    {
                        Id = "isle",
                        Stock = 150,
                        Demand = null,
                    },
                ],
                Routes =
                [
                    .. network.Routes,
                    Networks.Passage("to-isle", "well", "isle", 1),
                    Networks.Passage("from-isle", "isle", "well", 1),
                ],
            }
        );
        await rig.ForecastAsync(Networks.Forecast("isle", first: 3, quantity: 100, periods: 6, site: "isle"));
        await rig.WakeAtAsync(3);

        Assert.Equal((0, 150), (rig.PortStock, rig.LastHorizon.Harbours[2].Stock));
        Assert.Equal(100, rig.Dispatch(3, "to-isle").Quantity);
    }

    [Fact]
    public async Task DroppedType_IsRefusedByNameWhileOneIsAtSea_AndFollowedAfterwards()
    {
        // No route takes a large tanker out again, so the one in the file is the last at sea.
        TankerScenario without = Networks.Shuttle();
        TankerScenario with = without with
        {
            TankerTypes = [.. without.TankerTypes, without.TankerTypes[0] with { Id = "large", Owned = 1 }],
            Routes =
            [
                without.Routes[0],
                without.Routes[1] with
                {
                    Cost = new Dictionary<string, double> { ["small"] = 5, ["large"] = 5 },
                },
            ],
            AtSea = [new AtSea("back", "large", Arrives: 2, Tankers: 1, Id: "last-voyage")],
        };
        await using Rig rig = await Rig.StartAsync(with);
        await rig.WakeAsync();
        rig.Edit(without);
        await rig.WakeAtAsync(2);

        Assert.Contains(
            "1 large at sea on route back from port to well until period 2 (decision last-voyage)",
            (await rig.StatusAsync()).Refusal,
            StringComparison.Ordinal
        );
        Assert.Contains(rig.LastPlan.Warnings, warning => warning.Contains("last-voyage", StringComparison.Ordinal));
        Assert.Equal(2, rig.LastHorizon.TankerTypes.Count);

        await rig.WakeAtAsync(3);
        Assert.Null((await rig.StatusAsync()).Refusal);
        Assert.Single(rig.LastHorizon.TankerTypes);
        Assert.Contains(rig.LastPlan.Warnings, warning =>
            warning.StartsWith("1 large moored at well left the fleet", StringComparison.Ordinal)
        );
    }

    [Theory]
    [InlineData("broken", false, "not valid JSON")]
    [InlineData("broken", true, "not valid JSON")]
    [InlineData("missing", true, "no such file")]
    [InlineData("calendar", false, "the calendar has changed")]
    [InlineData("calendar", true, "the calendar has changed")]
    [InlineData("name", false, "the name has changed")]
    public async Task UnusableFile_LeavesTheLastGoodVersionInUse(string change, bool restart, string reason)
    {
        await using Rig rig = await Rig.StartAsync();
        await rig.WakeAsync();
        Action edit = change switch
        {
            "broken" => () => File.WriteAllText(rig.Network.Settings.File, "{\"kind\": "),
            "missing" => () => File.Delete(rig.Network.Settings.File),
            "name" => () => rig.Edit(Networks.Shuttle("other")),
            _ => () => rig.Edit(Networks.Shuttle() with { Calendar = new CalendarDefinition("2026-01-01", "P1W") }),
        };
        edit();
        await (restart ? rig.RestartAsync() : Task.CompletedTask);
        rig.Clock.Advance(TimeSpan.FromDays(1));
        await rig.WakeAsync();

        Assert.Equal(("shuttle", 2), (rig.LastPlan.Network, rig.LastPlan.Period));
        Assert.Contains(rig.LastPlan.Warnings, warning => warning.Contains(reason, StringComparison.Ordinal));
        Assert.Empty(rig.Events.All.OfType<PeriodMissedEvent>());
    }
}
