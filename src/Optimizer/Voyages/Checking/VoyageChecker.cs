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

    /// <summary>One violation for each cargo that has a missed pin.</summary>
    private static IEnumerable<Violation> MissedPins(VoyageScenario scenario, VoyagePlan plan, VoyageAudit audit)
    {
        double Pinned(CargoPin pin) => pin.Quantity ?? audit.Cargoes[pin.Cargo].Quantity;
        double Handled(CargoPin pin) =>
            plan.Routes.Sum(route =>
                route.Calls.Sum(call => (route.Ship, call.Cargo) == (pin.Ship, pin.Cargo) ? call.Quantity : 0)
            );
        double Miss(CargoPin pin) => Math.Abs(Handled(pin) - Pinned(pin));
        string Describe(CargoPin pin) =>
            Invariant($"{pin.Ship} handles {Handled(pin):#,0.##} t, and a pin asks for {Pinned(pin):#,0.##} t.");

        return scenario
            .Pins.OfType<CargoPin>()
            .Distinct()
            .Where(pin => Miss(pin) > VoyageRules.QuantityTolerance)
            .GroupBy(pin => pin.Cargo)
            .Select(pins => new Violation(
                PinFormat.Rule,
                pins.Key,
                1,
                pins.Sum(Miss),
                string.Join(" ", pins.Select(Describe))
            ));
    }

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
