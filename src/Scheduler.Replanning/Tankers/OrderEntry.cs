using Optimizer.Tankers;
using Optimizer.Tankers.Files;
using Scheduler.Contracts;
using Scheduler.Replanning.Kinds;

namespace Scheduler.Replanning.Tankers;

/// <summary>Enters the published decisions of a ledger's next period.</summary>
internal sealed class OrderEntry(TankerScenario network, TankerLedger ledger)
{
    /// <param name="decision">The decision.</param>
    /// <param name="id">The id of its event.</param>
    /// <param name="remarks">Told if a ship is returned that should not be.</param>
    public void Enter(SchedulerEvent decision, string id, Remarks remarks)
    {
        switch (decision)
        {
            case RentalEvent rental:
                Enter(rental, id, remarks);
                break;
            case PipelineFlowEvent flow:
                ledger.Batches.Add(BatchOf(flow, id));
                break;
            case DispatchEvent dispatch:
                ledger.Sailings.Add(SailingOf(dispatch, id));
                break;
            case SpotTradeEvent trade:
                ledger.Trades.Add(
                    new Trade(id, ledger.Next, trade.Tank, trade.Sale ? -trade.Quantity : trade.Quantity)
                );
                break;
            case AnchoringEvent anchoring:
                Enter(anchoring, id);
                break;
        }
    }

    private Sailing SailingOf(DispatchEvent dispatch, string id) =>
        new()
        {
            Id = id,
            Published = true,
            Route = dispatch.Route,
            From = dispatch.From,
            To = dispatch.To,
            TankerType = dispatch.TankerType,
            Tankers = dispatch.Tankers,
            Departs = ledger.Next,
            Arrives = dispatch.Arrives,
            Quantity = dispatch.Quantity,
            Grade = dispatch.Grade,
            Source = dispatch.Source,
            Tank = dispatch.Tank,
            Chartered = dispatch.Chartered ? true : null,
            Wait = dispatch.Wait > 0 ? dispatch.Wait : null,
            Ships = dispatch.Ships,
            Cargoes = dispatch.Cargoes,
        };

    private Batch BatchOf(PipelineFlowEvent flow, string id)
    {
        Pipeline pipe = network.Pipelines.First(candidate => candidate.Id == flow.Pipeline);
        string? TankAt(string end) =>
            network.HarbourOf(end).TankOf(flow.Grade)?.Id is string tank && tank != end ? tank : null;
        return new Batch
        {
            Id = id,
            Published = true,
            Pipeline = pipe.Id,
            From = pipe.From,
            To = pipe.To,
            Departs = ledger.Next,
            Arrives = flow.Arrives,
            Quantity = flow.Quantity,
            Grade = flow.Grade,
            Source = TankAt(pipe.From),
            Tank = TankAt(pipe.To),
        };
    }

    private void Enter(AnchoringEvent anchoring, string id)
    {
        foreach (
            Sailing sailing in ledger.Sailings.Where(sailing =>
                sailing.Cargoes?.Intersect(anchoring.Cargoes ?? []).Any() == true
            )
        )
        {
            ledger.Document.WaitOrders.Add(
                new WaitOrder(id, ledger.Next, sailing.Cargoes!, anchoring.Arrives - sailing.Arrives, anchoring.Arrives)
            );
            (sailing.Arrives, sailing.Wait, sailing.Announced) = (anchoring.Arrives, anchoring.Wait, null);
        }
    }

    private void Enter(RentalEvent rental, string id, Remarks remarks)
    {
        var hire = new Hire(id, ledger.Next, rental.Harbour, rental.TankerType)
        {
            Rented = rental.Rented,
            Returned = rental.Returned,
            RentedShips = rental.Ships?.Take(rental.Rented).ToArray(),
            ReturnedShips = rental.Ships?.Skip(rental.Rented).ToArray(),
        };
        foreach (string ship in hire.RentedShips ?? [])
        {
            ledger.Document.EarliestReturns[ship] = rental.EarliestReturn ?? ledger.Next + 1;
        }

        ledger.Hires.Add(hire);
        foreach (string ship in (hire.ReturnedShips ?? []).Where(ship => !IsFree(ship)))
        {
            PassOnTerms(ship, hire, remarks);
        }
    }

    private bool IsFree(string ship) =>
        ledger.Document.EarliestReturns.GetValueOrDefault(ship, int.MaxValue) <= ledger.Next;

    // The plan returns a ship that is owned or still on minimum hire, because it counts tankers by type and another of
    // the type is free to go. The two swap their terms of hire, so that the counts stay right.
    private void PassOnTerms(string ship, Hire hire, Remarks remarks)
    {
        SortedDictionary<string, int> terms = ledger.Document.EarliestReturns;
        IEnumerable<string> fleet =
        [
            .. ledger
                .Placements.Where(placed => placed.TankerType == hire.TankerType)
                .SelectMany(placed => placed.Ships ?? []),
            .. ledger
                .Sailings.Where(sailing => sailing.TankerType == hire.TankerType)
                .SelectMany(sailing => sailing.Ships ?? []),
            .. ledger
                .Hires.Where(other => other.TankerType == hire.TankerType)
                .SelectMany(other => other.RentedShips ?? []),
        ];
        if (
            fleet.Except(ledger.Hires.SelectMany(other => other.ReturnedShips ?? [])).FirstOrDefault(IsFree)
            is not string free
        )
        {
            return;
        }

        bool hired = terms.TryGetValue(ship, out int earliest);
        (terms[ship], terms[free]) = (terms[free], earliest);
        if (!hired)
        {
            terms.Remove(free);
        }

        if (network.TankerTypes.Any(type => type.Id == hire.TankerType && type.TellsShipsApart()))
        {
            remarks.Raise(
                $"Rental {hire.Id} returns {ship}, which is {(hired ? "within its minimum hire" : "owned")}, in place of {free}, which is not at {hire.Harbour}. Cancel it unless they can change places."
            );
        }
    }
}
