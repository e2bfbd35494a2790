using Optimizer.Tankers;
using Scheduler.Replanning.Calendars;
using Scheduler.Replanning.Documents;

namespace Scheduler.Replanning.Tankers;

/// <summary>When routes are closed and pipelines limited, by the ledger's disruptions and the network's file.</summary>
internal sealed class Restrictions(TankerScenario network, TankerLedger ledger)
{
    // A closure that starts within a period leaves the route open to new orders only if they have this long to sail.
    private static readonly TimeSpan Notice = TimeSpan.FromDays(1);

    private readonly PeriodCalendar _calendar = new(network.Calendar!);

    /// <summary>
    /// The disruption that decides whether what leaves at a moment of a period may sail; null for none.
    /// </summary>
    public RouteChange? ChangeOf(string route, int period, DateTimeOffset? leavesAt) =>
        ChangesOf(route, period)
            .LastOrDefault(change =>
                !(change.Closed && StartOf(change, period) > (leavesAt ?? DateTimeOffset.MinValue))
            );

    /// <summary>Whether a plan may send nothing on a route in a period.</summary>
    public bool IsClosed(Route route, int period, DateTimeOffset ordersFrom) =>
        ChangesOf(route.Id, period).Any() && ChangeForOrders(route, period, ordersFrom) is RouteChange change
            ? change.Closed
            : route.Closed.Contains(period);

    /// <summary>
    /// The part of a period in which an open route can be sailed. Null is the period's own start or end.
    /// </summary>
    public (DateTimeOffset? From, DateTimeOffset? By) WindowOf(Route route, int period, DateTimeOffset ordersFrom)
    {
        RouteChange[] changes = [.. ChangesOf(route.Id, period)];
        int reopening = Array.IndexOf(changes, ChangeForOrders(route, period, ordersFrom));
        bool wasClosed = reopening > 0 ? changes[reopening - 1].Closed : route.Closed.Contains(period);
        DateTimeOffset? from = reopening >= 0 && wasClosed ? StartOf(changes[reopening], period) : null;
        return (from > ordersFrom ? from : null, changes.Skip(reopening + 1).Min(closure => StartOf(closure, period)));
    }

    /// <summary>
    /// The most that a pipeline takes in a period. A limit that starts within it holds for the rest of it, and the one
    /// before for the share that has elapsed by then.
    /// </summary>
    /// <param name="pipe">The pipeline.</param>
    /// <param name="period">The period.</param>
    /// <param name="pumpedFrom">When pumping begins; null for the period's start.</param>
    public double LimitOf(Pipeline pipe, int period, DateTimeOffset? pumpedFrom)
    {
        double most = double.PositiveInfinity;
        foreach (
            PipelineLimit limit in ledger.PipelineLimits.Where(limit =>
                limit.Pipeline == pipe.Id && limit.From <= period && period <= limit.To
            )
        )
        {
            most =
                limit is { Starts: MidPeriod starts } && limit.From == period && !(pumpedFrom >= starts.At)
                    ? (starts.Elapsed * Math.Min(most, pipe.Capacity[period])) + ((1 - starts.Elapsed) * limit.Capacity)
                    : limit.Capacity;
        }

        return most;
    }

    private static DateTimeOffset? StartOf(RouteChange change, int period) =>
        change.From == period ? change.Starts?.At : null;

    private RouteChange? ChangeForOrders(Route route, int period, DateTimeOffset ordersFrom) =>
        ChangeOf(route.Id, period, Times.Later(ordersFrom, _calendar.StartOf(period)) + Notice);

    private IEnumerable<RouteChange> ChangesOf(string route, int period) =>
        ledger.RouteChanges.Where(change => change.Route == route && change.From <= period && period <= change.To);
}
