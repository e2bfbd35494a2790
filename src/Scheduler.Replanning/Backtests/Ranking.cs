using Scheduler.Replanning.Networks;

namespace Scheduler.Replanning.Backtests;

/// <summary>
/// The policies of a backtest from best to worst: by the limits that they broke, and then by cost less end value. A broken
/// limit has no price, so no saving makes up for one. Hindsight cannot be run, and has no rank.
/// </summary>
internal sealed class Ranking(IEnumerable<PolicyResult> results)
{
    private readonly PolicyResult[] _ranked =
    [
        .. results
            .Where(result => result.Policy != Policies.Hindsight)
            .OrderBy(result => result.Plan.Violations.Count)
            .ThenBy(result => result.NetCost),
    ];

    /// <summary>Null if only hindsight ran.</summary>
    public PolicyResult? First => _ranked.FirstOrDefault();

    /// <summary>The first of several, if it kept every limit.</summary>
    public PolicyResult? Best => _ranked is [{ Plan.Violations: [] } first, _, ..] ? first : null;

    /// <summary>The outcome in words; null with nothing to compare.</summary>
    public string? Verdict
    {
        get
        {
            if (_ranked is not [PolicyResult first, _, ..])
            {
                return null;
            }

            IEnumerable<string> cheaper = _ranked
                .Where(other => other.NetCost < first.NetCost)
                .Select(other => $" {other.Policy} costs less, but breaks {other.Plan.Violations.Count:N0} limit(s).");
            return (
                    Best is null
                        ? $"No policy keeps every limit. {first.Policy} breaks the fewest, {first.Plan.Violations.Count:N0}."
                        : $"{first.Policy} is best: it keeps every limit, at the least cost after end value."
                ) + string.Concat(cheaper);
        }
    }

    /// <summary>From 1; null for hindsight.</summary>
    public int? Of(PolicyResult result) => Array.IndexOf(_ranked, result) is >= 0 and int index ? index + 1 : null;
}
