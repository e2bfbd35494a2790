namespace Optimizer.Tankers;

/// <summary>
/// The amount that the last draft or a pin gives one decision. Missing it costs weight · |x − amount|.
/// </summary>
internal readonly record struct DecisionTarget(double Amount, double Weight, bool Pinned)
{
    /// <summary>
    /// What a pin asks for beyond <see cref="Amount"/>, where that amount is the most that any plan could do.
    /// </summary>
    public double Unreachable { get; init; }

    /// <summary>Whether more than the amount is as good.</summary>
    public bool OrMore { get; init; }

    /// <summary>Whether it comes from a pin, reachable or not.</summary>
    public bool IsOfPin => Pinned || Unreachable > 0;

    public double Distance(double amount) => OrMore ? Math.Max(0, Amount - amount) : Math.Abs(amount - Amount);

    public double CostAt(double amount) => Weight * Distance(amount);
}
