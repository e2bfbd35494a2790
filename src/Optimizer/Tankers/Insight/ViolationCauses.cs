using static System.FormattableString;

namespace Optimizer.Tankers.Insight;

/// <summary>
/// Tells a planner why each limit gave way, by finding which hard limits the plan is pressed against.
/// </summary>
/// <remarks>Causes name no period, because the daemon renumbers the periods of a violation.</remarks>
internal sealed class ViolationCauses(Network network, Decisions decisions, Pricing pricing)
{
    private const string BerthsTaken = "every berth is taken";

    public List<Violation> Explained() =>
        [
            .. pricing
                .Violations.OrderBy(violation => violation.Period)
                .Select(violation => violation with { Cause = CauseOf(violation) }),
        ];

    /// <summary>Why a tank closes a period in backlog, though above its floor.</summary>
    public string Backlog(int harbour, int period)
    {
        List<string> limits = LimitsOn(harbour, period);
        bool HasRoom(Lane lane, int departure) =>
            departure >= 0
            && lane.Open[departure]
            && network.IsSupply(lane.From)
            && !FleetIsFull(lane.Type, departure)
            && !SourceIsDry(lane, departure);
        bool couldBringMore =
            !limits.Contains(BerthsTaken) && LadenTo(harbour).Any(lane => HasRoom(lane, period - lane.Lead));
        if (limits.Count > 0 && !couldBringMore)
        {
            return $"Too little arrives: {string.Join("; ", limits)}.";
        }

        string otherWays = limits.Count > 0 ? $" Other ways are limited: {string.Join("; ", limits)}." : "";
        return $"It is a choice: one more load by then costs more than the backlog.{otherWays}";
    }

    private Lane[] LadenTo(int harbour) =>
        [.. network.LanesTo[harbour].Select(lane => network.Lanes[lane]).Where(lane => lane.Laden)];

    private List<string> LimitsOn(int harbour, int period) =>
        [.. network.IsSource(harbour) ? PipelineReasons(harbour, period) : SeaReasons(harbour, period)];

    private static string Listed(IEnumerable<string> ids)
    {
        string[] distinct = [.. ids.Distinct()];
        return string.Join(", ", distinct.Take(4))
            + (distinct.Length > 4 ? Invariant($" and {distinct.Length - 4} more") : string.Empty);
    }

    private string CauseOf(Violation violation)
    {
        if (violation.Rule == TankerRules.MaxRented)
        {
            return "More tankers were on hire at the start than the limit allows, and they cannot all reach a supply harbour to be returned by then.";
        }

        if (violation.Rule == TankerRules.Pin)
        {
            return $"A pin cannot be kept: {string.Join("; ", PinReasons(violation.Place, violation.Period - 1).Distinct())}.";
        }

        int harbour = network.HarbourIndex[violation.Place],
            period = violation.Period - 1;
        return violation.Rule switch
        {
            TankerRules.Berths => "More laden tankers that are already at sea arrive than there are berths.",
            TankerRules.MaxStock => Surplus(harbour, period, network.Harbours[harbour].MaxStock, "the tank's top"),
            TankerRules.MinStock => Shortage(harbour, period),
            _ when network.Harbours[harbour].EndingStock is double ending && pricing.Stock[harbour][period] > ending =>
                Surplus(harbour, period, ending, "the ending stock"),
            _ => Shortage(harbour, period),
        };
    }

