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

/// <summary>The message that quotes one kind's prices.</summary>
internal abstract class PricesFormat
{
    public abstract Input Read(IIncomingMessage message);

    /// <summary>All that has a price in a network, each with the field of a quote that names it.</summary>
    public abstract IEnumerable<(string Field, string Id)> ItemsOf(Scenario network);
}

/// <summary>What a kind's format derives from. It casts, so that the kind is written in its own types.</summary>
internal abstract class PricesFormat<TScenario> : PricesFormat
    where TScenario : Scenario
{
    public sealed override IEnumerable<(string Field, string Id)> ItemsOf(Scenario network) =>
        ItemsOf((TScenario)network);

    protected abstract IEnumerable<(string Field, string Id)> ItemsOf(TScenario network);
}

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

    /// <summary>The period that was running when it was issued.</summary>
    int IssuedIn { get; }

    /// <summary>
    /// Reads <c>decision</c> and <c>tankers</c>, and the <c>ship</c> or <c>cargo</c> that may stand for them.
    /// </summary>
    (string Decision, int? Tankers, NamedPart? Part) ReadDecision();

    /// <summary>Reads an object's <c>period</c> or <c>date</c>.</summary>
    int ReadPeriod(JsonFields fields);

    /// <summary>Reads a period or a date; null where it is absent.</summary>
    int? ReadPeriodOrDate(JsonField field);

    /// <summary>The same for an arrival, which may lie only so far ahead.</summary>
    int? ReadArrival(JsonField field);
}
