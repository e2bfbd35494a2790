using Optimizer.Tankers;
using Scheduler.Contracts;
using Scheduler.Replanning.Documents;
using static System.FormattableString;

namespace Scheduler.Replanning.Tankers;

/// <summary>Applies one disruption to a ledger.</summary>
internal sealed class TankerDisruptions(TankerScenario network, TankerLedger ledger)
{
    private readonly Withdrawals _withdrawals = new(ledger);

    /// <summary>Why news of a decision cannot be true, or null if it can.</summary>
    public string? FaultOf(DecisionReport report)
    {
        Movement[] parts =
        [
            .. ledger.Sailings.Concat<Movement>(ledger.Batches).Where(movement => movement.Id == report.Decision),
        ];
        Hire? hire = ledger.Hires.Find(candidate => candidate.Id == report.Decision);
        int tankers = hire is null ? parts.OfType<Sailing>().Sum(part => part.Tankers) : hire.Rented + hire.Returned;
        int earliest = parts.FirstOrDefault() is { Departs: int departs } first
            ? departs + (first is Sailing ? 1 : 0)
            : ledger.Oldest;
        if (parts.Length == 0 && hire is null)
        {
            return $"decision: '{report.Decision}' is unknown, withdrawn, or over for more than {Input.LookBack} periods. Give the id of an event or of an atSea entry.";
        }

        if (parts.Any(part => !(part is Sailing sailing ? network.Carries(sailing) : network.Carries((Batch)part))))
        {
            return $"decision: '{report.Decision}' used a route, pipeline or tanker type that the network no longer has.";
        }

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
    public List<DecisionWithdrawnEvent> Apply(Input disruption)
    {
        var knockOn = new KnockOnEffects(network, ledger);
        switch (disruption)
        {
            case ArrivalDelay delay:
                Delay(delay);
                break;
            case Cancellation cancellation:
                Cancel(cancellation);
                break;
            case RouteChange change:
                ChangeRoute(change);
                break;
            case PipelineLimit limit:
                LimitPipeline(limit);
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

    private static void InsertByIssue<T>(List<T> list, T input)
        where T : Input => list.Insert(list.FindLastIndex(known => known.IssuedAt <= input.IssuedAt) + 1, input);

    // The tankers due first are taken first: of the readings of an ambiguous message, that one promises least.
    private void Delay(ArrivalDelay delay)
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
            movement.Arrives = delay.Arrives;
            movement.DelayedAt = delay.IssuedAt;
        }
    }

    private void Cancel(Cancellation cancellation)
    {
        string reason = $"Cancelled by disruption {cancellation.Id}.";
        int left = cancellation.Tankers ?? int.MaxValue;
        foreach (
            Sailing sailing in ledger
                .Sailings.FindAll(sailing => sailing.Id == cancellation.Decision)
                .OrderByDescending(sailing => sailing.Arrives)
                .TakeWhile(_ => left > 0)
        )
        {
            int tankers = Math.Min(left, sailing.Tankers);
            left -= tankers;
            _withdrawals.Take(sailing, tankers, reason);
        }

        if (ledger.Batches.Find(batch => batch.Id == cancellation.Decision) is Batch pumped)
        {
            _withdrawals.Take(pumped, pumped.Quantity, reason);
        }

        if (ledger.Hires.Find(hire => hire.Id == cancellation.Decision) is Hire hired)
        {
            int rented = Math.Min(left, hired.Rented);
            _withdrawals.Take(hired, rented, Math.Min(left - rented, hired.Returned), reason);
        }
    }

    private void ChangeRoute(RouteChange change)
    {
        InsertByIssue(ledger.RouteChanges, change);
        foreach (Sailing sailing in ledger.Sailings.FindAll(sailing => sailing.Route == change.Route))
        {
            sailing.Sailed |= change.Sailed.Contains(sailing.Id);
            if (
                change.Closed
                && sailing is { Sailed: false, Departs: int departs }
                && ReferenceEquals(ledger.ChangeOf(change.Route, departs), change)
            )
            {
                _withdrawals.Take(
                    sailing,
                    sailing.Tankers,
                    $"Disruption {change.Id} closed route {change.Route} in period {departs}."
                );
            }
        }
    }

    private void LimitPipeline(PipelineLimit limit)
    {
        InsertByIssue(ledger.PipelineLimits, limit);
        foreach (
            IGrouping<int, Batch> period in ledger
                .Batches.FindAll(batch => batch.Pipeline == limit.Pipeline && batch.Departs is not null)
                .GroupBy(batch => batch.Departs!.Value)
        )
        {
            double excess = period.Sum(batch => batch.Quantity) - ledger.LimitOf(limit.Pipeline, period.Key);
            foreach (Batch batch in period.Reverse().TakeWhile(_ => excess > TankerRules.Tolerance))
            {
                double quantity = Math.Min(excess, batch.Quantity);
                excess -= quantity;
                _withdrawals.Take(
                    batch,
                    quantity,
                    Invariant(
                        $"Disruption {limit.Id} limited pipeline {limit.Pipeline} to {limit.Capacity} in period {period.Key}."
                    )
                );
            }
        }
    }
}
