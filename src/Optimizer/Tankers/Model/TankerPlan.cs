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

    /// <summary>
    /// The decisions that remain after some periods have passed, renumbered from 1. Multipliers are absolute and stay.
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
            Multipliers = Multipliers,
            Method = Method,
        };
}

/// <summary>
/// Tankers of one type that leave on one route in one period, carrying <paramref name="Quantity"/> together.
/// </summary>
public sealed record Dispatch(int Period, string Route, string TankerType, int Tankers, double Quantity);

/// <summary>Tankers of one type rented and returned at a supply harbour in one period.</summary>
public sealed record Rental(int Period, string Harbour, string TankerType, int Rented, int Returned);

/// <summary>Oil that enters a pipeline in one period.</summary>
public sealed record PipelineFlow(int Period, string Pipeline, double Quantity);
