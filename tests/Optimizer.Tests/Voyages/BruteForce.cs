using Optimizer.Voyages;

namespace Optimizer.Tests.Voyages;

/// <summary>
/// The best plan in whole tonnes, from every sequence of calls of every ship. Only the checker says what is allowed and
/// what it costs.
/// </summary>
internal static class BruteForce
{
    /// <summary>The fewest tonnes unserved, and the least objective among such plans.</summary>
    public static (double Unserved, double Objective) Solve(VoyageScenario scenario)
    {
        // The tonnes served of all cargoes are the digits of one number, so that serving more is adding.
        const int Bits = 6;
        double Served(long digits, int cargo) => (digits >> (Bits * cargo)) & ((1 << Bits) - 1);
        Dictionary<long, double> best = new() { [0] = 0 };
        foreach (Ship ship in scenario.Ships)
        {
            Dictionary<long, double> routes = Cheapest(
                Routes(scenario, ship, [])
                    .Select(route => (route.Calls.Sum(call => (long)call.Tonnes << (Bits * call.Cargo)), route.Cost))
            );
            best = Cheapest(
                best.SelectMany(before => routes.Select(route => (before.Key + route.Key, before.Value + route.Value)))
                    .Where(plan =>
                        scenario.Cargoes.Index().All(cargo => Served(plan.Item1, cargo.Index) <= cargo.Item.Quantity)
                    )
            );
        }

        return best.Min(plan =>
            (scenario.Cargoes.Index().Sum(cargo => cargo.Item.Quantity - Served(plan.Key, cargo.Index)), plan.Value)
        );
    }

    /// <summary>
    /// Every route of a ship in whole tonnes, with its share of the objective. The first has no call.
    /// </summary>
    public static IEnumerable<((int Cargo, int Tonnes)[] Calls, double Cost)> Routes(
        VoyageScenario scenario,
        Ship ship
    ) => Routes(scenario, ship, []);

    private static Dictionary<long, double> Cheapest(IEnumerable<(long Served, double Cost)> options) =>
        options
            .GroupBy(option => option.Served)
            .ToDictionary(alike => alike.Key, alike => alike.Min(option => option.Cost));

    private static IEnumerable<((int Cargo, int Tonnes)[] Calls, double Cost)> Routes(
        VoyageScenario scenario,
        Ship ship,
        (int Cargo, int Tonnes)[] calls
    )
    {
        if (Timed(scenario, ship, calls) is not PortCall[] timed)
        {
            yield break;
        }

        CheckReport report = VoyageChecker.Check(scenario, new VoyagePlan { Routes = [new ShipRoute(ship.Id, timed)] });
        if (report.Broken.All(broken => broken.Rule == VoyageRules.Unserved))
        {
            Leg? home =
                calls.Length == 0 && ship is { OwesReturn: true, ReturnPort: string port }
                    ? LegOf(scenario, ship.StartPort, port)
                    : null;
            yield return (
                calls,
                report.Cost
                    + (home is null ? 0 : home.Toll + (home.Miles / ship.BallastSpeed * ship.BallastCostPerHour))
            );
        }

        // No further call mends these.
        bool hopeless = report.Broken.Any(broken =>
            broken.Rule is "window" or "not-aboard" or "voyage-order" or "min-quantity" or "max-calls" or "max-voyages"
        );
        foreach (
            int cargo in Enumerable
                .Range(0, hopeless ? 0 : scenario.Cargoes.Count)
                .Except(calls.Select(call => call.Cargo))
        )
        {
            foreach (
                ((int, int)[], double) route in Enumerable
                    .Range(1, (int)Math.Min(ship.MaxWeight, scenario.Cargoes[cargo].Quantity))
                    .SelectMany(tonnes => Routes(scenario, ship, [.. calls, (cargo, tonnes)]))
            )
            {
                yield return route;
            }
        }
    }

    private static PortCall[]? Timed(VoyageScenario scenario, Ship ship, (int Cargo, int Tonnes)[] calls)
    {
        List<PortCall> timed = [];
        (string port, double time, int aboard) = (ship.StartPort, ship.AvailableAt, 0);
        foreach ((int index, int tonnes) in calls)
        {
            Cargo cargo = scenario.Cargoes[index];
            if (LegOf(scenario, port, cargo.Port) is not Leg leg)
            {
                return null;
            }

            timed.Add(
                new PortCall(
                    cargo.Id,
                    tonnes,
                    Math.Max(cargo.Earliest, time + (leg.Miles / (aboard > 0 ? ship.LadenSpeed : ship.BallastSpeed)))
                )
            );
            (port, time) = (
                cargo.Port,
                timed[^1].Start + (tonnes / scenario.Ports.Single(candidate => candidate.Id == cargo.Port).HandlingRate)
            );
            aboard += cargo.Action == CargoAction.Pickup ? tonnes : -tonnes;
        }

        return [.. timed];
    }

    private static Leg? LegOf(VoyageScenario scenario, string from, string to) =>
        from == to
            ? new Leg(from, to, 0)
            : scenario.Legs.FirstOrDefault(leg => (leg.From, leg.To) == (from, to))
                ?? scenario.Legs.FirstOrDefault(leg => (leg.From, leg.To) == (to, from));
}
