using static System.FormattableString;

namespace Optimizer.Tankers.Insight;

/// <summary>Tells a planner why a plan misses a pin.</summary>
internal sealed class PinCauses(Network network, Decisions decisions, Pricing pricing)
{
    private const string NeededElsewhere = "another pin or a tank's top needs them";

    private readonly TargetOutcomes _outcomes = new(network, decisions);
    private readonly BindingLimits _binding = new(network, pricing);

    /// <summary>The cause of all that is missed at one place in one period, counted from 0.</summary>
    public string Of(string place, int period)
    {
        IEnumerable<TargetOutcome> Missed(IEnumerable<TargetOutcome> outcomes) =>
            outcomes.Where(outcome =>
                outcome is { Target: { IsOfPin: true, OrMore: false }, Miss: > 0 }
                && (outcome.Place, outcome.Period) == (place, period)
            );
        IEnumerable<LanesPin> lanesPins = network.Targets.LanesPins.Where(pin =>
            (pin.Route, pin.Period, pin.OrMore) == (place, period, false) && _outcomes.Sailed(pin) != pin.Tankers
        );
        string[] reasons =
        [
            .. Missed(_outcomes.Sailings).Select(OfSailing),
            .. lanesPins.Select(OfLanes),
            .. Missed(_outcomes.Pumped).Select(OfPumping),
            .. Missed(_outcomes.Rented).Select(OfRental),
            .. Missed(_outcomes.Returned).Select(OfReturn),
        ];
        return $"A pin cannot be kept: {string.Join("; ", reasons.Distinct())}.";
    }

    private string OfSailing(TargetOutcome missed)
    {
        Lane lane = network.Lanes[missed.Row];
        string why = WhyNotSailed(lane, missed.Period, missed.Asked, missed.Planned);
        return Invariant($"{missed.Planned} {network.Types[lane.Type].Id} sail and not {missed.Asked}, as {why}");
    }

    private string OfLanes(LanesPin pin)
    {
        double sailed = _outcomes.Sailed(pin);
        Lane? lane = pin.Lanes.FirstOrDefault(each => each.Open[pin.Period]) ?? pin.Lanes.FirstOrDefault();
        string why = lane is null
            ? "no source there has a grade that its tank takes"
            : WhyNotSailed(lane, pin.Period, pin.Tankers, sailed);
        return Invariant($"{sailed} sail and not {pin.Tankers}, as {why}");
    }

    private string OfPumping(TargetOutcome missed)
    {
        string why =
            missed.Asked > network.Pipes[missed.Row].Capacity(missed.Period)
                ? "that is above the pipeline's capacity"
                : "the tanks at its ends have not the oil or the room";
        return Invariant($"{missed.Planned:0.####} is pumped and not {missed.Asked:0.####}, as {why}");
    }

    private string OfRental(TargetOutcome missed)
    {
        string why = missed.Planned < missed.Asked ? "no more may be on hire" : NeededElsewhere;
        return Invariant($"{missed.Planned} {TypeOf(missed)} are rented and not {missed.Asked}, as {why}");
    }

    private string OfReturn(TargetOutcome missed)
    {
        string why =
            missed.Planned < missed.Asked ? "no more that are on hire can be there" : "too many would stay on hire";
        return Invariant($"{missed.Planned} {TypeOf(missed)} are returned and not {missed.Asked}, as {why}");
    }

    private string TypeOf(TargetOutcome hire) => network.Types[hire.Row % network.Types.Length].Id;

    private string WhyNotSailed(Lane lane, int period, double target, double sailed)
    {
        if (sailed > target)
        {
            return NeededElsewhere;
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

        if (delivers && !network.Partial && _binding.Overflows(lane.Tank, arrival, lane.Load))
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

        return lane.Laden && !network.Partial && _binding.SourceIsDry(lane, period)
            ? $"{network.Stores[lane.Source].Id} has no more oil to load"
            : $"no more can be at {from.Id} by then";
    }
}
