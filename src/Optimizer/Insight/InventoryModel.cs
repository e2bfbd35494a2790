namespace Optimizer.Insight;

/// <summary>
/// The tanks of a kind that keeps them filled period by period. With it a kind can be forecast, hedged, backtested,
/// edited and explained.
/// </summary>
/// <remarks>
/// Scenarios and plans passed in are of that kind. A kind derives from <see cref="InventoryModel{TScenario, TPlan}"/>.
/// </remarks>
internal abstract class InventoryModel
{
    /// <summary>The edits that a what-if can make to this kind's network, beside demand and pins.</summary>
    public abstract IReadOnlyList<EditType> EditTypes { get; }

    public abstract int PeriodsOf(Scenario scenario);

    /// <summary>How many periods from the first make the nearer half, in which churn is felt most.</summary>
    public int NearerHalfOf(Scenario scenario) => Churn.NearerHalf(PeriodsOf(scenario));

    /// <summary>Every place from which demand can be drawn.</summary>
    public abstract IEnumerable<Site> SitesOf(Scenario scenario);

    /// <summary>Every place that has a stock and so takes readings, with its stock as period 1 opens.</summary>
    public abstract IEnumerable<(string Site, double Stock)> OpeningStocksOf(Scenario scenario);

    /// <summary>Every tank whose top is the same in all periods, with that top.</summary>
    public abstract IEnumerable<(string Site, double Capacity)> CapacitiesOf(Scenario scenario);

    public abstract Scenario WithSites(Scenario scenario, Func<Site, Site> change);

    /// <summary>
    /// The scenario over another number of periods. Unless <paramref name="ends"/>, it has no ending stocks.
    /// </summary>
    public abstract Scenario WithPeriods(Scenario scenario, int periods, bool ends);

    /// <summary>One plan from the first periods of several, each of which follows the last.</summary>
    public abstract Plan Join(IReadOnlyList<CommittedPart<Scenario, Plan>> parts);

    /// <summary>A plan's decisions up to a period, without its cost, bound and other figures.</summary>
    public abstract Plan Until(Scenario scenario, Plan plan, int period);

    /// <summary>What the stock and the carriers that a plan leaves are worth.</summary>
    public abstract EndValue EndValueOf(Scenario scenario, Plan plan);

    /// <summary>Each tank's course under a plan. Decisions that do not fit the scenario are passed over.</summary>
    public abstract IReadOnlyList<TankCourse> TanksOf(Scenario scenario, Plan plan);

    /// <summary>What more of each scarce resource would save, by the plan's multipliers.</summary>
    public abstract IReadOnlyList<ShadowPrice> ShadowPricesOf(Scenario scenario, Plan plan);

    /// <summary>Gives, for a tank and a period, what keeps more from arriving there by then.</summary>
    public abstract Func<string, int, string> LimitsOn(Scenario scenario, Plan plan);

    /// <summary>The scenario with <see cref="Edits.OfNetwork"/> made.</summary>
    /// <exception cref="Files.RefusalException">An edit does not fit it.</exception>
    public abstract Scenario Edit(Scenario scenario, Edits edits);

