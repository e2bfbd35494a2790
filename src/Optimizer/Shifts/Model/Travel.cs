namespace Optimizer.Shifts;

/// <summary>The distance and the driving time between any two sites, by their places in a scenario's order.</summary>
internal sealed class Travel(ShiftScenario scenario)
{
    public const int Base = 0;

    /// <summary>Keeps a time that is whole but for rounding from going up by a minute.</summary>
    private const double RoundingTolerance = 1e-9;

    public ShiftSite[] Sites { get; } = [.. scenario.Sites];

    public Dictionary<string, int> Places =>
        field ??= Sites.Index().ToDictionary(site => site.Item.Id, site => site.Index);

    /// <summary>0 where there is no road, since <see cref="Minutes"/> keeps every shift off it.</summary>
    public double Distance(int from, int to) =>
        Listed(from, to) is < double.PositiveInfinity and double length ? length : 0;

    /// <summary>
    /// Rounded up. A missing road takes <see cref="Files.ShiftLimits.LongestDrive"/>, more than anyone may drive.
    /// </summary>
    public int Minutes(int from, int to)
    {
        double length = Listed(from, to);
        double minutes = double.IsFinite(length)
            ? scenario.TravelMinutes?[from][to] ?? 60 * length / scenario.Speed!.Value
            : length;
        return (int)Math.Min(Files.ShiftLimits.LongestDrive, Math.Ceiling(minutes - RoundingTolerance));
    }

    private double Listed(int from, int to) =>
        scenario.Distances?[from][to] ?? scenario.RoadFactor * StraightLine(Sites[from], Sites[to]);

    private static double StraightLine(ShiftSite from, ShiftSite to) =>
        from.Latitude is double latitude
            ? Globe.Kilometres(latitude, from.Longitude!.Value, to.Latitude!.Value, to.Longitude!.Value)
            : double.Hypot(from.X!.Value - to.X!.Value, from.Y!.Value - to.Y!.Value);
}
