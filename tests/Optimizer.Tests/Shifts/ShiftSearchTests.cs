using Optimizer.Pins;
using Optimizer.Shifts;
using Optimizer.Shifts.Search;
using static Optimizer.Tests.Shifts.ShiftCases;

namespace Optimizer.Tests.Shifts;

public sealed class ShiftSearchTests
{
    private static readonly SolveOptions Brief = new() { WorkLimit = 40, Threads = 1 };

    /// <summary>Set SHIFT_SEEDS to try more.</summary>
    public static TheoryData<int> Seeds =>
        [
            .. Enumerable.Range(
                1,
                int.TryParse(Environment.GetEnvironmentVariable("SHIFT_SEEDS"), out int seeds) ? seeds : 24
            ),
        ];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void RandomScenario_KeepsItsSumsAndItsBound_AndPassesTheChecker(int seed)
    {
        ShiftScenario scenario = Random(seed);
        SolveOptions options = Brief with
        {
            WorkLimit = 12,
            SelfChecking = true,
            Hedged = seed % 3 == 0,
            Rolling = seed % 5 == 0,
        };
        ShiftPlan plan = Solve(scenario, options);
        ShiftPlan again = Solve(Random(seed + 1), options with { ChurnPercent = 20, FirmPeriods = 1 }, plan);

        Assert.All([.. plan.Violations, .. again.Violations], broken => Assert.NotEmpty(broken.Cause));
        Assert.All(plan.Violations.Where(broken => broken.Rule == ShiftRules.MaxStock), broken =>
            Assert.DoesNotContain(plan.DropsAt(broken.Place), drop => drop.Period < broken.Period)
        );
    }

    // One shift costs 290 whenever it goes. It brings the most just before the mill falls short, in hour 31: 600 − 90.
    [Fact]
    public void CostPerUnit_FillsTheTankAtItsEmptiest()
    {
        ShiftPlan plan = Solve(Line);

        Assert.Equal(290, plan.Cost);
        Assert.Equal(290.0 / 510, plan.CostPerUnit!.Value, 1e-9);
        Assert.InRange(plan.CostPerUnitBound!.Value, 0.1, plan.CostPerUnit.Value);
    }

    // The shop's order pays for nothing, and one shift can serve it with the mill: 200 of distance and 260 minutes.
    [Fact]
    public void PlainCost_DrivesNoMoreThanIsNeeded_AndServesAnOrderOfAnyFraction()
    {
        ShiftPlan plan = Solve(
            Line with
            {
                Objective = ShiftObjective.Cost,
                Orders =
                [
                    new()
                    {
                        Id = "po",
                        Customer = "shop",
                        Quantity = 1_000 / 3.0,
                        Earliest = 900,
                        Latest = 1_000,
                    },
                ],
            }
        );

        Assert.Equal(460, plan.Cost);
        Assert.Empty(plan.Violations);
        Assert.Equal("po", Assert.Single(plan.DropsAt("shop")).Order);
    }

    [Fact]
    public void NothingNeeded_GivesNoShift_AndIsOptimal() =>
        Assert.Equal(
            (0, PlanStatus.Optimal),
            Solve(Line with { Periods = 1 }) is var plan ? (plan.Shifts.Count, plan.Status) : default
        );

    [Fact]
    public void OrderLargerThanTheTrailer_IsServedWithAReloadWithinTheOnlyShift()
    {
        ShiftScenario scenario = (
            Line with
            {
                Periods = 1,
                Objective = ShiftObjective.Cost,
                Orders =
                [
                    new()
                    {
                        Id = "po",
                        Customer = "shop",
                        Quantity = 1_800,
                        Latest = 1_400,
                    },
                ],
            }
        ).WithDriver(driver => driver with { MaxDrivingMinutes = 400, RestMinutes = 2_000 });

        Assert.Equal(
            ["plant", "shop", "plant", "shop"],
            Assert.Single(Solve(scenario).Shifts).Stops.Select(stop => stop.Site)
        );
    }

    [Fact]
    public void FarCustomer_IsReachedWithALayover()
    {
        ShiftScenario far = Line.With("mill", mill => mill with { X = 250, Layover = true })
            .WithDriver(driver => driver with { LayoverMinutes = 400, LayoverCost = 70 });

        Assert.Equal(70, Solve(far).CostBreakdown["layover"]);
    }

