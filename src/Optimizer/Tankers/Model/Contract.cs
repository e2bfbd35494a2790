namespace Optimizer.Tankers;

/// <summary>The terms on which one grade is bought at one supply harbour.</summary>
public sealed record Contract
{
    /// <summary>Its name, which no harbour or tank has.</summary>
    public required string Id { get; init; }

    /// <summary>The supply harbour at which it is lifted.</summary>
    public required string Harbour { get; init; }

    /// <summary>The grade.</summary>
    public required string Grade { get; init; }

    /// <summary>Paid for each unit in the period of its loading; null for nothing.</summary>
    public Series? Price { get; init; }

    /// <summary>The most that can be lifted in a period; null for no limit.</summary>
    public Series? Limit { get; init; }

    /// <summary>The least and the most to be lifted over stretches of periods.</summary>
    public IReadOnlyList<LiftingWindow> Windows { get; init; } = [];

    /// <summary>Paid for each unit by which a window ends below its minimum.</summary>
    public double ShortfallCost { get; init; }
}

/// <summary>What a contract asks for over a stretch of periods.</summary>
/// <param name="From">The first period. A file may give a date.</param>
/// <param name="To">The last period, included. A file may give a date.</param>
public sealed record LiftingWindow(int From, int To)
{
    /// <summary>Each unit below this costs the contract's shortfall cost.</summary>
    public double Min { get; init; }

    /// <summary>The most that can be lifted; null for no limit.</summary>
    public double? Max { get; init; }

    /// <summary>What was loaded in it before period 1.</summary>
    public double Lifted { get; init; }
}
