using Optimizer.Voyages;
using Optimizer.Voyages.Files;
using Scheduler.Contracts;
using Scheduler.Replanning.Operations;
using static System.FormattableString;

namespace Scheduler.Replanning.Voyages;

/// <summary>A ledger's published voyages, at the times that news has given them.</summary>
internal static class StandingVoyages
{
    public static IEnumerable<StandingOrder> Of(VoyageLedger ledger, CalendarHours hours) =>
        ledger.Movements.Where(movement => movement.Id is not null).Select(voyage => OrderOf(voyage, hours));

    private static StandingOrder OrderOf(ShipMovement voyage, CalendarHours hours)
    {
        (double ends, double late) = (voyage.FreeAt(), voyage.FreeAt() - voyage.Ends);
        var decision = new VoyageEvent
        {
            Id = voyage.Id!,
            Period = voyage.Period,
            Ship = voyage.Ship,
            From = voyage.From,
            SetsOutAt = hours.InstantAt(voyage.SetsOut + voyage.LateStart),
            EndsAt = hours.InstantAt(ends),
            Arrives = hours.PeriodAt(ends),
            Calls = [.. CallsOf(voyage, hours)],
        };
        return new StandingOrder(decision, decision.Arrives)
        {
            FinishesAt = decision.EndsAt,
            Remark =
                Math.Abs(late) > VoyageRules.TimeTolerance
                    ? Invariant(
                        $"It ends {Math.Abs(late):0.#} hours {(late > 0 ? "later" : "sooner")} than it was ordered."
                    )
                : voyage.LateStart > VoyageRules.TimeTolerance
                    ? Invariant($"It sets out {voyage.LateStart:0.#} hours late.")
                : null,
        };
    }

    // News gives only the start and the end. So pickups move with the start, and deliveries with the end unless they
    // were due before the news.
    private static IEnumerable<VoyageCall> CallsOf(ShipMovement voyage, CalendarHours hours)
    {
        double latest = double.NegativeInfinity;
        foreach (BookedCall call in voyage.Calls)
        {
            bool movesWithEnd =
                call.Action == CargoAction.Delivery
                && (voyage.Delay is null || call == voyage.Calls[^1] || call.Start > hours.Of(voyage.Delay.IssuedAt));
            latest = Math.Max(latest, call.Start + (movesWithEnd ? voyage.FreeAt() - voyage.Ends : voyage.LateStart));
            yield return new VoyageCall(
                call.Cargo,
                call.Quantity,
                latest,
                hours.InstantAt(latest),
                CargoReader.ActionNames[(int)call.Action],
                call.Port,
                call.Product
            );
        }
    }
}
