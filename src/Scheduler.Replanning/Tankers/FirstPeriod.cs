using Optimizer.Tankers;
using Scheduler.Contracts;

namespace Scheduler.Replanning.Tankers;

/// <summary>Turns the first period of a tanker plan into events.</summary>
internal static class FirstPeriod
{
    /// <summary>
    /// Rentals, then pumping, then sailings, each sorted by id. Entries for the same thing are merged, so no two events
    /// are equal.
    /// </summary>
    public static IEnumerable<SchedulerEvent> Decisions(
        TankerScenario network,
        TankerPlan plan,
        int period,
        Func<Route, (DateTimeOffset? From, DateTimeOffset? By)> windowOf
    )
    {
        IEnumerable<SchedulerEvent> rentals = plan
            .Rentals.Where(rental => rental.Period == 1 && rental.Rented + rental.Returned > 0)
            .OrderBy(rental => rental.Harbour, StringComparer.Ordinal)
            .ThenBy(rental => rental.TankerType, StringComparer.Ordinal)
            .GroupBy(
                rental => (rental.Harbour, rental.TankerType),
                (key, same) =>
                    new RentalEvent
                    {
                        Harbour = key.Harbour,
                        TankerType = key.TankerType,
                        Rented = same.Sum(rental => rental.Rented),
                        Returned = same.Sum(rental => rental.Returned),
                    }
            );

        IEnumerable<SchedulerEvent> flows = plan
            .PipelineFlows.Where(flow => flow is { Period: 1, Quantity: > 0 })
            .OrderBy(flow => flow.Pipeline, StringComparer.Ordinal)
            .GroupBy(
                flow => flow.Pipeline,
                (pipeline, same) =>
                    new PipelineFlowEvent
                    {
                        Pipeline = pipeline,
                        Quantity = same.Sum(flow => flow.Quantity),
                        Arrives = period + network.Pipelines.First(pipe => pipe.Id == pipeline).LeadTime,
                    }
            );

        Dictionary<string, Route> routes = network.Routes.ToDictionary(route => route.Id);
        IEnumerable<SchedulerEvent> dispatches = plan
            .Dispatches.Where(dispatch => dispatch is { Period: 1, Tankers: > 0 })
            .OrderBy(dispatch => dispatch.Route, StringComparer.Ordinal)
            .ThenBy(dispatch => dispatch.TankerType, StringComparer.Ordinal)
            .GroupBy(
                dispatch => (dispatch.Route, dispatch.TankerType),
                (key, same) =>
                    new DispatchEvent
                    {
                        Route = key.Route,
                        From = routes[key.Route].From,
                        To = routes[key.Route].To,
                        TankerType = key.TankerType,
                        Tankers = same.Sum(dispatch => dispatch.Tankers),
                        Quantity = same.Sum(dispatch => dispatch.Quantity),
                        Arrives = period + routes[key.Route].LeadTime,
                        LeaveFrom = windowOf(routes[key.Route]).From,
                        LeaveBy = windowOf(routes[key.Route]).By,
                    }
            );
        return rentals.Concat(flows).Concat(dispatches);
    }
}
