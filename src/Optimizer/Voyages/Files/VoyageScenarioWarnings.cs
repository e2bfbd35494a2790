using static System.FormattableString;

namespace Optimizer.Voyages.Files;

/// <summary>What a valid voyage schedule allows but its author may not have meant.</summary>
internal static class VoyageScenarioWarnings
{
    public static IEnumerable<string> Of(VoyageScenario scenario)
    {
        HashSet<(string From, string To)> legs =
        [
            .. scenario.Legs.SelectMany(leg => new[] { (leg.From, leg.To), (leg.To, leg.From) }),
        ];
        HashSet<string> joined = [.. legs.Select(leg => leg.From)];
        foreach (Port port in scenario.Ports.Where(port => scenario.Ports.Count > 1 && !joined.Contains(port.Id)))
        {
            yield return $"No leg leads to or from the port {port.Id}.";
        }

        foreach (
            string home in scenario
                .Ships.Select(ship => ship.ReturnPort)
                .OfType<string>()
                .Where(joined.Contains)
                .Distinct()
        )
        {
            foreach (
                string port in scenario
                    .Cargoes.Where(cargo => cargo.Action == CargoAction.Delivery)
                    .Select(cargo => cargo.Port)
                    .Distinct()
                    .Where(port => port != home && joined.Contains(port) && !legs.Contains((port, home)))
            )
            {
                yield return $"No leg joins {port} to the return port {home}, so no ship that returns there can end its route at {port}.";
            }
        }

        foreach (
            Ship ship in scenario.Ships.Where(ship =>
                ship.MaxVolume * scenario.Products.Max(product => product.Density) < ship.MaxWeight / 10
            )
        )
        {
            yield return Invariant(
                $"The {ship.MaxVolume:#,0.##} cubic metres of {ship.Id} hold less than a tenth of its {ship.MaxWeight:#,0.##} t. Check the units."
            );
        }
    }
}
