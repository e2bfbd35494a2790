using Optimizer.Pins;
using Optimizer.Voyages.Checking;
using static System.FormattableString;

namespace Optimizer.Voyages;

/// <summary>
/// Prices a voyage plan and tries every rule on it. It shares no code with any solver, so that it cannot share a
/// mistake.
/// </summary>
public static class VoyageChecker
{
    /// <summary>Checks any plan, however wrong, against a valid scenario.</summary>
    public static CheckReport Check(VoyageScenario scenario, VoyagePlan plan)
    {
        ArgumentNullException.ThrowIfNull(scenario);
        ArgumentNullException.ThrowIfNull(plan);
        var audit = new VoyageAudit(scenario);
        var ships = scenario.Ships.ToDictionary(ship => ship.Id);
        HashSet<string> routed = [];
        foreach (ShipRoute route in plan.Routes)
        {
            if (!ships.TryGetValue(route.Ship, out Ship? ship))
            {
                audit.Forbid("unknown-id", route.Ship, 1, "The scenario has no such ship.");
            }
            else if (!routed.Add(route.Ship))
            {
                audit.Forbid("one-route", route.Ship, 1, "The ship has two routes.");
            }
            else
            {
                new ShipRouteAudit(ship, audit).Follow(route.Calls);
            }
        }

        List<Violation> gaveWay = [.. Unserved(scenario, audit), .. MissedPins(scenario, plan, audit)];
        double cost = audit.CostByCause.Values.Sum();
        return new CheckReport
        {
            Cost = cost,
            CostBreakdown = audit.CostByCause,
            PeriodCosts = scenario.FirstPeriodEnds is null
                ? [cost]
                : [audit.FirstPeriodCost, cost - audit.FirstPeriodCost],
            Broken = [.. audit.Forbidden, .. gaveWay],
            Discrepancies = PlanClaims.Discrepancies(
                plan,
                cost,
                audit.Forbidden,
                gaveWay,
                VoyageRules.QuantityTolerance
            ),
        };
    }

    // All that are missed for one cargo make one violation.
    private static IEnumerable<Violation> MissedPins(VoyageScenario scenario, VoyagePlan plan, VoyageAudit audit) =>
        scenario
            .Pins.OfType<CargoPin>()
            .Distinct()
            .Select(pin =>
                (
                    pin.Ship,
                    pin.Cargo,
                    Pinned: pin.Quantity ?? audit.Cargoes[pin.Cargo].Quantity,
                    Handled: plan.Routes.Sum(route =>
                        route.Calls.Sum(call => (route.Ship, call.Cargo) == (pin.Ship, pin.Cargo) ? call.Quantity : 0)
                    )
                )
            )
            .Where(share => Math.Abs(share.Handled - share.Pinned) > VoyageRules.QuantityTolerance)
            .GroupBy(
                share => share.Cargo,
                (cargo, shares) =>
                    new Violation(
                        PinFormat.Rule,
                        cargo,
                        1,
                        shares.Sum(share => Math.Abs(share.Handled - share.Pinned)),
                        string.Join(
                            " ",
                            shares.Select(share =>
                                Invariant(
                                    $"{share.Ship} handles {share.Handled:#,0.##} t, and a pin asks for {share.Pinned:#,0.##} t."
                                )
                            )
                        )
                    )
            );

    private static List<Violation> Unserved(VoyageScenario scenario, VoyageAudit audit)
    {
        List<Violation> unserved = [];
        foreach (Cargo cargo in scenario.Cargoes)
        {
            double served = audit.Served.GetValueOrDefault(cargo.Id),
                missing = cargo.Quantity - served;
            string account = Invariant($"{served:#,0.##} t of {cargo.Quantity:#,0.##} t are served.");
            if (missing > VoyageRules.QuantityTolerance)
            {
                unserved.Add(new Violation(VoyageRules.Unserved, cargo.Id, 1, missing, account));
            }
            else if (missing < -VoyageRules.QuantityTolerance)
            {
                audit.Forbid("overserved", cargo.Id, -missing, account);
            }
        }

        return unserved;
    }
}
