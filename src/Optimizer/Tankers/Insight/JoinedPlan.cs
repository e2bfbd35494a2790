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
        OrderedDictionary<string, int> anchorings = [];
        foreach ((TankerScenario horizon, TankerPlan unnamed, int passed, int periods) in parts)
        {
            TankerPlan plan = ShipNaming.NameIfUnnamed(horizon, unnamed, passed + 1);
            foreach (AtSea leg in horizon.AtSea.Where(leg => leg.Id is not null))
            {
                int wait =
                    leg.Waited + (plan.Anchorings.FirstOrDefault(anchoring => anchoring.AtSea == leg.Id)?.Wait ?? 0);
                int sent = leg.Ships is [string ship, ..]
                    ? dispatches.FindLastIndex(earlier => earlier.Ships!.Contains(ship))
                    : -1;
                if (sent >= 0)
                {
                    dispatches[sent] = dispatches[sent] with { Wait = wait };
                }
                else
                {
                    anchorings[leg.Id!] =
                        wait - (parts[0].Horizon.AtSea.FirstOrDefault(first => first.Id == leg.Id)?.Waited ?? 0);
                }
            }

            dispatches.AddRange(
                plan.Dispatches.Where(leg => leg.Period <= periods)
                    .Select(leg => leg with { Period = leg.Period + passed })
            );
        }

        return new TankerPlan
        {
            Dispatches = dispatches,
            Rentals =
            [
                .. from part in parts
                from hire in ShipNaming.NameIfUnnamed(part.Horizon, part.Plan, part.Passed + 1).Rentals
                where hire.Period <= part.Periods
                select hire with
                {
                    Period = hire.Period + part.Passed,
                },
            ],
            PipelineFlows =
            [
                .. from part in parts
                from flow in part.Plan.PipelineFlows
                where flow.Period <= part.Periods
                select flow with
                {
                    Period = flow.Period + part.Passed,
                },
            ],
            Spot =
            [
                .. from part in parts
                from trade in part.Plan.Spot
                where trade.Period <= part.Periods
                select trade with
                {
                    Period = trade.Period + part.Passed,
                },
            ],
            Anchorings =
            [
                .. anchorings.Where(entry => entry.Value > 0).Select(entry => new Anchoring(entry.Key, entry.Value)),
            ],
        };
    }
}
