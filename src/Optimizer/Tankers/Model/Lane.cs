namespace Optimizer.Tankers;

/// <summary>
/// One way of sailing a route: by a tanker type, in the fleet or chartered, and if laden from one source to one tank
/// with one wait.
/// </summary>
/// <param name="Route">The route's id.</param>
/// <param name="Type">The tanker type.</param>
/// <param name="From">The harbour of departure.</param>
/// <param name="To">The harbour of arrival.</param>
/// <param name="Lead">The periods from departure to discharge: the passage and the wait.</param>
/// <param name="Fee">The route's cost, or the charter's lump sum before the freight index.</param>
/// <param name="Toll">The canal toll.</param>
/// <param name="Open">Whether it may depart, by period.</param>
internal sealed record Lane(string Route, int Type, int From, int To, int Lead, double Fee, double Toll, bool[] Open)
{
    /// <summary>The source and the tank of an empty lane.</summary>
    public const int NoStore = -1;

    /// <summary>Its place in <see cref="Network.Lanes"/>.</summary>
    public int Index { get; init; }

    public bool Chartered { get; init; }

    /// <summary>The store that it loads from.</summary>
    public int Source { get; init; } = NoStore;

    /// <summary>The store that it discharges into.</summary>
    public int Tank { get; init; } = NoStore;

    public int Wait { get; init; }

    /// <summary>A full load; 0 on an empty lane.</summary>
    public double Load { get; init; }

    /// <summary>What a unit of the source's grade costs in the tank.</summary>
    public double QualityCost { get; init; }

    public bool Laden => Source != NoStore;

    /// <summary>The periods at sea.</summary>
    public int Passage => Lead - Wait;
}

/// <summary>A pipeline for one grade, between the stores that hold it. The grades share its capacity.</summary>
internal sealed record Pipe(Pipeline Pipeline, int From, int To, string? Grade)
{
    public int Lead => Pipeline.LeadTime;

    public double Toll => Pipeline.Toll;

    public double Capacity(int period) => Pipeline.Capacity[period + 1];
}
