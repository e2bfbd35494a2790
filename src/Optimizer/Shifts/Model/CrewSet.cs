namespace Optimizer.Shifts;

/// <summary>The crews that may serve a destination. They may be tens of thousands, so destinations with the same share one set.</summary>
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

    /// <summary>What a round trip costs in the mean of the crews; 0 if there is none.</summary>
    /// <remarks>A drive that no driver may make stands for "no road", and its length says nothing of costs.</remarks>
    public double MeanCostOf(double distance, int driven, int served) =>
        _drivers.Sum(each =>
            each.Trailers
            * Math.Min(1, 2.0 * each.Driver.MaxDriving / Math.Max(1, driven))
            * ((distance * each.CostPerDistance) + ((driven + served) * each.Driver.CostPerMinute))
        ) / Math.Max(1, All.Length);
}
