namespace Optimizer.Voyages.Bound;

/// <summary>
/// The hours from <paramref name="From"/> up to but not including <paramref name="Until"/>. A voyage belongs to the
/// interval that holds its loading hour: the hour at which the last of its pickups' windows opens.
/// </summary>
internal readonly record struct LoadingInterval(double From, double Until)
{
    /// <summary>The ends of the intervals into which some hours divide all time, in order.</summary>
    public static double[] Ends(IEnumerable<double> hours) =>
        [.. hours.Append(double.NegativeInfinity).Append(double.PositiveInfinity).Distinct().Order()];

    /// <summary>The intervals into which the ends of some others divide all time.</summary>
    public static IEnumerable<LoadingInterval> Partition(IEnumerable<LoadingInterval> intervals)
    {
        double[] ends = Ends(intervals.SelectMany(interval => new[] { interval.From, interval.Until }));
        return ends.Zip(ends.Skip(1), (from, until) => new LoadingInterval(from, until));
    }

    /// <summary>The loading hour of a voyage with these calls; minus infinity if none is a pickup.</summary>
    public static double HourOf(VoyageModel model, IEnumerable<CargoCall> calls) =>
        calls
            .Select(call => model.Cargoes[call.Cargo])
            .Where(cargo => cargo.IsPickup)
            .Aggregate(double.NegativeInfinity, (hour, cargo) => Math.Max(hour, cargo.Earliest));

    public bool Holds(double hour) => From <= hour && hour < Until;
}
