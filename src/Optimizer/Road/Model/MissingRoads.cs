namespace Optimizer.Road;

/// <summary>Takes out of a tour the stops that it could reach or leave only where there is no road.</summary>
/// <remarks>
/// The search gives such a leg a high price, and may still choose it where the alternative is a shortage.
/// </remarks>
internal static class MissingRoads
{
    public static ModelTour[] Avoid(Geography map, ModelTour[] tours) =>
        map.LacksRoads ? [.. tours.Select(tour => Drivable(map, tour)).Where(tour => tour.Stops.Length > 0)] : tours;

    // The longest path through the stops in their order, where a stop's length is its quantity. Place 0 and the last
    // are the depot.
    private static ModelTour Drivable(Geography map, ModelTour tour)
    {
        (int Customer, double Quantity)[] places = [(map.Depot, 0), .. tour.Stops, (map.Depot, 0)];
        double[] delivered = [0, .. Enumerable.Repeat(double.NegativeInfinity, places.Length - 1)];
        int[] before = new int[places.Length];
        for (int to = 1; to < places.Length; to++)
        {
            for (int from = 0; from < to; from++)
            {
                double total = delivered[from] + places[to].Quantity;
                if (total >= delivered[to] && double.IsFinite(map.Direct[places[from].Customer][places[to].Customer]))
                {
                    (delivered[to], before[to]) = (total, from);
                }
            }
        }

        var kept = new Stack<(int, double)>();
        for (int place = before[^1]; place > 0; place = before[place])
        {
            kept.Push(places[place]);
        }

        return kept.Count == tour.Stops.Length ? tour : new ModelTour(tour.Period, [.. kept]);
    }
}