    /// <summary>The scenario with each target stock in periods of a calendar, so that it can do without that.</summary>
    public Scenario WithTargetsInPeriods(Scenario scenario, CalendarDefinition? calendar) =>
        SitesOf(scenario).Any(site => site.Target?.Days is not null)
            ? WithSites(scenario, site => site with { Target = site.Target?.InPeriods(calendar) })
            : scenario;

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

/// <summary>What a kind's inventory derives from. It casts, so that the kind is written in its own types.</summary>
internal abstract class InventoryModel<TScenario, TPlan> : InventoryModel
    where TScenario : Scenario
    where TPlan : Plan
{
    public sealed override int PeriodsOf(Scenario scenario) => PeriodsOf((TScenario)scenario);

    public sealed override IEnumerable<Site> SitesOf(Scenario scenario) => SitesOf((TScenario)scenario);

    public sealed override IEnumerable<(string Site, double Stock)> OpeningStocksOf(Scenario scenario) =>
        OpeningStocksOf((TScenario)scenario);

    public sealed override IEnumerable<(string Site, double Capacity)> CapacitiesOf(Scenario scenario) =>
        CapacitiesOf((TScenario)scenario);

    public sealed override Scenario WithSites(Scenario scenario, Func<Site, Site> change) =>
        WithSites((TScenario)scenario, change);

    public sealed override Scenario WithPeriods(Scenario scenario, int periods, bool ends) =>
        WithPeriods((TScenario)scenario, periods, ends);

    public sealed override Plan Join(IReadOnlyList<CommittedPart<Scenario, Plan>> parts) =>
        Join([
            .. parts.Select(part => new CommittedPart<TScenario, TPlan>(
                (TScenario)part.Horizon,
                (TPlan)part.Plan,
                part.Passed,
                part.Periods
            )),
        ]);

    public sealed override Plan Until(Scenario scenario, Plan plan, int period) =>
        Until((TScenario)scenario, (TPlan)plan, period);

    public sealed override EndValue EndValueOf(Scenario scenario, Plan plan) =>
        EndValueOf((TScenario)scenario, (TPlan)plan);

    public sealed override IReadOnlyList<TankCourse> TanksOf(Scenario scenario, Plan plan)
    {
        Dictionary<string, Site> targeted = SitesOf(scenario)
            .Where(site => site.Target is not null)
            .ToDictionary(site => site.Id);
        TankCourse WithTarget(TankCourse tank) =>
            targeted.TryGetValue(tank.Id, out Site? site)
                ? tank with
                {
                    Targets =
                    [
                        .. site.Target!.Cover(site.Demand, tank.Tops.Length, scenario.Calendar)
                            .Select((cover, index) => Math.Min(tank.Tops[index], tank.EmptyIn(index + 1) + cover)),
                    ],
                }
                : tank;
        return [.. TanksOf((TScenario)scenario, (TPlan)plan).Select(WithTarget)];
    }

    public sealed override IReadOnlyList<ShadowPrice> ShadowPricesOf(Scenario scenario, Plan plan) =>
        ShadowPricesOf((TScenario)scenario, (TPlan)plan);

    public sealed override Func<string, int, string> LimitsOn(Scenario scenario, Plan plan) =>
        LimitsOn((TScenario)scenario, (TPlan)plan);

    public sealed override Scenario Edit(Scenario scenario, Edits edits) => Edit((TScenario)scenario, edits);

    protected abstract int PeriodsOf(TScenario network);

    protected abstract IEnumerable<Site> SitesOf(TScenario network);

    protected abstract IEnumerable<(string Site, double Stock)> OpeningStocksOf(TScenario network);

    protected abstract IEnumerable<(string Site, double Capacity)> CapacitiesOf(TScenario network);

    protected abstract TScenario WithSites(TScenario network, Func<Site, Site> change);

    protected abstract TScenario WithPeriods(TScenario network, int periods, bool ends);

    protected abstract TPlan Join(IReadOnlyList<CommittedPart<TScenario, TPlan>> parts);

    protected abstract TPlan Until(TScenario network, TPlan plan, int period);

    protected abstract EndValue EndValueOf(TScenario network, TPlan plan);

    protected abstract IReadOnlyList<TankCourse> TanksOf(TScenario network, TPlan plan);

    protected abstract IReadOnlyList<ShadowPrice> ShadowPricesOf(TScenario network, TPlan plan);

    protected abstract Func<string, int, string> LimitsOn(TScenario network, TPlan plan);

    protected abstract TScenario Edit(TScenario network, Edits edits);
}

/// <summary>A place with demand, and that demand's standard deviation.</summary>
internal sealed record Site(string Id, Series? Demand, Series? StdDev)
{
    /// <summary>The standard deviation of 1, 2, 3… periods' demand together, as a multiple of one period's.</summary>
    public Series? ErrorGrowth { get; init; }

    public TargetStock? Target { get; init; }

    /// <summary>Whether its forecast is never to be corrected.</summary>
    public bool TrustsForecast { get; init; }

    /// <summary>Whether goods are brought there to be used, and not to be passed on.</summary>
    public bool IsCustomer { get; init; }
}

/// <summary>The first periods of a plan, which were carried out.</summary>
/// <param name="Horizon">Its scenario.</param>
/// <param name="Plan">The plan.</param>
/// <param name="Passed">How many periods lie before its first.</param>
/// <param name="Periods">How many of its periods were carried out.</param>
internal sealed record CommittedPart<TScenario, TPlan>(TScenario Horizon, TPlan Plan, int Passed, int Periods);
