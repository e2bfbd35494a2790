using Optimizer;
using Optimizer.Files;
using Scheduler.Contracts;
using Scheduler.Replanning.Documents;
using Scheduler.Replanning.Inputs;

namespace Scheduler.Replanning.Kinds;

/// <summary>How a kind of problem rolls from period to period, as shared code sees it.</summary>
/// <remarks>
/// Scenarios and plans passed in are of that kind. A kind derives from <see cref="PlanningKind{TScenario, TPlan}"/>.
/// </remarks>
internal abstract class PlanningKind
{
    public abstract Type ScenarioType { get; }

    /// <summary>The name of its file in examples/, which is a network to start from.</summary>
    public abstract string Example { get; }

    /// <summary>
    /// The day on which a copy of an example must begin if its windows are not to be past; null if it has none.
    /// </summary>
    public virtual DateOnly? ExampleStart(DateOnly today, bool graded) => graded ? MondayOf(today) : null;

    /// <summary>
    /// The file name of a second example, with grades, contracts and named ships; null for a kind that has none.
    /// </summary>
    public virtual string? GradedExample => null;

    /// <summary>Whether news of a decision may name a ship or a cargo in its place.</summary>
    public virtual bool NamesShips => false;

    /// <summary>The message that quotes its prices; null for a kind that has none.</summary>
    public virtual PricesFormat? Prices => null;

    /// <summary>The types of disruption that only this kind has.</summary>
    public virtual IReadOnlyList<DisruptionFormat> Disruptions => [];

    /// <summary>The message that revises its named orders; null for a kind that has none.</summary>
    public virtual OrdersFormat? Orders => null;

    public abstract Plan NoDecisions { get; }

    /// <summary>
    /// An input of this kind in words; null for a shared one. For news of a decision the text lacks its subject, as in
    /// "is diverted to…".
    /// </summary>
    public virtual string? Describe(Input input, PeriodCalendar calendar) => null;

    /// <summary>The state of a network that has no history: its file describes the opening of this period.</summary>
    public abstract INetworkState Begin(Scenario definition, int period);

    /// <summary>A state from <see cref="INetworkState.Save"/>, with the definition that it had adopted.</summary>
    public abstract INetworkState Load(Scenario definition, string saved);

    /// <summary>
    /// Why an input other than a pin cannot be meant for the network, such as an id that it does not have.
    /// </summary>
    public abstract IEnumerable<string> FaultsOf(Input input, Scenario definition);

    protected static DateOnly MondayOf(DateOnly day) => day.AddDays(-(((int)day.DayOfWeek + 6) % 7));

    /// <summary>The error for news of a decision in a backtest, where each policy makes different decisions.</summary>
    public static BadInputException NotInABacktest(PastMessage message, string advice) =>
        BadInputException.In(
            message.Place.File,
            "Each policy makes its own decisions, so a backtest cannot apply news of one.",
            advice,
            message.Place.Within
        );

    /// <summary>The messages of a backtest as they reach its plans, each with the period from which it is known.</summary>
    /// <param name="definition">The network as period 1 opened.</param>
    /// <param name="messages">The messages, in order of issue.</param>
    /// <exception cref="BadInputException">One cannot be applied alike to every policy.</exception>
    public abstract IReadOnlyList<PastMessage> ForBacktest(Scenario definition, IReadOnlyList<PastMessage> messages);

    /// <summary>A network with the disruptions and prices of its past written into it.</summary>
    /// <param name="definition">The network over that past, with a calendar.</param>
    /// <param name="news">What <see cref="ForBacktest"/> gave.</param>
    /// <param name="foreseen">
    /// True for the scenario that hindsight plans. False for the one against which the other policies are priced, which
    /// must not blame them for what they could not know.
    /// </param>
    public abstract Scenario WithPastMessages(Scenario definition, IReadOnlyList<Input> news, bool foreseen);

    /// <summary>How many vehicles a plan takes on hire in its first period.</summary>
    public abstract int RentalsOf(Plan plan);

    /// <summary>The last moment at which a decision can still be ordered; null if that is its period's end.</summary>
    public virtual DateTimeOffset? DeadlineOf(SchedulerEvent decision) => null;

    /// <summary>
    /// A standing order's decision, completed with the terms that its published event had and the ledger does not keep.
    /// </summary>
    public virtual SchedulerEvent WithTermsOf(SchedulerEvent decision, SchedulerEvent sent) => decision;

    /// <summary>Whether an event of its own tells what has become of an order, and is no decision.</summary>
    public virtual bool IsNotice(SchedulerEvent item) => false;

    /// <summary>
    /// The notice that withdraws all that is left of a published decision, for which no state is at hand.
    /// </summary>
    /// <param name="decision">The decision.</param>
    /// <param name="events">The notices that have followed it, among any others, in order.</param>
    /// <param name="reason">Why.</param>
    public virtual DecisionWithdrawnEvent WithdrawalOf(
        SchedulerEvent decision,
        IEnumerable<SchedulerEvent> events,
        string reason
    ) => new() { Decision = decision.Id, Reason = reason };

    /// <summary>The last moment at which a plan can still be committed; null if that is its period's end.</summary>
    public DateTimeOffset? DeadlineOf(Commit plan) =>
        plan.Events.Min(item => DeadlineOf(MessageJson.ReadEvent(item.Body)));
}

/// <summary>What a kind derives from. It casts, so that the kind is written in its own types.</summary>
internal abstract class PlanningKind<TScenario, TPlan> : PlanningKind
    where TScenario : Scenario
    where TPlan : Plan, new()
{
    public sealed override Plan NoDecisions { get; } = new TPlan();

    public sealed override Type ScenarioType => typeof(TScenario);

    public sealed override INetworkState Begin(Scenario definition, int period) => Begin((TScenario)definition, period);

    public sealed override INetworkState Load(Scenario definition, string saved) => Load((TScenario)definition, saved);

    public sealed override IEnumerable<string> FaultsOf(Input input, Scenario definition) =>
        FaultsOf(input, (TScenario)definition);

    public sealed override int RentalsOf(Plan plan) => RentalsOf((TPlan)plan);

    public sealed override IReadOnlyList<PastMessage> ForBacktest(
        Scenario definition,
        IReadOnlyList<PastMessage> messages
    ) => ForBacktest((TScenario)definition, messages);

    public sealed override Scenario WithPastMessages(Scenario definition, IReadOnlyList<Input> news, bool foreseen) =>
        WithPastMessages((TScenario)definition, news, foreseen);

    protected virtual IReadOnlyList<PastMessage> ForBacktest(TScenario network, IReadOnlyList<PastMessage> messages) =>
        messages.FirstOrDefault(message => message.Input is DecisionReport) is PastMessage report
            ? throw NotInABacktest(report, "Leave it out.")
            : messages;

    protected virtual TScenario WithPastMessages(TScenario network, IReadOnlyList<Input> news, bool foreseen) =>
        network;

    protected abstract NetworkState<TScenario, TPlan> Begin(TScenario network, int period);

    protected abstract NetworkState<TScenario, TPlan> Load(TScenario network, string saved);

    protected abstract IEnumerable<string> FaultsOf(Input input, TScenario network);

    protected virtual int RentalsOf(TPlan plan) => 0;
}
