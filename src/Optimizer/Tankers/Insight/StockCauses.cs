using static System.FormattableString;

namespace Optimizer.Tankers.Insight;

/// <summary>Tells a planner why a tank is short or too full, by finding which limits bind in the plan.</summary>
internal sealed class StockCauses(Network network, Decisions decisions, Pricing pricing)
{
    private const string BerthsTaken = "every berth is taken";

    // A reason names so many routes, types or sources, and counts the rest.
    private const int MostListed = 4;

    private readonly BindingLimits _binding = new(network, pricing);

    /// <summary>Why a tank closes a period below its floor.</summary>
    public string Shortage(int store, int period)
    {
        OilStore tank = network.Stores[store];
        string opening =
            tank.Tank!.Stock < tank.Floor(period)
                ? Invariant($"The opening stock of {tank.Tank!.Stock:0.####} is below the floor. ")
                : string.Empty;
        List<string> reasons = LimitsOn(store, period);
        if (reasons.Count == 0 && network.Stores[store].IsSource)
        {
            reasons.Add("the pipelines' inlets cannot be supplied in time");
        }
        else if (reasons.Count == 0)
        {
            reasons.Add(
                !network.Partial && FullLoadOverflows(store, period)
                    ? "one more full load would pass the tank's top or the ending stock"
                    : "the search found no way to bring more in time; a longer one may"
            );
        }

        return $"{opening}Too little arrives: {string.Join("; ", reasons)}.";
    }

    /// <summary>Why a tank closes a period in backlog, though above its floor.</summary>
    public string Backlog(int store, int period)
    {
        List<string> limits = LimitsOn(store, period);
        bool HasRoom(Lane lane, int departure) =>
            departure >= 0
            && lane.Open[departure]
            && network.IsSupply(lane.From)
            && !_binding.FleetIsFull(lane, departure)
            && !_binding.SourceIsDry(lane, departure);
        bool couldBringMore =
            !limits.Contains(BerthsTaken) && LadenTo(store).Any(lane => HasRoom(lane, period - lane.Lead));
        if (limits.Count > 0 && !couldBringMore)
        {
            return $"Too little arrives: {string.Join("; ", limits)}.";
        }

        string otherWays = limits.Count > 0 ? $" Other ways are limited: {string.Join("; ", limits)}." : "";
        return $"It is a choice: one more load by then costs more than the backlog.{otherWays}";
    }

    /// <summary>Why a tank closes a period above a limit.</summary>
    public string Surplus(int store, int period, double limit, string limitName)
    {
        OilStore tank = network.Stores[store];
        if (network.OilGiven[store].Take(period + 1).Sum() <= limit + TankerRules.Tolerance)
        {
            return network.Partial || network.Stores[store].IsSource
                ? $"More oil than {limitName} allows must come here to keep a more important limit."
                : $"No number of full loads meets {limitName} while keeping the other limits.";
        }

        string source =
            tank.Tank!.Stock > limit ? Invariant($"The opening stock of {tank.Tank!.Stock:0.####} is")
            : tank.Tank.Production is null ? "Oil that is already on its way takes the stock"
            : "Production takes the stock";
        return $"{source} above {limitName}, and too little can be drawn off by then.";
    }

    private static string Listed(IEnumerable<string> ids)
    {
        string[] distinct = [.. ids.Distinct()];
        return string.Join(", ", distinct.Take(MostListed))
            + (distinct.Length > MostListed ? Invariant($" and {distinct.Length - MostListed} more") : string.Empty);
    }

    private Lane[] LadenTo(int store) => [.. network.LiftsTo[store].Select(lane => network.Lanes[lane])];

    private List<string> LimitsOn(int store, int period) =>
        [.. network.Stores[store].IsSource ? PipelineReasons(store, period) : SeaReasons(store, period)];

