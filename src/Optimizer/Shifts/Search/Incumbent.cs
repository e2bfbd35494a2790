namespace Optimizer.Shifts.Search;

/// <summary>The best schedule so far: the one in which least gives way, and among those the cheapest.</summary>
internal sealed class Incumbent
{
    private const double Rounding = 1e-12;

    private readonly bool _perUnit;

    public Incumbent(Schedule first, bool perUnit)
    {
        (Schedule, _perUnit) = (new Schedule(first.Model), perUnit);
        Schedule.CopyFrom(first);
    }

    public Schedule Schedule { get; }

    /// <summary>What is minimised, with the price of churn: the cost, or that for each unit delivered.</summary>
    public double Score => ScoreOf(Schedule);

    public double Rate => RateOf(Schedule);

    public int Stops => Schedule.AllTours().Sum(Schedule.StopsOf);

    /// <summary>What an average stop costs, which sets the scale of temperatures.</summary>
    public double CostOfAStop =>
        Schedule.Totals.Cost > 0
            ? Schedule.Totals.Cost / Stops
            : Schedule.Model.TypicalRate * Schedule.Model.Trailers.Max(trailer => trailer.Capacity) / 4;

    /// <summary>A schedule's cost per unit, or the typical one where it has none.</summary>
    public static double RateOf(Schedule schedule) =>
        schedule.Totals is { Delivered: > 0, Cost: > 0 } totals
            ? totals.Cost / totals.Delivered
            : schedule.Model.TypicalRate;

    public Incumbent Copy() => new(Schedule, _perUnit);

    public bool IsWorseThan(Schedule other) =>
        other.Lacking < Schedule.Lacking
        || (other.Lacking == Schedule.Lacking && ScoreOf(other) < Score * (1 - Rounding));

    public bool IsBetterThan(Schedule other) =>
        other.Lacking > Schedule.Lacking
        || (other.Lacking == Schedule.Lacking && Score < ScoreOf(other) * (1 - Rounding));

    public void Offer(Schedule other)
    {
        if (IsWorseThan(other))
        {
            Schedule.CopyFrom(other);
        }
    }

    // As in the challenge, a plan that delivers nothing has the ratio 0, so none is driven where none is needed.
    private double ScoreOf(Schedule schedule)
    {
        double cost = schedule.Totals.Cost + schedule.Totals.Churn;
        return _perUnit && schedule.Totals.Delivered > 0 ? cost / schedule.Totals.Delivered : cost;
    }
}
