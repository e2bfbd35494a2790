using Optimizer.Insight;

namespace Scheduler.Replanning.Operations;

/// <summary>A tank from its recent past to the end of a horizon. Periods are absolute.</summary>
/// <param name="Course">Its stocks. Those that are <c>Unserved</c> count the published orders and no draft.</param>
/// <param name="FirstPeriod">The first period of that course.</param>
/// <param name="PlannedUntil">The last period that a plan covers. Stocks fall after it, and that is no shortage.</param>
internal sealed record TankOutlook(TankCourse Course, int FirstPeriod, int PlannedUntil)
{
    private const double Tolerance = 1e-4;

    public string Id => Course.Id;

    public int LastPeriod => FirstPeriod + Course.Closing.Length - 1;

    /// <summary>The stock with which each of its first periods opened. Later ones open as the last closed.</summary>
    public IReadOnlyList<double> Openings { get; init; } = [];

    /// <summary>Oldest first.</summary>
    public IReadOnlyList<TankReading> Readings { get; init; } = [];

    /// <summary>The tanks of a plan that has no past.</summary>
    public static TankOutlook[] Of(PlanView view) =>
        [
            .. view.Tanks.Select(tank => new TankOutlook(tank, view.FirstPeriod, view.Absolute(tank.Closing.Length))
            {
                Openings = [tank.Opening],
            }),
        ];

    public double OpeningOf(int period) =>
        period - FirstPeriod is int index && index < Openings.Count ? Openings[index] : Course.Closing[index - 1];

    /// <summary>How the tank stands in a period: by its reading of that period, or else as that opens.</summary>
    public TankCover CoverIn(int running)
    {
        int period = Math.Clamp(running, FirstPeriod, LastPeriod),
            first = period - FirstPeriod;
        TankReading? reading = Readings.LastOrDefault(known => known.Period == period);
        double stock = reading?.Stock ?? OpeningOf(period),
            usable = stock - Course.EmptyIn(first + 1);
        bool draws = Course.Demand.Skip(first).Any(demand => demand > 0);
        return new TankCover(this, stock, reading, period)
        {
            IsEmpty = draws && usable <= Tolerance,
            Periods = draws ? PeriodsUntilDrawn(usable, first, reading?.Elapsed ?? 0) : null,
            DryAsOrdered = FirstDry(Course.Unserved, Course.LowestUnserved ?? Course.Unserved, first, LastPeriod),
            DryAsDrafted = FirstDry(Course.Closing, Course.Lowest ?? Course.Closing, first, PlannedUntil),
        };
    }

    // Past the horizon the mean demand goes on.
    private double PeriodsUntilDrawn(double usable, int first, double elapsed)
    {
        double periods = 0;
        for (int index = first; index < Course.Demand.Length && usable > Tolerance; index++)
        {
            double length = index == first ? 1 - elapsed : 1,
                drawn = length * Course.Demand[index];
            periods += drawn > usable ? usable / Course.Demand[index] : length;
            usable -= drawn;
        }

        return periods + (Math.Max(0, usable) / Course.Demand.Skip(first).Average());
    }

    // When a tank is first dry, as a period plus the share of it that has passed; null if it is not. Demand is drawn at
    // an even rate. A period's deliveries are taken to come first, unless the stock is lowest before the period closes.
    private double? FirstDry(double[] closing, double[] lowest, int first, int last)
    {
        for (int index = first; index <= Math.Min(last, LastPeriod) - FirstPeriod; index++)
        {
            if (Course.EmptyIn(index + 1) - lowest[index] is > Tolerance and double missing)
            {
                double usable =
                    lowest[index] < closing[index]
                        ? (index < Openings.Count ? Openings[index] : closing[index - 1]) - Course.EmptyIn(index + 1)
                        : Course.Demand[index] - missing;
                return FirstPeriod
                    + index
                    + (usable > 0 && usable < Course.Demand[index] ? usable / Course.Demand[index] : 0);
            }
        }

        return null;
    }
}

/// <summary>A measured level, beside the one that the forecast had led to.</summary>
/// <param name="Period">Its period.</param>
/// <param name="Elapsed">The share of that period that had passed.</param>
/// <param name="Stock">What was measured.</param>
/// <param name="Expected">What was projected; null where nothing was known before.</param>
/// <param name="Forecast">The demand that was forecast since the reading before it.</param>
internal sealed record TankReading(int Period, double Elapsed, double Stock, double? Expected, double Forecast);

/// <summary>How long a tank lasts. A time is a period, plus the share of it that has passed.</summary>
/// <param name="Tank">The tank.</param>
/// <param name="Stock">Its level.</param>
/// <param name="Reading">The reading that gives the level; null where it is projected.</param>
/// <param name="Period">The period of that level.</param>
internal sealed record TankCover(TankOutlook Tank, double Stock, TankReading? Reading, int Period)
{
    /// <summary>Whether it has demand, and nothing above its floor.</summary>
    public bool IsEmpty { get; init; }

    /// <summary>For how many periods that level meets demand with no delivery; null where there is no demand.</summary>
    public double? Periods { get; init; }

    /// <summary>When it runs dry if nothing more is ordered; null if that is after the horizon.</summary>
    public double? DryAsOrdered { get; init; }

    /// <summary>When it runs dry although the draft is carried out; null if it does not.</summary>
    public double? DryAsDrafted { get; init; }

    /// <summary>Lowest for the tank that needs attention first.</summary>
    public (double, bool, double, double) Urgency =>
        (DryAsDrafted ?? double.MaxValue, !IsEmpty, DryAsOrdered ?? double.MaxValue, Periods ?? double.MaxValue);
}
