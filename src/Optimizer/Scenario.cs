using Optimizer.Pins;

namespace Optimizer;

/// <summary>What every kind of planning problem has.</summary>
public abstract record Scenario
{
    /// <summary>The kind of problem, as files spell it.</summary>
    public abstract string Kind { get; }

    /// <summary>The network's name in messages. It has no dots.</summary>
    public required string Name { get; init; }

    /// <summary>Labels for people, such as quantity and money. They change no number.</summary>
    public IReadOnlyDictionary<string, string>? Units { get; init; }

    /// <summary>When periods begin. Only the daemon needs it.</summary>
    public CalendarDefinition? Calendar { get; init; }

    /// <summary>Decisions that a planner has fixed or forbidden.</summary>
    public IReadOnlyList<Pin> Pins { get; init; } = [];
}

/// <summary>A calendar as written in a scenario.</summary>
/// <param name="Start">The date or instant at which period 1 begins.</param>
/// <param name="Step">The length of a period as an ISO 8601 duration.</param>
/// <param name="TimeZone">An IANA time zone.</param>
public sealed record CalendarDefinition(string Start, string Step, string TimeZone = "UTC");
