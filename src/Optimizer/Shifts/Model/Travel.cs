namespace Optimizer.Shifts;

/// <summary>The distance and the driving time between any two sites, by their places in a scenario's order.</summary>
internal sealed class Travel(ShiftScenario scenario)
{
    public const int Base = 0;

    /// <summary>Keeps a time that is whole but for rounding from going up by a minute.</summary>
    private const double Dust = 1e-9;

    public ShiftSite[] Sites { get; } = [.. scenario.Sites];

    public Dictionary<string, int> Places =>
        field ??= Sites.Index().ToDictionary(site => site.Item.Id, site => site.Index);

    public double Distance(int from, int to) =>
        scenario.Distances?[from][to] ?? scenario.RoadFactor * StraightLine(Sites[from], Sites[to]);

    public int Minutes(int from, int to) =>
        (int)
            Math.Min(
                Files.ShiftLimits.LongestDrive,
                Math.Ceiling(
                    (scenario.TravelMinutes?[from][to] ?? 60 * Distance(from, to) / scenario.Speed!.Value) - Dust
                )
            );

    private static double StraightLine(ShiftSite from, ShiftSite to) =>
        from.Latitude is double latitude
            ? Globe.Kilometres(latitude, from.Longitude!.Value, to.Latitude!.Value, to.Longitude!.Value)
            : double.Hypot(from.X!.Value - to.X!.Value, from.Y!.Value - to.Y!.Value);
}
