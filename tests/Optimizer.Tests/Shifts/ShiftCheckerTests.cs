using Optimizer.Pins;
using Optimizer.Shifts;
using static Optimizer.Tests.Shifts.ShiftCases;

namespace Optimizer.Tests.Shifts;

public sealed class ShiftCheckerTests
{
    private static readonly CallInOrder Order = new()
    {
        Id = "po",
        Customer = "shop",
        Quantity = 500,
        MinQuantity = 400,
        Earliest = 600,
        Latest = 900,
    };

    private static readonly ShiftScenario Far = Line.With("mill", mill => mill with { X = 250, Layover = true })
        .WithDriver(driver => driver with { LayoverMinutes = 400, LayoverCost = 70 });

    private static readonly Shift ToFar = ToTheMill with { Stops = [new("plant", 490, -1_000), new("mill", 760, 250)] };

    private static readonly Dictionary<string, (ShiftScenario Scenario, Shift[] Shifts)> Breaches = new()
    {
        ["unknown-id"] = (Line, [ToTheMill, ToTheMill with { Driver = "nobody" }]),
        ["horizon"] = (Line, [ToTheMill, new("early", "semi", 2_850, [new("mill", 2_910, 50)])]),
        ["format"] = (Line, [ToTheMill with { End = 651 }]),
        ["travel-time"] = (Line, [ToTheMill with { Start = 481 }]),
        ["driving-time"] = (Line.WithDriver(driver => driver with { MaxDrivingMinutes = 119 }), [ToTheMill]),
        ["shift-length"] = (Line.WithDriver(driver => driver with { MaxShiftMinutes = 169 }), [ToTheMill]),
        ["layover"] = (Far.With("mill", mill => mill with { Layover = false }), [ToFar]),
        ["duty"] = (Line.WithDriver(driver => driver with { Hours = "Mon 08:00-10:49" }), [ToTheMill]),
        ["duty, by an absence"] = (Line with { Absences = [new() { Driver = "early", From = 649 }] }, [ToTheMill]),
        ["duty, across two that touch"] = (
            Line.WithDriver(driver => driver with { Duties = [new(0, 500), new(500, 900)] }),
            [ToTheMill]
        ),
        ["rest"] = (Line, [ToTheMill, new("early", "semi", 1_249, [new("mill", 1_309, 50)])]),
        ["trailer-in-use"] = (
            Line with
            {
                Drivers = [Line.Drivers[0], Line.Drivers[0] with { Id = "late" }],
            },
            [ToTheMill, new("late", "semi", 649, [new("mill", 709, 50)])]
        ),
        ["trailer-allowed"] = (Line.With("mill", mill => mill with { Trailers = [] }), [ToTheMill]),
        ["trailer-allowed, to the driver"] = (Line.WithDriver(driver => driver with { Trailers = [] }), [ToTheMill]),
        ["trailer-load"] = (Line, [ToTheMill with { Stops = [new("plant", 490, -249), new("mill", 570, 250)] }]),
        ["trailer-load, past its top"] = (Line with { Trailers = [Line.Trailers[0] with { Load = 1 }] }, [ToTheMill]),
        ["opening-hours"] = (Line.With("mill", mill => mill with { Hours = "06:00-09:49" }), [ToTheMill]),
        ["drop-size"] = (Line.With("mill", mill => mill with { MinDrop = 251 }), [ToTheMill]),
        ["no-order"] = (Line, [ToTheMill with { Stops = [.. ToTheMill.Stops, new("shop", 630, 10)] }]),
        ["order-size"] = (
            Line with
            {
                Orders = [Order],
            },
            [ToTheMill with { Stops = [.. ToTheMill.Stops, new("shop", 630, 501)] }]
        ),
        ["order"] = (
            Line with
            {
                Orders = [Order],
            },
            [ToTheMill with { Stops = [.. ToTheMill.Stops, new("shop", 630, 399)] }]
        ),
        ["min-stock"] = (Line, [ToTheMill with { Stops = [new("plant", 490, -1_000), new("mill", 570, 179)] }]),
        ["max-stock"] = (Line, [ToTheMill with { Stops = [new("plant", 490, -1_000), new("mill", 570, 301)] }]),
        ["pin"] = (Line with { Pins = [new DeliveryPin("mill", 240)] }, [ToTheMill]),
    };

    public static TheoryData<string> Rules => [.. Breaches.Keys];

    [Fact]
    public void SoundShift_CostsItsDistanceAndItsMinutes()
    {
        ShiftScenario tight = Line.With("mill", mill => mill with { Hours = "09:30-09:50" })
            .WithDriver(driver =>
                driver with
                {
                    Hours = "Mon 08:00-10:50",
                    MaxDrivingMinutes = 120,
                    MaxShiftMinutes = 170,
                }
            );
        CheckReport report = Check(tight, ToTheMill with { End = 650 });

        Assert.Empty(report.Broken);
        Assert.Equal([290, 0], report.PeriodCosts);
    }

    // 500 of distance, 550 paid minutes, and the layover that the way home forces.
    [Fact]
    public void LayoverOnTheWayHome_IsNotPaidAsTime()
    {
        CheckReport report = Check(Far, ToFar with { End = 1_430 });

        Assert.Empty(report.Broken);
        Assert.Equal(500 + 550 + 70, report.Cost);
    }

    [Theory]
    [MemberData(nameof(Rules))]
    public void EachRule_IsFoundWhenBrokenByTheLeastAmount(string rule)
    {
        CheckReport report = Check(Breaches[rule].Scenario, Breaches[rule].Shifts);

        Assert.Equal([rule.Split(',')[0]], report.Broken.Select(broken => broken.Rule).Distinct());
        Assert.False(report.AsDeclared);
    }

    // All of a day's 240 is used from 06:00 to 08:00, before the drop.
    [Fact]
    public void UsePattern_DecidesWhenATankIsLowest()
    {
        ShiftScenario early = Line.With("mill", mill =>
            mill with
            {
                Stock = 300,
                UsePattern = [.. Enumerable.Range(0, 24).Select(hour => hour is 6 or 7 ? 1.0 : 0)],
            }
        );

        Assert.Equal(
            [(1, 40.0), (2, 30.0)],
            Check(early, ToTheMill).Broken.Select(broken => (broken.Period, Math.Round(broken.Amount, 6)))
        );
    }

    // Clocks go forward at 02:00 on this Sunday, so 08:00 is seven hours into it.
    [Theory]
    [InlineData(420, true)]
    [InlineData(419, false)]
    public void Roster_FollowsTheWallClock(int start, bool onDuty)
    {
        ShiftScenario spring = (Line with { Calendar = new("2026-03-29", "P1D", "Europe/Berlin") }).WithDriver(driver =>
            driver with
            {
                Hours = "Sun 08:00-18:00",
            }
        );

        Assert.Equal(onDuty, Check(spring, ToTheMill with { Start = start }).AsDeclared);
    }

    [Fact]
    public void FalseCostPerUnit_AndABoundAboveIt_AreFound() =>
        Assert.Equal(
            2,
            ShiftChecker
                .Check(
                    Line,
                    new ShiftPlan
                    {
                        Shifts = [ToTheMill],
                        CostPerUnit = 1.15,
                        CostPerUnitBound = 1.17,
                    }
                )
                .Discrepancies.Count
        );

    private static CheckReport Check(ShiftScenario scenario, params Shift[] shifts) =>
        ShiftChecker.Check(scenario, new ShiftPlan { Shifts = shifts });
}
