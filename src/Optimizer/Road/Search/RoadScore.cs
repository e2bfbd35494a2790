namespace Optimizer.Road.Search;

/// <summary>How good a solution is: less shortage comes before less cost.</summary>
internal readonly record struct RoadScore(double Shortage, double Cost) : IComparable<RoadScore>
{
    public int CompareTo(RoadScore other) =>
        Shortage != other.Shortage ? Shortage.CompareTo(other.Shortage) : Cost.CompareTo(other.Cost);

    /// <param name="other">Null for no solution, which any score beats.</param>
    /// <param name="margin">What the cost must save to count, so that rounding is not taken for a gain.</param>
    public bool IsBetterThan(RoadScore? other, double margin = 0) =>
        other is not RoadScore score || new RoadScore(Shortage, Cost + margin).CompareTo(score) < 0;
}
