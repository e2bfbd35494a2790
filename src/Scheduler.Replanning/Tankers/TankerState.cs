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

    public override string Save() => TankerDocument.Format.Write(Ledger.Document);

    protected override IEnumerable<string> Orphans(TankerScenario after) =>
        NetworkChange.Orphans(Ledger, Network, after);

    protected override void Follow(TankerScenario after, ICollection<string> warnings) =>
        NetworkChange.Apply(Ledger, Network, after, warnings);

    protected override IReadOnlyList<DecisionWithdrawnEvent> Disrupt(Input disruption) =>
        new TankerDisruptions(Network, Ledger).Apply(disruption);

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

    protected override Horizon BuildHorizon(TankerPlan? lastPlan, int periodsPassed) =>
        new TankerHorizon(Network, Ledger).Build(lastPlan?.Shifted(periodsPassed));

    protected override IReadOnlyList<SchedulerEvent> Decide(TankerPlan plan, Func<SchedulerEvent, string> idOf)
    {
        SchedulerEvent[] decisions = [.. FirstPeriod.Decisions(Network, plan, Ledger.Next)];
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
