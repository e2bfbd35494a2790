using Optimizer.Solvers;

namespace Optimizer.Road.Search;

/// <summary>One way of ruining and recreating.</summary>
/// <param name="MinRemoved">The fewest customers to aim to remove.</param>
/// <param name="MaxRemoved">The most.</param>
/// <param name="Overloads">Whether insertions may overload a tour and leave it to the flow to make room.</param>
/// <param name="Shares">Whether a new tour is charged only for the capacity that its first customer takes.</param>
internal readonly record struct RuinOperator(int MinRemoved, int MaxRemoved, bool Overloads, bool Shares);

/// <summary>
/// Draws ruin operators by roulette wheel, with weights that adapt as in adaptive large neighbourhood search.
/// </summary>
/// <remarks>
/// An operator's share of the effort is a base share + its recent gain for each unit of effort / the mean of that over
/// all operators. Its weight is that share / its effort for each use. Which operator pays differs widely between
/// networks.
/// </remarks>
internal sealed class RuinOperatorSelector
{
    private static readonly bool[] OffAndOn = [false, true];

    private readonly RoadSearchTuning _tuning;
    private readonly RuinOperator[] _operators;

    // By operator. The first three are sums that fade at each update.
    private readonly double[] _gains;
    private readonly double[] _efforts;
    private readonly double[] _uses;
    private readonly double[] _weights;
    private double _totalWeight;
    private int _drawn;

    public RuinOperatorSelector(RoadSearchTuning tuning)
    {
        _tuning = tuning;
        _operators =
        [
            .. from size in tuning.RuinSizes
            from overloads in OffAndOn
            from shares in OffAndOn
            select new RuinOperator(size.Min, size.Max, overloads, shares),
        ];
        int count = _operators.Length;
        (_gains, _efforts, _uses) = (new double[count], new double[count], new double[count]);
        _weights = [.. Enumerable.Repeat(1.0, count)];
        _totalWeight = count;
    }

    public RuinOperator Draw(SplitMix random, bool mayOverload)
    {
        double left = random.NextDouble() * _totalWeight;
        for (_drawn = 0; _drawn < _operators.Length - 1; _drawn++)
        {
            left -= _weights[_drawn];
            if (left < 0)
            {
                break;
            }
        }

        RuinOperator drawn = _operators[_drawn];
        return drawn with { Overloads = drawn.Overloads && mayOverload };
    }

    /// <summary>Notes how the operator last drawn did.</summary>
    public void Record(double gain, long effort)
    {
        _gains[_drawn] += Math.Max(0, gain);
        _efforts[_drawn] += effort;
        _uses[_drawn]++;
    }

    /// <summary>Does nothing until every operator has been used.</summary>
    public void UpdateWeights()
    {
        if (_uses.Contains(0))
        {
            return;
        }

        double meanRate = _gains.Sum() / _efforts.Sum();
        for (int index = 0; index < _operators.Length; index++)
        {
            double earned = meanRate > 0 ? _gains[index] / _efforts[index] / meanRate : 0;
            _weights[index] = (_tuning.BaseOperatorShare + earned) * _uses[index] / _efforts[index];
            _gains[index] *= _tuning.OperatorMemory;
            _efforts[index] *= _tuning.OperatorMemory;
            _uses[index] *= _tuning.OperatorMemory;
        }

        _totalWeight = _weights.Sum();
    }
}
