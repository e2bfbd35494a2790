using Optimizer;
using Optimizer.Insight;
using Scheduler.Contracts;
using Scheduler.Replanning.Documents;
using Scheduler.Replanning.Forecasts;
using Scheduler.Replanning.Kinds;
using Scheduler.Replanning.Operations;

namespace Scheduler.Replanning.Stocks;

/// <summary>
/// The state of a network with tanks. Forecasts, readings and pins go to its ledger; disruptions are the kind's.
/// </summary>
internal abstract class StockState<TScenario, TPlan, TLedger>(TScenario network, TLedger ledger)
    : NetworkState<TScenario, TPlan>(network)
    where TScenario : Scenario
    where TPlan : Plan
    where TLedger : StockLedger<TScenario>
{
    protected TLedger Ledger { get; } = ledger;

    public sealed override PinBook Pins => Ledger.Pins;

    public sealed override IReadOnlyList<TankOutlook> TanksWithPast(IReadOnlyList<TankCourse> ahead, int plannedUntil)
    {
        StockProjection stocks = Ledger.Project(Network);
        TankOutlook Join(TankCourse tank)
        {
            List<TankPeriod> steps = [.. stocks.CourseOf(tank.Id, Ledger.Next)];
            return TankPast.Join(steps, Ledger.AssumedOpening(tank.Id, steps[0].Period), tank, plannedUntil, step =>
                stocks.LowestIn(tank.Id, step)
            );
        }

        return [.. ahead.Select(Join)];
    }

    public sealed override IReadOnlyList<SchedulerEvent> Absorb(Input input, Remarks remarks)
    {
        if (input is PinChange change)
        {
            Ledger.Pins.Record(change, Network, Ledger.Next, remarks);
            return [];
        }

        return Ledger.TryRecord(input, remarks) ? [] : AbsorbOther(input, remarks);
    }

    public sealed override Retraction Retract(Input input, Remarks remarks) =>
        input is PinChange change
            ? Ledger.Pins.Retract(change)
            : Ledger.TryRetract(input, Network) ?? RetractOther(input, remarks);

    public override void MarkReported(PlanCommittedEvent plan) => Ledger.MarkReported(plan.Lost);

    public sealed override void Miss()
    {
        Ledger.MarkMissed();
        Advance();
    }

    public sealed override IReadOnlyDictionary<string, double> DemandAhead() => Ledger.StatedAhead(Network);

    public sealed override IReadOnlyList<SiteLesson> Learn(bool adaptive) => Ledger.Learn(Network, adaptive);

    public sealed override Horizon WithErrors(Horizon horizon, double? fraction, IEnumerable<SiteLesson> lessons) =>
        Ledger.ErrorsOf(Network).AddTo(horizon, Network, fraction, lessons);

    public override void Advance() => Ledger.Close(Network);

    /// <summary>
    /// Applies any input but a forecast, a reading or a pin, and returns the notices of what that withdraws or changes.
    /// </summary>
    protected abstract IReadOnlyList<SchedulerEvent> AbsorbOther(Input input, Remarks remarks);

    /// <summary>Undoes such an input. It is never a cancellation.</summary>
    protected abstract Retraction RetractOther(Input input, Remarks remarks);

    protected sealed override int StepBack() => Ledger.Reopen();
}