    private IEnumerable<string> PinReasons(string place, int period)
    {
        IEnumerable<(int Row, double Target, double Amount)> Missed(
            SortedDictionary<int, DecisionTarget> targets,
            Func<int, double> amountAt,
            Func<int, string> placeOf
        ) =>
            from entry in targets
            let row = entry.Key / network.Periods
            where entry.Value.IsOfPin && entry.Key % network.Periods == period && placeOf(row) == place
            where entry.Value.Distance(amountAt(entry.Key) - entry.Value.Cut) > 0
            select (row, entry.Value.Amount + entry.Value.Cut, amountAt(entry.Key));
        string RouteOf(int lane) => network.Lanes[lane].Route;
        string PipelineOf(int pipe) => network.Pipes[pipe].Pipeline.Id;
        string HarbourOf(int row) => network.Harbours[row / network.Types.Length].Id;
        string TypeOf(int row) => network.Types[row % network.Types.Length].Id;

        DecisionTargets pins = network.Targets;
        foreach ((int row, double target, double amount) in Missed(pins.Sailings, at => decisions.Tankers[at], RouteOf))
        {
            string why = WhyNotSailed(network.Lanes[row], period, target, amount);
            yield return Invariant(
                $"{amount} {network.Types[network.Lanes[row].Type].Id} sail and not {target}, as {why}"
            );
        }

        foreach ((int row, double target, double amount) in Missed(pins.Pumped, at => decisions.Pumped[at], PipelineOf))
        {
            string why =
                target > network.Pipes[row].Capacity(period)
                    ? "that is above the pipeline's capacity"
                    : "the tanks at its ends have not the oil or the room";
            yield return Invariant($"{amount:0.####} is pumped and not {target:0.####}, as {why}");
        }

        foreach ((int row, double target, double amount) in Missed(pins.Rented, at => decisions.Rented[at], HarbourOf))
        {
            string why = amount < target ? "no more may be on hire" : "another pin or a tank's top needs them";
            yield return Invariant($"{amount} {TypeOf(row)} are rented and not {target}, as {why}");
        }

        foreach (
            (int row, double target, double amount) in Missed(pins.Returned, at => decisions.Returned[at], HarbourOf)
        )
        {
            string why = amount < target ? "no more that are on hire can be there" : "too many would stay on hire";
            yield return Invariant($"{amount} {TypeOf(row)} are returned and not {target}, as {why}");
        }
    }

    private string WhyNotSailed(Lane lane, int period, double target, double sailed)
    {
        if (sailed > target)
        {
            return "another pin or a tank's top needs them";
        }

        if (!lane.Open[period])
        {
            return "the route is closed";
        }

        (Harbour from, Harbour to) = (network.Harbours[lane.From], network.Harbours[lane.To]);
        int arrival = period + Math.Min(lane.Lead, network.Periods);
        bool delivers = lane.Laden && arrival < network.Periods;
        if (delivers && target > network.BerthsLeft(lane.To, arrival))
        {
            return $"{to.Id} has too few berths";
        }

        double load = network.Types[lane.Type].Capacity;
        if (delivers && !network.Partial && pricing.Stock[lane.To].Skip(arrival).Max() + load > to.MaxStock)
        {
            return $"the tank at {to.Id} would overflow";
        }

        if (lane.Laden && !delivers && (target > to.Berths || (!network.Partial && target * load > to.MaxStock)))
        {
            return $"{to.Id} could not take them all when they arrive, after the horizon";
        }

        return lane.Laden && !network.Partial && SourceIsDry(lane, period)
            ? $"{from.Id} has no more oil to load"
            : $"no more can be at {from.Id} by then";
    }

    private string Surplus(int harbour, int period, double limit, string limitName)
    {
        Harbour tank = network.Harbours[harbour];
        if (network.OilGiven[harbour].Take(period + 1).Sum() <= limit + TankerRules.Tolerance)
        {
            return network.Partial || network.IsSource(harbour)
                ? $"More oil than {limitName} allows must come here to keep a more important limit."
                : $"No number of full loads meets {limitName} while keeping the other limits.";
        }

        string source =
            tank.Stock > limit
                ? Invariant($"The opening stock of {tank.Stock:0.####} is")
                : "Oil that is already on its way takes the stock";
        return $"{source} above {limitName}, and too little can be drawn off by then.";
    }

