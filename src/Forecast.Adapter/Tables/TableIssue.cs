using Scheduler.Replanning.Documents;

namespace Forecast.Adapter.Tables;

/// <summary>The figures of a table that were issued together.</summary>
/// <param name="At">When; null where the table does not say, and so is one issue.</param>
/// <param name="Points">One for each site and period, in order of period.</param>
internal sealed record TableIssue(Moment? At, List<DemandPoint> Points);
