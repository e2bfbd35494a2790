namespace Optimizer.Voyages.Bound;

/// <summary>The ports at which a voyage loads, or those at which it discharges, with every walk through them.</summary>
internal sealed class PortSet
{
    private readonly bool[] _holds;

    /// <param name="model">The scenario.</param>
    /// <param name="walks">Walks that all visit the same ports.</param>
    public PortSet(VoyageModel model, PortWalk[] walks)
    {
        // Those that revisit come last, where a pricer finds most of them dominated.
        Walks = [.. walks.OrderBy(walk => walk.Revisits)];
        Ports = [.. walks[0].Ports.Order()];
        _holds = [.. Enumerable.Range(0, model.PortCount).Select(Ports.Contains)];
        Capacity = Ports.Sum(port => model.Between(port, port).MaxWeight);
    }

    public int[] Ports { get; }

    public PortWalk[] Walks { get; }

    /// <summary>The most tonnes that a voyage can handle at them, by the ports' weight limits.</summary>
    public double Capacity { get; }

    public bool Holds(int port) => _holds[port];

    /// <summary>
    /// At [first · ports + last], by places in <see cref="Ports"/>, the cost of a ship's cheapest walk between those
    /// ends; infinite where there is none.
    /// </summary>
    public double[] CostsBetweenEnds(IndexedShip ship)
    {
        double[] costs = new double[Ports.Length * Ports.Length];
        Array.Fill(costs, double.PositiveInfinity);
        foreach (PortWalk walk in Walks)
        {
            int ends = (Ports.IndexOf(walk.FirstPort) * Ports.Length) + Ports.IndexOf(walk.LastPort);
            costs[ends] = Math.Min(costs[ends], walk.CostFor(ship));
        }

        return costs;
    }
}
