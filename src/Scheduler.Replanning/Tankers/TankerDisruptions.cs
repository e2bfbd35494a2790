using Optimizer.Tankers;
using Scheduler.Contracts;
using Scheduler.Replanning.Documents;
using Scheduler.Replanning.Kinds;

namespace Scheduler.Replanning.Tankers;

/// <summary>Applies one disruption to a ledger.</summary>
internal sealed class TankerDisruptions(TankerScenario network, TankerLedger ledger)
{
    private readonly Withdrawals _withdrawals = new(ledger);

    private RestrictionChanges Changes => new(network, ledger, _withdrawals);

    private Diversions Diversions => new(network, ledger);

    /// <summary>Why news of a decision cannot be true, or null if it can.</summary>
    public string? FaultOf(DecisionReport report)
    {
        var reported = new ReportedParts(ledger, report);
        (Movement[] parts, Hire? hire, string decision) = (reported.Movements, reported.Hire, reported.Decision);
        int tankers = hire is null ? parts.OfType<Sailing>().Sum(part => part.Tankers) : hire.Rented + hire.Returned;
        if (
            ledger.Trades.Exists(trade => trade.Id == decision)
            || ledger.Document.WaitOrders.Exists(order => order.Id == decision)
        )
        {
            return report is Cancellation { Tankers: null }
                ? null
                : $"decision: '{decision}' is a spot trade or an anchoring, which can only be cancelled whole.";
        }

        if (parts.Length == 0 && hire is null)
        {
            return report.Part is null
                ? $"decision: '{decision}' is unknown, withdrawn, or over for more than {Input.LookBack} periods. Give the id of an event or of an atSea entry."
                : $"{(report.Part.Cargo is null ? "ship" : "cargo")}: '{decision}' is on no {(report.Decision.Length > 0 ? $"order '{report.Decision}'" : $"voyage of the last {Input.LookBack} periods")}. Give it as an event or the network's file names it.";
        }

        if (parts.Any(part => !(part is Sailing sailing ? network.Carries(sailing) : network.Carries((Batch)part))))
        {
            return $"decision: '{decision}' used a route, pipeline or tanker type that the network no longer has.";
        }

        int earliest = parts.Select(EarliestArrival).FirstOrDefault();
        return report switch
        {
            _ when report.Tankers > tankers =>
                $"tankers: {report.Tankers} is more than the {tankers} of decision '{decision}'.",
            Diversion diversion => Diversions.FaultOf(diversion, reported),
            ArrivalDelay when hire is not null =>
                $"decision: '{report.Decision}' is a rental, which has no arrival. Cancel it instead.",
            ArrivalDelay delay when delay.Arrives < earliest =>
                $"arrives: {delay.Arrives} is too early; decision '{decision}' cannot arrive before period {earliest}.",
            _ => null,
        };
    }

    /// <summary>
    /// Returns the notices of what the disruption rules out or changes, and of what depended on that.
    /// </summary>
    public List<SchedulerEvent> Apply(Input disruption, Remarks remarks)
    {
        var knockOn = new KnockOnEffects(network, ledger);
        List<SchedulerEvent> diverted = [];
        switch (disruption)
        {
            case ArrivalDelay delay:
                Delay(delay, new ReportedParts(ledger, delay), remarks);
                break;
            case Cancellation cancellation:
                Cancel(cancellation, new ReportedParts(ledger, cancellation), remarks);
                break;
            case Diversion diversion:
                diverted = Diversions.Apply(diversion, new ReportedParts(ledger, diversion), remarks);
                break;
            case Restriction restriction:
                Changes.Apply(restriction, remarks);
                break;
            default:
                throw new ArgumentException(
                    $"A {disruption.GetType().Name} is no disruption of a tanker network.",
                    nameof(disruption)
                );
        }

        return [.. diverted, .. Consequences(knockOn, disruption.Id)];
    }

    /// <summary>Undoes a disruption, and withdraws the decisions that counted on it.</summary>
    public Retraction Retract(Input disruption, Remarks remarks)
    {
        var knockOn = new KnockOnEffects(network, ledger);
        ReportedParts? parts = disruption is DecisionReport report ? new ReportedParts(ledger, report) : null;
        List<SchedulerEvent> diverted = [];
        switch (disruption)
        {
            case ArrivalDelay:
                UndoDelays(parts!, remarks);
                break;
            case Diversion diversion:
                diverted = Diversions.Retract(diversion);
                break;
            case Restriction restriction:
                Changes.Retract(restriction);
                break;
        }

        return Retraction.Reviving<DecisionReport>(rival =>
            rival.GetType() == disruption.GetType() && new ReportedParts(ledger, rival).Decision == parts!.Decision
        ) with
        {
            Notices = [.. diverted, .. Consequences(knockOn, $"{disruption.Id} was retracted")],
        };
    }

