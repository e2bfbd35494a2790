namespace Optimizer.Road.Checking;

/// <summary>
/// The checker's own distances. Node 0 is the depot, and the customers follow in the scenario's order.
/// </summary>
internal sealed class AuditedDistances(RoadScenario scenario)
{
    public const int DepotNode = 0;

    /// <summary>Infinite where there is no road.</summary>
    public double Between(int from, int to)
    {
        double exact = from == to ? 0 : scenario.Distances?[from][to] ?? Measured(LocationOf(from), LocationOf(to));
        return scenario.RoundDistances ? Math.Floor(exact + 0.5) : exact;
    }

    private Location? LocationOf(int node) =>
        node == DepotNode ? scenario.Depot.Location : scenario.Customers[node - 1].Location;

    private static double Measured(Location? from, Location? to) =>
        (from, to) switch
        {
            (PlanePoint one, PlanePoint other) => double.Hypot(one.X - other.X, one.Y - other.Y),
            (GeoPoint one, GeoPoint other) => GreatCircle(one, other),
            _ => throw new InvalidOperationException(
                "The scenario has no distances, and its locations are missing or of two sorts."
            ),
        };

    // The angle between two directions from the Earth's centre, by Vincenty's formula for a sphere.
    private static double GreatCircle(GeoPoint from, GeoPoint to)
    {
        (double sinFrom, double cosFrom) = Math.SinCos(double.DegreesToRadians(from.Latitude));
        (double sinTo, double cosTo) = Math.SinCos(double.DegreesToRadians(to.Latitude));
        (double sinAcross, double cosAcross) = Math.SinCos(double.DegreesToRadians(to.Longitude - from.Longitude));
        return GeoPoint.EarthRadiusKilometres
            * Math.Atan2(
                double.Hypot(cosTo * sinAcross, (cosFrom * sinTo) - (sinFrom * cosTo * cosAcross)),
                (sinFrom * sinTo) + (cosFrom * cosTo * cosAcross)
            );
    }
}