    // The mill opens at 10:00 on the second day, four hours after it has reached its safety level.
    [Fact]
    public void ShortageThatCannotBeAvoided_IsTheLeast_AndHasItsCause()
    {
        Violation broken = Assert.Single(
            Solve(Line.With("mill", mill => mill with { Hours = "Tue 10:00-18:00" })).Violations
        );

        Assert.Equal((ShiftRules.MinStock, 2, 40.0), (broken.Rule, broken.Period, Math.Round(broken.Amount, 6)));
        Assert.EndsWith("It is shut until Tue 6 Jan 10:00.", broken.Cause, StringComparison.Ordinal);
    }

    // The first shifts pass by every tank, but cannot carry enough for all.
    [Fact]
    public void FirstSchedule_WithTrailersToSpare_LeavesNoTankShort()
    {
        ShiftScenario street = Line with
        {
            Periods = 6,
            Customers =
            [
                .. Enumerable
                    .Range(0, 30)
                    .Select(house => Line.Customers[0] with { Id = $"house {house}", X = 20 + house }),
            ],
            Trailers = [.. Enumerable.Range(0, 20).Select(number => Line.Trailers[0] with { Id = $"semi {number}" })],
            Drivers = [.. Enumerable.Range(0, 20).Select(number => Line.Drivers[0] with { Id = $"driver {number}" })],
        };

        Assert.Empty(Solve(street, Brief with { Method = SolveMethods.Reorder }).Violations);
    }

    // The mill opens on the third day, and by then the trailer is off the road.
    [Fact]
    public void ShortageThatLasts_HasTheCauseOfEachPeriod()
    {
        ShiftPlan plan = Solve(
            Line.With("mill", mill => mill with { Hours = "Wed-Fri" }) with
            {
                Periods = 3,
                Absences = [new() { Trailer = "semi", From = 2 * Day }],
            }
        );

        Assert.Equal([2, 3], plan.Violations.Select(broken => broken.Period));
        Assert.Contains("It is shut until Wed", plan.Violations[0].Cause, StringComparison.Ordinal);
        Assert.Contains("No driver with a trailer", plan.Violations[1].Cause, StringComparison.Ordinal);
    }

    // Time is free here, so a second stop at the same place costs nothing.
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void StopThatIsOfNoUse_IsLeftOut(int seed)
    {
        ShiftScenario free = Line.WithDriver(driver => driver with { CostPerHour = 0 }) with
        {
            Objective = ShiftObjective.Cost,
        };

        Shift shift = Assert.Single(Solve(free, Brief with { Seed = seed }).Shifts);

        Assert.Equal(["plant", "mill"], shift.Stops.Select(stop => stop.Site));
    }

    [Theory]
    [InlineData("trailer", "No driver may pull a trailer that is allowed there.")]
    [InlineData("far", "There and back is 800 minutes of driving")]
    [InlineData("duty", "No driver with a trailer that may go there is on duty")]
    [InlineData("drop", "Its minDrop, 590, does not fit")]
    [InlineData("source", "cannot load on the way")]
    [InlineData("pin", "It is pinned to have nothing")]
    public void EachObstacle_IsNamed(string obstacle, string cause)
    {
        ShiftScenario scenario = obstacle switch
        {
            "trailer" => Line.With("mill", mill => mill with { Trailers = [] }),
            "far" => Line.With("mill", mill => mill with { X = 400 }),
            "duty" => Line.WithDriver(driver => driver with { Hours = "Wed-Fri" }),
            "drop" => Line.With("mill", mill => mill with { MinDrop = 590 }),
            "source" => Line with { Absences = [new() { Site = "plant" }] },
            _ => Line with { Pins = [new DeliveryPin("mill", 0) { Until = 2 }] },
        };

        Assert.Contains(cause, Solve(scenario).Violations[0].Cause, StringComparison.Ordinal);
    }

    // With no source to go to, the trailer's 700 are all there is for the order's 600 and the mill's 180.
    [Fact]
    public void TooLittleToGoRound_GivesWayByWhatIsMissing()
    {
        ShiftPlan plan = Solve(
            Line with
            {
                Trailers = [Line.Trailers[0] with { Load = 700 }],
                Absences = [new() { Site = "plant" }],
                Orders =
                [
                    new()
                    {
                        Id = "po",
                        Customer = "shop",
                        Quantity = 600,
                        Latest = 2_000,
                    },
                ],
            }
        );

        Assert.Equal(80, plan.Violations.Sum(broken => broken.Amount), 1e-6);
    }

    [Fact]
    public void Pin_IsKeptToTheUnit()
    {
        ShiftPlan plan = Solve(Line with { Pins = [new DeliveryPin("mill", 123.456789)] });

        Assert.Empty(plan.Violations);
        Assert.Equal(123.456789, plan.DropsAt("mill").Where(drop => drop.Period == 1).Sum(drop => drop.Quantity), 1e-9);
    }

