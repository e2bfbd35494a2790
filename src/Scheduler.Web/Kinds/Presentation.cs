using Optimizer;
using Optimizer.Files;
using Scheduler.Contracts;
using Scheduler.Replanning.Operations;
using Scheduler.Web.Pages;

namespace Scheduler.Web.Kinds;

/// <summary>How one kind of plan is shown, as shared code sees it.</summary>
/// <remarks>
/// Plans passed in are of that kind. A kind derives from <see cref="Presentation{TScenario, TPlan}"/>.
/// </remarks>
internal abstract class Presentation
{
    public abstract Type ScenarioType { get; }

    /// <summary>
    /// Columns that go last where all decisions are in one table, so that the others keep their places.
    /// </summary>
    public virtual IReadOnlyList<string> TrailingColumns => [];

    public abstract Pictures PicturesOf(PlanView view);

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

    public sealed override Pictures PicturesOf(PlanView view) =>
        PicturesOf(view, (TScenario)view.Scenario, (TPlan)view.Plan);

    public sealed override IReadOnlyList<Table> TablesOf(PlanView view) =>
        TablesOf(view, (TScenario)view.Scenario, (TPlan)view.Plan);

    protected abstract Pictures PicturesOf(PlanView view, TScenario network, TPlan plan);

    protected abstract IReadOnlyList<Table> TablesOf(PlanView view, TScenario network, TPlan plan);
}
