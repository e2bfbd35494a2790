namespace Optimizer.Shifts.Checking;

/// <summary>
/// The checker's own distances and driving times. Site 0 is the base, then come sources and customers.
/// </summary>
internal sealed class AuditedRoads(ShiftScenario scenario)
{
    private readonly ShiftSite[] _sites = [scenario.Base, .. scenario.Sources, .. scenario.Customers];

    /// <summary>Null where there is no road.</summary>
    public (double Length, long Minutes)? Between(int from, int to)
    {
        double length = scenario.Distances?[from][to] ?? scenario.RoadFactor * StraightLine(_sites[from], _sites[to]);
        double minutes = scenario.TravelMinutes is { } timed ? timed[from][to] : length / scenario.Speed!.Value * 60;
        return double.IsFinite(length + minutes)
            ? (length, (long)Math.Min(int.MaxValue, Math.Ceiling(minutes - 1e-9)))
            : null;
    }

    private static double StraightLine(ShiftSite one, ShiftSite other) =>
        one.Latitude is null
            ? Math.Sqrt(Math.Pow(one.X!.Value - other.X!.Value, 2) + Math.Pow(one.Y!.Value - other.Y!.Value, 2))
            : GreatCircle(one, other);

    // From the chord between the two points of a unit sphere.
    private static double GreatCircle(ShiftSite one, ShiftSite other)
    {
        static double[] InSpace(ShiftSite site)
        {
            (double north, double east) = (
                double.DegreesToRadians(site.Latitude!.Value),
                double.DegreesToRadians(site.Longitude!.Value)
            );
            return [Math.Cos(north) * Math.Cos(east), Math.Cos(north) * Math.Sin(east), Math.Sin(north)];
        }

        double chord = Math.Sqrt(InSpace(one).Zip(InSpace(other), (here, there) => Math.Pow(here - there, 2)).Sum());
        return 2 * Globe.RadiusKilometres * Math.Asin(Math.Min(1, chord / 2));
    }
}
