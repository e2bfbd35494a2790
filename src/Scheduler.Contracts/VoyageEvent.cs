namespace Scheduler.Contracts;

/// <summary>
/// A ship must set out in this period, to load and then deliver. Hours count from the calendar's start.
/// </summary>
public sealed record VoyageEvent : SchedulerEvent
{
    /// <summary>Makes an event of type <c>voyage</c>.</summary>
    public VoyageEvent() => Type = EventTypes.Voyage;

    /// <summary>The ship's id.</summary>
    public required string Ship { get; init; }

    /// <summary>The port from which it sets out, empty.</summary>
    public required string From { get; init; }

    /// <summary>The last moment at which it can leave that port and start its first call as planned.</summary>
    public required DateTimeOffset SetsOutAt { get; init; }

    /// <summary>When its last delivery is ashore.</summary>
    public required DateTimeOffset EndsAt { get; init; }

    /// <summary>The period of that moment, which a delay replaces.</summary>
    public required int Arrives { get; init; }

    /// <summary>Its pickups and then its deliveries, in order.</summary>
    public required IReadOnlyList<VoyageCall> Calls { get; init; }
}

/// <summary>One call of a voyage.</summary>
/// <param name="Cargo">The cargo's id.</param>
/// <param name="Quantity">The tonnes of it that this ship handles.</param>
/// <param name="Start">The hour at which handling starts.</param>
/// <param name="StartsAt">The same, as an instant.</param>
/// <param name="Action"><c>pickup</c> or <c>delivery</c>.</param>
/// <param name="Port">The port's id.</param>
/// <param name="Product">The grade's id.</param>
public sealed record VoyageCall(
    string Cargo,
    double Quantity,
    double Start,
    DateTimeOffset StartsAt,
    string Action,
    string Port,
    string Product
);
