using Optimizer.Files;
using Optimizer.Tankers;
using Scheduler.Contracts;
using Scheduler.Replanning.Documents;
using Scheduler.Replanning.Kinds;
using Scheduler.Replanning.Stocks;

namespace Scheduler.Replanning.Tankers;

/// <summary>A tanker network's definition and its ledger.</summary>
internal sealed class TankerState(TankerScenario network, TankerLedger ledger)
    : StockState<TankerScenario, TankerPlan, TankerLedger>(network, ledger)
{
    public override string? FaultOf(DecisionReport report) => new TankerDisruptions(Network, Ledger).FaultOf(report);

    public override void MarkOrdered(IReadOnlySet<string> decisions, DateTimeOffset moment)
    {
        foreach (
            Movement movement in Ledger
                .Sailings.Concat<Movement>(Ledger.Batches)
                .Where(movement => decisions.Contains(movement.Id ?? ""))
        )
        {
            movement.OrderedAt = moment;
        }
    }

    public override void Recover(SchedulerEvent published)
    {
        if (published is DecisionWithdrawnEvent notice)
        {
            new Withdrawals(Ledger).Repeat(notice);
            return;
        }

        (string What, string Id, IEnumerable<string> Known) needed = published switch
        {
            DispatchEvent dispatch => (
                "route",
                dispatch.Route,
                Network.Routes.Where(route => route.Cost.ContainsKey(dispatch.TankerType)).Select(route => route.Id)
            ),
            PipelineFlowEvent flow => ("pipeline", flow.Pipeline, Network.Pipelines.Select(pipe => pipe.Id)),
            RentalEvent rental => ("harbour", rental.Harbour, Network.Harbours.Select(harbour => harbour.Id)),
            _ => throw new RefusalException($"A tanker network has no event of type {published.Type}."),
        };
        RefusalException.ThrowIfUnknown(needed.What, [needed.Id], needed.What, needed.Known);
        Enter(published, published.Id);
    }

    public override string Save() => TankerDocument.Format.Write(Ledger.Document);

    protected override IEnumerable<string> Orphans(TankerScenario after) =>
        NetworkChange.Orphans(Ledger, Network, after);

    protected override void Follow(TankerScenario after, Remarks remarks) =>
        NetworkChange.Apply(Ledger, Network, after, remarks);

    protected override IReadOnlyList<DecisionWithdrawnEvent> Disrupt(Input disruption, Remarks remarks) =>
        new TankerDisruptions(Network, Ledger).Apply(disruption, remarks);

    protected override Retraction RetractDisruption(Input disruption, Remarks remarks) =>
        new TankerDisruptions(Network, Ledger).Retract(disruption, remarks);

    protected override IReadOnlyList<DecisionWithdrawnEvent> WithdrawPeriod(int period, string reason)
    {
        var withdrawals = new Withdrawals(Ledger);
        foreach (Sailing sailing in Ledger.Sailings.FindAll(sailing => sailing.Departs == period))
        {
            withdrawals.Take(sailing, sailing.Tankers, reason);
        }

        foreach (Batch batch in Ledger.Batches.FindAll(batch => batch.Departs == period))
        {
            withdrawals.Take(batch, batch.Quantity, reason);
        }

        foreach (Hire hire in Ledger.Hires.FindAll(hire => hire.Period == period))
        {
            withdrawals.Take(hire, hire.Rented, hire.Returned, reason);
        }

        return withdrawals.Notices();
    }

    protected override Horizon BuildHorizon(TankerPlan? lastPlan, int periodsPassed, DateTimeOffset ordersFrom) =>
        Ledger.WithNews(
            new TankerHorizon(Network, Ledger, ordersFrom).Build(lastPlan?.Shifted(periodsPassed)),
            Network
        );

    protected override IReadOnlyList<SchedulerEvent> Decide(
        TankerPlan plan,
        DateTimeOffset ordersFrom,
        Func<SchedulerEvent, string> idOf
    )
    {
        var restrictions = new Restrictions(Network, Ledger);
        SchedulerEvent[] decisions =
        [
            .. FirstPeriod.Decisions(Network, plan, Ledger.Next, route =>
                restrictions.WindowOf(route, Ledger.Next, ordersFrom)
            ),
        ];
        foreach (SchedulerEvent decision in decisions)
        {
            Enter(decision, idOf(decision));
        }

        return decisions;
    }

    private void Enter(SchedulerEvent decision, string id)
    {
        switch (decision)
        {
            case RentalEvent rental:
                Ledger.Hires.Add(
                    new Hire(id, Ledger.Next, rental.Harbour, rental.TankerType)
                    {
                        Rented = rental.Rented,
                        Returned = rental.Returned,
                    }
                );
                break;
            case PipelineFlowEvent flow:
                Pipeline pipe = Network.Pipelines.First(candidate => candidate.Id == flow.Pipeline);
                Ledger.Batches.Add(
                    new Batch
                    {
                        Id = id,
                        Published = true,
                        Pipeline = pipe.Id,
                        From = pipe.From,
                        To = pipe.To,
                        Departs = Ledger.Next,
                        Arrives = flow.Arrives,
                        Quantity = flow.Quantity,
                    }
                );
                break;
            case DispatchEvent dispatch:
                Ledger.Sailings.Add(
                    new Sailing
                    {
                        Id = id,
                        Published = true,
                        Route = dispatch.Route,
                        From = dispatch.From,
                        To = dispatch.To,
                        TankerType = dispatch.TankerType,
                        Tankers = dispatch.Tankers,
                        Departs = Ledger.Next,
                        Arrives = dispatch.Arrives,
                        Quantity = dispatch.Quantity,
                    }
                );
                break;
        }
    }
}
