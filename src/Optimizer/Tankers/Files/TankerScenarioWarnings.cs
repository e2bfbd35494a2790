namespace Optimizer.Tankers.Files;

/// <summary>Finds what a valid tanker network allows but its author may not have meant.</summary>
internal static class TankerScenarioWarnings
{
    public static IEnumerable<string> Of(TankerScenario scenario)
    {
        HashSet<string> sources =
        [
            .. scenario
                .Harbours.Where(harbour => harbour.Role is HarbourRole.Supply or HarbourRole.Outlet)
                .Select(harbour => harbour.Id),
        ];
        HashSet<string> served =
        [
            .. scenario
                .Routes.Where(route => route.Cost.Count > 0 && sources.Contains(route.From))
                .Select(route => route.To),
        ];
        foreach (Harbour harbour in scenario.Harbours)
        {
            foreach (string warning in harbour.Demand?.EndsWithin(scenario.Periods, harbour.Id) ?? [])
            {
                yield return warning;
            }

            if (
                harbour.Role == HarbourRole.Customer
                && !served.Contains(harbour.Id)
                && harbour.Demand?.Values.Any(value => value > 0) == true
            )
            {
                yield return $"No route leads to {harbour.Id} from a supply harbour or an outlet, so no more oil can be sent there.";
            }

            if (harbour.MinStock < 0 && harbour.BacklogCost == 0)
            {
                yield return $"{harbour.Id} allows backlog but has no backlogCost, so plans will run it short for free.";
            }
        }

        foreach (Route route in scenario.Routes.Where(route => route.Cost.Count == 0))
        {
            yield return $"The route {route.Id} has a cost for no tanker type, so none may sail it.";
        }
    }
}