    /// <summary>Why a tank closes a period below its floor.</summary>
    public string Shortage(int harbour, int period)
    {
        Harbour tank = network.Harbours[harbour];
        string opening =
            tank.Stock < tank.MinStock
                ? Invariant($"The opening stock of {tank.Stock:0.####} is below the floor. ")
                : string.Empty;
        List<string> reasons = LimitsOn(harbour, period);
        if (reasons.Count == 0 && network.IsSource(harbour))
        {
            reasons.Add("the pipelines' inlets cannot be supplied in time");
        }
        else if (reasons.Count == 0)
        {
            reasons.Add(
                !network.Partial && FullLoadOverflows(harbour, period)
                    ? "one more full load would pass the tank's top or the ending stock"
                    : "the search found no way to bring more in time; a longer one may"
            );
        }

        return $"{opening}Too little arrives: {string.Join("; ", reasons)}.";
    }

    private bool FullLoadOverflows(int harbour, int period)
    {
        Harbour tank = network.Harbours[harbour];
        double load = LadenTo(harbour).Min(lane => network.Types[lane.Type].Capacity);
        return pricing.Stock[harbour].Skip(period).Max() + load > tank.MaxStock
            || pricing.Stock[harbour][^1] + load > tank.EndingStock;
    }

    private IEnumerable<string> PipelineReasons(int outlet, int period)
    {
        (int Index, Pipe Item)[] pipes =
        [
            .. network.Pipes.Index().Where(pipe => pipe.Item.To == outlet && pipe.Item.Lead <= period),
        ];
        if (pipes.Length == 0)
        {
            yield return "no pipeline reaches it by then";
        }

        foreach ((int index, Pipe pipe) in pipes)
        {
            int pumped = period - pipe.Lead;
            if (decisions.Pumped[(index * network.Periods) + pumped] >= pipe.Capacity(pumped) - TankerRules.Tolerance)
            {
                yield return $"pipeline {pipe.Pipeline.Id} is at its capacity";
            }
        }
    }

    private IEnumerable<string> SeaReasons(int harbour, int period)
    {
        Lane[] laden = LadenTo(harbour);
        Lane[] inTime = [.. laden.Where(lane => lane.Lead <= period)];
        if (inTime.Length == 0)
        {
            yield return laden.Length == 0
                ? "no laden route leads here"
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

        int arrivals = inTime.Sum(lane => decisions.Tankers[(lane.Index * network.Periods) + period - lane.Lead]);
        if (arrivals >= network.BerthsLeft(harbour, period))
        {
            yield return BerthsTaken;
            yield break;
        }

        IEnumerable<Lane> noTanker = open.Where(lane => FleetIsFull(lane.Type, period - lane.Lead));
        if (Listed(noTanker.Select(lane => network.Types[lane.Type].Id)) is { Length: > 0 } types)
        {
            yield return $"the fleet is too small, as no more {types} may be rented";
        }

        IEnumerable<Lane> noOil = open.Where(lane => SourceIsDry(lane, period - lane.Lead));
        if (Listed(noOil.Select(lane => network.Harbours[lane.From].Id)) is { Length: > 0 } sources)
        {
            yield return $"{sources} has no more oil to load";
        }

        if (open.Length > 0 && open.All(lane => !network.IsSupply(lane.From)))
        {
            yield return "only an outlet can serve it in time, and no tanker can be rented there";
        }
    }

    // A rental lasts until the tanker is back, so the limit may bind in any later period.
    private bool FleetIsFull(int type, int departure) =>
        pricing.Hire[type].Skip(departure).Max() >= network.Types[type].MaxRented;

    private bool SourceIsDry(Lane lane, int departure)
    {
        double load = network.Partial ? TankerRules.Tolerance : network.Types[lane.Type].Capacity;
        return network.IsSupply(lane.From)
            ? load - pricing.Stock[lane.From][departure] > network.SupplyLimit(lane.From, departure)
            : pricing.Stock[lane.From].Skip(departure).Min() - load < network.Harbours[lane.From].MinStock;
    }
}
