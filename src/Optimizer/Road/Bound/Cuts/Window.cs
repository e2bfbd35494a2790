namespace Optimizer.Road.Bound.Cuts;

/// <summary>Consecutive periods, with both ends included. It is empty where Last is First − 1.</summary>
internal readonly record struct Window(int First, int Last)
{
    public int Length => Last - First + 1;

    public IEnumerable<int> Periods => Enumerable.Range(First, Length);

    /// <summary>Every window of a horizon that is not empty.</summary>
    public static IEnumerable<Window> All(int periods) =>
        from first in Enumerable.Range(0, periods)
        from last in Enumerable.Range(first, periods - first)
        select new Window(first, last);

    public bool Contains(int period) => period >= First && period <= Last;
}
