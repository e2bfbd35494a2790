using Scheduler.Contracts;

namespace Scheduler.Replanning.Kinds;

/// <summary>One period of a plan that is being committed.</summary>
/// <param name="Period">The period within the plan, from 1. In absolute terms it is the state's next period.</param>
/// <param name="OrdersFrom">The first moment for which the plan can order anything.</param>
/// <param name="IdOf">Gives the id that a decision's event will have.</param>
/// <param name="Remarks">Told of anything in the decisions that a person must know.</param>
internal sealed record Commitment(
    int Period,
    DateTimeOffset OrdersFrom,
    Func<SchedulerEvent, string> IdOf,
    Remarks Remarks
);
