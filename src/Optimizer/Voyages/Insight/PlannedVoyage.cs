namespace Optimizer.Voyages.Insight;

/// <summary>One voyage of a checked plan, in the terms in which it is ordered.</summary>
/// <param name="Ship">The ship.</param>
/// <param name="From">The port where the ship lies before it.</param>
/// <param name="SetsOut">
/// The last hour at which the ship can leave that port and start its first call as planned.
/// </param>
/// <param name="Ends">The hour at which its last delivery is ashore.</param>
/// <param name="Slack">How many hours later it could set out and still meet every window.</param>
/// <param name="Waiting">The hours that it waits after its first call, which a late start uses up first.</param>
/// <param name="Calls">Its calls.</param>
internal sealed record PlannedVoyage(
    Ship Ship,
    string From,
    double SetsOut,
    double Ends,
    double Slack,
    double Waiting,
    IReadOnlyList<(PortCall Call, Cargo Cargo)> Calls
)
{
    /// <summary>The voyages of a plan that has passed its check, ship by ship.</summary>
    public static IEnumerable<PlannedVoyage> Of(VoyageScenario scenario, VoyagePlan plan)
    {
        var cargoes = scenario.Cargoes.ToDictionary(cargo => cargo.Id);
        foreach (ShipRoute route in plan.Routes)
        {
            Ship ship = scenario.Ships.First(candidate => candidate.Id == route.Ship);
            (PortCall Call, Cargo Cargo)[] calls = [.. route.Calls.Select(call => (call, cargoes[call.Cargo]))];
            for (int first = 0, end = 1; end <= calls.Length; end++)
            {
                bool endsVoyage =
                    end == calls.Length
                    || (
                        calls[end - 1].Cargo.Action == CargoAction.Delivery
                        && calls[end].Cargo.Action == CargoAction.Pickup
                    );
                if (endsVoyage)
                {
                    string from = first == 0 ? ship.StartPort : calls[first - 1].Cargo.Port;
                    yield return Timed(scenario, ship, from, calls[first..end]);
                    first = end;
                }
            }
        }
    }

    /// <summary>The length of the leg between two ports; null where there is none.</summary>
    public static double? Miles(VoyageScenario scenario, string from, string to) =>
        from == to
            ? 0
            : (
                scenario.Legs.FirstOrDefault(leg => (leg.From, leg.To) == (from, to))
                ?? scenario.Legs.FirstOrDefault(leg => (leg.From, leg.To) == (to, from))
            )?.Miles;

    private static PlannedVoyage Timed(
        VoyageScenario scenario,
        Ship ship,
        string from,
        (PortCall Call, Cargo Cargo)[] calls
    )
    {
        double free = calls[0].Call.Start;
        double waiting = 0;
        double slack = double.PositiveInfinity;
        string port = calls[0].Cargo.Port;
        foreach ((PortCall call, Cargo cargo) in calls)
        {
            waiting += Math.Max(0, call.Start - free - (Miles(scenario, port, cargo.Port)!.Value / ship.LadenSpeed));
            slack = Math.Min(slack, cargo.Latest - call.Start + waiting);
            double handlingRate = scenario.Ports.First(candidate => candidate.Id == cargo.Port).HandlingRate;
            free = call.Start + (call.Quantity / handlingRate);
            port = cargo.Port;
        }

        double setsOut = calls[0].Call.Start - (Miles(scenario, from, calls[0].Cargo.Port)!.Value / ship.BallastSpeed);
        return new PlannedVoyage(ship, from, setsOut, free, slack, waiting, calls);
    }
}
