using Optimizer.Files;
using Optimizer.Tankers;
using Scheduler.Contracts;
using Scheduler.Replanning.Calendars;
using Scheduler.Replanning.Operations;
using Scheduler.Web.Export;
using Scheduler.Web.Kinds;
using Scheduler.Web.Pages;

namespace Scheduler.Web.Tankers;

/// <summary>How a tanker network's plans and events are shown.</summary>
internal sealed class TankerPresentation : Presentation<TankerScenario, TankerPlan>
{
    public override string? Describe(SchedulerEvent item) =>
        item switch
        {
            DispatchEvent sailing => $"sail {sailing.Tankers} {sailing.TankerType} from {sailing.From} to {sailing.To} "
                + (sailing.Quantity > 0 ? $"with {sailing.Quantity:#,0.##}" : "empty")
                + $" by {sailing.Route}, arriving in period {sailing.Arrives}"
                + (sailing.LeaveFrom is DateTimeOffset from ? $", not before {Times.Show(from)}" : "")
                + (sailing.LeaveBy is DateTimeOffset by ? $", leaving before {Times.Show(by)}" : ""),
            RentalEvent { Returned: 0 } rental => $"rent {rental.Rented} {rental.TankerType} at {rental.Harbour}",
            RentalEvent { Rented: 0 } rental => $"return {rental.Returned} {rental.TankerType} at {rental.Harbour}",
            RentalEvent rental =>
                $"rent {rental.Rented} and return {rental.Returned} {rental.TankerType} at {rental.Harbour}",
            PipelineFlowEvent flow => $"pump {flow.Quantity:#,0.##} through {flow.Pipeline}",
            _ => null,
        };

    protected override Pictures PicturesOf(PlanView view, TankerScenario network, TankerPlan plan) =>
        new TankerPictures(view, network, plan);

    protected override IReadOnlyList<Table> TablesOf(PlanView view, TankerScenario network, TankerPlan plan)
    {
        Dictionary<string, Route> routes = network.Routes.ToDictionary(route => route.Id);
        PeriodRow Sailing(Dispatch leg)
        {
            Route route = routes[leg.Route];
            return new(
                leg.Period,
                [
                    leg.Route,
                    route.From,
                    route.To,
                    leg.TankerType,
                    leg.Tankers,
                    leg.Quantity,
                    leg.Period + route.LeadTime,
                ]
            );
        }

        static PeriodRow Hire(Rental hire) =>
            new(hire.Period, [hire.Harbour, hire.TankerType, hire.Rented, hire.Returned]);
        static PeriodRow Pumping(PipelineFlow flow) => new(flow.Period, [flow.Pipeline, flow.Quantity]);
        return
        [
            PlanTables.ByPeriod(
                view,
                "dispatches",
                ["route", "from", "to", "tankerType", "tankers", "quantity", "arrives"],
                plan.Dispatches.Select(Sailing)
            ),
            PlanTables.ByPeriod(
                view,
                "rentals",
                ["harbour", "tankerType", "rented", "returned"],
                plan.Rentals.Select(Hire)
            ),
            PlanTables.ByPeriod(view, "pipelineFlows", ["pipeline", "quantity"], plan.PipelineFlows.Select(Pumping)),
        ];
    }
}