    private List<SchedulerEvent> Consequences(KnockOnEffects knockOn, string cause)
    {
        Changes.HoldCargoes();
        knockOn.Withdraw(_withdrawals, cause);
        return
        [
            .. _withdrawals.Notices(),
            .. ShipBook.Reconcile(ledger, $"After disruption {cause}, the ship is not there."),
        ];
    }

    /// <summary>The movements that were reported, with the parts that have been split off them since.</summary>
    private IEnumerable<Movement> PartsOf(ReportedParts parts) =>
        ledger
            .Sailings.Concat<Movement>(ledger.Batches)
            .Where(movement =>
                movement.Id == parts.Decision
                || (movement.Id is null && parts.Ships?.Intersect((movement as Sailing)?.Ships ?? []).Any() == true)
            );

    private int? LeadTimeOf(Movement movement) =>
        movement is Sailing sailing
            ? network.Routes.FirstOrDefault(route => route.Id == sailing.Route)?.LeadTime
            : network.Pipelines.FirstOrDefault(pipe => pipe.Id == ((Batch)movement).Pipeline)?.LeadTime;

    // A lead time is rounded to whole periods, so an arrival can be one period early, but no more.
    private int EarliestArrival(Movement movement) =>
        movement.Departs is int departs
            ? departs
                + Math.Max(
                    movement is Sailing ? 1 : 0,
                    movement is Sailing { Diverted: not null } ? 0 : LeadTimeOf(movement) - 1 ?? 0
                )
            : ledger.Oldest;

    private void RaiseOverruled(DecisionReport report, ReportedParts parts, Remarks remarks)
    {
        if (
            PartsOf(parts).Where(part => part.DelayedAt > report.IssuedAt).MaxBy(part => part.DelayedAt)
            is Movement later
        )
        {
            remarks.RaiseOverruled(
                $"Disruption {report.Id}",
                later.DelayedBy,
                later.DelayedAt!.Value,
                $"decision {parts.Decision}"
            );
        }
    }

    private void Delay(ArrivalDelay delay, ReportedParts parts, Remarks remarks)
    {
        bool Concerns(Movement movement) =>
            !(movement.DelayedAt > delay.IssuedAt) && !((movement as Sailing)?.Diverted?.IssuedAt > delay.IssuedAt);
        List<Sailing> late = parts.SplitOff(ledger, delay.Tankers, Concerns);
        foreach (Movement movement in parts.Movements.OfType<Batch>().Where(Concerns).Concat<Movement>(late))
        {
            movement.Planned ??= movement.DelayedAt is null ? movement.Arrives : null;
            (movement.Arrives, movement.DelayedAt, movement.DelayedBy) = (delay.Arrives, delay.IssuedAt, delay.Id);
            movement.DelayCounted = delay.Tankers is not null || parts.Ships is not null;
        }

        late.ForEach(sailing => (sailing.Wait, sailing.Announced) = (null, null));
        if (late.Sum(sailing => sailing.Tankers) != (parts.Ships?.Length ?? delay.Tankers))
        {
            RaiseOverruled(delay, parts, remarks);
        }
    }

    private void UndoDelays(ReportedParts parts, Remarks remarks)
    {
        foreach (Movement part in PartsOf(parts).Where(part => part.DelayedAt is not null))
        {
            int? planned = part.Planned ?? part.Departs + LeadTimeOf(part);
            (part.Arrives, part.DelayedAt, part.DelayedBy) = (
                Math.Max(planned ?? part.Arrives, ledger.Oldest),
                null,
                null
            );
            if (planned is null)
            {
                remarks.Raise(
                    $"The store does not know when {parts.Decision} was first due, so it still arrives in period {part.Arrives}. Send its arrival."
                );
            }
        }
    }

    // A delay that was issued after the cancellation shows that its tankers did sail, so they stay. If that delay gave
    // no number of tankers, it shows only that some sailed, and a cancellation of a part still holds.
    private void Cancel(Cancellation cancellation, ReportedParts parts, Remarks remarks)
    {
        int Tankers() => PartsOf(parts).OfType<Sailing>().Sum(part => part.Tankers);
        (int before, int? meant, string reason) = (
            Tankers(),
            parts.Ships?.Length ?? cancellation.Tankers,
            $"Cancelled by disruption {cancellation.Id}."
        );
        bool MayGo(Movement part) =>
            !(part.DelayedAt > cancellation.IssuedAt) || (meant < before && part.DelayCounted == false);
        if (parts is { Ships: not null, Movements: [Sailing voyage] } && MayGo(voyage))
        {
            _withdrawals.Take(voyage, 1, reason, parts.Ships);
        }
        else
        {
            _withdrawals.Take(parts.Decision, meant, reason, MayGo, parts.Ships);
        }

        if (before - Tankers() != meant)
        {
            RaiseOverruled(cancellation, parts, remarks);
        }
    }
}
