using Optimizer;
using Optimizer.Files;
using Scheduler.Replanning.Calendars;
using Scheduler.Replanning.Documents;

namespace Scheduler.Replanning.Inputs;

/// <summary>A type of disruption that only one kind of network has.</summary>
/// <param name="Type">The value of the message's <c>type</c>.</param>
/// <param name="Read">Reads the rest of it.</param>
internal sealed record DisruptionFormat(string Type, Func<IIncomingMessage, Input> Read);

/// <summary>The message that revises one kind's named orders.</summary>
/// <param name="Exchange">Where it is sent.</param>
/// <param name="Read">Reads its list.</param>
internal sealed record OrdersFormat(string Exchange, Func<IIncomingMessage, Input> Read);

/// <summary>A message whose common fields have been read. Faults go to its fields' list.</summary>
internal interface IIncomingMessage
{
    string Id { get; }

    DateTimeOffset IssuedAt { get; }

    JsonFields Fields { get; }

    CalendarDefinition Calendar { get; }

    /// <summary>Reads <c>from</c> and <c>to</c>, each a period or a date. Both ends are included.</summary>
    /// <returns>The periods, and the moment where <c>from</c> lies after the opening of its own.</returns>
    (int From, int To, MidPeriod? Starts) ReadPeriods();
}
