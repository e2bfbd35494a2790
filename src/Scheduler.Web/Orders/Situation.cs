using Optimizer;
using Scheduler.Contracts;
using Scheduler.Replanning.Operations;
using Scheduler.Web.Kinds;

namespace Scheduler.Web.Orders;

/// <summary>
/// Orders and tanks at one time, from which every card is drawn: a network as it stands, as it would after a held
/// plan, as it did after a past one, or a plan on its own.
/// </summary>
internal sealed class Situation
{
    private Situation(Scenario network, PlanView ahead)
    {
        (Network, Ahead, Kind) = (network, ahead, Presentations.Of(network));
        Time = new TimeScale(ahead.Calendar, Kind.UnitOfTime);
        (Now, NetworkStarts) = (ahead.FirstPeriod, ahead.FirstPeriod);
    }

    public Scenario Network { get; }

    /// <summary>The absolute period that <see cref="Network"/> calls 1.</summary>
    public int NetworkStarts { get; private init; }

    /// <summary>The horizon that is open, with its plan or the draft.</summary>
    public PlanView Ahead { get; }

    public Presentation Kind { get; }

    public TimeScale Time { get; }

    /// <summary>The present, or else the opening of the plan.</summary>
    public double Now { get; private init; }

    /// <summary>Whether <see cref="Now"/> is the present.</summary>
    public bool IsLive { get; private init; }

    /// <summary>False for a network that has no plan to go on with.</summary>
    public bool HasPlan { get; private init; } = true;

    public int Period => Math.Max(1, (int)Now);

    /// <summary>In order of their start.</summary>
    public IReadOnlyList<Order> Orders
    {
        get;
        private set => field = [.. value.OrderBy(order => order.Starts?.Time ?? order.Period)];
    } = [];

    /// <summary>
    /// The planned orders, which the figures of <see cref="Network"/>, such as oil lifted, do not include.
    /// </summary>
    public IReadOnlyList<Order> Unbooked { get; private set; } = [];

    public IReadOnlyList<TankOutlook> Tanks { get; private init; } = [];

    /// <summary>The tank that needs attention first comes first.</summary>
    public IReadOnlyList<TankCover> Covers =>
        field ??= [.. Tanks.Select(tank => tank.CoverIn(Period)).OrderBy(cover => cover.Urgency)];

    public IReadOnlyList<Violation> Broken { get; private init; } = [];

    /// <summary>The broken limits, each with all the periods in which it is broken.</summary>
    public IReadOnlyList<Violation[]> Breaches =>
        field ??= [.. Broken.GroupBy(broken => (broken.Rule, broken.Place)).Select(periods => periods.ToArray())];

    /// <summary>
    /// What is ordered for this period or a later one, or is late in setting out. For a plan on its own, that is its
    /// first period.
    /// </summary>
    public IEnumerable<Order> ToGo =>
        Orders.Where(order =>
            (
                order.Status is OrderStatus.Published or OrderStatus.Held
                || (!IsLive && order is { Status: OrderStatus.Draft } && order.Period <= Period)
            ) && (order.Period >= Period || (IsLive && !order.HasBegun(Now)))
        );

    public IEnumerable<Order> UnderWay =>
        Orders
            .Where(order =>
                order.Moves
                && !order.IsOver(Now)
                && (
                    order.Status == OrderStatus.Given
                    || (IsLive && order.Status == OrderStatus.Published && order.HasBegun(Now))
                )
            )
            .OrderBy(order => order.Ends.Time);

    /// <summary>The drafts that are not among <see cref="ToGo"/>.</summary>
    public IEnumerable<Order> Later =>
        Orders.Where(order => order.Status == OrderStatus.Draft && (IsLive || order.Period > Period));

    /// <summary>A plan of which nothing is published.</summary>
    public static Situation Of(PlanView view)
    {
        Situation situation = OfPlan(view);
        situation.Orders = [.. situation.Given(), .. situation.Unbooked];
        return situation;
    }

    /// <summary>A committed plan, with all that was published for its periods.</summary>
    public static Situation Of(CycleReport cycle)
    {
        Situation situation = OfPlan(cycle.View);
        ILookup<string, Withdrawal> withdrawals = cycle.Withdrawals.ToLookup(withdrawal => withdrawal.Notice.Decision);
        Order[] published =
        [
            .. cycle
                .Published.Where(item =>
                    !withdrawals[item.Id].Any(gone => gone.IsWhole && gone.Notice.Sequence < cycle.Summary?.Sequence)
                )
                .SelectMany(item => situation.OrdersOf(item, OrderStatus.Published))
                .Select(order => withdrawals[order.Id!].Aggregate(order, Withdraw)),
        ];

        // A revision's horizon has the orders of earlier revisions as under way, and they must not be listed twice.
        HashSet<string> ordered =
        [
            .. published.Where(order => order.Status == OrderStatus.Published).Select(order => order.Id!),
        ];
        bool Repeats(Order given) =>
            cycle.Revision > 0 && Array.Exists(published, order => ordered.Contains(order.Id!) && IsSame(order, given));
        situation.Orders =
        [
            .. situation.Given().Where(given => !Repeats(given)),
            .. published,
            .. situation.Unbooked.Where(order => order.Period > cycle.CommittedUntil),
        ];
        return situation;
    }

