namespace Optimizer.Shifts;

/// <summary>
/// The crews that may serve a destination. There may be tens of thousands, so destinations that admit the same trailers
/// share one set.
/// </summary>
internal sealed class CrewSet
{
    private readonly (DriverTerms Driver, int Trailers, double CostPerDistance)[] _drivers;

    public CrewSet(Crew[] all, DriverTerms[] drivers, TrailerTerms[] trailers)
    {
        (All, TrailersByDriver) = (all, all.ToLookup(crew => crew.Driver, crew => crew.Trailer));
        Trailers = [.. all.Select(crew => crew.Trailer).Distinct()];
        _drivers =
        [
            .. TrailersByDriver.Select(pulled =>
                (drivers[pulled.Key], pulled.Count(), pulled.Average(trailer => trailers[trailer].CostPerDistance))
            ),
        ];
    }

    public static CrewSet None { get; } = new([], [], []);

    public Crew[] All { get; }

    public ILookup<int, int> TrailersByDriver { get; }

    public int[] Trailers { get; }

    public double LeastCostPerMinute => _drivers.Min(each => each.Driver.CostPerMinute);

    /// <summary>The mean over the crews of what a round trip costs; 0 if there is no crew.</summary>
    /// <remarks>
    /// A drive beyond twice a driver's limit is scaled down to that. It stands for a missing road, and its length would
    /// otherwise swamp the mean.
    /// </remarks>
    public double MeanCostOf(double distance, int drivingMinutes, int serviceMinutes) =>
        _drivers.Sum(each =>
            each.Trailers
            * Math.Min(1, 2.0 * each.Driver.MaxDriving / Math.Max(1, drivingMinutes))
            * ((distance * each.CostPerDistance) + ((drivingMinutes + serviceMinutes) * each.Driver.CostPerMinute))
        ) / Math.Max(1, All.Length);
}
