namespace Optimizer.Tankers.Insight;

/// <summary>Tests which limits would keep a plan from making one more delivery.</summary>
internal sealed class BindingLimits(Network network, Pricing pricing)
{
    /// <summary>Whether one more load would take a tank above its top, in a period or any later one.</summary>
    public bool Overflows(int tank, int from, double load) =>
        Enumerable
            .Range(from, network.Periods - from)
            .Any(period => pricing.Stock[tank][period] + load > network.Stores[tank].Top(period));

    // One more tanker is no help where there is nothing for it to load, then or earlier, or where one lies idle
    // for as long as a round trip takes.
    public bool FleetBinds(Lane lane, int departure) =>
        FleetIsFull(lane, departure)
        && pricing
            .Moored(lane.From, lane.Type)[departure..Math.Min(network.Periods, departure + (2 * lane.Lead))]
            .Contains(0)
        && Enumerable.Range(0, departure + 1).Any(period => lane.Open[period] && !SourceIsDry(lane, period));

    // A rental lasts until the tanker is back, so the limit may bind in any later period.
    public bool FleetIsFull(Lane lane, int departure) =>
        !lane.Chartered && pricing.Hire[lane.Type].Skip(departure).Max() >= network.Types[lane.Type].MaxRented;

    /// <summary>Whether one more load would pass a limit, the supply or the floor of a lane's source.</summary>
    public bool SourceIsDry(Lane lane, int departure)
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
