using Microsoft.AspNetCore.Components;
using Optimizer;
using Optimizer.Files;
using Scheduler.Contracts;
using Scheduler.Replanning.Operations;
using Scheduler.Web.Charts;
using Scheduler.Web.Forms;
using Scheduler.Web.Orders;

namespace Scheduler.Web.Kinds;

/// <summary>How one kind of network is shown, as shared code sees it.</summary>
/// <remarks>
/// Scenarios and plans passed in are of that kind. A kind derives from <see cref="Presentation{TScenario, TPlan}"/>.
/// </remarks>
internal abstract class Presentation
{
    public abstract Type ScenarioType { get; }

    /// <summary>
    /// Columns that go last where all decisions are in one table, so that the others keep their places.
    /// </summary>
    public virtual IReadOnlyList<string> TrailingColumns => [];

    /// <summary>What carries its orders, as the heading of a column.</summary>
    public abstract string Carrier { get; }

    /// <summary>Where its orders are between their start and their end, as a heading.</summary>
    public abstract string UnderWay { get; }

    /// <summary>What its axis of time counts where there is no calendar.</summary>
    public virtual string UnitOfTime => "period";

    /// <summary>The days of a second timeline, for a kind whose orders take hours; null for none.</summary>
    public virtual double? CloseUpDays => null;

    /// <summary>Whether each of its orders has a printable sheet.</summary>
    public virtual bool HasSheets => false;

    /// <summary>An event as orders; none for one that is no decision.</summary>
    /// <param name="network">The network.</param>
    /// <param name="time">Its dates.</param>
    /// <param name="decision">The event.</param>
    /// <param name="finishes">The period in which it ends after any delay, for an event that has no such field.</param>
    public abstract IEnumerable<Order> OrdersOf(
        Scenario network,
        TimeScale time,
        SchedulerEvent decision,
        int? finishes
    );

    /// <summary>A plan's decisions as drafts, beside some orders that stand.</summary>
    public abstract IEnumerable<Order> PlannedIn(PlanView view, TimeScale time, IReadOnlyList<Order> standing);

    /// <summary>What a plan's scenario has under way as it opens.</summary>
    public abstract IEnumerable<Order> UnderWayIn(PlanView view, TimeScale time);

    /// <summary>The named carriers of a horizon, each of which has a row on the timeline even if it lies idle.</summary>
    public abstract IEnumerable<string> FleetOf(Scenario horizon);

    /// <summary>The places that have coordinates.</summary>
    public abstract IReadOnlyList<MapPlace> PlacesOf(Scenario network);

    /// <summary>Its own cards about orders, such as contracts.</summary>
    public abstract RenderFragment? CardsOf(Situation situation);

    /// <summary>Its own cards about one plan, such as the use of the fleet.</summary>
    public abstract RenderFragment? CardsOf(PlanView view);

    /// <summary>The disruptions that only this kind has.</summary>
    public abstract IEnumerable<NewsForm> FormsOf(Situation situation);

    /// <summary>What a what-if's edit of that name can act on. An edit with nothing is not offered.</summary>
    public abstract IEnumerable<string> IdsFor(string edit, Scenario network);

    /// <summary>A table for each type of decision, for a spreadsheet.</summary>
    public abstract IReadOnlyList<Table> TablesOf(PlanView view);

    /// <summary>One of this kind's decisions as an order in words; null for any other event.</summary>
    public abstract string? Describe(SchedulerEvent item);
}

/// <summary>What a kind derives from. It casts, so that the kind is written in its own types.</summary>
internal abstract class Presentation<TScenario, TPlan> : Presentation
    where TScenario : Scenario
    where TPlan : Plan
{
    public sealed override Type ScenarioType => typeof(TScenario);

    public sealed override IEnumerable<Order> OrdersOf(
        Scenario network,
        TimeScale time,
        SchedulerEvent decision,
        int? finishes
    ) => OrdersIn((TScenario)network, time).Of(decision, finishes);

    public sealed override IEnumerable<Order> PlannedIn(PlanView view, TimeScale time, IReadOnlyList<Order> standing) =>
        OrdersIn((TScenario)view.Scenario, time).Planned((TPlan)view.Plan, view.FirstPeriod, standing);

    public sealed override IEnumerable<Order> UnderWayIn(PlanView view, TimeScale time) =>
        OrdersIn((TScenario)view.Scenario, time).UnderWay((TPlan)view.Plan, view.FirstPeriod);

    public sealed override IEnumerable<string> FleetOf(Scenario horizon) => FleetOf((TScenario)horizon);

    public sealed override IReadOnlyList<MapPlace> PlacesOf(Scenario network) => [.. PlacesOf((TScenario)network)];

    public sealed override RenderFragment? CardsOf(Situation situation) =>
        CardsOf((TScenario)situation.Network, (TScenario)situation.Ahead.Scenario);

    public sealed override RenderFragment? CardsOf(PlanView view) =>
        CardsOf((TScenario)view.Scenario, (TPlan)view.Plan);

    public sealed override IEnumerable<NewsForm> FormsOf(Situation situation) =>
        FormsOf(situation, (TScenario)situation.Network);

    public sealed override IEnumerable<string> IdsFor(string edit, Scenario network) =>
        IdsFor(edit, (TScenario)network);

    public sealed override IReadOnlyList<Table> TablesOf(PlanView view) =>
        TablesOf(view, (TScenario)view.Scenario, (TPlan)view.Plan);

    protected abstract IOrderMaker<TPlan> OrdersIn(TScenario network, TimeScale time);

    protected virtual IEnumerable<string> FleetOf(TScenario horizon) => [];

    protected virtual IEnumerable<MapPlace> PlacesOf(TScenario network) => [];

    protected virtual RenderFragment? CardsOf(TScenario network, TScenario horizon) => null;

    protected virtual RenderFragment? CardsOf(TScenario horizon, TPlan plan) => null;

    protected virtual IEnumerable<NewsForm> FormsOf(Situation situation, TScenario network) => [];

    protected virtual IEnumerable<string> IdsFor(string edit, TScenario network) => [];

    protected abstract IReadOnlyList<Table> TablesOf(PlanView view, TScenario network, TPlan plan);
}

/// <summary>Turns the events and plans of one network into orders.</summary>
internal interface IOrderMaker<in TPlan>
{
    /// <inheritdoc cref="Presentation.OrdersOf"/>
    IEnumerable<Order> Of(SchedulerEvent decision, int? finishes);

    /// <summary>A plan's decisions, given the absolute period of its first and the orders that stand.</summary>
    IEnumerable<Order> Planned(TPlan plan, int first, IReadOnlyList<Order> standing);

    IEnumerable<Order> UnderWay(TPlan plan, int first);
}
