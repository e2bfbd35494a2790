using Optimizer.Solvers;

namespace Optimizer.Road.Paper;

/// <summary>
/// Turns a period's laden arcs into tours, by matching the vehicles that reach each customer with the loads that leave
/// it.
/// </summary>
internal sealed class TourTracing(RoadModel model, LoadNetwork network)
{
    private readonly List<TracedVehicle> _vehicles = [];
    private readonly List<TracedVehicle>[] _arriving =
    [
        .. Enumerable.Range(0, model.Customers).Select(_ => new List<TracedVehicle>()),
    ];

    public IEnumerable<List<(int Customer, double Quantity)>> Trace()
    {
        network.Leaving[model.Depot].ForEach(arc => Dispatch(arc));
        network.Order.ForEach(PassThrough);
        return _vehicles.Select(vehicle => vehicle.Stops).Where(stops => stops.Count > 0);
    }

    private void Dispatch(ArcLoad arc)
    {
        _vehicles.Add(new TracedVehicle { Aboard = arc.Load });
        _arriving[arc.To].Add(_vehicles[^1]);
    }

    private void PassThrough(int customer)
    {
        List<TracedVehicle> vehicles = _arriving[customer];
        List<ArcLoad> arcs = network.Leaving[customer];
        int[] matched = Match(vehicles, arcs);
        double toDeliver = vehicles.Sum(vehicle => vehicle.Aboard) - arcs.Sum(arc => arc.Load);
        List<ArcLoad> unmet = [.. arcs.Where((_, index) => !matched.Contains(index))];
        foreach ((TracedVehicle vehicle, int match) in vehicles.Zip(matched).OrderByDescending(pair => pair.Second))
        {
            // A vehicle that lacks load for its arc takes more at the depot, as far as it has room, and others take
            // that much less.
            ArcLoad onward = match < arcs.Count ? arcs[match] : new ArcLoad(model.Depot, 0);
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

        unmet.FindAll(arc => arc.Load > 0).ForEach(arc => Dispatch(arc));
    }

    /// <summary>
    /// The paper's assignment problem (45). For each vehicle, the index of its arc; beyond the arcs, it goes home.
    /// </summary>
    private int[] Match(List<TracedVehicle> vehicles, List<ArcLoad> arcs)
    {
        int size = Math.Max(vehicles.Count, arcs.Count);
        if (size <= 1 || arcs.Count == 0)
        {
            return [.. Enumerable.Range(0, vehicles.Count)];
        }

        // A vehicle with less aboard than its arc carries is a mismatch. The fewest mismatches come first, and then the
        // least that they lack of the smallest load on the arcs after that.
        double mismatch = (size * arcs.Max(arc => arc.Load)) + 1;
        var flow = new NativeFlow((2 * size) + 1);
        for (int pair = 0; pair < size * size; pair++)
        {
            (int vehicle, int column) = Math.DivRem(pair, size);
            double aboard = vehicle < vehicles.Count ? vehicles[vehicle].Aboard : 0;
            double cost = 0;
            if (column < arcs.Count && aboard < arcs[column].Load)
            {
                double smallestNext = network.Leaving[arcs[column].To].Select(arc => arc.Load).DefaultIfEmpty().Min();
                cost = mismatch + Math.Max(0, smallestNext - aboard);
            }

            flow.Add(vehicle, size + column, 0, 1, cost);
        }

        for (int index = 0; index < size; index++)
        {
            flow.Add(2 * size, index, 1, 1, 0);
            flow.Add(size + index, 2 * size, 1, 1, 0);
        }

        double[] chosen = flow.Solve()?.Flows
            ?? throw new InvalidOperationException("A square assignment problem has no solution.");
        int ColumnOf(int vehicle) => Array.IndexOf(chosen, 1, vehicle * size, size) - (vehicle * size);
        return [.. Enumerable.Range(0, vehicles.Count).Select(ColumnOf)];
    }

    private sealed class TracedVehicle
    {
        public List<(int Customer, double Quantity)> Stops { get; } = [];

        public double Aboard { get; set; }
    }
}
