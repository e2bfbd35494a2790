namespace Optimizer;

/// <summary>The Earth as a sphere.</summary>
internal static class Globe
{
    /// <summary>Its mean radius.</summary>
    public const double RadiusKilometres = 6371.0088;

    /// <summary>The great circle between two points in degrees, by the haversine formula.</summary>
    public static double Kilometres(double latitude, double longitude, double otherLatitude, double otherLongitude)
    {
        double along = double.SinPi((latitude - otherLatitude) / 360),
            across = double.SinPi((longitude - otherLongitude) / 360);
        double halfChordSquared =
            (along * along) + (double.CosPi(latitude / 180) * double.CosPi(otherLatitude / 180) * across * across);
        return 2 * RadiusKilometres * Math.Asin(Math.Sqrt(Math.Min(1, halfChordSquared)));
    }
}
