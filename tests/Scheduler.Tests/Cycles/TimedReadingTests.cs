using Optimizer;
using Optimizer.Road;
using Scheduler.Contracts;
using Scheduler.Drills.Harness;
using Scheduler.Tests.Road;
using Scheduler.Tests.Support;

namespace Scheduler.Tests.Cycles;

/// <summary>Readings in mid-period, and tanks that run empty.</summary>
public sealed class TimedReadingTests
{
    // One tour fills the tank of 2,000, which then loses 200 a day.
    private static readonly RoadScenario Hospital = RoadNetworks.Farm with
    {
        Vehicles = RoadNetworks.Farm.Vehicles with { Count = Series.Constant(1), Capacity = 5000 },
        Depot = RoadNetworks.Farm.Depot with { Stock = null, Production = Series.Constant(0) },
        Customers =
        [
            RoadNetworks.Farm.Customers[0] with
            {
                MaxStock = 2000,
                Demand = Series.Constant(200),
                HoldingCost = Series.Constant(0.0001),
            },
        ],
    };

    [Theory]
    [InlineData(0.25, 1950, 1800, "2,000 of the period's 2,000")]
    [InlineData(0.25, 1990, 1840, "2,000 of the period's 2,000")]
    [InlineData(0.5, 1200, 1100, "2,000 of the period's 2,000")]
    [InlineData(0.25, 0, 1850, " 0 of the period's 2,000")]
    [InlineData(0.95, 30, 20, "2,000 of the period's 2,000")]
    public async Task RoadReading_CountsTheDeliveryOnce_AndSaysWhatItAssumed(
        double elapsed,
        double level,
        double closing,
        string assumed
    )
    {
        await using Rig rig = await StartAsync(Hospital);
        await rig.WakeAsync();
        rig.SetClock(1, elapsed);
        await rig.ReadNowAsync("dip", level, "barn");
        await rig.WakeAtAsync(2);

        Assert.Equal(2000, rig.Events.Tours(1)[0].Stops[0].Quantity);
        Assert.Equal(closing, rig.RoadHorizon().Customers[0].Stock, 1e-9);
        Said.In(rig.LastPlan.Warnings, "Reading dip of barn", $"{200 * elapsed} is assumed to have been used", assumed);
    }

    [Fact]
    public async Task Revision_AfterAReadingNearTheTop_FindsNoOverflow()
    {
        await using Rig rig = await StartAsync(Hospital);
        await rig.WakeAsync();
        rig.SetClock(1, 0.25);
        await rig.ReadNowAsync("dip", 1990, "barn");
        await rig.ReplanAsync();

        Assert.Equal((1, 0, 0), (rig.LastPlan.Revision, rig.LastPlan.Decisions, rig.LastPlan.Violations.Count));
    }

    [Theory]
    [InlineData(1950, 1800)]
    [InlineData(300, 2150)]
    public async Task ReadingDatedBeforeALatePlan_HoldsItsDelivery_OnlyIfTheLevelShowsIt(double level, double closing)
    {
        await using Rig rig = await StartAsync(Hospital);
        rig.SetClock(1, 0.5);
        await rig.WakeAsync();
        await rig.SendAsync(
            Exchanges.StockReadings,
            "dip",
            new
            {
                site = "barn",
                date = "2026-01-01T06:00:00Z",
                stock = level,
            }
        );
        await rig.WakeAtAsync(2);

        Assert.Equal(closing, rig.RoadHorizon().Customers[0].Stock, 1e-9);
    }

    [Fact]
    public async Task DeliveryOrderedAfterAReading_IsNotInIt_HoweverLateThatWas()
    {
        await using Rig rig = await StartAsync(Hospital);
        rig.SetClock(1, 0.95);
        await rig.ReadNowAsync("dip", 100, "barn");
        rig.Clock.Advance(TimeSpan.FromMinutes(1));
        await rig.ForecastAsync(Networks.Forecast("cold", 2, 2000, network: "farm", site: "barn"));
        await rig.PinAsync(
            new PinMessage
            {
                Id = "now",
                Network = "",
                Period = 1,
                Customer = "barn",
                Quantity = 5000,
            }
        );
        await rig.WakeAsync();
        await rig.WakeAtAsync(2);

        Assert.Equal(1900, rig.Events.Tours(1)[0].Stops[0].Quantity, 1e-6);
        Assert.Equal(1990, rig.RoadHorizon().Customers[0].Stock, 1e-6);
    }

    [Theory]
    [InlineData(60, 10)]
    [InlineData(0, 50)]
    public async Task TankerReading_IsBeforeOrAfterTheArrival_AsItsLevelShows(double level, double closing)
    {
        // The tank opens empty, and half of the day's 100 has been drawn by noon.
        await using Rig rig = await Rig.StartAsync();
        await rig.RollAsync(1, 2);
        rig.SetClock(2, 0.5);
        await rig.ReadNowAsync("dip", level);
        await rig.WakeAtAsync(3);

        Assert.Equal(closing, rig.PortStock);
    }

