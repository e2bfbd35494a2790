namespace Scheduler.Contracts;

/// <summary>One vehicle leaves the depot in this period, makes its stops in order and returns.</summary>
public sealed record TourEvent : SchedulerEvent
{
    /// <summary>Makes an event of type <c>tour</c>.</summary>
    public TourEvent() => Type = EventTypes.Tour;

    /// <summary>The tour's number within its period, from 1. It tells apart tours with the same stops.</summary>
    public required int Vehicle { get; init; }

    /// <summary>The deliveries, in driving order.</summary>
    public required IReadOnlyList<TourStop> Stops { get; init; }
}

/// <summary>One delivery of a tour.</summary>
/// <param name="Customer">The customer's id.</param>
/// <param name="Quantity">How much is delivered.</param>
public sealed record TourStop(string Customer, double Quantity);
