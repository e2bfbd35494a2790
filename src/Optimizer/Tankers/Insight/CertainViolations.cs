namespace Optimizer.Tankers.Insight;

/// <summary>Proves, from one tank alone and with no search, that every plan breaks a limit.</summary>
internal sealed class CertainViolations(Network network)
{
    private readonly Dictionary<int, double[]> _fullest = [];

    public bool IsCertain(Violation violation)
    {
        // Only what was at sea or on hire at the start may break these.
        if (violation.Rule is TankerRules.Berths or TankerRules.MaxRented)
        {
            return true;
        }

        if (violation.Rule == TankerRules.Pin)
        {
            return false;
        }

        (OilStore tank, int period) = (network.Stores[network.StoreIndex[violation.Place]], violation.Period - 1);
        if (!_fullest.TryGetValue(tank.Index, out double[]? fullest))
        {
            _fullest[tank.Index] = fullest = Fullest(tank);
        }

        bool ending = violation.Rule == TankerRules.EndingStock;
        double floor = ending ? tank.EndingStock!.Value : tank.Floor(period),
            top = ending ? floor : tank.Top(period);
        return (violation.Rule != TankerRules.MaxStock && fullest[period] < floor - TankerRules.Tolerance)
            || (violation.Rule != TankerRules.MinStock && Emptiest(tank, period) > top + TankerRules.Tolerance);
    }

    /// <summary>By period: the stock with any number of ships, and with every source for this tank alone.</summary>
    /// <remarks>A top gives way after a floor, so no plan fills a tank beyond it by choice.</remarks>
    private double[] Fullest(OilStore tank)
    {
        double[] stock = new double[network.Periods];
        Lane[] lanes = [.. network.LiftsTo[tank.Index].Select(lane => network.Lanes[lane])];
        WaitingCargo[] waiting = [.. network.WaitingCargoes.Where(cargo => cargo.Tank == tank.Index)];
        for (int period = 0; period < stock.Length; period++)
        {
            Lane[] arriving = Array.FindAll(lanes, lane => lane.Lead <= period && lane.Open[period - lane.Lead]);
            double largest = arriving.Select(lane => lane.Load).Append(0).Max();
            double supplied = arriving.Sum(lane =>
                network.Stores[lane.Source] is { HasStock: false } source
                    ? source.SupplyLimit(period - lane.Lead)
                    : double.PositiveInfinity
            );
            double most =
                Math.Min(largest * network.BerthsAtMost(tank.Harbour, period), supplied)
                + network.MostPumpedInto(tank.Index, period)
                + (tank.SpotSign > 0 ? tank.SpotLimit(period) : 0);
            double given = (period > 0 ? stock[period - 1] : 0) + network.OilGiven[tank.Index][period];

            // A cargo at anchor is counted from its arrival, and takes no room in the tank while it waits.
            stock[period] = Math.Max(
                given,
                Math.Min(tank.Top(period) + waiting.Sum(cargo => cargo.Leg.Quantity), given + most)
            );
        }

        return stock;
    }

    /// <summary>The stock of a customer that is sent nothing more. Any other tank can be drawn off, and gives no proof.</summary>
    private double Emptiest(OilStore tank, int period) =>
        tank.Role != HarbourRole.Customer
            ? double.NegativeInfinity
            : network.OilGiven[tank.Index].Take(period + 1).Sum()
                - network.WaitingCargoes.Sum(cargo =>
                    cargo.Tank == tank.Index && cargo.Arrival <= period && period < cargo.Arrival + cargo.MostWait
                        ? cargo.Leg.Quantity
                        : 0
                );
}
