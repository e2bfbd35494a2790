namespace Forecast.Adapter.Tables;

/// <summary>One distinct time of a table: a period's number, or a date.</summary>
/// <param name="Period">The period that it names or lies in; 0 before the first.</param>
/// <param name="Date">Null for a number.</param>
/// <param name="At">The date's instant.</param>
internal sealed record Moment(int Period, WrittenDate? Date = null, DateTimeOffset At = default)
{
    /// <summary>The second moment with this time on the clock, in the hour that comes twice as the clocks go back.</summary>
    public Moment? Repeat { get; init; }

    /// <summary>Whether the clocks go forward past this time, so that it shares its instant with the next hour's.</summary>
    public bool IsSkipped { get; init; }
}
