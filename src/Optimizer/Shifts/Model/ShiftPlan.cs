namespace Optimizer.Shifts;

/// <summary>The decisions for delivery in shifts. Times are minutes since the scenario's period 1 opened.</summary>
public sealed record ShiftPlan : Plan
{
    /// <inheritdoc/>
    public override string Kind => ShiftScenario.KindName;

    /// <summary>Every shift.</summary>
    public IReadOnlyList<Shift> Shifts { get; init; } = [];

    /// <summary>The cost divided by all that is delivered; null where that is nothing, or is not stated.</summary>
    public double? CostPerUnit { get; init; }

    /// <summary>
    /// A cost per unit that no plan goes below which keeps every rule and delivers anything; null where none is proven.
    /// </summary>
    public double? CostPerUnitBound { get; init; }
}

/// <summary>One driver with one trailer, from the base through some stops and home.</summary>
/// <param name="Driver">The driver.</param>
/// <param name="Trailer">The trailer.</param>
/// <param name="Start">The minute at which it leaves the base.</param>
/// <param name="Stops">Its stops, in order.</param>
public sealed record Shift(string Driver, string Trailer, int Start, IReadOnlyList<ShiftStop> Stops)
{
    /// <summary>The period in which it starts; null where that is not stated.</summary>
    public int? Period { get; init; }

    /// <summary>The minute at which it is home; null where that is not stated.</summary>
    public int? End { get; init; }

    /// <summary>The same shift, counted from an opening that lies so many minutes and periods earlier.</summary>
    internal Shift Later(int minutes, int periods) =>
        this with
        {
            Start = Start + minutes,
            End = End + minutes,
            Period = Period + periods,
            Stops =
            [
                .. Stops.Select(stop => stop with { Arrival = stop.Arrival + minutes, Period = stop.Period + periods }),
            ],
        };

    /// <summary>Two are equal if the same driver and trailer make the same stops from the same start.</summary>
    public bool Equals(Shift? other) =>
        other is not null
        && (Driver, Trailer, Start) == (other.Driver, other.Trailer, other.Start)
        && Stops.SequenceEqual(other.Stops);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Driver, Trailer, Start);
}

/// <summary>One stop of a shift.</summary>
/// <param name="Site">The source or the customer.</param>
/// <param name="Arrival">The minute at which its service begins.</param>
/// <param name="Quantity">What is delivered, or with a minus sign what is loaded.</param>
public sealed record ShiftStop(string Site, int Arrival, double Quantity)
{
    /// <summary>The order that it serves. With none, a drop counts for each order of the site that is open then.</summary>
    public string? Order { get; init; }

    /// <summary>The period in which it arrives; null where that is not stated.</summary>
    public int? Period { get; init; }
}
