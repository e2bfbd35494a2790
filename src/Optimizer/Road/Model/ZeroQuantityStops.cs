namespace Optimizer.Road;

/// <summary>Leaves each tour with just those stops of no quantity that make it cheaper.</summary>
/// <remarks>
/// The model drives the shortest way between two stops. Where that passes a customer, the plan must list a stop there.
/// </remarks>
internal static class ZeroQuantityStops
{
    private const double RelativeTolerance = 1e-12;

    public static ModelTour[] Normalise(RoadModel model, ModelTour[] tours)
    {
        if (model.MinDrop > 0)
        {
            return tours;
        }

        return
        [
            .. tours
                .Where(tour => tour.Stops.Any(stop => stop.Quantity != 0))
                .Select(tour => WithShortcuts(model, WithoutUseless(model, tour))),
        ];
    }

    private static ModelTour WithoutUseless(RoadModel model, ModelTour tour)
    {
        (int period, (int Customer, double Quantity)[] stops) = tour;
        for (int position = stops.Length - 1; position >= 0; position--)
        {
            if (stops[position].Quantity == 0)
            {
                (int, double)[] without = [.. stops[..position], .. stops[(position + 1)..]];
                if (model.CostOf(period, without) <= model.CostOf(period, stops) * (1 + RelativeTolerance))
                {
                    stops = without;
                }
            }
        }

        return stops == tour.Stops ? tour : new ModelTour(period, stops);
    }

    private static ModelTour WithShortcuts(RoadModel model, ModelTour tour)
    {
        if (model.Geography.Shortcuts is not Shortcuts shortcuts)
        {
            return tour;
        }

        List<(int Customer, double Quantity)> stops = [];
        int here = model.Depot;
        foreach ((int place, double quantity) in tour.Stops.Append((model.Depot, 0)))
        {
            stops.AddRange(shortcuts.Between(here, place).Select(passed => (passed, 0.0)));
            stops.Add((place, quantity));
            here = place;
        }

        return new ModelTour(tour.Period, [.. stops[..^1]]);
    }
}
