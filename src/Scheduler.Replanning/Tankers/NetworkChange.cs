using Optimizer.Tankers;
using Scheduler.Replanning.Kinds;

namespace Scheduler.Replanning.Tankers;

/// <summary>
/// Brings a ledger in line with a network's file. The file gives the state only of what the ledger has never seen.
/// </summary>
internal static class NetworkChange
{
    public static TankerLedger Begin(TankerScenario network, int period)
    {
        var ledger = new TankerLedger(new TankerDocument { Oldest = period, Next = period });
        FollowHarbours(ledger, network with { Harbours = [], TankerTypes = [] }, network, new Remarks());
        foreach (AtSea leg in network.AtSea)
        {
            Route route = network.Routes.First(candidate => candidate.Id == leg.Route);
            ledger.Sailings.Add(
                new Sailing
                {
                    Id = leg.Id,
                    Route = route.Id,
                    From = route.From,
                    To = route.To,
                    TankerType = leg.TankerType,
                    Tankers = leg.Tankers,
                    Quantity = leg.Quantity,
                    Arrives = period + leg.Arrives - 1,
                }
            );
        }

        foreach (InPipeline batch in network.InPipeline)
        {
            Pipeline pipe = network.Pipelines.First(candidate => candidate.Id == batch.Pipeline);
            ledger.Batches.Add(
                new Batch
                {
                    Pipeline = pipe.Id,
                    From = pipe.From,
                    To = pipe.To,
                    Quantity = batch.Quantity,
                    Arrives = period + batch.Arrives - 1,
                }
            );
        }

        return ledger;
    }

    /// <summary>What is under way and would have no route, pipeline or tank in the changed network.</summary>
    public static List<string> Orphans(TankerLedger ledger, TankerScenario before, TankerScenario after)
    {
        Dictionary<string, HarbourRole> roles = after.Harbours.ToDictionary(
            harbour => harbour.Id,
            harbour => harbour.Role
        );
        HashSet<string> recast =
        [
            .. before
                .Harbours.Where(harbour => roles.GetValueOrDefault(harbour.Id, harbour.Role) != harbour.Role)
                .Select(harbour => harbour.Id),
        ];
        return
        [
            .. ledger
                .Sailings.Where(sailing =>
                    sailing.Arrives >= ledger.Next
                    && (!after.Carries(sailing) || recast.Contains(sailing.From) || recast.Contains(sailing.To))
                )
                .Select(sailing =>
                    $"{sailing.Tankers} {sailing.TankerType} at sea on route {sailing.Route} from {sailing.From} to {sailing.To} until period {sailing.Arrives}"
                    + (sailing.Id is null ? "" : $" (decision {sailing.Id})")
                ),
            .. ledger
                .Batches.Where(batch => batch.Arrives >= ledger.Next && !after.Carries(batch))
                .Select(batch =>
                    $"oil in pipeline {batch.Pipeline} from {batch.From} to {batch.To} until period {batch.Arrives}"
                ),
        ];
    }

    public static void Apply(TankerLedger ledger, TankerScenario before, TankerScenario after, Remarks remarks)
    {
        HashSet<string> harbours = [.. after.Harbours.Select(harbour => harbour.Id)];
        HashSet<string> types = [.. after.TankerTypes.Select(type => type.Id)];
        foreach (
            TankerMove moored in ledger
                .Moored(ledger.Next)
                .Where(moored => !harbours.Contains(moored.Harbour) || !types.Contains(moored.TankerType))
        )
        {
            ledger.Placements.Add(moored with { Tankers = -moored.Tankers });
            remarks.Raise(
                $"{moored.Tankers} {moored.TankerType} moored at {moored.Harbour} left the fleet, because the network's file no longer has that type or harbour."
            );
        }

        FollowHarbours(ledger, before, after, remarks);
    }

    private static void FollowHarbours(
        TankerLedger ledger,
        TankerScenario before,
        TankerScenario after,
        Remarks remarks
    )
    {
        HashSet<string> harbours = [.. before.Harbours.Select(harbour => harbour.Id)];
        HashSet<string> types = [.. before.TankerTypes.Select(type => type.Id)];
        foreach (Harbour harbour in after.Harbours)
        {
            ledger.Placements.AddRange(
                harbour
                    .Moored.Where(moored => !harbours.Contains(harbour.Id) || !types.Contains(moored.Key))
                    .Select(moored => new TankerMove(ledger.Next, harbour.Id, moored.Key, moored.Value))
            );
        }

        ledger.FollowSites(before, after, remarks);
    }
}
