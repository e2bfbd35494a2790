namespace Optimizer.Tankers;

/// <summary>The decisions for a tanker network. Their periods count from the scenario's first.</summary>
public sealed record TankerPlan : Plan
{
    /// <inheritdoc/>
    public override string Kind => TankerScenario.KindName;

    /// <summary>Every sailing, empty ones included.</summary>
    public IReadOnlyList<Dispatch> Dispatches { get; init; } = [];

    /// <summary>Tankers taken on hire and given back.</summary>
    public IReadOnlyList<Rental> Rentals { get; init; } = [];

    /// <summary>Oil pumped.</summary>
    public IReadOnlyList<PipelineFlow> PipelineFlows { get; init; } = [];

    /// <summary>Oil bought or sold with no ship.</summary>
    public IReadOnlyList<SpotTrade> Spot { get; init; } = [];

    /// <summary>The tankers already at sea that are to wait before they discharge.</summary>
    public IReadOnlyList<Anchoring> Anchorings { get; init; } = [];

    /// <summary>
    /// The decisions that remain after some periods have passed, renumbered from 1. Multipliers are absolute and stay.
    /// Anchorings go, because the tankers at sea are others by then.
    /// </summary>
    public TankerPlan Shifted(int periods) =>
        new()
        {
            Dispatches =
            [
                .. Dispatches.Where(d => d.Period > periods).Select(d => d with { Period = d.Period - periods }),
            ],
            Rentals = [.. Rentals.Where(r => r.Period > periods).Select(r => r with { Period = r.Period - periods })],
            PipelineFlows =
            [
                .. PipelineFlows.Where(f => f.Period > periods).Select(f => f with { Period = f.Period - periods }),
            ],
            Spot = [.. Spot.Where(s => s.Period > periods).Select(s => s with { Period = s.Period - periods })],
            Multipliers = Multipliers,
            Method = Method,
        };
}

/// <summary>
/// Tankers of one type that leave on one route in one period, carrying <paramref name="Quantity"/> together.
/// </summary>
public sealed record Dispatch(int Period, string Route, string TankerType, int Tankers, double Quantity)
{
    /// <summary>The contract or tank from which they load; null where there is no choice.</summary>
    public string? Source { get; init; }

    /// <summary>The tank into which they discharge; null where there is no choice.</summary>
    public string? Tank { get; init; }

    /// <summary>The periods from their arrival to their discharge.</summary>
    public int Wait { get; init; }

    /// <summary>Whether they are outside ships, chartered for this voyage.</summary>
    public bool Chartered { get; init; }

    /// <summary>Their names; null where the plan names no ships.</summary>
    public IReadOnlyList<string>? Ships
    {
        get;
        init => field = NameList.Of(value);
    }
}

/// <summary>Tankers of one type rented and returned at a supply harbour in one period.</summary>
public sealed record Rental(int Period, string Harbour, string TankerType, int Rented, int Returned)
{
    /// <summary>The names of those rented, and then of those returned; null where the plan names no ships.</summary>
    public IReadOnlyList<string>? Ships
    {
        get;
        init => field = NameList.Of(value);
    }
}

/// <summary>Oil that enters a pipeline in one period.</summary>
public sealed record PipelineFlow(int Period, string Pipeline, double Quantity)
{
    /// <summary>Its grade; null where the pipeline's tanks have none.</summary>
    public string? Grade { get; init; }
}

/// <summary>Oil that a tank buys in one period with no ship or, if it has production, sells.</summary>
public sealed record SpotTrade(int Period, string Tank, double Quantity);

/// <summary>
/// Laden tankers of an <c>atSea</c> entry discharge <paramref name="Wait"/> periods after they arrive.
/// </summary>
public sealed record Anchoring(string AtSea, int Wait);
