using Optimizer;
using Optimizer.Files;
using Optimizer.Insight;
using Optimizer.Kinds;
using Scheduler.Replanning.Forecasts;
using Scheduler.Replanning.Kinds;

namespace Scheduler.Replanning.Stocks;

/// <summary>
/// How wrong each figure of demand may be: as its forecast or the network's file says, else as the settings say, else
/// as readings have shown.
/// </summary>
/// <param name="demand">The forecasts, and what past periods assumed.</param>
/// <param name="stocks">The stocks, with their readings.</param>
/// <param name="next">The first period that is not closed.</param>
internal sealed class DemandErrors(DemandBook demand, StockProjection stocks, int next)
{
    // A site's own errors are mixed with so many periods of all sites' mean, which steadies a short record.
    private const double PooledPeriods = 4;

    /// <summary>The horizon with a standard deviation for each site and period.</summary>
    /// <param name="horizon">A horizon that begins at the next period.</param>
    /// <param name="network">The network's file.</param>
    /// <param name="fraction">The error as a fraction of demand, if it is set.</param>
    /// <param name="lessons">The sites whose errors are known at each lead time. The others' are independent.</param>
    public Horizon AddTo(Horizon horizon, Scenario network, double? fraction, IEnumerable<SiteLesson> lessons)
    {
        Dictionary<string, SiteLesson> byLead = lessons
            .Where(lesson => lesson.Errors is not null)
            .ToDictionary(lesson => lesson.Report.Site);
        InventoryModel inventory = ProblemKinds.Of(network).Inventory!;
        Dictionary<string, Site> stated = inventory.SitesOf(network).ToDictionary(site => site.Id);
        Dictionary<string, double> learnt = fraction is null
            ? Learn([.. stated.Keys.Order(StringComparer.Ordinal)])
            : [];
        bool unknown = false;
        double StdDev(Site site, int offset)
        {
            double quantity = site.Demand![offset + 1];
            double? given = demand.Entry(site.Id, next + offset)?.StdDev ?? stated[site.Id].StdDev?[next + offset];
            double? stdDev = byLead.TryGetValue(site.Id, out SiteLesson? lesson)
                ? Math.Max(given ?? 0, Blend(lesson, offset, quantity * fraction))
                : given ?? (quantity * (fraction ?? (learnt.TryGetValue(site.Id, out double shown) ? shown : null)));
            unknown |= stdDev is null && quantity > 0;
            return Math.Min(stdDev ?? 0, InputLimits.Quantity);
        }

        Scenario uncertain = inventory.WithSites(horizon.Scenario, site =>
            site.Demand is null
                ? site
                : site with
                {
                    StdDev = Series.Of(
                        Enumerable.Range(0, inventory.PeriodsOf(network)).Select(offset => StdDev(site, offset))
                    ),
                    ErrorGrowth = byLead.TryGetValue(site.Id, out SiteLesson? lesson)
                        ? Series.Of(lesson.Errors!.Growth.Select(factor => Math.Min(factor, NumberRange.Index.Most)))
                        : site.ErrorGrowth,
                }
        );
        string[] warnings = unknown
            ?
            [
                "Some demand has no stdDev, ForecastError is not set, and no tank has had two readings yet, so that demand is taken as certain.",
            ]
            : [];
        return horizon with { Scenario = uncertain, Warnings = [.. horizon.Warnings, .. warnings] };
    }

    // A weighted mean of two variances. The setting ForecastError prevails at first, and the learnt error as
    // observations add up.
    private static double Blend(SiteLesson lesson, int offset, double? set)
    {
        double learnt = lesson.Errors!.StdDev[offset],
            weight = LearningTuning.SettingWeight / (LearningTuning.SettingWeight + lesson.Report.Observations);
        return set is double other ? Math.Sqrt(double.Lerp(learnt * learnt, other * other, weight)) : learnt;
    }

    /// <summary>
    /// Each site's root mean square error as a fraction of demand; nothing until some site has a record.
    /// </summary>
    private Dictionary<string, double> Learn(string[] sites)
    {
        (int Count, double Squared)[] records = [.. sites.Select(RecordOf)];
        double count = records.Sum(record => record.Count),
            pooled = records.Sum(record => record.Count * record.Squared) / count;
        return count == 0
            ? []
            : sites
                .Zip(records)
                .ToDictionary(
                    site => site.First,
                    site =>
                        Math.Sqrt(
                            ((site.Second.Count * site.Second.Squared) + (PooledPeriods * pooled))
                                / (site.Second.Count + PooledPeriods)
                        )
                );
    }

    // How many pairs of readings a site has, and Σ error² / Σ demand² over them. Between two readings, the stock misses
    // its projection by the sum of the errors in demand.
    private (int Count, double Squared) RecordOf(string site)
    {
        TankPeriod[] readings = [.. stocks.CourseOf(site, next).Where(step => step.Measured)];
        double missed = 0,
            drawn = 0;
        foreach ((TankPeriod before, TankPeriod after) in readings.Zip(readings.Skip(1)))
        {
            int[] periods = [.. Enumerable.Range(before.Period, after.Period - before.Period)];
            double error =
                before.Opening
                + periods.Sum(period => stocks.Inflows[site, period] - demand.Drawn(site, period))
                - after.Opening;
            missed += error * error;
            drawn += periods.Sum(period => demand.Drawn(site, period) * demand.Drawn(site, period));
        }

        return drawn > 0 ? (readings.Length - 1, missed / drawn) : (0, 0);
    }
}
