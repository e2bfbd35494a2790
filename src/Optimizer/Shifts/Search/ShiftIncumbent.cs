namespace Optimizer.Shifts.Search;

/// <summary>
/// The best schedule so far: the one with the least shortage and overload, and among those the lowest score.
/// </summary>
internal sealed class ShiftIncumbent
{
    /// <summary>Scores that differ by less than this share are equal.</summary>
    private const double RelativeTolerance = 1e-12;

    private readonly bool _perUnit;

    public ShiftIncumbent(Schedule first, bool perUnit)
    {
        (Schedule, _perUnit) = (new Schedule(first.Model), perUnit);
        Schedule.CopyFrom(first);
    }

    public Schedule Schedule { get; }

    /// <summary>What is minimised, with the price of churn: the cost, or that for each unit delivered.</summary>
    public double Score => ScoreOf(Schedule);

    public double Rate => RateOf(Schedule);

    public int Stops => Schedule.AllShifts().Sum(Schedule.StopsOf);

    /// <summary>
    /// What an average stop costs, which sets the scale of temperatures. With no cost yet, a stop is taken to deliver a
    /// quarter of the largest load.
    /// </summary>
    public double CostOfAStop =>
        Schedule.Totals.Cost > 0
            ? Schedule.Totals.Cost / Stops
            : Schedule.Model.TypicalRate * Schedule.Model.Trailers.Max(trailer => trailer.Capacity) / 4;

    /// <summary>A schedule's cost per unit, or the typical one where it has none.</summary>
    public static double RateOf(Schedule schedule) =>
        schedule.Totals is { Delivered: > 0, Cost: > 0 } totals
            ? totals.Cost / totals.Delivered
            : schedule.Model.TypicalRate;

    public ShiftIncumbent Copy() => new(Schedule, _perUnit);

    public bool IsWorseThan(Schedule other) =>
        other.TotalViolation < Schedule.TotalViolation
        || (other.TotalViolation == Schedule.TotalViolation && ScoreOf(other) < Score * (1 - RelativeTolerance));

    public bool IsBetterThan(Schedule other) =>
        other.TotalViolation > Schedule.TotalViolation
        || (other.TotalViolation == Schedule.TotalViolation && Score < ScoreOf(other) * (1 - RelativeTolerance));

    public void Offer(Schedule other)
    {
        if (IsWorseThan(other))
        {
            Schedule.CopyFrom(other);
        }
    }

    // As in the ROADEF challenge, a plan that delivers nothing has the ratio 0. So no shift is driven where none is
    // needed.
    private double ScoreOf(Schedule schedule)
    {
        double cost = schedule.Totals.Cost + schedule.Totals.Churn;
        return _perUnit && schedule.Totals.Delivered > 0 ? cost / schedule.Totals.Delivered : cost;
    }
}
