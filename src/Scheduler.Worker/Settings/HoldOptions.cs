namespace Scheduler.Worker.Settings;

/// <summary>A network's <c>HoldWhen</c>, as it is written.</summary>
internal sealed class HoldOptions
{
    [Number(0, 1e9)]
    public double? CostJumpPercent { get; init; }

    [Number(0, 1e9)]
    public double? ForecastJumpPercent { get; init; }

    [Number(0, 1e9, Whole = true)]
    public double? RentalsJump { get; init; }

    public bool Violation { get; init; }
}
