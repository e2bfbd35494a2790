using Optimizer.Files;

namespace Optimizer;

/// <summary>
/// The stock that a tank should keep, as the time for which it covers the coming demand. It has days or periods.
/// </summary>
public sealed record TargetStock
{
    /// <summary>The days of cover above the floor. They need a calendar.</summary>
    public double? Days { get; init; }

    /// <summary>The same in periods.</summary>
    public double? Periods { get; init; }

    /// <summary>
    /// The price of each unit by which a period closes below the target. It is in the objective, and not in the cost.
    /// </summary>
    public required double Cost { get; init; }

    /// <summary>The same target in periods, which holds under any calendar or none.</summary>
    internal TargetStock InPeriods(CalendarDefinition? calendar) =>
        Days is double days && PeriodCalendar.Of(calendar) is PeriodCalendar known
            ? new TargetStock
            {
                Periods = Math.Min(InputLimits.Periods, days * TimeSpan.SecondsPerDay / known.MeanSeconds),
                Cost = Cost,
            }
            : this;

    /// <summary>By period of a horizon, the demand that the closing stock is to cover.</summary>
    /// <remarks>
    /// Where the demand ends with the horizon, its mean goes on: its last value may be that of a Sunday or a stoppage.
    /// </remarks>
    internal double[] Cover(Series? demand, int horizon, CalendarDefinition? calendar)
    {
        double length = InPeriods(calendar).Periods ?? 0;
        if (demand is null)
        {
            return new double[horizon];
        }

        int known = Math.Max(horizon, demand.Values.Count),
            whole = (int)length;
        double mean = Enumerable.Range(1, horizon).Average(period => demand[period]);
        double[] drawnBy = new double[horizon + whole + 2];
        for (int period = 1; period < drawnBy.Length; period++)
        {
            drawnBy[period] = drawnBy[period - 1] + (period <= known ? demand[period] : mean);
        }

        return
        [
            .. Enumerable
                .Range(1, horizon)
                .Select(period =>
                    double.Lerp(drawnBy[period + whole], drawnBy[period + whole + 1], length - whole) - drawnBy[period]
                ),
        ];
    }
}
