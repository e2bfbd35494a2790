using Optimizer.Insight;
using Optimizer.Tankers.Ships;

namespace Optimizer.Tankers.Insight;

/// <summary>Makes one plan of the parts of several that were carried out.</summary>
/// <remarks>
/// A later part may give tankers at sea another wait. That belongs to the dispatch which sent them, and their names
/// tell which it was. Tankers that were at sea before the first part keep an anchoring.
/// </remarks>
internal static class JoinedPlan
{
    public static TankerPlan Of(IReadOnlyList<CommittedPart<TankerScenario, TankerPlan>> parts)
    {
        List<Dispatch> dispatches = [];
        List<Rental> rentals = [];
        List<PipelineFlow> flows = [];
        List<SpotTrade> trades = [];
        OrderedDictionary<string, int> anchorings = [];
        foreach ((TankerScenario horizon, TankerPlan unnamed, int passed, int periods) in parts)
        {
            TankerPlan plan = ShipNaming.NameIfUnnamed(horizon, unnamed, passed + 1);
            foreach (AtSea leg in horizon.AtSea.Where(leg => leg.Id is not null || leg.Quantity > 0))
            {
                int wait = plan.Anchorings.FirstOrDefault(anchoring => anchoring.AtSea == leg.Id)?.Wait ?? 0;
                int sent = leg.Ships is [string ship, ..]
                    ? dispatches.FindLastIndex(earlier => earlier.Ships!.Contains(ship))
                    : -1;
                if (sent >= 0)
                {
                    // A closed harbour keeps a tanker waiting too, and then its arrival has moved.
                    int due = dispatches[sent].Period + horizon.Routes.First(route => route.Id == leg.Route).LeadTime;
                    dispatches[sent] = dispatches[sent] with { Wait = passed + leg.Arrives + wait - due };
                }
                else if (leg.Id is not null)
                {
                    anchorings[leg.Id] =
                        leg.Waited
                        + wait
                        - (parts[0].Horizon.AtSea.FirstOrDefault(first => first.Id == leg.Id)?.Waited ?? 0);
                }
            }

            dispatches.AddRange(
                plan.Dispatches.Where(leg => leg.Period <= periods)
                    .Select(leg => leg with { Period = leg.Period + passed })
            );
            rentals.AddRange(
                plan.Rentals.Where(hire => hire.Period <= periods)
                    .Select(hire => hire with { Period = hire.Period + passed })
            );
            flows.AddRange(
                plan.PipelineFlows.Where(flow => flow.Period <= periods)
                    .Select(flow => flow with { Period = flow.Period + passed })
            );
            trades.AddRange(
                plan.Spot.Where(trade => trade.Period <= periods)
                    .Select(trade => trade with { Period = trade.Period + passed })
            );
        }

        return new TankerPlan
        {
            Dispatches = dispatches,
            Rentals = rentals,
            PipelineFlows = flows,
            Spot = trades,
            Anchorings =
            [
                .. anchorings.Where(entry => entry.Value > 0).Select(entry => new Anchoring(entry.Key, entry.Value)),
            ],
        };
    }
}
