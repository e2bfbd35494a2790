namespace Optimizer.Tankers;

/// <summary>A plan's cost, summed by cause. The checker has a list of causes of its own.</summary>
internal sealed class CostTotals
{
    private static readonly string[] Names = [.. Enum.GetNames<Cause>().Select(name => name.ToLowerInvariant())];

    private readonly double[] _byCause = new double[Names.Length];

    /// <summary>What money is spent on. In lower case these are the keys of a plan's breakdown.</summary>
    public enum Cause
    {
        Sailing,
        Operating,
        Canal,
        Rental,
        Hire,
        Pierage,
        Pipeline,
        Holding,
        Backlog,
        Purchase,
        Quality,
        Charter,
        Demurrage,
        Spot,
        Shortfall,
    }

    public double Sum => _byCause.Sum();

    /// <summary>The causes after backlog are listed only where they cost something.</summary>
    public Dictionary<string, double> Breakdown =>
        Names.Zip(_byCause).Where((cause, index) => index <= (int)Cause.Backlog || cause.Second != 0).ToDictionary();

    public void Add(Cause cause, double amount) => _byCause[(int)cause] += amount;
}
