namespace Optimizer.Tankers.Bound;

/// <summary>
/// The limits on stock and hire that the relaxation enforces: the scenario's, widened where they cannot be kept.
/// </summary>
/// <remarks>
/// With a limit that no plan keeps, the dual function has no maximum and its prices mean nothing. Widening only admits
/// more plans, so a bound under these limits still holds for the scenario.
/// </remarks>
internal sealed class RelaxedLimits
{
    /// <param name="sailings">The network.</param>
    /// <param name="violated">A plan that must fit as well, if any.</param>
    public RelaxedLimits(Sailings sailings, Pricing? violated)
    {
        Network network = sailings.Network;
        Floor = [.. network.Harbours.Select(_ => new double[network.Periods])];
        Top = [.. network.Harbours.Select(_ => new double[network.Periods])];
        double[] MostHired(TankerType type, int index)
        {
            double limit = type.MaxRented ?? double.PositiveInfinity;
            return [.. (violated?.Hire[index] ?? new int[network.Periods]).Select(hired => Math.Max(limit, hired))];
        }

        Hire = [.. network.Types.Select(MostHired)];
        Highest = [.. network.Harbours.Select(_ => new double[network.Periods])];
        for (int harbour = 0; harbour < network.Harbours.Length; harbour++)
        {
            if (!network.IsSupply(harbour))
            {
                FitTank(sailings, harbour, violated?.Stock[harbour]);
            }
        }
    }

    /// <summary>The least closing stock, at [harbour][period].</summary>
    public double[][] Floor { get; }

    /// <summary>The most closing stock, at [harbour][period].</summary>
    public double[][] Top { get; }

    /// <summary>
    /// The closing stock if as much as possible arrives and nothing leaves, at [harbour][period]. It may be infinite.
    /// </summary>
    public double[][] Highest { get; }

    /// <summary>The most on hire, at [type][period]. It may be infinite.</summary>
    public double[][] Hire { get; }

    private static double MostIn(Sailings sailings, int harbour, int period)
    {
        Network network = sailings.Network;
        double load = 0,
            pumped = 0;
        foreach (int index in sailings.LadenTo[harbour])
        {
            Lane lane = network.Lanes[index];
            if (lane.Lead <= period && lane.Open[period - lane.Lead])
            {
                load = Math.Max(load, sailings.Capacity[lane.Type]);
            }
        }

        foreach (Pipe pipe in network.Pipes)
        {
            pumped += pipe.To == harbour && pipe.Lead <= period ? pipe.Capacity(period - pipe.Lead) : 0;
        }

        bool unlimited = load > 0 && network.Harbours[harbour].Berths is null;
        return unlimited ? double.PositiveInfinity : pumped + (load * network.BerthsLeft(harbour, period));
    }

    private void FitTank(Sailings sailings, int harbour, double[]? stock)
    {
        Network network = sailings.Network;
        Harbour tank = network.Harbours[harbour];
        double mostIn = 0,
            mostOut = network.IsSource(harbour) ? double.PositiveInfinity : 0;
        for (int period = 0; period < network.Periods; period++)
        {
            mostIn += MostIn(sailings, harbour, period);
            foreach (int pipe in sailings.PipesFrom[harbour])
            {
                mostOut += network.Pipes[pipe].Capacity(period);
            }

            double lowest = sailings.UnservedStock[harbour][period] - mostOut,
                highest = sailings.UnservedStock[harbour][period] + mostIn;
            double? ending = period == network.Periods - 1 ? tank.EndingStock : null;
            double floor = Math.Clamp(ending ?? tank.MinStock, lowest, highest),
                top = Math.Clamp(ending ?? tank.MaxStock, lowest, highest);
            Floor[harbour][period] = Math.Min(floor, stock?[period] ?? floor);
            Top[harbour][period] = Math.Max(top, stock?[period] ?? top);
            Highest[harbour][period] = highest;
        }
    }
}
