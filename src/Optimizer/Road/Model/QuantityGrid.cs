namespace Optimizer.Road;

/// <summary>Turns quantities into whole numbers of small steps, which doubles add and compare exactly.</summary>
/// <remarks>
/// Limits are rounded outwards, by less than the checker's tolerance, so that a bound for the steps holds for the
/// scenario. Only where quantities are too large for so fine a grid are they rounded inwards.
/// </remarks>
internal sealed class QuantityGrid
{
    private const double FinestSteps = 1e6;

    // Below 2^52, so that two such sums can still be added exactly.
    private const double LargestExact = 4e15;

    // In steps: a figure this close to a whole step is taken to be on it.
    private const double Noise = 1e-3;

    private readonly bool _outwards;

    /// <param name="figures">Every limit on quantities.</param>
    /// <param name="largest">The most that any sum of deliveries comes to.</param>
    public QuantityGrid(IEnumerable<double> figures, double largest)
    {
        StepsPerUnit = figures.All(double.IsInteger) ? 1 : FinestSteps;
        while (StepsPerUnit > 1 && StepsPerUnit * largest > LargestExact)
        {
            StepsPerUnit /= 10;
        }

        _outwards = StepsPerUnit * RoadRules.Tolerance > 2;
    }

    public double StepsPerUnit { get; }

    /// <summary>A lower limit, in steps.</summary>
    public double LowerLimit(double quantity) => _outwards ? Down(quantity) : Up(quantity);

    /// <summary>An upper limit, in steps.</summary>
    public double UpperLimit(double quantity) => _outwards ? Up(quantity) : Down(quantity);

    public double Nearest(double quantity) => Math.Round(quantity * StepsPerUnit);

    private double Down(double quantity) => Math.Floor((quantity * StepsPerUnit) + (_outwards ? Noise : 0));

    private double Up(double quantity) => Math.Ceiling((quantity * StepsPerUnit) - (_outwards ? Noise : 0));
}
