namespace Optimizer.Road.Bound.Cuts;

/// <summary>
/// The tuning values of <see cref="CuttingPlaneBound"/> and its schedule. Any of them gives a true bound.
/// </summary>
internal sealed record CuttingPlaneTuning
{
    public static CuttingPlaneTuning Default { get; } = new();

    /// <summary>Beyond any of these sizes a round can take seconds, and the bound needs ten or more.</summary>
    public (int Customers, int Periods, int Cells) MaxSize { get; init; } = (120, 30, 600);

    /// <summary>
    /// The work of the search before the first round, about a second of one core. So a short solve neither loads the
    /// native solver nor gives up any time.
    /// </summary>
    public int StartWork { get; init; } = 250;

    /// <summary>What the rounds use from then on, as a share of the search's work.</summary>
    public double WorkShare { get; init; } = 0.1;

    /// <summary>In units of work, for the first round. Most of it goes on loading the native solver.</summary>
    public double FirstRoundEffort { get; init; } = 10;

    /// <summary>
    /// No round starts where <see cref="RoadDual"/> proves this gap, in per cent. Tours are then short and full, and
    /// the cuts take long even to match it.
    /// </summary>
    public double MinGap { get; init; } = 3;

    /// <summary>
    /// How many operations take as long as a unit of the search's work. An operation is a pivot's pass over one
    /// coefficient, or a look at one customer while a set is grown.
    /// </summary>
    public double OperationsPerWork { get; init; } = 1_200_000;

    /// <summary>
    /// Handing the programme to the solver and factorising its basis take as long as this many pivots.
    /// </summary>
    public int PivotsPerSolve { get; init; } = 80;

    /// <summary>
    /// A solve takes a pivot or two for each row. One that takes this many is cycling, and is given up.
    /// </summary>
    public int MaxPivotsPerRow { get; init; } = 30;

    /// <summary>
    /// Each customer starts with edges to this many of its nearest. Others join as their prices call for it.
    /// </summary>
    public int Neighbours { get; init; } = 5;

    /// <summary>
    /// Edges are added until those left out cost the bound less than this share of the plan's driving. The last of them
    /// are not worth a solve while there are still cuts to find.
    /// </summary>
    public double PricingShare { get; init; } = 0.005;

    /// <summary>
    /// Slack cuts are dropped once the programme has grown by this factor, since that loses the basis.
    /// </summary>
    public double GrowthBeforePurge { get; init; } = 2.5;

    /// <summary>
    /// The rounds end when so many in a row have closed less than this share of the gap that is left.
    /// </summary>
    public (int Rounds, double Share) TailingOff { get; init; } = (6, 0.01);

    /// <summary>
    /// The least by which a cut must be broken, in vehicles or visits. Weaker ones cost pivots and gain little.
    /// </summary>
    public double MinViolation { get; init; } = 0.02;

    /// <summary>
    /// The longest window of a rounded capacity cut that does not begin with the horizon. Longer ones make dense rows.
    /// </summary>
    public int LongestWindow { get; init; } = 6;

    /// <summary>Subtour cuts in a round, for each period. They are sparse, so many cost little.</summary>
    public int SubtourCutsPerPeriod { get; init; } = 20;

    /// <summary>
    /// Fractional capacity cuts in a round, for each period. They are dense, and rounded ones do most.
    /// </summary>
    public int FractionalCutsPerPeriod { get; init; } = 2;

    /// <summary>Rounded capacity cuts in a round, shared evenly among the windows.</summary>
    public int RoundedCuts { get; init; } = 40;

    /// <summary>Of two sets that share this part of the larger, a round cuts only one. It mostly mends both.</summary>
    public double MaxOverlap { get; init; } = 0.8;

    /// <summary>Up to this share of the customers, a set has fewer edges within it than across its border.</summary>
    public double SmallSetShare { get; init; } = 0.25;
}
