namespace Optimizer.Tankers.Rotations;

/// <summary>
/// Settles the waits of the cargoes at sea before any rotation: in the order of their arrival, each discharges as soon as
/// it has room and a berth.
/// </summary>
internal sealed class FirmArrivals
{
    private readonly Network _network;

    public FirmArrivals(Sailings sailings)
    {
        _network = sailings.Network;
        Stock = [.. sailings.FirmStock.Select(stock => stock.ToArray())];
        Berths =
        [
            .. _network.Harbours.Select(
                (_, harbour) =>
                    Enumerable.Range(0, _network.Periods).Select(at => _network.BerthsAtMost(harbour, at)).ToArray()
            ),
        ];
        Waits = new int[_network.WaitingCargoes.Count];
        foreach (
            int index in Enumerable.Range(0, Waits.Length).OrderBy(index => _network.WaitingCargoes[index].Arrival)
        )
        {
            WaitingCargo cargo = _network.WaitingCargoes[index];
            Waits[index] = Enumerable
                .Range(0, cargo.MostWait)
                .FirstOrDefault(wait => Fits(cargo, cargo.Arrival + wait), cargo.MostWait);
            int discharge = cargo.Arrival + Waits[index];
            for (int period = discharge; period < _network.Periods; period++)
            {
                Stock[cargo.Tank][period] += cargo.Leg.Quantity;
                Berths[cargo.Harbour][period] -= period == discharge ? cargo.Leg.Tankers : 0;
            }
        }
    }

    /// <summary>By waiting cargo.</summary>
    public int[] Waits { get; }

    /// <summary>The closing stock if nothing more is sent, at [store][period].</summary>
    public double[][] Stock { get; }

    /// <summary>Those that are left, at [harbour][period].</summary>
    public int[][] Berths { get; }

    // A tank that would have run dry has bought its way back to the floor, and so has less room than its stock says.
    private bool Fits(WaitingCargo cargo, int discharge)
    {
        OilStore tank = _network.Stores[cargo.Tank];
        double[] stock = Stock[cargo.Tank];
        double bought = Enumerable.Range(0, discharge).Select(at => tank.Floor(at) - stock[at]).Append(0).Max();
        double added = cargo.Leg.Quantity + (tank.SpotSign > 0 ? bought : 0) - TankerRules.Tolerance;
        return Berths[cargo.Harbour][discharge] >= cargo.Leg.Tankers
            && Enumerable.Range(discharge, _network.Periods - discharge).All(at => stock[at] + added <= tank.Top(at));
    }
}
