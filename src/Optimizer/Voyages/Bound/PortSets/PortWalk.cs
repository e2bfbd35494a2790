namespace Optimizer.Voyages.Bound;

/// <summary>An order in which one side of a voyage visits its ports.</summary>
/// <remarks>
/// Walks that come back to a port are countless. So one walk stands for all of those that have the same
/// <paramref name="Ports"/> and <paramref name="LastPort"/>, and each of its figures is the least among them.
/// </remarks>
/// <param name="Ports">Its ports, in the order of their first visits.</param>
/// <param name="MilesTo">By place in that order, the miles sailed before the first visit.</param>
/// <param name="LastPort">Where it ends.</param>
/// <param name="Miles">From its first port to its last.</param>
/// <param name="TollsAndFees">All but the first port's fee.</param>
/// <param name="Revisits">Whether it comes back to a port.</param>
internal sealed record PortWalk(
    int[] Ports,
    double[] MilesTo,
    int LastPort,
    double Miles,
    double TollsAndFees,
    bool Revisits
)
{
    public int FirstPort => Ports[0];

    /// <summary>Equal for the walks that one stands for.</summary>
    public string Key => $"{string.Join(' ', Ports)} {LastPort} {Revisits}";

    public static PortWalk At(int port) => new([port], [0], port, 0, 0, Revisits: false);

    /// <summary>The walk with one more leg.</summary>
    public PortWalk To(int port, in SeaPassage leg)
    {
        (double miles, double tollsAndFees) = (Miles + leg.Miles, TollsAndFees + leg.Toll + leg.Fee);
        return Ports.Contains(port)
            ? new PortWalk(Ports, MilesTo, port, miles, tollsAndFees, Revisits: true)
            : new PortWalk([.. Ports, port], [.. MilesTo, miles], port, miles, tollsAndFees, Revisits);
    }

    /// <summary>The least figures of two walks with one key; null if those are this walk's own.</summary>
    public PortWalk? ImprovedBy(PortWalk other)
    {
        double[] milesTo = [.. MilesTo.Zip(other.MilesTo, Math.Min)];
        return Miles <= other.Miles && TollsAndFees <= other.TollsAndFees && milesTo.SequenceEqual(MilesTo)
            ? null
            : this with
            {
                MilesTo = milesTo,
                Miles = Math.Min(Miles, other.Miles),
                TollsAndFees = Math.Min(TollsAndFees, other.TollsAndFees),
            };
    }

    public double CostFor(IndexedShip ship) => (Miles * ship.LadenCostPerMile) + TollsAndFees;

    /// <summary>
    /// The latest hour at which it can begin and the soonest at which it can end, if handling takes no time. Null if no
    /// start meets the windows.
    /// </summary>
    /// <param name="windows">By port.</param>
    /// <param name="hoursPerMile">The ship's pace.</param>
    public (double LatestStart, double EarliestEnd)? Timed(ReadOnlySpan<PortWindow> windows, double hoursPerMile)
    {
        // Hours are shifted back by the sailing so far, so that each is a bound on the hour of the start.
        (double latestStart, double noWaitStart) = (double.PositiveInfinity, double.NegativeInfinity);
        for (int stop = 0; stop < Ports.Length; stop++)
        {
            PortWindow window = windows[Ports[stop]];
            double sailed = MilesTo[stop] * hoursPerMile;
            latestStart = Math.Min(latestStart, window.ArriveBy - sailed);
            if (!Revisits && noWaitStart > window.ArriveBy - sailed)
            {
                return null;
            }

            // With revisits, the call that opens last may be made at the very end.
            noWaitStart = Math.Max(noWaitStart, window.StayUntil - (Revisits ? Miles * hoursPerMile : sailed));
        }

        return (latestStart, noWaitStart + (Miles * hoursPerMile));
    }
}

/// <summary>What the windows of some calls at one port ask of a ship.</summary>
/// <param name="ArriveBy">The hour at which the first of them shuts, with the checker's tolerance.</param>
/// <param name="StayUntil">The hour at which the last of them opens.</param>
internal readonly record struct PortWindow(double ArriveBy, double StayUntil)
{
    public static PortWindow Of(IndexedCargo cargo) => new(cargo.Latest + VoyageRules.TimeTolerance, cargo.Earliest);

    /// <summary>For the calls of both.</summary>
    public PortWindow And(PortWindow other) =>
        new(Math.Min(ArriveBy, other.ArriveBy), Math.Max(StayUntil, other.StayUntil));

    /// <summary>For the calls of either, where it is not known which.</summary>
    public PortWindow Or(PortWindow other) =>
        new(Math.Max(ArriveBy, other.ArriveBy), Math.Min(StayUntil, other.StayUntil));
}
