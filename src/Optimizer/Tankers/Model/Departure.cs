namespace Optimizer.Tankers;

/// <summary>A lane in a period in which it is open.</summary>
/// <param name="Cell">Its index in the arrays of <see cref="Decisions"/>.</param>
/// <param name="Lane">The lane.</param>
/// <param name="Period">The period of departure, from 0.</param>
/// <param name="Capacity">The load of one tanker of the lane's type.</param>
internal readonly record struct Departure(int Cell, Lane Lane, int Period, double Capacity)
{
    public int Arrival => Period + Lane.Lead;

    public static IEnumerable<Departure> All(Network network) =>
        from lane in network.Lanes.Index()
        from period in Enumerable.Range(0, network.Periods)
        where lane.Item.Open[period]
        select new Departure(
            (lane.Index * network.Periods) + period,
            lane.Item,
            period,
            lane.Item.Laden ? lane.Item.Load : network.Types[lane.Item.Type].Capacity
        );
}
