using Optimizer.Files;
using Optimizer.Voyages;
using static Optimizer.Tests.Voyages.VoyageCases;

namespace Optimizer.Tests.Voyages;

public sealed class VoyageSolverTests
{
    // Two ships of 150 t carry 300 t in one voyage each. In parcels of 100 t that takes a third ship.
    private static VoyageScenario ThreeParcels =>
        Ferry with
        {
            Parcel = 100,
            Ships = [Ship("one", 150), Ship("two", 150), Ship("three", 150)],
            Cargoes = [Pickup("p", 300, 0, 0), Delivery("d", 300, 0, 40)],
        };

    [Theory]
    [MemberData(nameof(Methods), MemberType = typeof(VoyageCases))]
    public void Ferry_CostsWhatItDoesByHand_AndIsProvenOptimal(string method)
    {
        VoyagePlan plan = Solve(Ferry, method);

        Assert.Equal([new PortCall("p", 100, 0), new PortCall("d", 100, 25)], Assert.Single(plan.Routes).Calls);
        Assert.Equal((257, PlanStatus.Optimal), (plan.Cost, plan.Status));
        Assert.Empty(plan.Warnings);
    }

    [Theory]
    [InlineData(0, true)]
    [InlineData(1, false)]
    public void APlan_IsDegraded_UntilTheSearchHasTakenAStep(int work, bool degraded) =>
        Assert.Equal(
            degraded,
            Checked(
                ThreeParcels,
                VoyageSolver.Solve(
                    ThreeParcels,
                    new SolveOptions { WorkLimit = work },
                    cancellation: TestContext.Current.CancellationToken
                )
            ).Degraded
        );

    [Fact]
    public void WholeParcels_CostAVoyageMore_AndTheirBoundMakesNoPlanOptimal()
    {
        VoyagePlan parcels = Solve(ThreeParcels, SolveMethods.Discrete),
            halves = Solve(ThreeParcels, SolveMethods.Discrete, new RouteOptions { HalfParcels = true });

        // Handling is 600, and a voyage 52.
        Assert.Equal(
            [756, 704, 704, 704],
            new[] { parcels, halves, Solve(ThreeParcels, SolveMethods.Continuous), Solve(ThreeParcels) }.Select(plan =>
                Math.Round(plan.Cost!.Value, 6)
            )
        );
        Assert.Equal(756, parcels.RestrictedBound!.Value, tolerance: 0.05);
        Assert.Equal(756, Solved(ThreeParcels, Options(SolveMethods.Discrete)).RestrictedBound!.Value, tolerance: 0.05);
        Assert.InRange(parcels.LowerBound!.Value, 700, 704.001);
        Assert.Equal(PlanStatus.Feasible, parcels.Status);
    }

    [Fact]
    public void HalfParcels_LeaveOutVoyagesThatAreLessThanHalfFull()
    {
        // Of 50, 100 and 150 t for each of the three ships, the first is left out.
        Assert.Equal(
            6,
            Solve(ThreeParcels, SolveMethods.Discrete, new RouteOptions { HalfParcels = true }).RoutesGenerated
        );
        Assert.Equal(9, Solve(ThreeParcels with { Parcel = 50 }, SolveMethods.Discrete).RoutesGenerated);
    }

    [Theory]
    [InlineData(5.0, null, null, 2)]
    [InlineData(4.0, null, null, 1)]
    [InlineData(null, 4.0, null, 1)]
    [InlineData(null, null, 0.0, 2)]
    public void LimitsOnWaiting_LeaveOutTheRoutesThatPassThem(double? call, double? voyage, double? idle, int routes)
    {
        // The ship waits 5 hours for d, and not at all for e.
        VoyageScenario scenario = Ferry with
        {
            Parcel = 100,
            Cargoes = [.. Ferry.Cargoes, Delivery("e", 100, 0, 40, "isle")],
        };

        Assert.Equal(
            routes,
            Solve(
                scenario,
                SolveMethods.Discrete,
                new RouteOptions
                {
                    MaxCallWait = call,
                    MaxVoyageWait = voyage,
                    MaxIdle = idle,
                }
            ).RoutesGenerated
        );
    }

    [Fact]
    public void LimitOnIdling_ThatRulesOutEveryRoute_GivesTheQuickPlanWithAWarning()
    {
        VoyagePlan plan = Solve(
            Ferry with
            {
                Cargoes = [Pickup("p", 100, 8, 9), Delivery("d", 100, 0, 40)],
            },
            SolveMethods.Continuous,
            new RouteOptions { MaxIdle = 7 }
        );

        Assert.Equal((0, 0), (plan.RoutesGenerated, plan.Unserved()));
        Assert.Contains("quick search", Assert.Single(plan.Warnings), StringComparison.Ordinal);
    }

