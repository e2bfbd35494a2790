using Optimizer.Tankers;
using Scheduler.Replanning.Calendars;
using Scheduler.Replanning.Documents;
using Scheduler.Replanning.Kinds;
using static System.FormattableString;

namespace Scheduler.Replanning.Tankers;

/// <summary>
/// Enters closures and pipeline limits in a ledger, or takes them out, and withdraws what they rule out.
/// </summary>
internal sealed class RestrictionChanges(TankerScenario network, TankerLedger ledger, Withdrawals withdrawals)
{
    private readonly Restrictions _restrictions = new(network, ledger);

    public void ChangeRoute(RouteChange change, Remarks remarks)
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

    public void LimitPipeline(PipelineLimit limit, Remarks remarks)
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

    public void Retract(RouteChange change)
    {
        ledger.RouteChanges.RemoveAll(known => known.Id == change.Id);
        WithdrawClosed(change.Route, _ => true);
    }

    public void Retract(PipelineLimit limit)
    {
        ledger.PipelineLimits.RemoveAll(known => known.Id == limit.Id);
        WithdrawExcess(limit.Pipeline, $"The retraction of {limit.Id}");
    }

    /// <summary>Inserts a message in order of issue, and returns those that were issued later.</summary>
    private static IEnumerable<T> InsertByIssue<T>(List<T> list, T input)
        where T : Input
    {
        int place = list.FindLastIndex(known => known.IssuedAt <= input.IssuedAt) + 1;
        list.Insert(place, input);
        return list.Skip(place + 1);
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
                withdrawals.Take(
                    sailing,
                    sailing.Tankers,
                    $"Disruption {closure.Id} closed route {route} in period {departs}."
                );
            }
        }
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
                withdrawals.Take(
                    batch,
                    quantity,
                    Invariant($"{cause} limited pipeline {pipeline} to {most:0.####} in period {period.Key}.")
                );
            }
        }
    }
}
