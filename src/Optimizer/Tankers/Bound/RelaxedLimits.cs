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
        Floor = [.. network.Stores.Select(_ => new double[network.Periods])];
        Top = [.. network.Stores.Select(_ => new double[network.Periods])];
        double[] MostHired(TankerType type, int index)
        {
            double limit = type.MaxRented ?? double.PositiveInfinity;
            return [.. (violated?.Hire[index] ?? new int[network.Periods]).Select(hired => Math.Max(limit, hired))];
        }

        Hire = [.. network.Types.Select(MostHired)];
        Highest = [.. network.Stores.Select(_ => new double[network.Periods])];
        foreach (OilStore store in network.Stores.Where(store => store.HasStock))
        {
            FitTank(sailings, store, violated?.Stock[store.Index]);
        }

        Shared = [.. network.Limits.All.Select(limit => limit.Bound)];
        foreach (
            int harbour in network
                .WaitingCargoes.Select(waiting => waiting.Harbour)
                .Where(_ => violated is not null)
                .Distinct()
        )
        {
            for (int period = 0; period < network.Periods; period++)
            {
                if (network.Limits.OfArrival(harbour, period) is { } berths)
                {
                    Shared[berths.Index] += Math.Max(
                        0,
                        violated!.Berthed[harbour][period] - network.Berths(harbour, period)!.Value
                    );
                }
            }
        }
    }

    /// <summary>The bound of each shared limit, by its index.</summary>
    public double[] Shared { get; }

    /// <summary>The least closing stock, at [store][period].</summary>
    public double[][] Floor { get; }

    /// <summary>The most closing stock, at [store][period].</summary>
    public double[][] Top { get; }

    /// <summary>
    /// The closing stock if as much as possible arrives and nothing leaves, at [store][period]. It may be infinite.
    /// </summary>
    public double[][] Highest { get; }

    /// <summary>The most on hire, at [type][period]. It may be infinite.</summary>
    public double[][] Hire { get; }

    private static double MostIn(Network network, OilStore tank, int period)
    {
        double load = 0;
        foreach (int index in network.LiftsTo[tank.Index])
        {
            Lane lane = network.Lanes[index];
            if (lane.Lead <= period && lane.Open[period - lane.Lead])
            {
                load = Math.Max(load, lane.Load);
            }
        }

        double pumped = network.MostPumpedInto(tank.Index, period);
        bool unlimited = load > 0 && network.Berths(tank.Harbour, period) is null;
        double bought = tank.SpotSign > 0 ? tank.SpotLimit(period) : 0;
        return unlimited
            ? double.PositiveInfinity
            : pumped + bought + (load * network.BerthsAtMost(tank.Harbour, period));
    }

    private void FitTank(Sailings sailings, OilStore tank, double[]? stock)
    {
        Network network = sailings.Network;
        int store = tank.Index;
        WaitingCargo[] waitingCargoes =
        [
            .. sailings.WaitingCargoesAt[store].Select(index => network.WaitingCargoes[index]),
        ];
        double mostIn = 0,
            mostOut = tank.IsSource ? double.PositiveInfinity : 0;
        for (int period = 0; period < network.Periods; period++)
        {
            mostIn += MostIn(network, tank, period);
            foreach (int pipe in sailings.PipesFrom[store])
            {
                mostOut += network.Pipes[pipe].Capacity(period);
            }

            double heldBack = waitingCargoes.Sum(waiting =>
                waiting.Arrival <= period && period < waiting.Arrival + waiting.MostWait ? waiting.Leg.Quantity : 0
            );
            double lowest = sailings.UnservedStock[store][period] - mostOut - heldBack,
                highest = sailings.UnservedStock[store][period] + mostIn;
            double? ending = period == network.Periods - 1 ? tank.EndingStock : null;
            double floor = Math.Clamp(ending ?? tank.Floor(period), lowest, highest),
                top = Math.Clamp(ending ?? tank.Top(period), lowest, highest);
            Floor[store][period] = Math.Min(floor, stock?[period] ?? floor);
            Top[store][period] = Math.Max(top, stock?[period] ?? top);
            Highest[store][period] = highest;
        }
    }
}
