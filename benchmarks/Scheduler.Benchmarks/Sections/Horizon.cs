using Optimizer.Tankers;

namespace Scheduler.Benchmarks.Sections;

/// <summary>Rolls a network in which only demand varies with the period.</summary>
internal static class Horizon
{
    /// <summary>The state after the plan's first period, with demand left for the caller to replace.</summary>
    public static TankerScenario Advance(TankerScenario scenario, TankerPlan plan)
    {
        Dictionary<string, Route> routes = scenario.Routes.ToDictionary(route => route.Id);
        Dictionary<string, Pipeline> pipes = scenario.Pipelines.ToDictionary(pipe => pipe.Id);
        Dispatch[] sailed = [.. plan.Dispatches.Where(dispatch => dispatch.Period == 1)];
        PipelineFlow[] pumped = [.. plan.PipelineFlows.Where(flow => flow.Period == 1)];
        AtSea[] atSea =
        [
            .. scenario.AtSea,
            .. sailed.Select(leg => new AtSea(
                leg.Route,
                leg.TankerType,
                1 + routes[leg.Route].LeadTime,
                leg.Tankers,
                leg.Quantity
            )),
        ];
        InPipeline[] inPipe =
        [
            .. scenario.InPipeline,
            .. pumped.Select(flow => new InPipeline(flow.Pipeline, 1 + pipes[flow.Pipeline].LeadTime, flow.Quantity)),
        ];

        Harbour Close(Harbour harbour)
        {
            AtSea[] arrived = [.. atSea.Where(leg => leg.Arrives == 1 && routes[leg.Route].To == harbour.Id)];
            Dispatch[] left = [.. sailed.Where(leg => routes[leg.Route].From == harbour.Id)];
            int Moored(string type) =>
                harbour.Moored.GetValueOrDefault(type)
                + arrived.Where(leg => leg.TankerType == type).Sum(leg => leg.Tankers)
                - left.Where(leg => leg.TankerType == type).Sum(leg => leg.Tankers)
                + plan.Rentals.Where(rental =>
                        (rental.Period, rental.Harbour, rental.TankerType) == (1, harbour.Id, type)
                    )
                    .Sum(rental => rental.Rented - rental.Returned);
            double change =
                arrived.Sum(leg => leg.Quantity)
                - left.Sum(leg => leg.Quantity)
                - (harbour.Demand?[1] ?? 0)
                + inPipe
                    .Where(batch => batch.Arrives == 1 && pipes[batch.Pipeline].To == harbour.Id)
                    .Sum(batch => batch.Quantity)
                - pumped.Where(flow => pipes[flow.Pipeline].From == harbour.Id).Sum(flow => flow.Quantity);
            return harbour with
            {
                Moored = scenario.TankerTypes.ToDictionary(type => type.Id, type => Moored(type.Id)),
                Stock = harbour.Role == HarbourRole.Supply ? 0 : harbour.Stock + change,
            };
        }

        return scenario with
        {
            Harbours = [.. scenario.Harbours.Select(Close)],
            AtSea = [.. atSea.Where(leg => leg.Arrives > 1).Select(leg => leg with { Arrives = leg.Arrives - 1 })],
            InPipeline =
            [
                .. inPipe.Where(batch => batch.Arrives > 1).Select(batch => batch with { Arrives = batch.Arrives - 1 }),
            ],
        };
    }
}
