using Optimizer.Tankers;
using Optimizer.Tankers.Files;
using Optimizer.Tankers.Ships;
using Scheduler.Replanning.Kinds;

namespace Scheduler.Replanning.Tankers;

/// <summary>
/// Brings a ledger in line with a network's file. The file gives the state only of what the ledger has never seen.
/// </summary>
internal static class NetworkChange
{
    public static TankerLedger Begin(TankerScenario network, int period)
    {
        var ledger = new TankerLedger(
            new TankerDocument
            {
                Oldest = period,
                Next = period,
                CargoesNamed = 0,
            }
        );
        network = FleetRoster.Complete(network);
        FollowHarbours(ledger, network with { Harbours = [], TankerTypes = [] }, network, new Remarks());
        ledger.Sailings.AddRange(network.AtSea.Select(leg => SailingOf(leg, network, ledger)));
        ledger.Batches.AddRange(network.InPipeline.Select(batch => BatchOf(batch, network, period)));
        return ledger;
    }

    /// <summary>What is under way and would have no route, pipeline or tank in the changed network.</summary>
    public static List<string> Orphans(TankerLedger ledger, TankerScenario before, TankerScenario after)
    {
        Dictionary<string, HarbourRole> roles = after.Harbours.ToDictionary(
            harbour => harbour.Id,
            harbour => harbour.Role
        );
        HashSet<string> withNewRole =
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
                    && (
                        !after.Carries(sailing)
                        || withNewRole.Contains(sailing.From)
                        || withNewRole.Contains(sailing.To)
                        || (
                            sailing.Quantity > 0
                            && sailing.Grade is not null
                            && CargoFitting.Fit(sailing, after) is null
                        )
                    )
                )
                .Select(sailing =>
                    $"{sailing.Tankers} {sailing.TankerType} at sea on route {sailing.Route} from {sailing.From} to {sailing.To} until period {sailing.Arrives}"
                    + (sailing.Id is null ? "" : $" (decision {sailing.Id})")
                ),
            .. ledger
                .Batches.Where(batch =>
                    batch.Arrives >= ledger.Next && (!after.Carries(batch) || CargoFitting.Fit(batch, after) is null)
                )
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

        FollowHarbours(ledger, before, FleetRoster.Complete(after), remarks);
        ShipRenaming.Adopt(ledger, before, after, remarks);
    }

    private static Sailing SailingOf(AtSea leg, TankerScenario network, TankerLedger ledger)
    {
        Route route = network.Routes.First(candidate => candidate.Id == leg.Route);
        Harbour destination = network.HarbourOf(route.To);
        bool isLadenRoute = network.HarbourOf(route.From).IsLadenTo(destination);
        return new Sailing
        {
            Id = leg.Id,
            Route = route.Id,
            From = route.From,
            To = route.To,
            TankerType = leg.TankerType,
            Tankers = leg.Tankers,
            Quantity = leg.Quantity,
            Arrives = ledger.Next + leg.Arrives - 1,
            Grade = leg.Grade,
            Tank = isLadenRoute && !destination.IsOwnTank() ? leg.Tank ?? destination.Tanks[0].Id : null,
            Chartered = leg.Chartered ? true : null,
            Wait = leg.Waited > 0 ? leg.Waited : null,
            Ships = leg.Ships,
            Cargoes = leg switch
            {
                { Quantity: 0 } => null,
                { Id: string id, Tankers: 1 } => [id],
                _ => ledger.NewCargoes(leg.Tankers),
            },
        };
    }

    private static Batch BatchOf(InPipeline batch, TankerScenario network, int period)
    {
        Pipeline pipe = network.Pipelines.First(candidate => candidate.Id == batch.Pipeline);
        Harbour outlet = network.HarbourOf(pipe.To);
        return new Batch
        {
            Pipeline = pipe.Id,
            From = pipe.From,
            To = pipe.To,
            Quantity = batch.Quantity,
            Grade = batch.Grade,
            Tank = outlet.IsOwnTank() ? null : outlet.TankOf(batch.Grade)!.Id,
            Arrives = period + batch.Arrives - 1,
        };
    }

    /// <summary>Takes from the file the moorings, hires and stocks of its new harbours and types.</summary>
    private static void FollowHarbours(
        TankerLedger ledger,
        TankerScenario before,
        TankerScenario after,
        Remarks remarks
    )
    {
        HashSet<string> harbours = [.. before.Harbours.Select(harbour => harbour.Id)];
        HashSet<string> types = [.. before.TankerTypes.Select(type => type.Id)];
        HashSet<string> known = [.. ledger.ShipNames()];
        foreach (TankerType type in after.TankerTypes)
        {
            HashSet<string> ofType = [.. type.Ships];
            foreach (
                Harbour harbour in after.Harbours.Where(harbour =>
                    harbour.Moored.ContainsKey(type.Id) && (!harbours.Contains(harbour.Id) || !types.Contains(type.Id))
                )
            )
            {
                string[] ships = [.. harbour.Ships.Where(ofType.Contains)];
                ledger.Placements.Add(
                    new TankerMove(ledger.Next, harbour.Id, type.Id, harbour.Moored[type.Id])
                    {
                        Ships = ships.Any(known.Contains) ? null : ships,
                    }
                );
            }

            // Like the rest of the file's state, a committed hire counts from the period in which the ledger first sees
            // it.
            foreach (
                (string ship, int? earliest) in types.Contains(type.Id)
                    ? []
                    : FleetRoster.EarliestReturns(type).Where(ship => ship.Value is not null)
            )
            {
                ledger.Document.EarliestReturns[ship] = (int)
                    Math.Min(int.MaxValue, (long)ledger.Next + earliest!.Value - 1);
            }
        }

        ledger.FollowSites(before, after, remarks);
    }
}
