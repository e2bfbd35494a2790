using Optimizer.Voyages;
using static Optimizer.Tests.Voyages.VoyageCases;

namespace Optimizer.Tests.Voyages.Checking;

public sealed class VoyageCheckerTests
{
    private static readonly PortCall Load = new("p", 100, 0);
    private static readonly PortCall Land = new("d", 100, 25);

    private static VoyageScenario TwoGrades =>
        Ferry with
        {
            Cargoes =
            [
                Pickup("p", 50, 0, 999),
                Pickup("q", 50, 0, 999, product: "tar"),
                Delivery("d", 50, 0, 999),
                Delivery("e", 50, 0, 999, "isle", "tar"),
            ],
        };

    [Fact]
    public void Ferry_IsPricedByCause()
    {
        CheckReport report = Check(
            Ferry with
            {
                Legs = [new Leg("well", "town", 100, Toll: 4), new Leg("town", "well", 200)],
            },
            Load,
            Land
        );

        Assert.Empty(report.Broken);
        Assert.Equal(
            new Dictionary<string, double>
            {
                ["laden"] = 30,
                ["ballast"] = 20,
                ["tolls"] = 4,
                ["portFees"] = 12,
                ["handling"] = 200,
                ["waiting"] = 5,
            },
            report.CostBreakdown
        );
    }

    [Fact]
    public void ConsecutiveCallsAtAPort_PayOneFee_AndOnlyVoyagesThatSetOutEarlyCountInTheFirstPeriod()
    {
        CheckReport twoVoyages = Check(TwoGrades with { FirstPeriodEnds = 24 }, Calls("p", "d", "q", "e"));

        Assert.Equal(21, Check(TwoGrades, Calls("p", "q", "d", "e")).CostBreakdown["portFees"]);

        // Fees 12, handling 100, laden 30 and 85 hours of waiting.
        Assert.Equal([227, twoVoyages.Cost - 227], twoVoyages.PeriodCosts);
    }

    [Theory]
    [InlineData("window")]
    [InlineData("arrival")]
    [InlineData("unknown-id")]
    [InlineData("no-leg")]
    [InlineData("max-weight")]
    [InlineData("max-weight leg")]
    [InlineData("max-weight port")]
    [InlineData("max-volume")]
    [InlineData("max-products")]
    [InlineData("min-quantity")]
    [InlineData("one-call")]
    [InlineData("one-route")]
    [InlineData("not-aboard")]
    [InlineData("ends-laden")]
    [InlineData("voyage-order")]
    [InlineData("max-voyages")]
    [InlineData("max-calls")]
    [InlineData("max-ports")]
    [InlineData("overserved")]
    [InlineData("unserved")]
    public void BrokenRule_IsNamed(string trouble)
    {
        CheckReport report = trouble switch
        {
            "window" => Check(Ferry, Load, Land with { Start = 41 }),
            "arrival" => Check(Ferry with { Ships = [Ship("one") with { LadenSpeed = 5 }] }, Load, Land),
            "unknown-id" => Check(Ferry, Load, Land, new PortCall("x", 1, 99)),
            "no-leg" => Check(Ferry with { Legs = [] }, Load, Land),
            "max-weight" => Check(Ferry with { Ships = [Ship("one", 99)] }, Load, Land),
            "max-weight leg" => Check(Ferry with { Legs = [new Leg("town", "well", 100, MaxWeight: 99)] }, Load, Land),
            "max-weight port" => Check(
                Ferry with
                {
                    Ports = [Ferry.Ports[0], Ferry.Ports[1] with { MaxWeight = 99 }],
                },
                Load,
                Land
            ),
            "max-volume" => Check(Ferry with { Ships = [Ship("one") with { MaxVolume = 124 }] }, Load, Land),
            "max-products" => Check(
                TwoGrades with
                {
                    Ships = [Ship("one") with { MaxProducts = 1 }],
                },
                Calls("p", "q", "d", "e")
            ),
            "min-quantity" => Check(Ferry, Load with { Quantity = 0.5 }, Land with { Quantity = 0.5 }),
            "one-call" => Check(
                Ferry with
                {
                    Cargoes = [Ferry.Cargoes[0] with { ServedBy = ["one"] }, Ferry.Cargoes[1]],
                },
                Load,
                Land
            ),
            "one-route" => VoyageChecker.Check(
                Ferry,
                new VoyagePlan { Routes = [new ShipRoute("one", [Load, Land]), new ShipRoute("one", [])] }
            ),
            "not-aboard" => Check(TwoGrades, Calls("p", "e")),
            "ends-laden" => Check(Ferry, Load),
            "voyage-order" => Check(
                TwoGrades with
                {
                    Cargoes = [.. TwoGrades.Cargoes, Pickup("r", 50, 0, 999)],
                },
                Calls("p", "q", "d", "r")
            ),
            "max-voyages" => Check(TwoGrades with { Rules = new RouteRules(1, 2, 2) }, Calls("p", "d", "q", "e")),
            "max-calls" => Check(TwoGrades with { Rules = new RouteRules(2, 1, 2) }, Calls("p", "q", "d", "e")),
            "max-ports" => Check(TwoGrades with { Rules = new RouteRules(2, 2, 1) }, Calls("p", "q", "d", "e")),
            "overserved" => Check(TwoGrades, Load, Land),
            _ => Check(Ferry),
        };

        Assert.Contains(report.Broken, broken => broken.Rule == trouble.Split(' ')[0]);
        Assert.False(report.AsDeclared);
    }

    [Fact]
    public void UnservedCargo_MayBeDeclared_ButARestrictedBoundProvesNothing()
    {
        Violation[] declared = [new(VoyageRules.Unserved, "p", 1, 100, ""), new(VoyageRules.Unserved, "d", 1, 100, "")];

        Assert.True(
            VoyageChecker
                .Check(Ferry, new VoyagePlan { Status = PlanStatus.Violated, Violations = declared })
                .AsDeclared
        );
        Assert.False(
            VoyageChecker
                .Check(
                    Ferry,
                    new VoyagePlan
                    {
                        Routes = [new ShipRoute("one", [Load, Land])],
                        Status = PlanStatus.Optimal,
                        RestrictedBound = 257,
                    }
                )
                .AsDeclared
        );
    }

    private static PortCall[] Calls(params string[] cargoes) =>
        [.. cargoes.Select((cargo, index) => new PortCall(cargo, 50, 100 * index))];

    private static CheckReport Check(VoyageScenario scenario, params PortCall[] calls) =>
        VoyageChecker.Check(scenario, new VoyagePlan { Routes = [new ShipRoute("one", calls)] });
}
