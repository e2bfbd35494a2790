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
    public string Backlog(int store, int period)
    {
        List<string> limits = LimitsOn(store, period);
        bool HasRoom(Lane lane, int departure) =>
            departure >= 0
            && lane.Open[departure]
            && network.IsSupply(lane.From)
            && !FleetIsFull(lane, departure)
            && !SourceIsDry(lane, departure);
        bool couldBringMore =
            !limits.Contains(BerthsTaken) && LadenTo(store).Any(lane => HasRoom(lane, period - lane.Lead));
        if (limits.Count > 0 && !couldBringMore)
        {
            return $"Too little arrives: {string.Join("; ", limits)}.";
        }

        string otherWays = limits.Count > 0 ? $" Other ways are limited: {string.Join("; ", limits)}." : "";
        return $"It is a choice: one more load by then costs more than the backlog.{otherWays}";
    }

    private Lane[] LadenTo(int store) => [.. network.LiftsTo[store].Select(lane => network.Lanes[lane])];

    private List<string> LimitsOn(int store, int period) =>
        [.. network.Stores[store].IsSource ? PipelineReasons(store, period) : SeaReasons(store, period)];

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

        if (violation.Rule == TankerRules.Berths)
        {
            return network.Harbours[network.HarbourIndex[violation.Place]].MaxWait > 0
                ? "More laden tankers that are already at sea arrive than there are berths, and they cannot all wait for one."
                : "More laden tankers that are already at sea arrive than there are berths.";
        }

        int store = network.StoreIndex[violation.Place],
            period = violation.Period - 1;
        return violation.Rule switch
        {
            TankerRules.MaxStock => Surplus(store, period, network.Stores[store].Top(period), "the tank's top"),
            TankerRules.MinStock => Shortage(store, period),
            _ when network.Stores[store].EndingStock is double ending && pricing.Stock[store][period] > ending =>
                Surplus(store, period, ending, "the ending stock"),
            _ => Shortage(store, period),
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
            where
                entry.Value is { IsOfPin: true, OrMore: false }
                && entry.Key % network.Periods == period
                && placeOf(row) == place
            where entry.Value.Distance(amountAt(entry.Key) - entry.Value.Unreachable) > 0
            select (row, entry.Value.Amount + entry.Value.Unreachable, amountAt(entry.Key));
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

        foreach (
            LanesPin pin in pins.LanesPins.Where(pin => (pin.Route, pin.Period, pin.OrMore) == (place, period, false))
        )
        {
            int sailed = pin.Lanes.Sum(lane => decisions.Tankers[(lane.Index * network.Periods) + period]);
            if (sailed != pin.Tankers)
            {
                string why =
                    pin.Lanes.Length == 0
                        ? "no source there has a grade that its tank takes"
                        : WhyNotSailed(
                            pin.Lanes.FirstOrDefault(lane => lane.Open[period], pin.Lanes[0]),
                            period,
                            pin.Tankers,
                            sailed
                        );
                yield return Invariant($"{sailed} sail and not {pin.Tankers}, as {why}");
            }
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

        if (lane.Laden && network.IsSupply(lane.From) && target > network.Berths(lane.From, period))
        {
            return $"{from.Id} has too few berths";
        }

        if (delivers && !network.Partial && Overflows(lane.Tank, arrival, lane.Load))
        {
            return $"the tank at {to.Id} would overflow";
        }

        if (
            lane.Laden
            && !delivers
            && (
                target > network.Berths(lane.To, arrival)
                || (!network.Partial && target * lane.Load > network.Stores[lane.Tank].Top(arrival))
            )
        )
        {
            return $"{to.Id} could not take them all when they arrive, after the horizon";
        }

        return lane.Laden && !network.Partial && SourceIsDry(lane, period)
            ? $"{network.Stores[lane.Source].Id} has no more oil to load"
            : $"no more can be at {from.Id} by then";
    }

    private bool Overflows(int tank, int from, double load) =>
        Enumerable
            .Range(from, network.Periods - from)
            .Any(period => pricing.Stock[tank][period] + load > network.Stores[tank].Top(period));

    private string Surplus(int store, int period, double limit, string limitName)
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

    private bool FullLoadOverflows(int store, int period)
    {
        OilStore tank = network.Stores[store];
        double load = LadenTo(store).Min(lane => lane.Load);
        return Overflows(store, period, load) || pricing.Stock[store][^1] + load > tank.EndingStock;
    }

    private IEnumerable<string> PipelineReasons(int outlet, int period)
    {
        if (network.Stores[outlet].Role == HarbourRole.Supply)
        {
            yield return "nothing but its production fills it";
            yield break;
        }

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
            if (
                network
                    .Pipes.Index()
                    .Sum(grade =>
                        grade.Item.Pipeline == pipe.Pipeline
                            ? decisions.Pumped[(grade.Index * network.Periods) + pumped]
                            : 0
                    )
                >= pipe.Capacity(pumped) - TankerRules.Tolerance
            )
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
            yield return laden.Length == 0
                ? network.Scenario.Grades.Count > 0
                    ? "no route brings a grade that it takes"
                    : "no laden route leads here"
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

        IEnumerable<Lane> noTanker = open.Where(lane => FleetBinds(lane, period - lane.Lead));
        if (Listed(noTanker.Select(lane => network.Types[lane.Type].Id)) is { Length: > 0 } types)
        {
            yield return $"the fleet is too small, as no more {types} may be rented";
        }

        IEnumerable<Lane> noOil = open.Where(lane => SourceIsDry(lane, period - lane.Lead));
        if (Listed(noOil.Select(lane => network.Stores[lane.Source].Id)) is { Length: > 0 } sources)
        {
            yield return $"{sources} has no more oil to load";
        }

        if (open.Length > 0 && open.All(lane => !network.IsSupply(lane.From) && !lane.Chartered))
        {
            yield return "only an outlet can serve it in time, and no tanker can be rented there";
        }
    }

    // One more tanker is no help where there is nothing for it to load, then or earlier, or where one lies idle
    // for as long as a round trip takes.
    private bool FleetBinds(Lane lane, int departure) =>
        FleetIsFull(lane, departure)
        && pricing
            .Moored(lane.From, lane.Type)[departure..Math.Min(network.Periods, departure + (2 * lane.Lead))]
            .Contains(0)
        && Enumerable.Range(0, departure + 1).Any(period => lane.Open[period] && !SourceIsDry(lane, period));

    // A rental lasts until the tanker is back, so the limit may bind in any later period.
    private bool FleetIsFull(Lane lane, int departure) =>
        !lane.Chartered && pricing.Hire[lane.Type].Skip(departure).Max() >= network.Types[lane.Type].MaxRented;

    private bool SourceIsDry(Lane lane, int departure)
    {
        (double load, OilStore source) = (
            network.Partial ? TankerRules.Tolerance : lane.Load,
            network.Stores[lane.Source]
        );
        return network
                .Limits.OfLift(lane.Source, departure)
                .Any(limit =>
                    limit is { IsMinimum: false, IsImplied: false }
                    && pricing.Used[limit.Index] + limit.Use(lane.Load, 1, load) > limit.Bound
                )
            || (
                source.HasStock
                    ? Enumerable
                        .Range(departure, network.Periods - departure)
                        .Any(period => pricing.Stock[lane.Source][period] - load < source.Floor(period))
                    : load - pricing.Stock[lane.Source][departure] > source.SupplyLimit(departure)
            );
    }
}
