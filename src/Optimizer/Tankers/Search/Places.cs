namespace Optimizer.Tankers.Search;

/// <summary>Numbers the places at which a schedule can pass a hard limit, so that the search can look there.</summary>
internal static class Places
{
    public static int OfStore(Network network, int store, int period) => (store * network.Periods) + period;

    /// <summary>A limit that all of a harbour's stores share.</summary>
    public static int OfHarbour(Network network, int harbour, int period) =>
        OfStore(network, network.Stores.Length + harbour, period);

    public static int OfHire(Network network, int period) => OfHarbour(network, network.Harbours.Length, period);

    /// <summary>The stores of a place, and its period. A hire limit has no stores.</summary>
    public static (int[] Stores, int Period) Read(Network network, int place)
    {
        (int index, int period) = Math.DivRem(place, network.Periods);
        int harbour = index - network.Stores.Length;
        return (
            harbour < 0 ? [index]
            : harbour < network.Harbours.Length ? network.StoresAt[harbour]
            : [],
            period
        );
    }
}
