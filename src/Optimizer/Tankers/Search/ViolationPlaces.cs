namespace Optimizer.Tankers.Search;

/// <summary>Numbers the places at which a schedule can pass a hard limit, so that the search can look there.</summary>
internal static class ViolationPlaces
{
    public static int OfStore(Network network, int store, int period) => (store * network.Periods) + period;

    /// <summary>A limit that all of a harbour's stores share.</summary>
    public static int OfHarbour(Network network, int harbour, int period) =>
        OfStore(network, network.Stores.Length + harbour, period);

    public static int OfHire(Network network, int period) => OfHarbour(network, network.Harbours.Length, period);

    /// <summary>The tankers of one type at a harbour.</summary>
    public static int OfTankers(Network network, int harbour, int type, int period) =>
        OfHarbour(network, harbour + ((1 + type) * (network.Harbours.Length + 1)), period);

    /// <summary>The stores of a place, its period, and its tanker type if it has one. A hire limit has no stores.</summary>
    public static (int[] Stores, int Period, int? Type) Read(Network network, int place)
    {
        (int index, int period) = Math.DivRem(place, network.Periods);
        if (index < network.Stores.Length)
        {
            return ([index], period, null);
        }

        (int block, int harbour) = Math.DivRem(index - network.Stores.Length, network.Harbours.Length + 1);
        return (
            harbour < network.Harbours.Length ? network.StoresAt[harbour] : [],
            period,
            block > 0 ? block - 1 : null
        );
    }
}
