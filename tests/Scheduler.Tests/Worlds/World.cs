using System.Text.Json.Nodes;
using Optimizer;
using Optimizer.Files;
using Scheduler.Contracts;
using Scheduler.Replanning.Calendars;
using Scheduler.Replanning.Cycles;
using Scheduler.Replanning.Operations;

namespace Scheduler.Tests.Worlds;

/// <summary>
/// What a consumer can know of a network: its file, the messages that were taken, and the events. It shares no code
/// with the ledgers, and works everything out afresh each time that it is checked.
/// </summary>
internal abstract class World(Random random)
{
    private readonly Dictionary<string, (DateTimeOffset IssuedAt, JsonObject Message)> _delays = [];

    public abstract Scenario Network { get; }

    /// <summary>The messages that were taken, in order.</summary>
    public List<(string Exchange, JsonObject Body)> Messages { get; } = [];

    /// <summary>Each event, and the time by which it had been committed.</summary>
    public List<(SchedulerEvent Event, DateTimeOffset At)> Events { get; } = [];

    protected Random Random => random;

    protected PeriodCalendar Calendar => field ??= new PeriodCalendar(Network.Calendar!);

    /// <summary>Makes up a message that is no delay or cancellation.</summary>
    public abstract (string Exchange, object Fields) News(DateTimeOffset now);

    /// <summary>Makes up the <c>arrives</c> of a delay.</summary>
    public virtual object Arrival(SchedulerEvent decision, DateTimeOffset now) =>
        Calendar.PeriodAt(now) + random.Next(-1, 4);

    /// <summary>Holds the events to each other, and the problem that the next cycle would be given to them.</summary>
    public abstract void Check(NextHorizon next);

    /// <summary>
    /// Every order that is listed was published and is not withdrawn. One that no news has touched is listed until it
    /// is over, and reads as its event did.
    /// </summary>
    public void CheckOrders(IReadOnlyList<StandingOrder> listed, DateTimeOffset now)
    {
        SchedulerEvent[] standing =
        [
            .. Standing<SchedulerEvent>().Select(each => each.Decision).Where(EventRoles.IsDecision),
        ];
        Assert.Subset(
            standing.Select(item => item.Id).ToHashSet(),
            listed.Select(order => order.Decision.Id).ToHashSet()
        );
        bool newsNamesShips = Messages.Exists(sent =>
            sent.Body["ship"] is not null || sent.Body["harbour"] is not null
        );
        HashSet<string?> touched =
        [
            .. Messages.Select(sent => (string?)sent.Body["decision"]),
            .. Events.Select(each => (string?)JsonNode.Parse(MessageJson.Write(each.Event))!["decision"]),
        ];
        foreach (
            SchedulerEvent decision in standing.Where(item => !touched.Contains(item.Id) && item is not AnchoringEvent)
        )
        {
            JsonNode sent = JsonNode.Parse(MessageJson.Write(decision))!;
            bool isOver =
                (DateTimeOffset?)sent["endsAt"] <= now
                || ((int?)sent["arrives"] ?? decision.Period) < Calendar.PeriodAt(now);
            StandingOrder? order = listed.SingleOrDefault(each =>
                each.Decision.Id == decision.Id && each.Remark is null
            );
            Assert.True(
                isOver || listed.Any(each => each.Decision.Id == decision.Id) || newsNamesShips,
                $"Not listed: {decision}"
            );
            if (order is { Decision: DispatchEvent or PipelineFlowEvent or SpotTradeEvent } && !newsNamesShips)
            {
                Assert.False(isOver, $"Listed when it is over: {decision}");
                Assert.Equal(MessageJson.Write(decision), MessageJson.Write(order.Decision));
            }
        }
    }

    public void Taken(string exchange, JsonObject body)
    {
        Messages.Add((exchange, body));
        var issuedAt = (DateTimeOffset)body["issuedAt"]!;
        if (
            (string?)body["type"] == DisruptionTypes.ArrivalDelayed
            && body["decision"] is not null
            && !(_delays.GetValueOrDefault((string)body["decision"]!).IssuedAt > issuedAt)
        )
        {
            _delays[(string)body["decision"]!] = (issuedAt, body);
        }
    }

    /// <summary>The decisions of a type that have not been withdrawn whole, with when each was committed.</summary>
    protected IEnumerable<(T Decision, DateTimeOffset At)> Standing<T>()
        where T : SchedulerEvent =>
        Events
            .Where(each =>
                each.Event is T && !NoticesOf(each.Event).Any(notice => notice is { Tankers: null, Quantity: null })
            )
            .Select(each => ((T)each.Event, each.At));

    protected IEnumerable<DecisionWithdrawnEvent> NoticesOf(SchedulerEvent decision) =>
        Events
            .Select(each => each.Event)
            .OfType<DecisionWithdrawnEvent>()
            .Where(notice => notice.Decision == decision.Id);

    /// <summary>The <c>arrives</c> of the delay that holds for a decision; null if there is none.</summary>
    protected JsonNode? DelayOf(SchedulerEvent decision) => _delays.GetValueOrDefault(decision.Id).Message?["arrives"];

    protected T Any<T>(IReadOnlyList<T> items) => items[random.Next(items.Count)];
}