    private bool FullLoadOverflows(int store, int period)
    {
        OilStore tank = network.Stores[store];
        double load = LadenTo(store).Min(lane => lane.Load);
        return _binding.Overflows(store, period, load) || pricing.Stock[store][^1] + load > tank.EndingStock;
    }

    private IEnumerable<string> PipelineReasons(int outlet, int period)
    {
        if (network.Stores[outlet].Role == HarbourRole.Supply)
        {
            yield return "nothing but its production fills it";
            yield break;
        }

        Pipe[] pipes = Array.FindAll(network.Pipes, pipe => pipe.To == outlet && pipe.Lead <= period);
        if (pipes.Length == 0)
        {
            yield return "no pipeline reaches it by then";
        }

        foreach (Pipe pipe in pipes)
        {
            int pumped = period - pipe.Lead;
            double ofAllGrades = network
                .Pipes.Index()
                .Sum(grade =>
                    grade.Item.Pipeline == pipe.Pipeline
                        ? decisions.Pumped[(grade.Index * network.Periods) + pumped]
                        : 0
                );
            if (ofAllGrades >= pipe.Capacity(pumped) - TankerRules.Tolerance)
            {
                yield return $"pipeline {pipe.Pipeline.Id} is at its capacity";
            }
        }
    }

    private IEnumerable<string> SeaReasons(int store, int period)
    {
        Lane[] laden = LadenTo(store);
        Lane[] inTime = [.. laden.Where(lane => lane.Lead <= period)];
        int port = network.Stores[store].Harbour;
        if (
            network.Stores[store].SpotSign > 0
            && decisions.Spot[(store * network.Periods) + period]
                >= network.Stores[store].SpotLimit(period) - TankerRules.Tolerance
        )
        {
            yield return "it buys all the spot oil that it can";
        }

        if (inTime.Length == 0)
        {
            string noRoute =
                network.Scenario.Grades.Count > 0
                    ? "no route brings a grade that it takes"
                    : "no laden route leads here";
            yield return laden.Length == 0
                ? noRoute
                : Invariant(
                    $"nothing new can get here by then, as the shortest passage takes {laden.Min(lane => lane.Lead)} period(s)"
                );
            yield break;
        }

        Lane[] open = [.. inTime.Where(lane => lane.Open.AsSpan(0, period - lane.Lead + 1).Contains(true))];
        string closed = Listed(inTime.Where(lane => !lane.Open[period - lane.Lead]).Select(lane => lane.Route));
        if (closed.Length > 0)
        {
            yield return $"route {closed} is closed{(network.Scenario.Pins.Count > 0 ? ", or forbidden by a pin" : "")}";
        }

        IEnumerable<Lane> inbound = network
            .LanesTo[port]
            .Select(lane => network.Lanes[lane])
            .Where(lane => lane.Laden && lane.Lead <= period);
        int arrivals = inbound.Sum(lane => decisions.Tankers[(lane.Index * network.Periods) + period - lane.Lead]);
        if (arrivals + pricing.Berthed[port][period] >= network.Berths(port, period))
        {
            yield return BerthsTaken;
            yield break;
        }

        IEnumerable<Lane> noTanker = open.Where(lane => _binding.FleetBinds(lane, period - lane.Lead));
        if (Listed(noTanker.Select(lane => network.Types[lane.Type].Id)) is { Length: > 0 } types)
        {
            yield return $"the fleet is too small, as no more {types} may be rented";
        }

        IEnumerable<Lane> noOil = open.Where(lane => _binding.SourceIsDry(lane, period - lane.Lead));
        if (Listed(noOil.Select(lane => network.Stores[lane.Source].Id)) is { Length: > 0 } sources)
        {
            yield return $"{sources} has no more oil to load";
        }

        if (open.Length > 0 && open.All(lane => !network.IsSupply(lane.From) && !lane.Chartered))
        {
            yield return "only an outlet can serve it in time, and no tanker can be rented there";
        }
    }
}
