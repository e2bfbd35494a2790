namespace Optimizer.Shifts;

/// <summary>A road tanker. It does one shift at a time.</summary>
public sealed record Trailer
{
    /// <summary>Its id.</summary>
    public required string Id { get; init; }

    /// <summary>The most that it carries.</summary>
    public required double Capacity { get; init; }

    /// <summary>What it holds as its first shift begins.</summary>
    public double Load { get; init; }

    /// <summary>For each unit of distance, laden or not.</summary>
    public double CostPerDistance { get; init; }

    /// <summary>The first minute at which it is at the base. A file may give an instant.</summary>
    public int AvailableAt { get; init; }
}

/// <summary>A driver. Each shift lies within one stretch of duty.</summary>
public sealed record Driver
{
    /// <summary>The driver's name or number.</summary>
    public required string Id { get; init; }

    /// <summary>The weekly roster, such as "Mon-Fri 05:00-17:00". With no duties either, every hour is on duty.</summary>
    public string? Hours { get; init; }

    /// <summary>Single stretches of duty, beside any weekly roster; null for none.</summary>
    public IReadOnlyList<TimeWindow>? Duties { get; init; }

    /// <summary>The trailers that the driver may pull; null for all.</summary>
    public IReadOnlyList<string>? Trailers { get; init; }

    /// <summary>The most driving in a shift, or on each side of its layover.</summary>
    public required int MaxDrivingMinutes { get; init; }

    /// <summary>The longest shift, not counting its layover; null for as long as the duty.</summary>
    public int? MaxShiftMinutes { get; init; }

    /// <summary>The least time between two shifts.</summary>
    public required int RestMinutes { get; init; }

    /// <summary>For each hour of a shift, but for its layover.</summary>
    public double CostPerHour { get; init; }

    /// <summary>A wait of this length or more is a layover, a rest on the road; null for a driver who takes none.</summary>
    public int? LayoverMinutes { get; init; }

    /// <summary>For each layover.</summary>
    public double LayoverCost { get; init; }

    /// <summary>The first minute at which the driver is rested and at the base. A file may give an instant.</summary>
    public int AvailableAt { get; init; }
}
