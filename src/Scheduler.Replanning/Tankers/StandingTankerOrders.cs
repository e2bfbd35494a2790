using Optimizer.Files;
using Scheduler.Contracts;
using Scheduler.Replanning.Calendars;
using Scheduler.Replanning.Operations;

namespace Scheduler.Replanning.Tankers;

/// <summary>A ledger's sailings, pumping, hires, trades and waits, as the orders that stand.</summary>
internal sealed class StandingTankerOrders(TankerLedger ledger, PeriodCalendar calendar)
{
    public IEnumerable<StandingOrder> All() =>
        [
            .. ledger.Hires.Select(OrderOf),
            .. ledger.Trades.Select(OrderOf),
            .. ledger.Batches.Select(OrderOf),
            .. ledger.Sailings.Select(OrderOf),
            .. ledger.Document.WaitOrders.GroupBy(wait => wait.Id).SelectMany(OrdersOf),
        ];

    private static StandingOrder OrderOf(Trade trade) =>
        new(
            new SpotTradeEvent
            {
                Id = trade.Id,
                Period = trade.Period,
                Tank = trade.Tank,
                Quantity = Math.Abs(trade.Quantity),
                Sale = trade.Quantity < 0,
            },
            trade.Period
        );

    private StandingOrder OrderOf(Hire hire)
    {
        int? earliest =
            hire.RentedShips?.Max(ship => (int?)ledger.Document.EarliestReturns.GetValueOrDefault(ship)) is int free
            && free > hire.Period + 1
                ? free
                : null;
        return new(
            new RentalEvent
            {
                Id = hire.Id,
                Period = hire.Period,
                Harbour = hire.Harbour,
                TankerType = hire.TankerType,
                Rented = hire.Rented,
                Returned = hire.Returned,
                Ships = [.. hire.RentedShips ?? [], .. hire.ReturnedShips ?? []],
                EarliestReturn = earliest,
                EarliestReturnAt = earliest is int period ? calendar.StartIfDated(period) : null,
            },
            hire.Period
        );
    }

    private StandingOrder OrderOf(Batch batch) =>
        OrderOf(
            batch,
            new PipelineFlowEvent
            {
                Pipeline = batch.Pipeline,
                Quantity = batch.Quantity,
                Arrives = batch.Arrives,
                ArrivesAt = calendar.StartIfDated(batch.Arrives),
                Grade = batch.Grade,
            }
        );

    private StandingOrder OrderOf(Sailing sailing) =>
        OrderOf(
            sailing,
            new DispatchEvent
            {
                Route = sailing.Route,
                From = sailing.From,
                To = sailing.To,
                TankerType = sailing.TankerType,
                Tankers = sailing.Tankers,
                Quantity = sailing.Quantity,
                Arrives = sailing.Arrives,
                ArrivesAt = calendar.StartIfDated(sailing.Arrives),
                Ships = sailing.Ships,
                Cargoes = sailing.Cargoes,
                Source = sailing.Source,
                Grade = sailing.Grade,
                Tank = sailing.Tank,
                Wait = sailing.Wait ?? 0,
                Chartered = sailing.Chartered == true,
            }
        );

    private StandingOrder OrderOf(Movement movement, SchedulerEvent decision)
    {
        List<string> remarks = [];
        if (movement is Sailing { Diverted: Redirection diverted })
        {
            remarks.Add($"Diverted from {diverted.Before.Harbour}.");
        }

        if (movement.Planned is int planned && planned != movement.Arrives)
        {
            remarks.Add($"It was due on {calendar.Day(planned)}.");
        }

        if (movement is Sailing { Announced: int announced } && announced != movement.Arrives)
        {
            remarks.Add($"A closure moves its discharge from {calendar.Day(announced)}.");
        }

        return new(decision with { Id = movement.Id ?? "", Period = movement.Departs ?? 0 }, movement.Arrives)
        {
            Published = movement.Published,
            Remark = remarks.Count > 0 ? string.Join(' ', remarks) : null,
        };
    }

    // A later anchoring of the same cargoes replaces this one.
    private IEnumerable<StandingOrder> OrdersOf(IGrouping<string, WaitOrder> waits)
    {
        List<WaitOrder> all = ledger.Document.WaitOrders;
        HashSet<string> cargoes =
        [
            .. waits
                .SelectMany(wait => wait.Cargoes)
                .Where(cargo => all.FindLast(wait => wait.Cargoes.Contains(cargo))!.Id == waits.Key),
        ];
        return ledger
            .Sailings.Where(sailing => sailing.Cargoes?.Any(cargoes.Contains) == true)
            .Select(sailing => new StandingOrder(
                new AnchoringEvent
                {
                    Id = waits.Key,
                    Period = waits.First().Period,
                    Decision = sailing.Id ?? sailing.Cargoes![0],
                    Arrives = sailing.Arrives,
                    ArrivesAt = calendar.StartIfDated(sailing.Arrives),
                    Wait = sailing.Wait ?? 0,
                    Ships = sailing.Ships,
                    Cargoes = sailing.Cargoes,
                },
                sailing.Arrives
            ));
    }
}
