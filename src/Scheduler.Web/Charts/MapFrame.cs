using System.Globalization;
using System.Text;
using System.Text.Json;
using Scheduler.Web.Assets;

namespace Scheduler.Web.Charts;

/// <summary>A place on a map: by longitude and latitude, or on a plane.</summary>
internal sealed record MapPlace(string Name, double X, double Y, bool IsOnEarth)
{
    /// <summary>Whether loads start there.</summary>
    public bool IsSource { get; init; }
}

/// <summary>Fits places into a picture, to one scale in both directions. Positions are shares of its width and height.</summary>
internal sealed class MapFrame
{
    /// <summary>The width of the drawing in which lines and coasts are given.</summary>
    public const int Width = 1000;

    // Nearer in, the coasts are too coarse, and would put towns into the sea.
    private const double LeastDegreesWithCoasts = 3;
    private const double Margin = 0.1;

    // Each ring is a flat list of longitude, latitude, longitude… in hundredths of a degree.
    private static readonly Lazy<int[][]> Coasts = new(() =>
        JsonSerializer.Deserialize<int[][]>(Asset.Read("land.json"))!
    );

    private readonly bool _isOnEarth;
    private readonly double _west;
    private readonly double _longitudeScale = 1;
    private readonly (double X, double Y) _centre;
    private readonly double _span;

    public MapFrame(IReadOnlyList<MapPlace> places)
    {
        _isOnEarth = places[0].IsOnEarth;
        if (_isOnEarth)
        {
            // The map is cut at the widest gap between places, so that the date line splits none.
            double[] east = [.. places.Select(place => place.X).Order()];
            _west = east.Index()
                .MaxBy(place => place.Item - (place.Index == 0 ? east[^1] - 360 : east[place.Index - 1]))
                .Item;

            // An equirectangular projection: a degree of longitude counts as the cosine of the middle latitude.
            _longitudeScale = Math.Max(
                0.2,
                double.CosPi((places.Min(place => place.Y) + places.Max(place => place.Y)) / 360)
            );
        }

        double[] across = [.. places.Select(Across)];
        (double wide, double high) = (
            across.Max() - across.Min(),
            places.Max(place => place.Y) - places.Min(place => place.Y)
        );
        Height = (int)(Width * Math.Clamp(wide > 0 ? high / wide : 1, 0.5, 0.8));
        _centre = ((across.Min() + across.Max()) / 2, places.Min(place => place.Y) + (high / 2));
        _span = Math.Max(1e-9, Math.Max(wide, high * Width / Height)) / (1 - (2 * Margin));
    }

    public int Height { get; }

    public bool HasCoasts => _isOnEarth && _span >= LeastDegreesWithCoasts;

    public (double X, double Y) PositionOf(MapPlace place) => Position(Across(place), place.Y);

    /// <summary>The points of a line through some places, in the drawing's units.</summary>
    public string Through(IEnumerable<MapPlace> places) =>
        string.Join(
            ' ',
            places
                .Select(PositionOf)
                .Select(point => FormattableString.Invariant($"{point.X * Width:0.#},{point.Y * Height:0.#}"))
        );

    /// <summary>The land in sight, as an SVG path.</summary>
    public string Land()
    {
        var path = new StringBuilder();
        foreach (int[] ring in Coasts.Value)
        {
            foreach (double turn in (double[])[-360, 0, 360])
            {
                Trace(ring, turn, path);
            }
        }

        return path.ToString();
    }

    private double Across(MapPlace place) =>
        (_isOnEarth && place.X < _west ? place.X + 360 : place.X) * _longitudeScale;

    private (double X, double Y) Position(double across, double up) =>
        (0.5 + ((across - _centre.X) / _span), 0.5 - ((up - _centre.Y) / _span * Width / Height));

    // A point out of sight is moved to just beyond the edge, and those that then lie in line along it are dropped.
    private void Trace(int[] ring, double turn, StringBuilder path)
    {
        const int Beyond = 20;
        List<(int X, int Y)> points = [];
        for (int index = 0; index < ring.Length; index += 2)
        {
            (double x, double y) = Position(((ring[index] / 100.0) + turn) * _longitudeScale, ring[index + 1] / 100.0);
            (int X, int Y) point = (
                (int)Math.Clamp(x * Width, -Beyond, Width + Beyond),
                (int)Math.Clamp(y * Height, -Beyond, Height + Beyond)
            );
            if (
                points is [.., var before, var last]
                && ((before.X == last.X && last.X == point.X) || (before.Y == last.Y && last.Y == point.Y))
            )
            {
                points[^1] = point;
            }
            else if (points.Count == 0 || points[^1] != point)
            {
                points.Add(point);
            }
        }

        if (points.Count > 3)
        {
            path.Append('M');
            points.ForEach(point => path.Append(CultureInfo.InvariantCulture, $"{point.X} {point.Y} "));
            path.Append('Z');
        }
    }
}
