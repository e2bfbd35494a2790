using static System.FormattableString;

namespace Optimizer.Files;

/// <summary>Finds places that lie far from all the others, as swapped coordinates or a failed geocoding put them.</summary>
internal static class StrayPlaces
{
    // Places are ranked by their distance from the middle. Where one is this many times as far as the one before, it and
    // all beyond it are stray. Distances on the globe are bounded, so its ratio is lower, and a place within an ordinary
    // drive is never stray.
    private const double RatioOnGlobe = 5;
    private const double RatioOnPlane = 20;
    private const double LeastKilometres = 300;
    private const int MostNamed = 5;

    /// <param name="places">Each with latitude and longitude, or with x and y. The first is the depot or the base.</param>
    /// <param name="onGlobe">Which of the two.</param>
    public static IEnumerable<string> WarningsOf(
        IReadOnlyList<(string Id, double First, double Second)> places,
        bool onGlobe
    )
    {
        double Between((string, double First, double Second) one, (string, double First, double Second) other) =>
            onGlobe
                ? Globe.Kilometres(one.First, one.Second, other.First, other.Second)
                : double.Hypot(one.First - other.First, one.Second - other.Second);
        double Median(IEnumerable<double> values) => values.Order().ElementAt(places.Count / 2);

        (string, double, double) middle = (
            "",
            Median(places.Select(place => place.First)),
            Median(places.Select(place => place.Second))
        );
        (string Id, double First, double Second)[] outwards = [.. places.OrderBy(place => Between(middle, place))];
        double[] reach = Array.ConvertAll(outwards, place => Between(middle, place));
        bool IsGap(int rank) =>
            onGlobe
                ? reach[rank] > Math.Max(LeastKilometres, RatioOnGlobe * reach[rank - 1])
                : reach[rank - 1] > 0 && reach[rank] > RatioOnPlane * reach[rank - 1];
        int near = Enumerable.Range(0, places.Count).Skip((places.Count / 2) + 1).FirstOrDefault(IsGap, places.Count);
        (string Id, double, double) home = outwards.Take(near).Contains(places[0]) ? places[0] : outwards[0];
        return outwards[near..]
            .Take(MostNamed)
            .Select(place =>
                Invariant(
                    $"{place.Id} lies {Between(home, place):#,0}{(onGlobe ? " km" : "")} from {home.Id}, far from most other places. "
                )
                + (
                    onGlobe
                        ? "Check that its latitude and longitude are not swapped, or 0 for unknown."
                        : "Check its x and y."
                )
            );
    }
}
