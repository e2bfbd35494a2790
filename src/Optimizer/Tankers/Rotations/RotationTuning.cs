using Optimizer.Tankers.Search;

namespace Optimizer.Tankers.Rotations;

/// <summary>The part of <see cref="LagrangianTuning"/> for the <see cref="RotationSearch"/>.</summary>
/// <remarks>
/// Time is measured in round trips, and effort in steps: the timing of one lifting. Money is measured in typical costs
/// of a trip, or in <see cref="RotationModel.DryPeriodCost"/>.
/// </remarks>
internal sealed record RotationTuning
{
    /// <summary>The largest fleet that is rotated, since every step looks at each ship of a type.</summary>
    public int MostShips { get; init; } = 200;

    /// <summary>The most sources. With more, liftings that lie side by side in a rotation have little to exchange.</summary>
    public int MostSources { get; init; } = 32;

    /// <summary>The runs of a rebuild or a reheat. It does not follow the threads, so that every machine finds the same plan.</summary>
    public int Runs { get; init; } = 2;

    /// <summary>The steps of each of them in one unit of work, on a network of middling size.</summary>
    public int UsualSteps { get; init; } = 100_000;

    /// <summary>A small network gets at most so many for each possible sailing, and a large one at least one.</summary>
    public int MostStepsPerSailing { get; init; } = 20;

    /// <summary>The units of the first round. Few, so that there is a plan early.</summary>
    public int FirstUnits { get; init; } = 8;

    /// <summary>The least units of a later round, beside which pricing its plan takes little time.</summary>
    public int LeastUnits { get; init; } = 4;

    /// <summary>The search is far ahead of a schedule from prices that costs more than this share above its own best.</summary>
    public double FarAheadMargin { get; init; } = 0.1;

    /// <summary>It then gets so many units of work for each that the other phases take.</summary>
    public double FarAheadShare { get; init; } = 6;

    /// <summary>Its lead is tested again once the solve's work has grown by this factor.</summary>
    public int ComparisonGrowth { get; init; } = 8;

    /// <summary>Its units of work for each of the other phases', while it is neither far ahead nor behind.</summary>
    public double LevelShare { get; init; } = 0.5;

    /// <summary>Each turn that it begins behind divides its share by this.</summary>
    public double TrailingDivisor { get; init; } = 2;

    /// <summary>The share of its work that goes into new rotations. The rest reheats parts of the best.</summary>
    public double RebuildShare { get; init; } = 0.6;

    /// <summary>A new rotation gets the work of all before it divided by this, so each is made with more care.</summary>
    public int RebuildDivisor { get; init; } = 3;

    /// <summary>The most rebuilds that run at once. Each is longer than the last, and the round waits for all.</summary>
    public int MostRebuildsAtOnce { get; init; } = 4;

    /// <summary>A reheat gets the search's work so far divided by this.</summary>
    public int ReheatDivisor { get; init; } = 60;

    /// <summary>The round trips over which a new rotation is annealed at a time, before that window moves on by one.</summary>
    public double BuildWindow { get; init; } = 4;

    /// <summary>The round trips that a reheat covers.</summary>
    public LogRange ReheatWindow { get; init; } = new(2.7, 2);

    /// <summary>The first temperature of a new rotation, in dry periods.</summary>
    public double BuildTemperature { get; init; } = 0.9;

    /// <summary>That of a reheat.</summary>
    public LogRange ReheatTemperature { get; init; } = new(0.3, 3.6);

    /// <summary>In dry periods: below this temperature the shortage hardly changes any more, and only sailings get cheaper.</summary>
    public double FrozenTemperature { get; init; } = 0.15;

    /// <summary>The share of a run that is spent above it.</summary>
    public double HotShare { get; init; } = 0.75;

    /// <summary>The temperature at which every run ends, in trips.</summary>
    public double LastTemperature { get; init; } = 0.02;

    /// <summary>
    /// The share of runs that begin with shortage made cheap. Those find the cheapest sailings where ships are to
    /// spare, and the others the least shortage where they are not.
    /// </summary>
    public double LenientShare { get; init; } = 0.5;

    /// <summary>The share of a lenient run after which shortage has its full price.</summary>
    public double LenientUntil { get; init; } = 0.8;

    /// <summary>The moves that are tried at each place of the rotation in one pass over it.</summary>
    public int MovesPerPlace { get; init; } = 8;

    /// <summary>In round trips: how far apart the liftings of one move lie at most.</summary>
    public double MoveReach { get; init; } = 0.7;

    /// <summary>The share of moves in which two ships exchange their later voyages too.</summary>
    public double ExchangeShare { get; init; } = 0.4;

    /// <summary>The chance that such an exchange goes on for one more voyage.</summary>
    public double ExchangeGoesOn { get; init; } = 0.95;

    /// <summary>In trips: what a move is taken to save at most in the later sailings, when it is given up early.</summary>
    public double LaterSaving { get; init; } = 1.25;

    /// <summary>
    /// The price of a unit beyond a limit that no spot trade relieves, as a multiple of buying and carrying a unit.
    /// </summary>
    public double BreachPrice { get; init; } = 30;

    /// <summary>It follows the possible sailings, so that a unit takes about as long as a dual iteration.</summary>
    public long StepsPerUnit(int sailings) => Math.Clamp(UsualSteps, sailings, (long)MostStepsPerSailing * sailings);
}
