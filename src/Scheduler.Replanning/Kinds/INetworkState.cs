using Optimizer;
using Optimizer.Insight;
using Scheduler.Contracts;
using Scheduler.Replanning.Documents;
using Scheduler.Replanning.Forecasts;
using Scheduler.Replanning.Operations;

namespace Scheduler.Replanning.Kinds;

/// <summary>
/// Where a network stands as its next period opens. A cycle changes its own copy and saves it with the commit.
/// </summary>
internal interface INetworkState
{
    PinBook Pins { get; }

    /// <summary>Every decision that the ledger still has, as news has left it.</summary>
    IEnumerable<StandingOrder> StandingOrders();

    /// <summary>
    /// The network's file, updated by what messages and orders have added since, such as cargoes or oil lifted. Periods
    /// are absolute.
    /// </summary>
    Scenario Booked();

    /// <summary>The tanks of the next period's horizon, each with its recent past.</summary>
    /// <param name="ahead">Their courses in that horizon.</param>
    /// <param name="plannedUntil">The last period that a plan covers.</param>
    IReadOnlyList<TankOutlook> TanksWithPast(IReadOnlyList<TankCourse> ahead, int plannedUntil);

    /// <summary>
    /// Follows a changed network file. Returns what the change would orphan; unless that is nothing, the state is
    /// untouched.
    /// </summary>
    IReadOnlyList<string> Adopt(Scenario changed, Remarks remarks);

    /// <summary>Why news of a decision cannot be true, or null if it can.</summary>
    string? FaultOf(DecisionReport report);

    /// <summary>
    /// Takes an input in, and returns the notices of what that withdraws or changes. News of a decision must have
    /// passed <see cref="FaultOf"/>.
    /// </summary>
    IReadOnlyList<SchedulerEvent> Absorb(Input input, Remarks remarks);

    /// <summary>Undoes an input other than a cancellation. What it has withdrawn stays withdrawn.</summary>
    Retraction Retract(Input input, Remarks remarks);

    /// <summary>
    /// Steps back to the last period for a revision. Its decisions stand if it has begun, and are withdrawn if not.
    /// </summary>
    IReadOnlyList<DecisionWithdrawnEvent> Reopen(bool begun, int revision);

    /// <summary>Each site's demand over the coming horizon, as it is stated.</summary>
    IReadOnlyDictionary<string, double> DemandAhead();

    /// <summary>Enters what readings and actuals say of each site's coming demand, and returns that.</summary>
    /// <param name="adaptive">Whether to correct forecasts. Otherwise only a site with no forecast gets one.</param>
    IReadOnlyList<SiteLesson> Learn(bool adaptive);

    /// <summary>The problem that the next period poses, with the last plan shifted to it.</summary>
    /// <param name="lastPlan">The last committed plan.</param>
    /// <param name="periodsPassed">How many periods before the next one that plan began.</param>
    /// <param name="ordersFrom">The first moment for which a plan can order anything.</param>
    Horizon BuildHorizon(Plan? lastPlan, int periodsPassed, DateTimeOffset ordersFrom);

    /// <summary>The next period's horizon with each demand's standard deviation, where the kind has demand.</summary>
    /// <param name="horizon">What <see cref="BuildHorizon"/> gave.</param>
    /// <param name="fraction">
    /// The error as a fraction of demand, where no forecast states one; null to learn it from readings.
    /// </param>
    /// <param name="lessons">What <see cref="Learn"/> gave, where its errors are to be used.</param>
    Horizon WithErrors(Horizon horizon, double? fraction, IEnumerable<SiteLesson> lessons);

    /// <summary>
    /// Commits to one period of a plan, and returns its decisions in the order in which they can be carried out.
    /// </summary>
    IReadOnlyList<SchedulerEvent> Decide(Horizon horizon, Plan plan, Commitment commitment);

    /// <summary>
    /// The cost of the decisions entered for the next period, for a kind whose checker gives no cost for a plan's later
    /// periods; otherwise null.
    /// </summary>
    double? CostOfNextPeriod();

    /// <summary>Notes when some decisions were committed.</summary>
    void MarkOrdered(IReadOnlySet<string> decisions, DateTimeOffset moment);

    /// <summary>Notes what a plan has reported, so that the next does not report it again.</summary>
    void MarkReported(PlanCommittedEvent plan);

    /// <summary>
    /// Enters a decision of the next period, or a withdrawal, that has been published and that the state lacks.
    /// </summary>
    /// <exception cref="Optimizer.Files.RefusalException">It does not fit the network.</exception>
    void Recover(SchedulerEvent published);

    /// <summary>Closes a period that had no plan.</summary>
    void Miss();

    /// <summary>Closes the period with whatever was decided in it.</summary>
    void Advance();

    string Save();
}
