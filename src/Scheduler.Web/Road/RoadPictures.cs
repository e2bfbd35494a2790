using Optimizer.Road;
using OxyPlot.Axes;
using Scheduler.Replanning.Operations;
using Scheduler.Web.Pages;
using static Scheduler.Web.Words.Figures;

namespace Scheduler.Web.Road;

/// <summary>Tours on a map, and the vehicles that each period uses.</summary>
internal sealed class RoadPictures(PlanView view, RoadScenario network, RoadPlan plan) : Pictures
{
    private const int MostMaps = 13;
    private const int MostNamedOnMap = 30;

    private readonly ILookup<int, Tour> _tours = plan.Tours.ToLookup(tour => tour.Period);

    public override (string[] Headings, IReadOnlyList<object?[]> Rows) Now() =>
        (
            ["#Tour", "Stops", "#Load", "#Full"],
            [
                .. _tours[1]
                    .Select(
                        (tour, index) =>
                            new object?[]
                            {
                                index + 1,
                                Stops(tour),
                                Number(Load(tour)),
                                $"{100 * Load(tour) / network.Vehicles.Capacity:0}%",
                            }
                    ),
            ]
        );

    public override IEnumerable<Html> Cards()
    {
        int[] busy = [.. _tours.Select(period => period.Key).Order().Take(MostMaps)];
        Html maps =
            network.Depot.Location is null || network.Customers.Any(customer => customer.Location is null)
                ? Layout.Nothing("The scenario lists distances and no locations, so there is no map.")
            : busy.Length == 0 ? Layout.Nothing("The plan has no tours.")
            : Html.Of(
                $"""
                {Map(busy[0], 740, 470, named: network.Customers.Count <= MostNamedOnMap)}
                {(
                    busy.Length > 1
                        ? Layout.Folded(
                            "Later periods",
                            $"""<div class="multiples">{busy.Skip(1).Select(period => Map(period, Chart.Third, 320, named: false))}</div>"""
                        )
                        : null
                )}
                """
            );
        yield return Layout.Card(
            "tours",
            "Tours",
            "Each colour is one vehicle, from the square depot and back. The way home is dashed.",
            maps,
            7
        );
        yield return Layout.Card("fleet", "Fleet", "Tours in each period against the vehicles there are.", Fleet(), 5);
    }

    private static double Load(Tour tour) => tour.Stops.Sum(stop => stop.Quantity);

    private static string Stops(Tour tour) =>
        string.Join(" → ", tour.Stops.Select(stop => $"{stop.Customer} ({Number(stop.Quantity)})"));

    // Longitude shrinks with the cosine of the depot's latitude, and is counted from the depot so that the date line
    // splits no map.
    private (double X, double Y) Place(Location? location) =>
        (location, network.Depot.Location) switch
        {
            (GeoPoint point, GeoPoint depot) => (
                Math.IEEERemainder(point.Longitude - depot.Longitude, 360)
                    * Math.Cos(double.DegreesToRadians(depot.Latitude)),
                point.Latitude
            ),
            (PlanePoint point, _) => (point.X, point.Y),
            _ => (0, 0),
        };

    private Html Map(int period, int width, int height, bool named)
    {
        static LinearAxis Hidden() =>
            new()
            {
                IsAxisVisible = false,
                MinimumPadding = 0.07,
                MaximumPadding = 0.07,
            };
        var chart = new Chart(width, height, Hidden(), Hidden()) { IsMap = true };
        (double X, double Y) depot = Place(network.Depot.Location);
        Dictionary<string, (double X, double Y)> places = network.Customers.ToDictionary(
            customer => customer.Id,
            customer => Place(customer.Location)
        );
        chart.Dots(places.Values, Palette.Mist, 3);
        foreach ((int index, Tour tour) in _tours[period].Where(tour => tour.Stops.Count > 0).Index())
        {
            (double X, double Y)[] stops = [.. tour.Stops.Select(stop => places[stop.Customer])];
            chart.Line([depot, .. stops], Palette.Series(index), 1.6);
            chart.Line([stops[^1], depot], Palette.Series(index), 0.6, dashed: true);
            chart.Dots(stops, Palette.Series(index), 3.5);
        }

        chart.Dots([depot], Palette.Ink, 6, square: true);
        ILookup<string, double> delivered = _tours[period]
            .SelectMany(tour => tour.Stops)
            .ToLookup(stop => stop.Customer, stop => stop.Quantity);
        foreach ((string id, (double x, double y)) in places)
        {
            chart.Tip(
                (x, x),
                (y, y),
                $"{id}: {(delivered[id].Any() ? $"{Number(delivered[id].Sum())} delivered" : "no delivery")}"
            );
            if (named)
            {
                chart.Text(x, y, id, Palette.Ink);
            }
        }

        string summary = $"{Count(_tours[period].Count(), "tour")}, {Count(delivered.Count, "customer")}";
        return $"<figure><figcaption><span>{view.Name(period)}</span><small>{summary}</small></figcaption>{chart.Draw($"Tours in period {view.Absolute(period)}")}</figure>";
    }

    private Html Fleet()
    {
        int[] periods = [.. Enumerable.Range(1, network.Periods)];
        double most = periods.Max(period => _tours[period].Count());

        // A count far above every period's need stands for no limit.
        double Vehicles(int period) => Math.Min(network.Vehicles.Count[period], 1e9);
        LinearAxis count = Chart.Values(
            0,
            1.08 * Math.Max(1, Math.Max(most, Math.Min(4 * most, periods.Max(Vehicles))))
        );
        count.MinimumMajorStep = 1;
        var chart = new Chart(
            520,
            300,
            Chart.Whole(view.FirstPeriod - 0.5, view.Absolute(network.Periods) + 0.5),
            count
        );
        foreach (int period in periods)
        {
            double loads = _tours[period].Sum(Load) / network.Vehicles.Capacity,
                at = view.Absolute(period);
            chart.Box((at - 0.35, at + 0.35), (0, loads), Palette.Blue);
            chart.Box((at - 0.35, at + 0.35), (loads, _tours[period].Count()), Palette.Sky);
            chart.Tip(
                at,
                $"{view.Name(period)}: {Count(_tours[period].Count(), "tour")} with {Number(_tours[period].Sum(Load))}, of {Count(Vehicles(period), "vehicle")}"
            );
        }

        chart.Line(
            periods.SelectMany(period =>
                new[]
                {
                    (view.Absolute(period) - 0.5, Vehicles(period)),
                    (view.Absolute(period) + 0.5, Vehicles(period)),
                }
            ),
            Palette.Amber
        );
        return $"{Layout.Legend(("Full loads carried", Palette.Blue), ("Room to spare", Palette.Sky), ("Vehicles", Palette.Amber))}{chart.Draw("Tours by period")}";
    }
}
