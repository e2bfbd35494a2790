namespace Optimizer.Voyages.Paper;

/// <summary>The tuning values of the continuous and the discrete method, and of their route generator.</summary>
internal sealed record PathFlowTuning
{
    public static PathFlowTuning Default { get; } = new();

    /// <summary>The most sequences of pickups, and of deliveries. All are kept in memory.</summary>
    public int MaxSequences { get; init; } = 400_000;

    /// <summary>
    /// The most pairs of those, times the ships that they are tried on. It caps the generator's time.
    /// </summary>
    public long MaxTrials { get; init; } = 60_000_000;

    /// <summary>The most voyages that selection may keep for the whole fleet. Each takes a few hundred bytes.</summary>
    public int MaxVoyages { get; init; } = 1_000_000;

    /// <summary>The most routes of the whole fleet. Each takes 16 bytes.</summary>
    public int MaxRoutes { get; init; } = 30_000_000;

    /// <summary>
    /// The hours of waiting allowed in a voyage once the generator has passed one of those limits. It is tried first,
    /// because voyages that wait long are dear and so the least likely to be chosen.
    /// </summary>
    public double ReducedVoyageWait { get; init; } = 96;

    /// <summary>
    /// The most calls on a side if that is not enough, after which each attempt allows one fewer. It saves a generous
    /// rule from being counted down one failed attempt at a time.
    /// </summary>
    public int ReducedCallsPerSide { get; init; } = 4;

    /// <summary>
    /// The share of its capacity at which a voyage with free quantities is timed if it misses a window when full. Less
    /// cargo takes less time to handle.
    /// </summary>
    public double PartLoadShare { get; init; } = 0.5;

    /// <summary>The most steps on the prices. Better prices rule out more routes, but any prices are valid.</summary>
    public int MaxPriceSteps { get; init; } = 400;

    /// <summary>The most routes that a step gives the master for each ship. Several save steps.</summary>
    public int ColumnsPerShip { get; init; } = 12;

    /// <summary>The routes on the first shortlist of the discrete model, where each is a single column.</summary>
    public int FirstDiscreteShortlist { get; init; } = 500;

    /// <summary>The same for the continuous model. It is shorter because its routes bring rows as well.</summary>
    public int FirstContinuousShortlist { get; init; } = 100;

    /// <summary>
    /// The factor by which a shortlist grows once it has been solved. Few rounds then reach any length.
    /// </summary>
    public int ShortlistGrowth { get; init; } = 3;

    /// <summary>The longest shortlist, which caps the size of the programme.</summary>
    public int MaxShortlist { get; init; } = 50_000;

    /// <summary>
    /// SCIP's first limit on nodes. Unlike a time limit, it stops at the same point on every machine.
    /// </summary>
    public long FirstNodeLimit { get; init; } = 500;

    /// <summary>The factor by which that limit grows when it has stopped SCIP.</summary>
    public int NodeLimitGrowth { get; init; } = 4;

    /// <summary>
    /// The gap at which SCIP stops, in per cent. It is half of the gap at which a plan counts as optimal.
    /// </summary>
    public double MipGap { get; init; } = 0.005;

    /// <summary>
    /// One part in this many of the time is held back. With millions of routes in memory, a garbage collection can fall
    /// between two checks of the clock.
    /// </summary>
    public double ReserveDivisor { get; init; } = 40;

    /// <summary>The most seconds that are held back in that way.</summary>
    public double MaxReserveSeconds { get; init; } = 1;
}
