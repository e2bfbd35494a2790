using Optimizer.Files;
using Optimizer.Tankers;
using Optimizer.Tankers.Files;
using Scheduler.Replanning.Calendars;
using Scheduler.Replanning.Documents;
using Scheduler.Replanning.Kinds;
using static System.FormattableString;

namespace Scheduler.Replanning.Tankers;

/// <summary>Enters closures and limits in a ledger, or takes them out, and withdraws what they rule out.</summary>
internal sealed class RestrictionChanges(TankerScenario network, TankerLedger ledger, Withdrawals withdrawals)
{
    private readonly Restrictions _restrictions = new(network, ledger);

    public void Apply(Restriction restriction, Remarks remarks)
    {
        IEnumerable<Restriction> later = restriction switch
        {
            RouteChange change => InsertByIssue(ledger.RouteChanges, change),
            HarbourChange change => InsertByIssue(ledger.Document.HarbourChanges, change),
            PipelineLimit limit => InsertByIssue(ledger.PipelineLimits, limit),
            _ => InsertByIssue(ledger.Document.SupplyLimits, (SupplyLimit)restriction),
        };
        if (later.LastOrDefault(rival => Contradict(restriction, rival)) is Restriction winner)
        {
            remarks.RaiseOverruled(
                $"Disruption {restriction.Id}",
                winner.Id,
                winner.IssuedAt,
                $"{NameOf(restriction)} from period {Math.Max(restriction.From, winner.From)}"
            );
        }

        if (restriction is Closure closure)
        {
            foreach (Sailing sailing in SailingsOf(closure))
            {
                sailing.Sailed |= closure.Sailed.Contains(sailing.Id);
            }
        }

        Enforce(restriction, $"Disruption {restriction.Id}", deciding => ReferenceEquals(deciding, restriction));
        if (restriction is Closure { Closed: true, Starts: MidPeriod starts } midPeriod)
        {
            remarks.AddRange(
                SailingsOf(midPeriod)
                    .Where(sailing => !sailing.Sailed && sailing.Departs == midPeriod.From)
                    .DistinctBy(sailing => sailing.Id)
                    .Select(early =>
                        $"Dispatch {early.Id} was ordered before {NameOf(midPeriod)} closes at {Times.Show(starts.At)}, and stands. Cancel it if it cannot leave by then."
                    )
            );
        }
    }

    public void Retract(Restriction restriction)
    {
        ledger.RouteChanges.RemoveAll(known => known.Id == restriction.Id);
        ledger.Document.HarbourChanges.RemoveAll(known => known.Id == restriction.Id);
        ledger.PipelineLimits.RemoveAll(known => known.Id == restriction.Id);
        ledger.Document.SupplyLimits.RemoveAll(known => known.Id == restriction.Id);
        Enforce(restriction, $"The retraction of {restriction.Id}", _ => true);
    }

    /// <summary>
    /// Keeps at anchor each cargo that would be discharged in a closed harbour, until that opens. The next plan
    /// publishes its wait.
    /// </summary>
    public void HoldCargoes()
    {
        foreach (Sailing sailing in ledger.Sailings.Where(sailing => sailing.Cargoes is not null))
        {
            if (_restrictions.FirstOpen(sailing.To, sailing.Arrives) - sailing.Arrives is > 0 and int longer)
            {
                sailing.Announced ??= sailing.Arrives;
                (sailing.Arrives, sailing.Wait) = (sailing.Arrives + longer, (sailing.Wait ?? 0) + longer);
            }
        }
    }

    private static string NameOf(Restriction restriction) =>
        restriction switch
        {
            RouteChange => "route",
            HarbourChange => "harbour",
            PipelineLimit => "pipeline",
            _ => "the supply of",
        } + $" {restriction.Place}";

    private static bool Contradict(Restriction one, Restriction other) =>
        one.Place == other.Place
        && one.From <= other.To
        && other.From <= one.To
        && ((one as Closure)?.Closed, (one as CapacityLimit)?.Capacity)
            != ((other as Closure)?.Closed, (other as CapacityLimit)?.Capacity);

    /// <summary>Inserts a message in order of issue, and returns those that were issued later.</summary>
    private static IEnumerable<Restriction> InsertByIssue<T>(List<T> list, T input)
        where T : Restriction
    {
        int place = list.FindLastIndex(known => known.IssuedAt <= input.IssuedAt) + 1;
        list.Insert(place, input);
        return list.Skip(place + 1);
    }

    private List<Sailing> SailingsOf(Closure closure) =>
        ledger.Sailings.FindAll(sailing => (closure is RouteChange ? sailing.Route : sailing.From) == closure.Place);

    private void Enforce(Restriction restriction, string cause, Predicate<Closure> counts)
    {
        switch (restriction)
        {
            case Closure closure:
                WithdrawClosed(closure, counts);
                break;
            case PipelineLimit:
                WithdrawExcess(restriction.Place, cause);
                break;
            default:
                WithdrawLifts(restriction.Place, cause);
                break;
        }
    }

    private void WithdrawClosed(Closure change, Predicate<Closure> counts)
    {
        foreach (Sailing sailing in SailingsOf(change).Where(sailing => !sailing.Sailed))
        {
            if (
                sailing.Departs is int departs
                && _restrictions.ClosureOf(sailing, departs) is Closure closure
                && counts(closure)
            )
            {
                withdrawals.Take(
                    sailing,
                    sailing.Tankers,
                    $"Disruption {closure.Id} closed {NameOf(closure)} in period {departs}."
                );
            }
        }
    }

    // A tanker is withdrawn whole, the last ordered first.
    private void WithdrawLifts(string source, string cause)
    {
        bool isTank = network.AllTanks().Any(tank => tank.Id == source);
        foreach (
            IGrouping<int, Sailing> period in ledger
                .Sailings.FindAll(sailing =>
                    !isTank
                    && sailing is { Departs: not null, Quantity: > 0 }
                    && (sailing.Source == source || sailing.From == source)
                )
                .GroupBy(sailing => sailing.Departs!.Value)
        )
        {
            foreach (Sailing sailing in period.Reverse().Where(sailing => !sailing.Sailed))
            {
                double? most = _restrictions.LoadingLimit(source, period.Key, sailing.OrderedAt)?.Capacity;
                if (period.Sum(each => each.Quantity) - most is > TankerRules.Tolerance and double excess)
                {
                    int tankers = (int)
                        Math.Min(
                            sailing.Tankers,
                            Math.Ceiling((excess - TankerRules.Tolerance) * sailing.Tankers / sailing.Quantity)
                        );
                    withdrawals.Take(
                        sailing,
                        tankers,
                        Invariant($"{cause} limited the supply of {source} to {most:0.####} in period {period.Key}.")
                    );
                }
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
