using Optimizer.Files;
using Scheduler.Replanning.Documents;

namespace Scheduler.Replanning.Stocks;

/// <summary>Follows tanks through a ledger's periods: from what is known of them, plus inflows, less demand.</summary>
/// <param name="stocks">What is known.</param>
/// <param name="inflows">What each site gains before its demand is drawn.</param>
/// <param name="demandOf">A site's demand in a period.</param>
/// <param name="shareUsed">The share of that which is drawn before a moment.</param>
/// <param name="withBacklog">The sites that can owe demand. Every other stops at empty.</param>
/// <param name="oldest">The ledger's oldest period.</param>
internal sealed class StockProjection(
    StockBook stocks,
    Inflows inflows,
    Func<string, int, double> demandOf,
    Func<string, MidPeriod, double> shareUsed,
    IReadOnlySet<string> withBacklog,
    int oldest
)
{
    public Inflows Inflows => inflows;

    public bool StopsAtEmpty(string site) => !withBacklog.Contains(site);

    /// <summary>A site's periods up to one, from the first in which it is known.</summary>
    public IEnumerable<TankPeriod> CourseOf(string site, int last)
    {
        bool stopsAtEmpty = StopsAtEmpty(site);
        double? carried = null;
        for (int period = oldest; period <= last; period++)
        {
            StockLevel? level = stocks.OpeningOf(site, period);
            double demand = demandOf(site, period);
            ReadingAllowance? allowance = stocks.LatestWithin(site, period) is TimedLevel timed
                ? ReadingAllowance.For(
                    timed,
                    level?.Stock ?? carried,
                    shareUsed(site, timed.Taken) * demand,
                    inflows.TransfersOf(site, period),
                    stopsAtEmpty ? 0 : double.NegativeInfinity
                )
                : null;
            if ((allowance?.Opening ?? level?.Stock ?? carried) is not double opening)
            {
                continue;
            }

            // Only demand can be lost. A stock that is negative by a reading or by what was loaded stays so.
            double balance = opening + (inflows[site, period] - demand);
            double lost = stopsAtEmpty ? Math.Clamp(-balance, 0, demand - (allowance?.Used ?? 0)) : 0;
            yield return new TankPeriod(period, opening, demand, balance, lost)
            {
                Allowance = allowance,
                Measured = allowance is not null || level?.MeasuredAt is not null,
            };
            carried = balance + lost;
        }
    }

    /// <summary>A site's least stock in one of its periods, since any reading within that.</summary>
    public double LowestIn(string site, TankPeriod step)
    {
        (double stock, double lowest) = (step.Opening, step.Balance);
        foreach (Transfer transfer in inflows.TransfersOf(site, step.Period).OrderBy(transfer => transfer.At))
        {
            if (transfer.CountsAfter is MidPeriod moment && !(moment.At < step.Allowance?.Level.Taken.At))
            {
                lowest = Math.Min(lowest, stock - (shareUsed(site, moment) * step.Demand));
            }

            stock += transfer.Quantity;
        }

        return lowest;
    }

    /// <summary>One period of a site; null before the site existed.</summary>
    public TankPeriod? In(string site, int period) => CourseOf(site, period).LastOrDefault();

    /// <summary>
    /// The demand that a site has lost before a period opens. Where a reading then finds more than was projected, that
    /// much less was lost.
    /// </summary>
    public double LostBefore(string site, int period)
    {
        (double settled, double sinceReading, double projected) = (0, 0, 0);
        foreach (TankPeriod step in CourseOf(site, period))
        {
            if (step.Measured)
            {
                settled += Math.Max(0, sinceReading - Math.Max(0, step.Opening - projected));
                sinceReading = 0;
            }

            sinceReading += step.Period < period ? step.Lost : 0;
            projected = step.Closing;
        }

        return settled + sinceReading;
    }
}

/// <summary>One tank in one period.</summary>
/// <param name="Period">The period.</param>
/// <param name="Opening">Its opening stock, or the one that a reading within the period implies.</param>
/// <param name="Demand">Its demand.</param>
/// <param name="Balance">The opening stock, plus inflows, less all that demand.</param>
/// <param name="Lost">The demand that it could not supply, and does not owe.</param>
internal sealed record TankPeriod(int Period, double Opening, double Demand, double Balance, double Lost)
{
    public double Closing => Balance + Lost;

    /// <summary>Whether <see cref="Opening"/> rests on a reading of this period.</summary>
    public bool Measured { get; init; }

    /// <summary>What was assumed of a reading within the period; null if there is none.</summary>
    public ReadingAllowance? Allowance { get; init; }
}