    /// <summary>A network as it stands, or as it would after a held plan.</summary>
    /// <param name="outlook">Its orders, draft and tanks.</param>
    /// <param name="now">What time it is.</param>
    /// <param name="held">The events that are not published until a plan is approved.</param>
    public static Situation Of(Outlook outlook, DateTimeOffset now, IEnumerable<SchedulerEvent>? held = null)
    {
        var situation = new Situation(outlook.Booked, outlook.Ahead)
        {
            NetworkStarts = 1,
            Now = new TimeScale(outlook.Ahead.Calendar).TimeOf(now),
            IsLive = true,
            HasPlan = outlook.Plan is not null,
            Tanks = outlook.Tanks,
            Broken = outlook.Broken,
        };
        HashSet<string> waiting = [.. held?.Select(item => item.Id) ?? []];
        IEnumerable<Order> OrdersOf(StandingOrder standing) =>
            situation
                .OrdersOf(
                    standing.Decision,
                    waiting.Contains(standing.Decision.Id) ? OrderStatus.Held
                        : standing.Published ? OrderStatus.Published
                        : OrderStatus.Given,
                    standing.Finishes
                )
                .Select(order =>
                    order with
                    {
                        Remark = standing.Remark is null ? order.Remark : $"{standing.Remark} {order.Remark}".TrimEnd(),
                    }
                );

        // The ledger keeps finished orders for much longer than the timeline looks back, so the older ones are left
        // out.
        Order[] stand = [.. outlook.Orders.Where(order => order.Finishes >= situation.Period - 2).SelectMany(OrdersOf)];
        situation.Unbooked = outlook.Plan is PlanView plan
            ?
            [
                .. situation
                    .Kind.PlannedIn(plan, situation.Time, stand)
                    .Where(order => order.Period >= outlook.NextPeriod),
            ]
            : [];
        situation.Orders = [.. stand, .. situation.Unbooked];
        return situation;
    }

    /// <summary>What a withdrawal takes back; nothing where its event is no longer stored.</summary>
    public IEnumerable<Order> OrdersOf(Withdrawal withdrawal) =>
        withdrawal.Decision is null
            ? []
            : OrdersOf(withdrawal.Decision, OrderStatus.Published)
                .Select(order => Withdraw(order, withdrawal) with { Status = OrderStatus.Withdrawn })
                .Select(order =>
                    withdrawal.IsWhole
                        ? order
                        : order with
                        {
                            Carriers = withdrawal.Notice.Ships ?? order.Carriers,
                            Cargoes = withdrawal.Notice.Cargoes ?? [],
                            Quantity = withdrawal.Notice.Quantity,
                        }
                );

    /// <summary>Nothing for an event that is no decision.</summary>
    public IEnumerable<Order> OrdersOf(SchedulerEvent decision, OrderStatus status, int? finishes = null) =>
        Kind.OrdersOf(Network, Time, decision, finishes)
            .Select(order => order with { Status = status, Id = decision.Id is "" ? null : decision.Id });

    // What a horizon has under way bears no event's id. A delivery is matched by its place and quantity, and a passage
    // by its route and ships, or by its arrival if the ships have no names.
    private static bool IsSame(Order published, Order given) =>
        given.Stops is [Stop delivery, ..]
            ? published.Stops.Any(stop => (stop.Place, stop.Quantity) == (delivery.Place, delivery.Quantity))
            : (published.Via, published.Means, published.Who) == (given.Via, given.Means, given.Who)
                && (given.Carriers.Count > 0 || published.Ends == given.Ends);

    private static Order Withdraw(Order order, Withdrawal withdrawal) =>
        withdrawal.IsWhole
            ? order with
            {
                Status = OrderStatus.Withdrawn,
                Remark = withdrawal.Notice.Reason,
            }
            : order with
            {
                Remark =
                    $"Withdrawn in part{Words.EventText.Named(withdrawal.Notice.Ships)}. {withdrawal.Notice.Reason}",
            };

    private static Situation OfPlan(PlanView view)
    {
        var situation = new Situation(view.Scenario, view) { Tanks = TankOutlook.Of(view), Broken = [.. view.Broken] };
        situation.Unbooked = [.. situation.Kind.PlannedIn(view, situation.Time, [])];
        return situation;
    }

    private IEnumerable<Order> Given() =>
        Kind.UnderWayIn(Ahead, Time).Select(order => order with { Status = OrderStatus.Given });
}
