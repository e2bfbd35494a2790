using Optimizer;
using Optimizer.Tankers;
using Scheduler.Contracts;

namespace Scheduler.Drills.Harness;

/// <summary>Events in the order in which a consumer got them, and the promises that they must keep.</summary>
internal sealed class EventLog
{
    private readonly Lock _gate = new();
    private readonly Dictionary<(string, long), string> _bodies = [];
    private readonly List<SchedulerEvent> _distinct = [];
    private readonly List<string> _altered = [];

    public int Duplicates { get; private set; }

    /// <summary>The first delivery of each event.</summary>
    public IReadOnlyList<SchedulerEvent> All
    {
        get
        {
            lock (_gate)
            {
                return [.. _distinct];
            }
        }
    }

    public IReadOnlyList<string> Bodies
    {
        get
        {
            lock (_gate)
            {
                return [.. _distinct.Select(item => _bodies[(item.Network, item.Sequence)])];
            }
        }
    }

    public IReadOnlyList<PlanCommittedEvent> Plans => [.. All.OfType<PlanCommittedEvent>()];

    public static EventLog Of(IEnumerable<string> bodies)
    {
        var log = new EventLog();
        bodies.ToList().ForEach(log.Add);
        return log;
    }

    public void Add(string body)
    {
        SchedulerEvent item = MessageJson.ReadEvent(body);
        lock (_gate)
        {
            if (_bodies.TryAdd((item.Network, item.Sequence), body))
            {
                _distinct.Add(item);
                return;
            }

            Duplicates++;
            if (_bodies[(item.Network, item.Sequence)] != body)
            {
                _altered.Add($"{item.Network}: event {item.Sequence} came again with another body.");
            }
        }
    }

    public Task WaitForPlansAsync(int count) => Wait.UntilAsync($"{count} plan(s)", () => Plans.Count >= count);

    /// <summary>
    /// Every broken promise: order, gaps, altered repeats, and periods lost, committed twice or cut short.
    /// </summary>
    public List<string> Faults()
    {
        lock (_gate)
        {
            return
            [
                .. _altered,
                .. _distinct
                    .GroupBy(item => item.Network)
                    .SelectMany(events => FaultsOf([.. events]).Select(fault => $"{events.Key}: {fault}")),
            ];
        }
    }

    /// <summary>The decisions of a network's first periods that were not withdrawn whole, as one plan.</summary>
    public TankerPlan AsPlan(string network, int periods)
    {
        HashSet<string> withdrawn =
        [
            .. All.OfType<DecisionWithdrawnEvent>()
                .Where(item => item is { Tankers: null, Quantity: null })
                .Select(item => item.Decision),
        ];
        SchedulerEvent[] standing =
        [
            .. All.Where(item => item.Network == network && item.Period <= periods && !withdrawn.Contains(item.Id)),
        ];
        return new TankerPlan
        {
            Dispatches =
            [
                .. standing
                    .OfType<DispatchEvent>()
                    .Select(item => new Dispatch(
                        item.Period,
                        item.Route,
                        item.TankerType,
                        item.Tankers,
                        item.Quantity
                    )),
            ],
            Rentals =
            [
                .. standing
                    .OfType<RentalEvent>()
                    .Select(item => new Rental(item.Period, item.Harbour, item.TankerType, item.Rented, item.Returned)),
            ],
            PipelineFlows =
            [
                .. standing
                    .OfType<PipelineFlowEvent>()
                    .Select(item => new PipelineFlow(item.Period, item.Pipeline, item.Quantity)),
            ],
        };
    }

    /// <summary>What the checker makes of those decisions in the world as it turned out.</summary>
    public CheckReport Check(TankerScenario world, int periods) =>
        TankerChecker.Check(world with { Periods = periods }, AsPlan(world.Name, periods));

    // A revision of several committed periods begins at the running one, and gives each of them its number.
    private static bool GoesOnWithSeveralPeriods(SchedulerEvent item, int period, int revision) =>
        item is PlanCommittedEvent plan
        && (
            plan.PlannedIn is null
                ? (plan.CommittedUntil, plan.Revision) == (period, revision + 1)
                : (plan.Period, plan.Revision) == (period + 1, revision)
        );

    private static IEnumerable<string> FaultsOf(SchedulerEvent[] events)
    {
        if (events.DistinctBy(item => item.Id).Count() != events.Length)
        {
            yield return "two events share an id.";
        }

        (int Period, int Revision)? closed = null;
        int decisions = 0;
        foreach ((int index, SchedulerEvent item) in events.Index())
        {
            if (item.Sequence != index + 1)
            {
                yield return $"event {item.Sequence} came where {index + 1} was due.";
                yield break;
            }

            if (item is HistoryRewoundEvent)
            {
                (closed, decisions) = ((item.Period - 1, 0), 0);
                continue;
            }

            if (item is not (PlanCommittedEvent or PeriodMissedEvent))
            {
                decisions += item is DecisionWithdrawnEvent or DiversionEvent or ShipSubstitutedEvent ? 0 : 1;
                continue;
            }

            if (
                closed is (int period, int revision)
                && (item.Period, item.Revision) != (period + 1, 0)
                && (item.Period, item.Revision) != (period, revision + 1)
                && !GoesOnWithSeveralPeriods(item, period, revision)
            )
            {
                yield return $"period {item.Period} revision {item.Revision} follows period {period} revision {revision}.";
            }

            if (decisions != ((item as PlanCommittedEvent)?.Decisions ?? 0))
            {
                yield return $"period {item.Period} does not count the {decisions} decision(s) before it.";
            }

            (closed, decisions) = ((item.Period, item.Revision), 0);
        }
    }
}
