using Optimizer.Solvers;

namespace Optimizer.Road.Search;

/// <summary>One way of ruining and recreating.</summary>
/// <param name="Fewest">The fewest customers to remove.</param>
/// <param name="Most">The most.</param>
/// <param name="Overloads">Whether insertions may overload a route and leave it to the flow to make room.</param>
/// <param name="Shares">Whether a new tour is charged only for the room that its first customer takes.</param>
internal readonly record struct RuinOperator(int Fewest, int Most, bool Overloads, bool Shares);

/// <summary>
/// Shares the effort among tactics by what each has lately gained for it. What pays differs widely from one network to
/// the next.
/// </summary>
internal sealed class RuinOperatorSelector
{
    private const double Memory = 0.97;

    // Beside the share of 1 that a tactic earns by gaining at the usual rate.
    private const double LeastShare = 1;

    private static readonly RuinOperator[] All =
    [
        .. from size in new[] { (1, 3), (4, 7), (8, 14) }
        from overloads in new[] { false, true }
        from shares in new[] { false, true }
        select new RuinOperator(size.Item1, size.Item2, overloads, shares),
    ];

    private readonly double[] _gains = new double[All.Length];
    private readonly double[] _efforts = new double[All.Length];
    private readonly double[] _uses = new double[All.Length];
    private readonly double[] _weights = [.. All.Select(_ => 1.0)];
    private double _total = All.Length;
    private int _drawn;

    public RuinOperator Draw(SplitMix random, bool mayOverload)
    {
        double left = random.NextDouble() * _total;
        for (_drawn = 0; _drawn < All.Length - 1 && (left -= _weights[_drawn]) >= 0; )
        {
            _drawn++;
        }

        return All[_drawn] with
        {
            Overloads = All[_drawn].Overloads && mayOverload,
        };
    }

    /// <summary>Notes how the tactic last drawn did.</summary>
    public void Record(double gain, long effort)
    {
        _gains[_drawn] += Math.Max(0, gain);
        _efforts[_drawn] += effort;
        _uses[_drawn]++;
    }

    public void Reweigh()
    {
        if (_uses.Contains(0))
        {
            return;
        }

        double usual = _gains.Sum() / _efforts.Sum();
        for (int index = 0; index < All.Length; index++)
        {
            double share = LeastShare + (usual > 0 ? _gains[index] / _efforts[index] / usual : 0);
            _weights[index] = share * _uses[index] / _efforts[index];
            (_gains[index], _efforts[index], _uses[index]) = (
                Memory * _gains[index],
                Memory * _efforts[index],
                Memory * _uses[index]
            );
        }

        _total = _weights.Sum();
    }
}
