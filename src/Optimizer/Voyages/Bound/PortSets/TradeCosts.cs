namespace Optimizer.Voyages.Bound;

/// <summary>
/// A ship's cost of sailing a trade, split so that head[first port] + tail[last port] is at most the cost of any way
/// between those ports. The start and the end of a voyage can then be judged apart.
/// </summary>
/// <remarks>Both are indexed by places in the trade's sets, and are infinite for a port at which no way ends.</remarks>
internal sealed class TradeCosts(VoyageModel model)
{
    public double[] Head { get; } = new double[model.PortCount];

    public double[] Tail { get; } = new double[model.PortCount];

    /// <summary>
    /// At [first · ports + port], by place in a loading set and by index of a port, the least cost of a walk through
    /// the set and of the crossing to that port.
    /// </summary>
    public static double[] Crossings(PortSetRelaxation relaxation, IndexedShip ship, PortSet loading)
    {
        VoyageModel model = relaxation.Model;
        double[] costs = new double[loading.Ports.Length * model.PortCount];
        Array.Fill(costs, double.PositiveInfinity);
        foreach (PortWalk walk in loading.Walks)
        {
            Span<double> row = costs.AsSpan(loading.Ports.IndexOf(walk.FirstPort) * model.PortCount);
            foreach (int port in relaxation.Discharging.Ports)
            {
                ref readonly SeaPassage crossing = ref model.Between(walk.LastPort, port);
                row[port] = Math.Min(row[port], walk.CostFor(ship) + ship.LadenCost(crossing) + crossing.Fee);
            }
        }

        return costs;
    }

    /// <param name="trade">The trade.</param>
    /// <param name="crossings">The <see cref="Crossings"/> of its loading set.</param>
    /// <param name="discharges">The <see cref="PortSet.CostsBetweenEnds"/> of its discharging set.</param>
    public void Split(in Trade trade, double[] crossings, double[] discharges)
    {
        int[] ports = trade.Discharging.Ports;
        Span<double> toLast = stackalloc double[ports.Length];
        Array.Fill(Tail, double.PositiveInfinity, 0, ports.Length);
        for (int first = 0; first < trade.Loading.Ports.Length; first++)
        {
            toLast.Fill(double.PositiveInfinity);
            Head[first] = double.PositiveInfinity;
            for (int via = 0; via < ports.Length; via++)
            {
                for (int last = 0; last < ports.Length; last++)
                {
                    double cost =
                        crossings[(first * model.PortCount) + ports[via]] + discharges[(via * ports.Length) + last];
                    toLast[last] = double.MinNative(toLast[last], cost);
                    Head[first] = double.MinNative(Head[first], cost);
                }
            }

            for (int last = 0; last < ports.Length && double.IsFinite(Head[first]); last++)
            {
                Tail[last] = double.MinNative(Tail[last], toLast[last] - Head[first]);
            }
        }
    }
}