    [Theory]
    [MemberData(nameof(Methods), MemberType = typeof(VoyageCases))]
    public void ShallowPort_IsCalledLast_ThoughItIsNearer(string method)
    {
        VoyageScenario scenario = Ferry with
        {
            Ports = [Ferry.Ports[0], Ferry.Ports[1] with { MaxWeight = 50 }, Ferry.Ports[2]],
            Cargoes = [Pickup("p", 100, 0, 0), Delivery("town", 50, 0, 99), Delivery("isle", 50, 0, 99, "isle")],
        };

        Assert.Equal(["p", "isle", "town"], Solve(scenario, method).AllCalls().Select(entry => entry.Call.Cargo));
    }

    [Theory]
    [MemberData(nameof(Methods), MemberType = typeof(VoyageCases))]
    public void Reoptimisation_GivesTheLargerShareToTheShipWhoseWaitingIsDearer(string method)
    {
        // Both wait for the delivery, and every tonne that a ship loads shortens its wait.
        VoyageScenario scenario = Ferry with
        {
            Ships = [Ship("cheap", 90), Ship("dear", 90) with { WaitingCostPerHour = 4 }],
            Cargoes = [Pickup("p", 100, 0, 0), Delivery("d", 100, 30, 30)],
        };

        Assert.Equal([10, 10, 90, 90], Solve(scenario, method).AllCalls().Select(entry => entry.Call.Quantity));
    }

    [Theory]
    [MemberData(nameof(Methods), MemberType = typeof(VoyageCases))]
    public void PickupThatMayNotBeSplit_IsLoadedForTwoSmallerDeliveries(string method)
    {
        VoyageScenario scenario = Ferry with
        {
            Cargoes =
            [
                Pickup("p", 100, 0, 0) with
                {
                    MinQuantity = 100,
                },
                Delivery("d", 50, 0, 99),
                Delivery("e", 50, 0, 99, "isle"),
            ],
        };

        Assert.Equal([100, 50, 50], Solve(scenario, method).AllCalls().Select(entry => entry.Call.Quantity));
    }

    [Theory]
    [MemberData(nameof(Methods), MemberType = typeof(VoyageCases))]
    public void VoyageThatNeedsEachOfItsCallsForWantOfLegs_IsFound(string method)
    {
        // The ship can reach the isle only through the well, and the town only from the isle.
        VoyageScenario scenario = Ferry with
        {
            Ports = [.. Ferry.Ports, new Port("dock", 0, 1, 0)],
            Legs = [new Leg("dock", "well", 10), new Leg("well", "isle", 10), new Leg("isle", "town", 10)],
            Ships = [Ship("one") with { StartPort = "dock", ReturnPort = null }],
            Cargoes = [Pickup("p", 50, 0, 99), Pickup("q", 50, 0, 99, "isle"), Delivery("d", 100, 0, 99)],
        };

        Assert.Equal(["p", "q", "d"], Solve(scenario, method).AllCalls().Select(entry => entry.Call.Cargo));
    }

    [Fact]
    public void ExactWaiting_SeesWhatTheEstimateMisses()
    {
        // Beside the big ship only 20 t are left, so loading fills far less of a ship's wait than a full load would.
        VoyageScenario scenario = Ferry with
        {
            Ships =
            [
                Ship("big", 180) with
                {
                    WaitingCostPerHour = 9,
                },
                Ship("idler") with
                {
                    WaitingCostPerHour = 3,
                },
                Ship("burner") with
                {
                    WaitingCostPerHour = 0,
                    LadenCostPerHour = 7.5,
                },
            ],
            Cargoes = [Pickup("p", 200, 0, 0), Delivery("d", 200, 30, 30)],
        };
        VoyagePlan estimated = Solve(scenario, SolveMethods.Continuous),
            exact = Solve(scenario, SolveMethods.Continuous, new RouteOptions { ExactWaiting = true });

        Assert.Equal(["big", "idler"], estimated.Routes.Select(route => route.Ship));
        Assert.Equal(["big", "burner"], exact.Routes.Select(route => route.Ship));
        Assert.Equal(9, estimated.Cost!.Value - exact.Cost!.Value, tolerance: 1e-6);
        Assert.InRange(estimated.RestrictedBound!.Value, 0, exact.Cost.Value);
    }