    [Theory]
    [InlineData("2026-01-08", 40)]
    [InlineData("2026-01-08T00:00:00Z", 40)]
    [InlineData("2026-01-14T12:00:00Z", 40 - (100 / 14.0))]
    public async Task Reading_OfTheDayOnWhichThePeriodOpens_IsItsOpening(string date, double closing)
    {
        await using Rig rig = await Rig.StartAsync(
            Networks.Shuttle() with
            {
                Calendar = new CalendarDefinition("2026-01-01", "P1W"),
            }
        );
        await rig.RollAsync(1, 2);
        rig.SetClock(3);
        await rig.SendAsync(
            Exchanges.StockReadings,
            "dip",
            new
            {
                site = "port",
                date,
                stock = 40,
            }
        );
        await rig.WakeAsync();

        Assert.Equal(closing, rig.PortStock, 1e-9);
    }

    [Fact]
    public async Task LatestReadingOfAPeriod_Holds_WhateverComesAfterIt_AndTheOthersAreNamed()
    {
        await using Rig rig = await Rig.StartAsync();
        await rig.RollAsync(1, 2);
        rig.SetClock(2, 0.95);
        await rig.ReadNowAsync("evening", 305);
        await rig.SendAsync(
            Exchanges.StockReadings,
            "noon",
            new
            {
                site = "port",
                date = "2026-01-02T12:00:00Z",
                stock = 900,
            }
        );
        await rig.ReadingAsync("opening", period: 2, stock: 700);
        await rig.WakeAtAsync(3);

        Assert.Equal(300, rig.PortStock, 1e-9);
        Said.In(rig.LastPlan.Warnings, "Reading noon is overruled", "evening");
        Said.In(rig.LastPlan.Warnings, "Reading opening is overruled", "evening");
    }

    [Fact]
    public async Task Downtime_EmptiesTheTank_ReportsTheLossOnce_AndAsksForReadings()
    {
        await using Rig rig = await StartAsync(Hospital);
        await rig.WakeAsync();
        await rig.WakeAtAsync(14);

        // 2,000 lasts ten days, and thirteen have passed.
        Assert.Equal(2000, rig.Events.Tours(14)[0].Stops[0].Quantity);
        Assert.Equal(new LostDemand("barn", 600), Assert.Single(rig.LastPlan.Lost));
        Assert.Equal(["barn"], rig.LastPlan.ReadingsWanted);
        Said.In((await rig.StatusAsync()).Concerns, "600 at barn");
        Said.In(rig.LastPlan.Warnings, "Send stock readings of barn");

        await rig.ReadingAsync("dip", period: 14, stock: 0, "barn");
        await rig.ReplanAsync();
        Assert.Equal((0, 0), (rig.LastPlan.Lost.Count, rig.LastPlan.ReadingsWanted.Count));
        Assert.Empty((await rig.StatusAsync()).Concerns);
    }

    [Fact]
    public async Task ReadingThatFindsOilLeft_TakesBackTheLoss()
    {
        await using Rig rig = await StartAsync(Hospital);
        await rig.WakeAsync();
        await rig.WakeAtAsync(14);
        await rig.ReadingAsync("dip", period: 14, stock: 250, "barn");
        await rig.WakeAtAsync(15);

        Assert.Equal(new LostDemand("barn", -250), Assert.Single(rig.LastPlan.Lost));
    }

    [Fact]
    public async Task TankWithBacklog_OwesItsDemand_ButGetsNoDropLargerThanItself()
    {
        await using Rig rig = await StartAsync(
            Hospital with
            {
                Customers = [Hospital.Customers[0] with { Stock = -900, MinStock = -1000 }],
            }
        );
        await rig.PinAsync(
            new PinMessage
            {
                Id = "all",
                Network = "",
                Period = 1,
                Customer = "barn",
                Quantity = 2900,
            }
        );
        await rig.RollAsync(1, 2);

        Assert.Equal(2000, rig.Events.Tours(1)[0].Stops[0].Quantity);
        Assert.Equal(900, rig.RoadHorizon().Customers[0].Stock);
        Assert.Empty(rig.LastPlan.Lost);
    }

    [Fact]
    public async Task HeatingOil_AfterSevenMissedDays_DropsNoMoreThanATankHolds()
    {
        await using Rig rig = await StartAsync(RoadNetworks.Example);
        await rig.WakeAsync();
        await rig.RollAsync(9, 10);

        Assert.NotEmpty(rig.Events.Plans[1].Lost);
        Assert.All(rig.Events.All.OfType<TourEvent>().SelectMany(tour => tour.Stops), stop =>
            Assert.InRange(
                stop.Quantity,
                0,
                RoadNetworks.Example.Customers.Single(customer => customer.Id == stop.Customer).MaxStock
            )
        );
    }

    private static Task<Rig> StartAsync(RoadScenario network) =>
        Rig.StartAsync(network, settings => settings with { WorkLimit = 30 });
}
