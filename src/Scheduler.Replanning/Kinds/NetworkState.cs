using Optimizer;
using Optimizer.Insight;
using Optimizer.Kinds;
using Scheduler.Contracts;
using Scheduler.Replanning.Documents;
using Scheduler.Replanning.Forecasts;
using Scheduler.Replanning.Operations;

namespace Scheduler.Replanning.Kinds;

/// <summary>What a kind's state derives from. It casts, so that the kind is written in its own types.</summary>
internal abstract class NetworkState<TScenario, TPlan>(TScenario network) : INetworkState
    where TScenario : Scenario
    where TPlan : Plan
{
    /// <summary>The network's file as it was last adopted.</summary>
    protected TScenario Network { get; private set; } = network;

    public abstract PinBook Pins { get; }

    public abstract IEnumerable<StandingOrder> StandingOrders();

    public virtual Scenario Booked() => Network;

    public virtual IReadOnlyList<TankOutlook> TanksWithPast(IReadOnlyList<TankCourse> ahead, int plannedUntil) => [];

    public IReadOnlyList<string> Adopt(Scenario changed, Remarks remarks)
    {
        var after = (TScenario)changed;
        string[] orphans = [.. Orphans(after)];
        if (orphans.Length == 0)
        {
            Follow(after, remarks);
            Network = after;
        }

        return orphans;
    }

    public abstract string? FaultOf(DecisionReport report);

    public abstract IReadOnlyList<SchedulerEvent> Absorb(Input input, Remarks remarks);

    public abstract Retraction Retract(Input input, Remarks remarks);

    public IReadOnlyList<DecisionWithdrawnEvent> Reopen(bool begun, int revision)
    {
        int period = StepBack();
        return begun ? [] : WithdrawPeriod(period, $"Revision {revision} replaces it.");
    }

    public abstract IReadOnlyDictionary<string, double> DemandAhead();

    public virtual IReadOnlyList<SiteLesson> Learn(bool adaptive) => [];

    Horizon INetworkState.BuildHorizon(Plan? lastPlan, int periodsPassed, DateTimeOffset ordersFrom)
    {
        Horizon horizon = BuildHorizon((TPlan?)lastPlan, periodsPassed, ordersFrom);
        return horizon with
        {
            Scenario = ProblemKinds.Of(Network).Inventory?.WithTargetsInPeriods(horizon.Scenario, Network.Calendar)
                ?? horizon.Scenario,
            OrdersFrom = ordersFrom,
        };
    }

    public virtual Horizon WithErrors(Horizon horizon, double? fraction, IEnumerable<SiteLesson> lessons) => horizon;

    IReadOnlyList<SchedulerEvent> INetworkState.Decide(Horizon horizon, Plan plan, Commitment commitment) =>
        Decide((TScenario)horizon.Scenario, (TPlan)plan, commitment);

    public virtual double? CostOfNextPeriod() => null;

    public abstract void MarkOrdered(IReadOnlySet<string> decisions, DateTimeOffset moment);

    public abstract void MarkReported(PlanCommittedEvent plan);

    public abstract void Recover(SchedulerEvent published);

    public virtual void Miss() => Advance();

    public abstract void Advance();

    public abstract string Save();

    /// <summary>What is under way and would have no place in a changed network, in words.</summary>
    protected abstract IEnumerable<string> Orphans(TScenario after);

    /// <summary>Brings the state from <see cref="Network"/> in line with a change that orphans nothing.</summary>
    protected abstract void Follow(TScenario after, Remarks remarks);

    /// <summary>Opens the last closed period again, and returns it.</summary>
    protected abstract int StepBack();

    /// <summary>Takes back all that was decided for a period.</summary>
    protected abstract IReadOnlyList<DecisionWithdrawnEvent> WithdrawPeriod(int period, string reason);

    /// <inheritdoc cref="INetworkState.BuildHorizon"/>
    protected abstract Horizon BuildHorizon(TPlan? lastPlan, int periodsPassed, DateTimeOffset ordersFrom);

    /// <inheritdoc cref="INetworkState.Decide"/>
    protected abstract IReadOnlyList<SchedulerEvent> Decide(TScenario horizon, TPlan plan, Commitment commitment);
}
