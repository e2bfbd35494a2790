using Optimizer.Files;
using Optimizer.Tankers;
using Scheduler.Replanning.Calendars;
using Scheduler.Replanning.Documents;

namespace Scheduler.Replanning.Tankers;

/// <summary>
/// When routes and harbours are closed, and pipelines and sources limited, by the ledger's disruptions and the
/// network's file.
/// </summary>
internal sealed class Restrictions(TankerScenario network, TankerLedger ledger)
{
    // A closure that starts within a period leaves the route open to new orders only if they have this long to sail.
    private static readonly TimeSpan Notice = TimeSpan.FromDays(1);

    private PeriodCalendar Calendar => field ??= new PeriodCalendar(network.Calendar!);

    /// <summary>
    /// The closure that keeps a sailing from leaving; null for none. It leaves when it is ordered, or as its period
    /// opens if that is later.
    /// </summary>
    public Closure? ClosureOf(Sailing sailing, int departs) =>
        Deciding(OfRoute(sailing.Route, departs), departs, sailing.OrderedAt) is { Closed: true } route ? route
        : Deciding(OfHarbour(sailing.From, departs), departs, sailing.OrderedAt) is { Closed: true } harbour ? harbour
        : null;

    /// <summary>Whether a plan may send nothing on a route in a period.</summary>
    public bool IsClosed(Route route, int period, DateTimeOffset ordersFrom) =>
        (ForOrders(OfRoute(route.Id, period), period, ordersFrom)?.Closed ?? route.Closed.Contains(period))
        || ForOrders(OfHarbour(route.From, period), period, ordersFrom) is { Closed: true }
        || IsShut(route.To, period + route.LeadTime);

    /// <summary>
    /// Whether a disruption keeps ships from coming into a harbour in a period. One that starts within it does not.
    /// </summary>
    public bool IsShut(string harbour, int period) =>
        Deciding(OfHarbour(harbour, period), period, null) is { Closed: true };

    /// <summary>The first period, from one on, in which ships can come into a harbour.</summary>
    public int FirstOpen(string harbour, int period)
    {
        while (Deciding(OfHarbour(harbour, period), period, null) is { Closed: true } closure)
        {
            period = ledger
                .Document.HarbourChanges.Where(change =>
                    change is { Closed: false } && change.Place == harbour && change.From > period
                )
                .Select(change => change.From)
                .Append(closure.To + 1)
                .Min();
        }

        return period;
    }

    /// <summary>
    /// The part of a period in which an open route can be sailed. Null is the period's own start or end.
    /// </summary>
    public (DateTimeOffset? From, DateTimeOffset? By) WindowOf(Route route, int period, DateTimeOffset ordersFrom)
    {
        (DateTimeOffset? From, DateTimeOffset? By)[] windows =
        [
            WindowOf(OfRoute(route.Id, period), route.Closed.Contains(period), period, ordersFrom),
            WindowOf(OfHarbour(route.From, period), false, period, ordersFrom),
        ];
        return (windows.Max(window => window.From), windows.Min(window => window.By));
    }

    /// <summary>The most that a pipeline takes in a period.</summary>
    /// <param name="pipe">The pipeline.</param>
    /// <param name="period">The period.</param>
    /// <param name="pumpedFrom">When pumping begins; null for the period's start.</param>
    public double LimitOf(Pipeline pipe, int period, DateTimeOffset? pumpedFrom) =>
        FlowLimit(ledger.PipelineLimits, pipe.Id, period, pipe.Capacity[period], pumpedFrom);

    /// <summary>What a tank produces in a period, given what its file says.</summary>
    public double Production(string tank, int period, double inFile) =>
        Math.Min(inFile, FlowLimit(ledger.Document.SupplyLimits, tank, period, inFile, null));

    /// <summary>
    /// The limit on what a contract or a supply harbour loads; null for none. One that starts within the period spares
    /// what was ordered before.
    /// </summary>
    public SupplyLimit? LoadingLimit(string source, int period, DateTimeOffset? orderedAt) =>
        ledger.Document.SupplyLimits.FindLast(limit =>
            limit.Covers(source, period) && !(StartOf(limit, period) > (orderedAt ?? DateTimeOffset.MinValue))
        );

    // A limit that starts within the period holds for the rest of it, and the one before for the share that has elapsed
    // by then.
    private static double FlowLimit(
        IEnumerable<CapacityLimit> limits,
        string place,
        int period,
        double inFile,
        DateTimeOffset? flowsFrom
    )
    {
        double most = double.PositiveInfinity;
        foreach (CapacityLimit limit in limits.Where(limit => limit.Covers(place, period)))
        {
            most =
                limit is { Starts: MidPeriod starts } && limit.From == period && !(flowsFrom >= starts.At)
                    ? (starts.Elapsed * Math.Min(most, inFile)) + ((1 - starts.Elapsed) * limit.Capacity)
                    : limit.Capacity;
        }

        return most;
    }

    private static DateTimeOffset? StartOf(Restriction change, int period) =>
        change.From == period ? change.Starts?.At : null;

    /// <summary>
    /// Of a place's changes in a period, the one that decides whether what leaves at a moment may sail.
    /// </summary>
    private static Closure? Deciding(Closure[] changes, int period, DateTimeOffset? leavesAt) =>
        changes.LastOrDefault(change =>
            !(change.Closed && StartOf(change, period) > (leavesAt ?? DateTimeOffset.MinValue))
        );

    /// <summary>The change that decides whether a new order may sail, given the notice that it needs.</summary>
    private Closure? ForOrders(Closure[] changes, int period, DateTimeOffset ordersFrom) =>
        changes.Length == 0
            ? null
            : Deciding(changes, period, Times.Later(ordersFrom, Calendar.StartOf(period)) + Notice);

    private (DateTimeOffset? From, DateTimeOffset? By) WindowOf(
        Closure[] changes,
        bool closedInFile,
        int period,
        DateTimeOffset ordersFrom
    )
    {
        int reopening = Array.IndexOf(changes, ForOrders(changes, period, ordersFrom));
        bool wasClosed = reopening > 0 ? changes[reopening - 1].Closed : closedInFile;
        DateTimeOffset? from = reopening >= 0 && wasClosed ? StartOf(changes[reopening], period) : null;
        return (from > ordersFrom ? from : null, changes.Skip(reopening + 1).Min(closure => StartOf(closure, period)));
    }

    private Closure[] OfRoute(string route, int period) =>
        ledger.RouteChanges.Count == 0 ? [] : [.. ledger.RouteChanges.Where(change => change.Covers(route, period))];

    private Closure[] OfHarbour(string harbour, int period) =>
        ledger.Document.HarbourChanges.Count == 0
            ? []
            : [.. ledger.Document.HarbourChanges.Where(change => change.Covers(harbour, period))];
}