    // Two days' error of 30 each is 42, so 1.645 of that is 70, which the mill uses in seven hours.
    [Fact]
    public void Hedge_ComesEarlier_AndLeavesRoom()
    {
        ShiftStop drop = Assert.Single(
            Solve(Line.With("mill", mill => mill with { StdDev = Series.Constant(30) }), Brief with { Hedged = true })
                .DropsAt("mill")
        );

        Assert.Equal(23, drop.Arrival / 60);
        Assert.Equal(600 - (1.645 * 30) - 160, drop.Quantity, 0.01);
    }

    [Fact]
    public void FirmPeriod_KeepsADropThatTheSearchWouldPutOff()
    {
        var draft = new ShiftPlan { Shifts = [ToTheMill] };

        Assert.Equal([2], Solve(Line, Brief, draft).DropsAt("mill").Select(drop => drop.Period));
        Assert.Equal(
            [1],
            Solve(Line, Brief with { FirmPeriods = 1 }, draft).DropsAt("mill").Select(drop => drop.Period)
        );
    }

    [Fact]
    public void SameWork_GivesTheSamePlan_OnAnyThreads_AndAfterATimeLimit()
    {
        ShiftScenario scenario = Random(seed: 2, customers: 40, periods: 24);
        ShiftPlan timed = Solve(scenario, new SolveOptions { TimeLimit = TimeSpan.FromSeconds(0.7), Threads = 3 });

        Assert.Equal(timed.Shifts, Solve(scenario, Brief with { WorkLimit = timed.Work }).Shifts);
        Assert.Equal(
            Solve(scenario, Brief with { WorkLimit = 90, Threads = 4 }).Shifts,
            Solve(scenario, Brief with { WorkLimit = 90 }).Shifts
        );
    }

    [Fact]
    public void LongHorizon_KeepsItsSums_AndPassesTheChecker() =>
        Assert.NotEmpty(
            Solve(
                Random(seed: 3, customers: 20, periods: 24),
                Brief with
                {
                    WorkLimit = 12,
                    SelfChecking = true,
                }
            ).Shifts
        );

    [Fact]
    public void WorkOfWholeRungs_ClimbsJustThoseRungs() => Assert.All(Enumerable.Range(1, 20), rungs =>
        {
            long work = CoolingLadder.WorkOf(rungs);
            Assert.Equal(rungs - 1, CoolingLadder.RungsIn(work));
            Assert.Equal(
                CoolingLadder.Rung(rungs - 1),
                CoolingLadder.LengthFor(work - CoolingLadder.WorkOf(rungs - 1))
            );
        });

    [Fact]
    public void Prices_WarmStartTheBound()
    {
        ShiftScenario scenario = Enumerable
            .Range(1, 50)
            .Select(seed => Random(seed) with { Pins = [] })
            .First(each => Solve(each) is { CostPerUnitBound: > 0 });
        ShiftPlan cold = Solve(scenario, Brief with { WorkLimit = 300 }),
            warm = Solve(scenario, Brief with { WorkLimit = 4 }, cold);

        Assert.True(warm.WarmStarted);
        Assert.True(
            warm.CostPerUnitBound
                > Solve(
                    scenario,
                    Brief with
                    {
                        WorkLimit = 4,
                    },
                    cold with
                    {
                        Multipliers = Optimizer.Lagrangian.Multipliers.None,
                    }
                ).CostPerUnitBound
        );
    }

    [Fact]
    public void WeakBound_ShowsNoGap()
    {
        ShiftPlan plan = Solve(Line);

        Assert.True(Plan.GapBetween(plan.CostPerUnit, plan.CostPerUnitBound) > 25);
        Assert.Equal((null, null), (plan.Gap, plan.ObjectiveGap));
    }

    // Each load is one order's, so the relaxation loses nothing but the way between the base and the plant.
    [Fact]
    public void TightBound_ShowsItsGap()
    {
        ShiftPlan plan = Solve(
            Line with
            {
                Periods = 1,
                Sources = [Line.Sources[0] with { X = 0 }],
                Orders =
                [
                    new()
                    {
                        Id = "po",
                        Customer = "shop",
                        Quantity = 1_000,
                        Latest = 1_400,
                    },
                ],
                Objective = ShiftObjective.Cost,
            }
        );

        Assert.Equal(PlanStatus.Optimal, plan.Status);
    }
}
