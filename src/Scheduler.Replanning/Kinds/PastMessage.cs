using Scheduler.Replanning.Documents;

namespace Scheduler.Replanning.Kinds;

/// <summary>A message of the past, for a backtest.</summary>
/// <param name="Input">What it says.</param>
/// <param name="KnownFrom">The first period whose plan could have had it; null where it does not say when it came.</param>
/// <param name="Place">Its file and its place in that, for error messages.</param>
internal sealed record PastMessage(Input Input, int? KnownFrom, (string File, string Within) Place);