    [Theory]
    [InlineData(
        "late",
        "q",
        40,
        "The window shuts at hour 3, before any ship can arrive: the first could be there at hour 6."
    )]
    [InlineData("late", "e", 40, "It needs the pickup q")]
    [InlineData("far", "e", 40, "before any ship can arrive with tar")]
    [InlineData("shallow", "e", 40, "The port is too shallow: isle and its legs admit 10 t")]
    [InlineData(
        "unbalanced",
        "q",
        15,
        "Pickups and deliveries of tar do not balance: 40 t are to be loaded and 25 t delivered."
    )]
    [InlineData("crowded", "q", 40, "The fleet is too small")]
    [InlineData("cut off", "e", 40, "no leg leads to isle")]
    public void CargoThatCannotBeServed_HasItsCause_AndTheRestIsServed(
        string trouble,
        string cargo,
        double tonnes,
        string cause
    )
    {
        Cargo pickup = Pickup("q", 40, 50, 60, product: "tar"),
            delivery = Delivery("e", 40, 0, 200, "isle", "tar");
        VoyageScenario With(params Cargo[] more) => Ferry with { Cargoes = [.. Ferry.Cargoes, .. more] };
        VoyagePlan plan = Solve(
            trouble switch
            {
                "late" => With(pickup with { Port = "isle", Earliest = 0, Latest = 3 }, delivery),
                "far" => With(pickup, delivery with { Latest = 55 }),
                "shallow" => With(pickup, delivery with { MinQuantity = 20 }) with
                {
                    Ports = [.. Ferry.Ports.SkipLast(1), Ferry.Ports[2] with { MaxWeight = 10 }],
                },
                "unbalanced" => With(pickup, delivery with { Quantity = 25 }),
                "crowded" => With(pickup with { Earliest = 0, Latest = 1, MinQuantity = 40 }, delivery) with
                {
                    Rules = new RouteRules(1, 1, 1),
                },
                _ => With(pickup, delivery) with { Legs = [Ferry.Legs[0]] },
            }
        );

        Violation violation = Assert.Single(plan.Violations, candidate => candidate.Place == cargo);
        Assert.Equal(tonnes, violation.Amount, tolerance: 1e-6);
        Assert.Contains(cause, violation.Cause, StringComparison.Ordinal);
        Assert.DoesNotContain(plan.Violations, other => other.Place is "p" or "d");
        Assert.Equal((PlanStatus.Violated, null), (plan.Status, plan.LowerBound));
    }

    [Theory]
    [MemberData(nameof(Methods), MemberType = typeof(VoyageCases))]
    public void NoCargo_IsOptimalAtNoCost(string method)
    {
        VoyagePlan plan = Solve(Ferry with { Cargoes = [] }, method);

        Assert.Equal((0, PlanStatus.Optimal, 0), (plan.Cost, plan.Status, plan.Work));
    }

    [Fact]
    public void ShipThatOwesItsReturn_IsPreferredToOneAtHome_AndItsReturnStaysOutOfTheCost()
    {
        Ship away = Ship("away") with { StartPort = "town", OwesReturn = true };
        VoyageScenario scenario = Ferry with
        {
            Ships = [Ship("home") with { AvailableAt = 5, LadenCostPerHour = 3.5 }, away],
            Cargoes = [Pickup("p", 100, 5, 5), Delivery("d", 100, 0, 40)],
        };
        VoyagePlan idle = Solve(scenario with { Cargoes = [] });

        Assert.Equal("away", Assert.Single(Solve(scenario).Routes).Ship);
        Assert.Equal(
            "home",
            Assert
                .Single(Solve(scenario with { Ships = [scenario.Ships[0], away with { OwesReturn = false }] }).Routes)
                .Ship
        );
        Assert.Equal((0, 10), (idle.Cost, idle.Objective));
    }

    [Fact]
    public void WarmStart_BeginsAtTheEarlierPrices_ByCargoId()
    {
        VoyageScenario scenario = ThreeParcels with
        {
            Cargoes =
            [
                .. ThreeParcels.Cargoes,
                Pickup("q", 70, 0, 60, "isle", "tar"),
                Delivery("e", 70, 0, 200, product: "tar"),
            ],
        };
        VoyagePlan cold = Solve(scenario),
            unchanged = Solve(scenario with { Cargoes = [.. scenario.Cargoes.Reverse()] }, warmStart: cold, work: 0);
        static IEnumerable<(string?, double)> Prices(Plan plan) =>
            plan.Multipliers.Series.Select(series => (series.Place, series.At(1))).Order();

        Assert.Equal((false, true), (cold.WarmStarted, unchanged.WarmStarted));
        Assert.Equal(Prices(cold), Prices(unchanged));
        Assert.Equal(cold.Cost!.Value, unchanged.Cost!.Value, tolerance: 1e-6);
        Assert.InRange(Solve(scenario, warmStart: cold).Iterations, 1, cold.Iterations - 1);
    }

    [Fact]
    public void Discrete_OffTheGrid_LoadsTheTrueQuantities_AndWithNoParcelIsRefused()
    {
        VoyageScenario scenario = Ferry with { Cargoes = [Pickup("p", 93.7, 0, 0), Delivery("d", 93.7, 25, 40)] };
        VoyagePlan plan = Solve(scenario, SolveMethods.Discrete);

        Assert.Equal((0, null), (plan.Unserved(), plan.RestrictedBound));
        Assert.Contains("not whole multiples of 50 t", Assert.Single(plan.Warnings), StringComparison.Ordinal);
        Assert.Contains(
            "Add \"parcel\"",
            Assert
                .Throws<BadInputException>(() => Solve(scenario with { Parcel = null }, SolveMethods.Discrete))
                .Message,
            StringComparison.Ordinal
        );
    }
}
