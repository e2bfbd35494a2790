namespace Scheduler.Replanning.Networks;

/// <summary>The ways in which period after period can be planned.</summary>
internal static class Policies
{
    /// <summary>Trusts the forecast, and starts from the last plan.</summary>
    public const string Warm = "warm";

    /// <summary>Trusts the forecast, and starts afresh.</summary>
    public const string Cold = "cold";

    /// <summary>Minimises the expected cost under the forecast's errors, and starts from the last plan.</summary>
    public const string Hedged = "hedged";

    /// <summary>Orders up to a safety stock, with no search.</summary>
    public const string Reorder = "reorder";

    /// <summary>One solve that knows all demand, which only a backtest can do.</summary>
    public const string Hindsight = "hindsight";

    public static IReadOnlyList<string> Live { get; } = [Warm, Cold, Hedged, Reorder];

    public static IReadOnlyList<string> All { get; } = [.. Live, Hindsight];

    public static bool KeepsSafetyStock(string policy) => policy is Hedged or Reorder;
}
