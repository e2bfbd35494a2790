namespace Forecast.Adapter.Tables;

/// <summary>One distinct time of a table: a period's number, or a date.</summary>
/// <param name="Period">The period that it names or lies in; 0 before the first.</param>
/// <param name="Date">Null for a number.</param>
/// <param name="At">The date's instant.</param>
internal sealed record Moment(int Period, WrittenDate? Date = null, DateTimeOffset At = default);
