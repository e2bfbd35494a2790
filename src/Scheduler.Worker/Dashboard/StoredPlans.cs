using Optimizer;
using Optimizer.Files;
using Optimizer.Insight;
using Scheduler.Replanning.Networks;
using Scheduler.Replanning.Storage;
using Scheduler.Worker.Pages;

namespace Scheduler.Worker.Dashboard;

/// <summary>Stored cycles as people look at them.</summary>
internal static class StoredPlans
{
    public static PlanView View(ScheduledNetwork network, StoredCycle cycle) =>
        new(
            ScenarioFile.Parse(cycle.Scenario!, "the stored scenario").Scenario,
            PlanFile.Parse(cycle.Plan!, "the stored plan"),
            cycle.Period,
            network.Calendar
        );

    /// <summary>How a plan differs from an earlier one in the periods that both cover.</summary>
    public static PlanDifference Difference(StoredCycle earlier, PlanView view)
    {
        Lens lens = Lens.Of(view.Plan.Kind);
        int shift = view.FirstPeriod - earlier.Period;
        Plan before = lens.StillOpen(PlanFile.Parse(earlier.Plan!, "the stored plan"), view.Scenario);
        return PlanDifference.Between(
            before,
            view.Plan,
            shift,
            lens is InventoryModel stocks ? stocks.PeriodsOf(view.Scenario) - shift : int.MaxValue
        );
    }
}
