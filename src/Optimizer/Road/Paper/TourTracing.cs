using Optimizer.Solvers;

namespace Optimizer.Road.Paper;

/// <summary>
/// Turns a period's laden arcs into tours, by matching the vehicles that reach each customer with the loads that leave
/// it.
/// </summary>
internal sealed class TourTracing(RoadModel model, LoadNetwork network)
{
    private readonly List<Vehicle> _vehicles = [];
    private readonly List<Vehicle>[] _arriving =
    [
        .. Enumerable.Range(0, model.Customers).Select(_ => new List<Vehicle>()),
    ];

    public IEnumerable<List<(int Customer, double Quantity)>> Trace()
    {
        network.Leaving[model.Customers].ForEach(haul => Dispatch(haul));
        network.Order.ForEach(PassThrough);
        return _vehicles.Select(vehicle => vehicle.Stops).Where(stops => stops.Count > 0);
    }

    private void Dispatch(ArcLoad haul)
    {
        _vehicles.Add(new Vehicle { Aboard = haul.Load });
        _arriving[haul.To].Add(_vehicles[^1]);
    }

    private void PassThrough(int customer)
    {
        List<Vehicle> vehicles = _arriving[customer];
        List<ArcLoad> hauls = network.Leaving[customer];
        int[] matched = Match(vehicles, hauls);
        double toDeliver = vehicles.Sum(vehicle => vehicle.Aboard) - hauls.Sum(haul => haul.Load);
        List<ArcLoad> unmet = [.. hauls.Where((_, index) => !matched.Contains(index))];
        foreach ((Vehicle vehicle, int match) in vehicles.Zip(matched).OrderByDescending(pair => pair.Second))
        {
            // A vehicle that lacks load for its arc takes more at the depot, as far as it has room, and others take
            // that much less.
            ArcLoad onward = match < hauls.Count ? hauls[match] : new ArcLoad(model.Customers, 0);
            double drop = Math.Clamp(vehicle.Aboard - onward.Load, 0, toDeliver);
            toDeliver -= drop;
            if (drop > 0)
            {
                vehicle.Stops.Add((customer, drop));
            }

            vehicle.Aboard = Math.Min(onward.Load, model.Capacity - vehicle.Stops.Sum(stop => stop.Quantity));
            if (vehicle.Aboard > 0)
            {
                _arriving[onward.To].Add(vehicle);
            }

            unmet.Add(onward with { Load = onward.Load - vehicle.Aboard });
        }

        unmet.FindAll(haul => haul.Load > 0).ForEach(haul => Dispatch(haul));
    }

    /// <summary>
    /// The paper's assignment problem. For each vehicle, the index of its arc; beyond the arcs, it goes home.
    /// </summary>
    private int[] Match(List<Vehicle> vehicles, List<ArcLoad> hauls)
    {
        int size = Math.Max(vehicles.Count, hauls.Count);
        if (size <= 1 || hauls.Count == 0)
        {
            return [.. Enumerable.Range(0, vehicles.Count)];
        }

        // First as few vehicles as possible that lack load for their arc, then as little lacking for the smallest load
        // beyond.
        double mismatch = (size * hauls.Max(haul => haul.Load)) + 1;
        var flow = new NativeFlow((2 * size) + 1);
        for (int pair = 0; pair < size * size; pair++)
        {
            (int vehicle, int arc) = Math.DivRem(pair, size);
            double aboard = vehicle < vehicles.Count ? vehicles[vehicle].Aboard : 0;
            bool lacks = arc < hauls.Count && aboard < hauls[arc].Load;
            flow.Add(
                vehicle,
                size + arc,
                0,
                1,
                lacks
                    ? mismatch
                        + Math.Max(
                            0,
                            network.Leaving[hauls[arc].To].Select(haul => haul.Load).DefaultIfEmpty().Min() - aboard
                        )
                    : 0
            );
        }

        for (int index = 0; index < size; index++)
        {
            flow.Add(2 * size, index, 1, 1, 0);
            flow.Add(size + index, 2 * size, 1, 1, 0);
        }

        double[] chosen = flow.Solve()?.Flows
            ?? throw new InvalidOperationException("A square assignment problem has no solution.");
        return
        [
            .. Enumerable
                .Range(0, vehicles.Count)
                .Select(vehicle => Array.IndexOf(chosen, 1, vehicle * size, size) - (vehicle * size)),
        ];
    }

    private sealed class Vehicle
    {
        public List<(int Customer, double Quantity)> Stops { get; } = [];

        public double Aboard { get; set; }
    }
}
