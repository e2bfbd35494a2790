namespace Optimizer.Road.Search;

/// <summary>How good a routing is: less shortage comes before less cost.</summary>
internal readonly record struct RoadScore(double Shortage, double Cost) : IComparable<RoadScore>
{
    public static RoadScore Worst { get; } = new(double.PositiveInfinity, 0);

    public int CompareTo(RoadScore other) =>
        Shortage != other.Shortage ? Shortage.CompareTo(other.Shortage) : Cost.CompareTo(other.Cost);
}
