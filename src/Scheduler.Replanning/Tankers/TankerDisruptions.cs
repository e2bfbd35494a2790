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

    /// <summary>Why news of a decision cannot be true, or null if it can.</summary>
    public string? FaultOf(DecisionReport report)
    {
        Movement[] parts = [.. PartsOf(report.Decision)];
        Hire? hire = ledger.Hires.Find(candidate => candidate.Id == report.Decision);
        int tankers = hire is null ? parts.OfType<Sailing>().Sum(part => part.Tankers) : hire.Rented + hire.Returned;

        if (parts.Length == 0 && hire is null)
        {
            return $"decision: '{report.Decision}' is unknown, withdrawn, or over for more than {Input.LookBack} periods. Give the id of an event or of an atSea entry.";
        }

        if (parts.Any(part => !(part is Sailing sailing ? network.Carries(sailing) : network.Carries((Batch)part))))
        {
            return $"decision: '{report.Decision}' used a route, pipeline or tanker type that the network no longer has.";
        }

        int earliest = parts.Select(EarliestArrival).FirstOrDefault();
        return report switch
        {
            _ when report.Tankers > tankers =>
                $"tankers: {report.Tankers} is more than the {tankers} of decision '{report.Decision}'.",
            ArrivalDelay when hire is not null =>
                $"decision: '{report.Decision}' is a rental, which has no arrival. Cancel it instead.",
            ArrivalDelay delay when delay.Arrives < earliest =>
                $"arrives: {delay.Arrives} is too early; decision '{report.Decision}' cannot arrive before period {earliest}.",
            _ => null,
        };
    }

    /// <summary>Returns the decisions that the disruption rules out, and those that depended on them.</summary>
    public List<DecisionWithdrawnEvent> Apply(Input disruption, Remarks remarks)
    {
        var knockOn = new KnockOnEffects(network, ledger);
        switch (disruption)
        {
            case ArrivalDelay delay:
                Delay(delay, remarks);
                break;
            case Cancellation cancellation:
                Cancel(cancellation, remarks);
                break;
            case RouteChange change:
                Changes.ChangeRoute(change, remarks);
                break;
            case PipelineLimit limit:
                Changes.LimitPipeline(limit, remarks);
                break;
            default:
                throw new ArgumentException(
                    $"A {disruption.GetType().Name} is no disruption of a tanker network.",
                    nameof(disruption)
                );
        }

        knockOn.Withdraw(_withdrawals, disruption.Id);
        return _withdrawals.Notices();
    }

    /// <summary>Undoes a disruption, and withdraws the decisions that counted on it.</summary>
    public Retraction Retract(Input disruption, Remarks remarks)
    {
        var knockOn = new KnockOnEffects(network, ledger);
        switch (disruption)
        {
            case ArrivalDelay delay:
                UndoDelays(delay.Decision, remarks);
                break;
            case RouteChange change:
                Changes.Retract(change);
                break;
            case PipelineLimit limit:
                Changes.Retract(limit);
                break;
        }

        knockOn.Withdraw(_withdrawals, $"{disruption.Id} was retracted");
        return Retraction.Reviving<ArrivalDelay>(rival => rival.Decision == (disruption as ArrivalDelay)?.Decision) with
        {
            Withdrawn = _withdrawals.Notices(),
        };
    }

    private IEnumerable<Movement> PartsOf(string decision) =>
        ledger.Sailings.Concat<Movement>(ledger.Batches).Where(movement => movement.Id == decision);

    private int? LeadTimeOf(Movement movement) =>
        movement is Sailing sailing
            ? network.Routes.FirstOrDefault(route => route.Id == sailing.Route)?.LeadTime
            : network.Pipelines.FirstOrDefault(pipe => pipe.Id == ((Batch)movement).Pipeline)?.LeadTime;

    // A lead time is rounded to whole periods, so an arrival can be one period early, but no more.
    private int EarliestArrival(Movement movement) =>
        movement.Departs is int departs
            ? departs + Math.Max(movement is Sailing ? 1 : 0, LeadTimeOf(movement) - 1 ?? 0)
            : ledger.Oldest;

    private void RaiseOverruled(DecisionReport report, Remarks remarks)
    {
        if (
            PartsOf(report.Decision).Where(part => part.DelayedAt > report.IssuedAt).MaxBy(part => part.DelayedAt)
            is Movement later
        )
        {
            remarks.RaiseOverruled(
                $"Disruption {report.Id}",
                later.DelayedBy,
                later.DelayedAt!.Value,
                $"decision {report.Decision}"
            );
        }
    }

    // The tankers due first are taken first: of the readings of an ambiguous message, that one promises least.
    private void Delay(ArrivalDelay delay, Remarks remarks)
    {
        bool Concerns(Movement movement) => movement.Id == delay.Decision && !(movement.DelayedAt > delay.IssuedAt);
        int left = delay.Tankers ?? int.MaxValue;
        List<Movement> delayed = [.. ledger.Batches.Where(Concerns)];
        foreach (
            Sailing sailing in ledger
                .Sailings.Where(Concerns)
                .OrderBy(sailing => sailing.Arrives)
                .ToList()
                .TakeWhile(_ => left > 0)
        )
        {
            Sailing part = TankerLedger.Split(sailing, Math.Min(left, sailing.Tankers));
            left -= part.Tankers;
            ledger.Sailings.Add(part);
            delayed.Add(part);
        }

        ledger.Sailings.RemoveAll(sailing => sailing.Tankers == 0);
        foreach (Movement movement in delayed)
        {
            movement.Planned ??= movement.DelayedAt is null ? movement.Arrives : null;
            (movement.Arrives, movement.DelayedAt, movement.DelayedBy) = (delay.Arrives, delay.IssuedAt, delay.Id);
            movement.DelayCounted = delay.Tankers is not null;
        }

        if (left > 0)
        {
            RaiseOverruled(delay, remarks);
        }
    }

    private void UndoDelays(string decision, Remarks remarks)
    {
        foreach (Movement part in PartsOf(decision).Where(part => part.DelayedAt is not null))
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
                    $"The store does not know when {decision} was first due, so it still arrives in period {part.Arrives}. Send its arrival."
                );
            }
        }
    }

    // A later delay shows that its tankers sailed. One that counts none says only that some did, so it leaves a
    // cancellation of a part standing.
    private void Cancel(Cancellation cancellation, Remarks remarks)
    {
        int Tankers() => PartsOf(cancellation.Decision).OfType<Sailing>().Sum(part => part.Tankers);
        int before = Tankers();
        bool MayGo(Movement part) =>
            !(part.DelayedAt > cancellation.IssuedAt) || (cancellation.Tankers < before && part.DelayCounted == false);
        _withdrawals.Take(
            cancellation.Decision,
            cancellation.Tankers,
            $"Cancelled by disruption {cancellation.Id}.",
            MayGo
        );
        if (before - Tankers() != cancellation.Tankers)
        {
            RaiseOverruled(cancellation, remarks);
        }
    }
}
