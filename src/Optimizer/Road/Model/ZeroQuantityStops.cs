namespace Optimizer.Road;

/// <summary>Leaves a tour with just those stops of no quantity that make it cheaper.</summary>
internal static class ZeroQuantityStops
{
    public static ModelTour[] Settle(RoadModel model, ModelTour[] tours) =>
        model.MinDrop > 0
            ? tours
            :
            [
                .. tours
                    .Select(tour => WithoutUseless(model, tour))
                    .Where(tour => tour.Stops.Length > 0)
                    .Select(tour => WithShortcuts(model, tour)),
            ];

    private static ModelTour WithoutUseless(RoadModel model, ModelTour tour)
    {
        if (tour.Stops.All(stop => stop.Quantity == 0))
        {
            return tour with { Stops = [] };
        }

        for (int position = tour.Stops.Length - 1; position >= 0; position--)
        {
            if (tour.Stops[position].Quantity == 0)
            {
                (int, double)[] without = [.. tour.Stops[..position], .. tour.Stops[(position + 1)..]];
                tour =
                    model.CostOf(tour.Period, without) <= model.CostOf(tour.Period, tour.Stops) * (1 + 1e-12)
                        ? tour with
                        {
                            Stops = without,
                        }
                        : tour;
            }
        }

        return tour;
    }

    private static ModelTour WithShortcuts(RoadModel model, ModelTour tour)
    {
        if (model.Geography.Shortcuts is not Shortcuts shortcuts)
        {
            return tour;
        }

        List<(int Customer, double Quantity)> stops = [];
        foreach ((int place, double quantity) in tour.Stops.Append((model.Customers, 0)))
        {
            stops.AddRange(
                shortcuts
                    .Between(stops.Count == 0 ? model.Customers : stops[^1].Customer, place)
                    .Select(passed => (passed, 0.0))
            );
            stops.Add((place, quantity));
        }

        return tour with
        {
            Stops = [.. stops[..^1]],
        };
    }
}
