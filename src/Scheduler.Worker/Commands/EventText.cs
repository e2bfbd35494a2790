using Optimizer.Files;
using Scheduler.Contracts;
using Scheduler.Replanning.Storage;

namespace Scheduler.Worker.Commands;

/// <summary>Events in words, for a terminal.</summary>
internal static class EventText
{
    private const int MostListed = 10;

    public static IEnumerable<SchedulerEvent> Read(IEnumerable<OutgoingEvent> stored) =>
        stored.Select(item => MessageJson.ReadEvent(item.Body));

    /// <summary>A line for each event with its id, by which a disruption names it.</summary>
    public static void Write(TextWriter writer, IEnumerable<SchedulerEvent> events)
    {
        foreach (SchedulerEvent item in events)
        {
            writer.WriteLine(Printable.Line($"  {item.Sequence, 5}  {item.Id}  {Describe(item)}"));
            foreach (string remark in item is PlanCommittedEvent plan ? Remarks(plan) : [])
            {
                writer.WriteLine(Printable.Line($"         {remark}"));
            }
        }
    }

    public static string Describe(SchedulerEvent item) =>
        item switch
        {
            DispatchEvent sailing => $"sail {sailing.Tankers} {sailing.TankerType} from {sailing.From} to {sailing.To} "
                + $"{(sailing.Quantity > 0 ? $"with {sailing.Quantity:#,0.##}" : "empty")} by {sailing.Route}, arriving in period {sailing.Arrives}",
            RentalEvent { Returned: 0 } rental => $"rent {rental.Rented} {rental.TankerType} at {rental.Harbour}",
            RentalEvent { Rented: 0 } rental => $"return {rental.Returned} {rental.TankerType} at {rental.Harbour}",
            RentalEvent rental =>
                $"rent {rental.Rented} and return {rental.Returned} {rental.TankerType} at {rental.Harbour}",
            PipelineFlowEvent flow => $"pump {flow.Quantity:#,0.##} through {flow.Pipeline}",
            TourEvent tour =>
                $"drive tour {tour.Vehicle} to {string.Join(", ", tour.Stops.Select(stop => $"{stop.Customer} ({stop.Quantity:#,0.##})"))}",
            VoyageEvent voyage => $"send {voyage.Ship} from {voyage.From} by {voyage.SetsOutAt:yyyy-MM-dd HH:mm} to "
                + string.Join(
                    ", ",
                    voyage.Calls.Select(call => $"{call.Port} ({call.Action} {call.Cargo}, {call.Quantity:#,0.##} t)")
                ),
            DecisionWithdrawnEvent withdrawn =>
                $"withdraw {(withdrawn is { Tankers: null, Quantity: null } ? "" : "part of ")}{withdrawn.Decision}: {withdrawn.Reason}",
            PeriodMissedEvent => $"period {item.Period} passed with no plan",
            PlanCommittedEvent plan =>
                $"period {plan.Period}{(plan.Revision > 0 ? $" revision {plan.Revision}" : "")}: {plan.Decisions} decision(s), horizon cost {plan.Cost:N0}, "
                    + $"{(plan.ObjectiveGap is double gap ? $"gap {gap:0.00}%" : "no bound")}, {(plan.WarmStarted ? "warm" : "cold")} start{(plan.Degraded ? ", DEGRADED" : "")}",
            _ => item.Type,
        };

    public static IEnumerable<string> Remarks(PlanCommittedEvent plan)
    {
        string[] remarks =
        [
            .. plan.Violations.Select(broken =>
                "Violation: "
                + PlanSummary.Describe(new(broken.Rule, broken.Place, broken.Period, broken.Amount, broken.Cause))
            ),
            .. plan.Warnings.Select(warning => $"Warning: {warning}"),
        ];
        return remarks.Length <= MostListed
            ? remarks
            : [.. remarks.Take(MostListed), $"and {remarks.Length - MostListed} more"];
    }
}
