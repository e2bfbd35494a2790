namespace Optimizer.Voyages.Bound;

/// <summary>A capacity cut in time: some deliveries in a group of ports need whole voyages from one interval.</summary>
/// <remarks>
/// A voyage that loads in the interval and visits the group counts as if it brought those deliveries a full load. One
/// from another interval counts q / r for the q tonnes that it does bring. Neither is less than its F(q) of
/// <see cref="VoyageRounding"/>, so the counts of every plan add up to at least N. Counting every voyage that calls
/// would be simpler, but a ship could then earn a count by lingering to deliver one tonne.
/// </remarks>
/// <param name="Group">The group of ports, as the bit of its cut in <see cref="CargoConstraints"/>.</param>
/// <param name="Interval">When the voyages load that count in full.</param>
/// <param name="Deliveries">The deliveries, all in that group.</param>
/// <param name="Rounding">Their tonnes, and the load in which those are counted.</param>
internal sealed record IntervalCut(ulong Group, LoadingInterval Interval, int[] Deliveries, VoyageRounding Rounding)
{
    /// <summary>A voyage's coefficient.</summary>
    /// <param name="ship">Its ship.</param>
    /// <param name="loadingHour">As <see cref="LoadingInterval"/> defines it.</param>
    /// <param name="groups">The groups of ports that it delivers to, one bit for each.</param>
    /// <param name="calls">Its calls.</param>
    public double CountOf(IndexedShip ship, double loadingHour, ulong groups, CargoCall[] calls) =>
        Interval.Holds(loadingHour)
            ? CountWithin(ship, groups)
            : calls.Where(call => Deliveries.Contains(call.Cargo)).Sum(call => call.Quantity) / Rounding.LastLoad;

    /// <summary>The coefficient of a voyage that loads in the interval.</summary>
    public double CountWithin(IndexedShip ship, ulong groups) => (groups & Group) != 0 ? Rounding.CountOf(ship) : 0;
}
