using Optimizer.Files;

namespace Optimizer.Tankers.Files;

/// <summary>Finds what a valid tanker network allows but its author may not have meant.</summary>
internal sealed class TankerScenarioWarnings
{
    private readonly TankerScenario _scenario;
    private readonly Dictionary<string, Harbour> _harbours;
    private readonly Dictionary<string, (string Id, string? Grade)[]> _sources;

    // The routes on which some tanker can carry oil.
    private readonly Route[] _laden;

    private TankerScenarioWarnings(TankerScenario scenario)
    {
        _scenario = scenario;
        _harbours = scenario.Harbours.ToDictionary(harbour => harbour.Id);
        _sources = scenario
            .Harbours.Where(harbour => harbour.Loads())
            .ToDictionary(harbour => harbour.Id, scenario.SourcesAt);
        _laden =
        [
            .. scenario.Routes.Where(route =>
                route.TankerTypes().Any() && _sources.ContainsKey(route.From) && !_sources.ContainsKey(route.To)
            ),
        ];
    }

    public static IEnumerable<string> Of(TankerScenario scenario)
    {
        var warnings = new TankerScenarioWarnings(scenario);
        ILookup<string, Route> inbound = warnings._laden.ToLookup(route => route.To);
        return
        [
            .. scenario.Harbours.SelectMany(harbour =>
                harbour.AllTanks().SelectMany(tank => warnings.OfTank(harbour, tank, inbound[harbour.Id]))
            ),
            .. scenario
                .Routes.Where(route => !route.TankerTypes().Any())
                .Select(route => $"The route {route.Id} has a cost for no tanker type, so none may sail it."),
            .. scenario.Contracts.SelectMany(warnings.OfContract),
            .. scenario
                .Pipelines.Where(pipe => scenario.GradesOf(pipe).Length == 0)
                .Select(pipe => $"No grade has a tank at both ends of {pipe.Id}, so nothing can be pumped through it."),
            .. scenario
                .Harbours.Where(harbour =>
                    harbour is { Role: HarbourRole.Supply, Grade: not null }
                    && warnings._sources[harbour.Id][0].Id != harbour.Id
                )
                .Select(harbour =>
                    $"{harbour.Id} has contracts, so only their oil is loaded there, and its own grade is not used."
                ),
        ];
    }

    private IEnumerable<string> OfTank(Harbour harbour, Tank tank, IEnumerable<Route> inbound)
    {
        foreach (
            string warning in (tank.Demand?.EndsWithin(_scenario.Periods, tank.Id) ?? []).Concat(
                TargetStockReader.WarningsOf(tank.TargetStock, tank.Id, tank.HoldingCost)
            )
        )
        {
            yield return warning;
        }

        if (tank is { TargetStock: not null, Demand: null } && harbour.Role != HarbourRole.Customer)
        {
            yield return $"{tank.Id} has a targetStock but no demand for it to cover. Use minStock to keep oil there.";
        }

        string?[] grades =
        [
            .. inbound.SelectMany(route => _sources[route.From]).Select(source => source.Grade).Distinct(),
        ];
        string fate = tank.Spot is null ? "no more oil can be sent there" : "it can only buy spot";
        if (
            harbour.Role == HarbourRole.Customer
            && grades.Length == 0
            && tank.Demand?.Values.Any(value => value > 0) == true
        )
        {
            yield return $"No route leads to {tank.Id} from a supply harbour or an outlet, so {fate}.";
        }
        else if (grades.Length > 0 && grades.All(grade => tank.CostOf(grade) is null))
        {
            yield return $"No grade that {tank.Id} takes can reach it, so {fate}. The routes to {harbour.Id} bring {string.Join(", ", grades.Select(grade => grade ?? "oil with no grade"))}.";
        }

        if (tank.MinStock.Values.Any(floor => floor < 0) && tank.BacklogCost == 0)
        {
            yield return $"{tank.Id} allows backlog but has no backlogCost, so plans will run it short for free.";
        }
    }

    private IEnumerable<string> OfContract(Contract contract)
    {
        Harbour port = _harbours[contract.Harbour];
        Route[] routes =
        [
            .. _laden.Where(route =>
                route.From == port.Id
                && _harbours[route.To].AllTanks().Any(tank => tank.CostOf(contract.Grade) is not null)
            ),
        ];
        LiftingWindow[] owed = [.. contract.Windows.Where(window => window.To >= 1 && window.Min > window.Lifted)];
        if (routes.Length == 0)
        {
            yield return $"No ship can lift {(owed.Length > 0 ? "the minimum of " : "")}{contract.Id}: no route leads from {port.Id} to a tank that takes {contract.Grade}.";
            yield break;
        }

        if (owed.Length > 0 && contract.ShortfallCost == 0)
        {
            yield return $"{contract.Id} has a minimum but no shortfallCost, so plans will miss it for free.";
        }

        double[] loads =
        [
            .. routes
                .SelectMany(route =>
                    _scenario.TankerTypes.Where(type => route.TankerTypes().Contains(type.Id)).Select(route.FullLoad)
                )
                .Distinct(),
        ];
        double smallest = _scenario.Loading == Loading.Full ? loads.Min() : 0;
        double MostIn(int period)
        {
            double most = Math.Min(
                contract.Limit?[period] ?? double.PositiveInfinity,
                port.Supply?[period] ?? double.PositiveInfinity
            );
            return most < smallest || routes.All(route => route.Closed.Contains(period))
                ? 0
                : Math.Min(most, port.BerthLimit()?[period] * loads.Max() ?? most);
        }

        // A window of more periods than any horizon is not summed.
        foreach (
            LiftingWindow window in owed.Where(window => window.To - Math.Max(1, window.From) < InputLimits.Periods)
        )
        {
            int first = Math.Max(1, window.From);
            double room = window.Max - window.Lifted ?? double.PositiveInfinity;
            double most = room < smallest ? 0 : Enumerable.Range(first, window.To - first + 1).Sum(MostIn);
            if (window.Lifted + most < window.Min - TankerRules.Tolerance)
            {
                string why =
                    most > 0
                        ? $"its limit, the supply, the berths and the open routes allow at most {KnownIds.Show(most)} more"
                    : smallest > 0
                        ? $"no route is open with a berth and room for the smallest full load, {KnownIds.Show(smallest)}"
                    : "no route is open with a berth and oil to load";
                yield return FormattableString.Invariant(
                    $"No ship can lift the minimum of {contract.Id}, {KnownIds.Show(window.Min)} in periods {window.From} to {window.To}: {why}."
                );
                yield break;
            }
        }
    }
}
