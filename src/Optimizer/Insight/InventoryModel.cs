namespace Optimizer.Insight;

/// <summary>
/// The lens of a kind that keeps tanks filled period by period, and so can be backtested, questioned and explained.
/// </summary>
internal abstract class InventoryModel : Lens
{
    public abstract int PeriodsOf(Scenario scenario);

    /// <summary>Every place from which demand can be drawn.</summary>
    public abstract IEnumerable<Site> SitesOf(Scenario scenario);

    public abstract Scenario WithSites(Scenario scenario, Func<Site, Site> change);

    /// <summary>
    /// The scenario over another number of periods. Unless <paramref name="ends"/>, nothing is asked of its last.
    /// </summary>
    public abstract Scenario WithPeriods(Scenario scenario, int periods, bool ends);

    /// <summary>One plan from the first periods of several, each of which follows the last.</summary>
    public abstract Plan Join(IReadOnlyList<Plan> plans, int periodsOfEach);

    /// <summary>Each tank's course under a plan. Decisions that do not fit the scenario are passed over.</summary>
    public abstract IReadOnlyList<TankCourse> TanksOf(Scenario scenario, Plan plan);

    /// <summary>What more of each scarce thing is worth, by the plan's multipliers.</summary>
    public abstract IReadOnlyList<ShadowPrice> ShadowPricesOf(Scenario scenario, Plan plan);

    /// <summary>Gives, for a tank and a period, what keeps more from arriving there by then.</summary>
    public abstract Func<string, int, string> LimitsOn(Scenario scenario, Plan plan);

    /// <summary>The scenario with the edits that concern more than its demand and pins.</summary>
    /// <exception cref="Files.BadInputException">An edit does not fit it.</exception>
    public abstract Scenario Edit(Scenario scenario, Edits edits);

    /// <summary>The scenario with each unknown standard deviation set to a fraction of the demand.</summary>
    public Scenario WithForecastError(Scenario scenario, double fraction) =>
        WithSites(scenario, site =>
            site is { StdDev: null, Demand: Series demand }
                ? site with
                {
                    StdDev = Series.Of(demand.Values.Select(quantity => fraction * quantity)),
                }
                : site
        );
}

/// <summary>A place with demand, and that demand's standard deviation.</summary>
internal sealed record Site(string Id, Series? Demand, Series? StdDev);

/// <summary>A tank under a plan. Index 0 of each list is period 1.</summary>
/// <param name="Id">The site.</param>
/// <param name="Floor">The least stock.</param>
/// <param name="Top">The most stock.</param>
/// <param name="Opening">The stock as period 1 opens.</param>
/// <param name="Closing">The stock as each period closes.</param>
/// <param name="Unserved">The same if nothing more is sent.</param>
/// <param name="Demand">What is drawn.</param>
internal sealed record TankCourse(
    string Id,
    double Floor,
    double Top,
    double Opening,
    double[] Closing,
    double[] Unserved,
    double[] Demand
)
{
    private const double Tolerance = 1e-4;
    private const double LowShare = 0.1;

    /// <summary>Below this, demand waits or a floor is broken.</summary>
    public double Empty => Math.Max(0, Floor);

    /// <summary>A tenth of the tank above empty, or the most that a period draws if that is less.</summary>
    public double LowMark => Empty + Math.Min(LowShare * (Top - Empty), Demand.Max());

    public int? FirstLow => FirstBelow(Closing, LowMark);

    /// <summary>The period in which it would fall short if nothing more were sent.</summary>
    public int? LastsUntil => FirstBelow(Unserved, Empty);

    public double ShortIn(int period) => Empty - Closing[period - 1] is > Tolerance and double missing ? missing : 0;

    private static int? FirstBelow(double[] stocks, double mark) =>
        Array.FindIndex(stocks, stock => stock < mark - Tolerance) is >= 0 and int index ? index + 1 : null;
}

/// <summary>What one more of something would save.</summary>
/// <param name="Type">Such as <c>tanker</c> or <c>pipeline</c>.</param>
/// <param name="Id">Its tanker type, pipeline or harbour.</param>
/// <param name="Description">What there is one more of, in words.</param>
/// <param name="ByPeriod">The saving in each period; index 0 is period 1.</param>
/// <param name="Step">How much more to try when solving again: enough to show through whole loads.</param>
/// <param name="WithStep">Makes the scenario that has so much more.</param>
internal sealed record ShadowPrice(
    string Type,
    string Id,
    string Description,
    double[] ByPeriod,
    double Step,
    Func<Scenario> WithStep
)
{
    public double Total => ByPeriod.Sum();
}
