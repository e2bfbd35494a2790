using Optimizer.Files;
using Optimizer.Road;
using Scheduler.Contracts;
using Scheduler.Replanning.Operations;
using Scheduler.Web.Export;
using Scheduler.Web.Kinds;
using Scheduler.Web.Pages;

namespace Scheduler.Web.Road;

/// <summary>How road delivery's plans and events are shown.</summary>
internal sealed class RoadPresentation : Presentation<RoadScenario, RoadPlan>
{
    public override string? Describe(SchedulerEvent item) =>
        item is TourEvent tour
            ? $"drive tour {tour.Vehicle} to {string.Join(", ", tour.Stops.Select(Describe))}"
            : null;

    protected override Pictures PicturesOf(PlanView view, RoadScenario network, RoadPlan plan) =>
        new RoadPictures(view, network, plan);

    protected override IReadOnlyList<Table> TablesOf(PlanView view, RoadScenario network, RoadPlan plan)
    {
        static IEnumerable<PeriodRow> Stops(Tour tour, int number) =>
            tour.Stops.Select(
                (stop, order) => new PeriodRow(tour.Period, [number + 1, order + 1, stop.Customer, stop.Quantity])
            );
        IEnumerable<PeriodRow> rows = plan
            .Tours.GroupBy(tour => tour.Period)
            .SelectMany(period => period.SelectMany(Stops));
        return [PlanTables.ByPeriod(view, "tours", ["tour", "stop", "customer", "quantity"], rows)];
    }

    private static string Describe(TourStop stop) => $"{stop.Customer} ({stop.Quantity:#,0.##})";
}
