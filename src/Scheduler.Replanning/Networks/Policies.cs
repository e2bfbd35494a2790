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

    /// <summary>As <see cref="Hedged"/>, with each forecast corrected and its errors learnt at each lead time.</summary>
    public const string Adaptive = "adaptive";

    /// <summary>Orders up to a safety stock, with no search.</summary>
    public const string Reorder = "reorder";

    /// <summary>One solve that knows all demand, which only a backtest can do.</summary>
    public const string Hindsight = "hindsight";

    /// <summary>What a backtest calls the decisions that were really taken.</summary>
    public const string Planner = "planner";

    public static IReadOnlyList<string> Live { get; } = [Warm, Cold, Hedged, Adaptive, Reorder];

    public static IReadOnlyList<string> All { get; } = [.. Live, Hindsight];

    public static bool KeepsSafetyStock(string policy) => policy is Hedged or Adaptive or Reorder;

    /// <summary>Whether it starts from the last plan, so that changes to that can have a churn cost.</summary>
    public static bool KeepsDraft(string policy) => policy is Warm or Hedged or Adaptive;
}
