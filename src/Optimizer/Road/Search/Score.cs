namespace Optimizer.Road.Search;

/// <summary>How good a routing is: less shortage comes before less cost.</summary>
internal readonly record struct Score(double Shortage, double Cost) : IComparable<Score>
{
    public static Score Worst { get; } = new(double.PositiveInfinity, 0);

    public int CompareTo(Score other) =>
        Shortage != other.Shortage ? Shortage.CompareTo(other.Shortage) : Cost.CompareTo(other.Cost);
}
