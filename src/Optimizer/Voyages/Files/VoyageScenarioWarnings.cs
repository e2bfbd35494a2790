using static System.FormattableString;

namespace Optimizer.Voyages.Files;

/// <summary>What a valid voyage schedule allows but its author may not have meant.</summary>
internal static class VoyageScenarioWarnings
{
    /// <summary>
    /// If a ship's weight limit is more than this many times what its volume holds, a unit is likely wrong.
    /// </summary>
    private const double MostWeightOverVolume = 10;

    public static IEnumerable<string> Of(VoyageScenario scenario)
    {
        HashSet<(string From, string To)> legs =
        [
            .. scenario.Legs.SelectMany(leg => new[] { (leg.From, leg.To), (leg.To, leg.From) }),
        ];
        HashSet<string> joined = [.. legs.Select(leg => leg.From)];
        IEnumerable<string> ofPortsWithoutLegs =
            from port in scenario.Ports
            where scenario.Ports.Count > 1 && !joined.Contains(port.Id)
            select $"No leg leads to or from the port {port.Id}.";

        IEnumerable<string> deliveryPorts = scenario
            .Cargoes.Where(cargo => cargo.Action == CargoAction.Delivery)
            .Select(cargo => cargo.Port)
            .Distinct();
        IEnumerable<string> ofMissingReturns =
            from home in scenario.Ships.Select(ship => ship.ReturnPort).OfType<string>().Distinct()
            where joined.Contains(home)
            from port in deliveryPorts
            where port != home && joined.Contains(port) && !legs.Contains((port, home))
            select $"No leg joins {port} to the return port {home}, so no ship that returns there can end its route at {port}.";

        IEnumerable<string> ofSmallHolds =
            from ship in scenario.Ships
            where
                ship.MaxVolume * scenario.Products.Max(product => product.Density)
                < ship.MaxWeight / MostWeightOverVolume
            select Invariant(
                $"The {ship.MaxVolume:#,0.##} cubic metres of {ship.Id} hold less than a tenth of its {ship.MaxWeight:#,0.##} t. Check the units."
            );
        return [.. ofPortsWithoutLegs, .. ofMissingReturns, .. ofSmallHolds];
    }
}
