using Optimizer.Tankers;
using Scheduler.Contracts;
using Scheduler.Replanning.Calendars;
using Scheduler.Replanning.Documents;
using Scheduler.Replanning.Kinds;
using static System.FormattableString;

namespace Scheduler.Replanning.Tankers;

/// <summary>Applies one disruption to a ledger.</summary>
internal sealed class TankerDisruptions(TankerScenario network, TankerLedger ledger)
{
    private readonly Withdrawals _withdrawals = new(ledger);
    private readonly Restrictions _restrictions = new(network, ledger);

    /// <summary>Why news of a decision cannot be true, or null if it can.</summary>
    public string? FaultOf(DecisionReport report)
    {
        Movement[] parts =
        [
            .. ledger.Sailings.Concat<Movement>(ledger.Batches).Where(movement => movement.Id == report.Decision),
        ];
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
                ChangeRoute(change, remarks);
                break;
            case PipelineLimit limit:
                LimitPipeline(limit, remarks);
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
                ledger.RouteChanges.RemoveAll(known => known.Id == change.Id);
                WithdrawClosed(change.Route, _ => true);
                break;
            case PipelineLimit limit:
                ledger.PipelineLimits.RemoveAll(known => known.Id == limit.Id);
                WithdrawExcess(limit.Pipeline, $"The retraction of {limit.Id}");
                break;
        }

        knockOn.Withdraw(_withdrawals, $"{disruption.Id} was retracted");
        return Retraction.Reviving<ArrivalDelay>(rival => rival.Decision == (disruption as ArrivalDelay)?.Decision) with
        {
            Withdrawn = _withdrawals.Notices(),
        };
    }

    /// <summary>Inserts a message in order of issue, and returns those that were issued later.</summary>
    private static IEnumerable<T> InsertByIssue<T>(List<T> list, T input)
        where T : Input
    {
        int place = list.FindLastIndex(known => known.IssuedAt <= input.IssuedAt) + 1;
        list.Insert(place, input);
        return list.Skip(place + 1);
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

    private void ChangeRoute(RouteChange change, Remarks remarks)
    {
        if (
            InsertByIssue(ledger.RouteChanges, change)
                .LastOrDefault(later =>
                    later.Route == change.Route
                    && later.Closed != change.Closed
                    && later.From <= change.To
                    && change.From <= later.To
                )
            is RouteChange winner
        )
        {
            remarks.RaiseOverruled(
                $"Disruption {change.Id}",
                winner.Id,
                winner.IssuedAt,
                $"route {change.Route} from period {Math.Max(change.From, winner.From)}"
            );
        }

        foreach (Sailing sailing in ledger.Sailings.Where(sailing => sailing.Route == change.Route))
        {
            sailing.Sailed |= change.Sailed.Contains(sailing.Id);
        }

        WithdrawClosed(change.Route, closure => ReferenceEquals(closure, change));
        foreach (
            Sailing early in ledger
                .Sailings.Where(sailing =>
                    change is { Closed: true, Starts: not null }
                    && sailing is { Sailed: false }
                    && (sailing.Route, sailing.Departs) == (change.Route, change.From)
                )
                .DistinctBy(sailing => sailing.Id)
        )
        {
            remarks.Add(
                $"Dispatch {early.Id} was ordered before route {change.Route} closes at {Times.Show(change.Starts!.At)}, and stands. Cancel it if it cannot leave by then."
            );
        }
    }

    // A dispatch is taken to leave when it is ordered, or as its period opens if that is later.
    private void WithdrawClosed(string route, Predicate<RouteChange> counts)
    {
        foreach (Sailing sailing in ledger.Sailings.FindAll(sailing => sailing.Route == route && !sailing.Sailed))
        {
            if (
                sailing.Departs is int departs
                && _restrictions.ChangeOf(route, departs, sailing.OrderedAt) is { Closed: true } closure
                && counts(closure)
            )
            {
                _withdrawals.Take(
                    sailing,
                    sailing.Tankers,
                    $"Disruption {closure.Id} closed route {route} in period {departs}."
                );
            }
        }
    }

    private void LimitPipeline(PipelineLimit limit, Remarks remarks)
    {
        if (
            InsertByIssue(ledger.PipelineLimits, limit)
                .LastOrDefault(later =>
                    later.Pipeline == limit.Pipeline
                    && later.Capacity != limit.Capacity
                    && later.From <= limit.To
                    && limit.From <= later.To
                )
            is PipelineLimit winner
        )
        {
            remarks.RaiseOverruled(
                $"Disruption {limit.Id}",
                winner.Id,
                winner.IssuedAt,
                $"pipeline {limit.Pipeline} from period {Math.Max(limit.From, winner.From)}"
            );
        }

        WithdrawExcess(limit.Pipeline, $"Disruption {limit.Id}");
    }

    private void WithdrawExcess(string pipeline, string cause)
    {
        foreach (
            (Pipeline pipe, IGrouping<int, Batch> period) in from pipe in network.Pipelines
            where pipe.Id == pipeline
            from period in ledger
                .Batches.FindAll(batch => batch.Pipeline == pipeline && batch.Departs is not null)
                .GroupBy(batch => batch.Departs!.Value)
            select (pipe, period)
        )
        {
            double most = _restrictions.LimitOf(pipe, period.Key, period.First().OrderedAt);
            double excess = period.Sum(batch => batch.Quantity) - most;
            foreach (Batch batch in period.Reverse().TakeWhile(_ => excess > TankerRules.Tolerance))
            {
                double quantity = Math.Min(excess, batch.Quantity);
                excess -= quantity;
                _withdrawals.Take(
                    batch,
                    quantity,
                    Invariant($"{cause} limited pipeline {pipeline} to {most:0.####} in period {period.Key}.")
                );
            }
        }
    }
}
