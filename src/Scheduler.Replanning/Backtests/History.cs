using Optimizer;
using Optimizer.Files;
using Optimizer.Insight;
using Optimizer.Kinds;
using Scheduler.Replanning.Calendars;
using Scheduler.Replanning.Documents;
using Scheduler.Replanning.Inputs;
using Scheduler.Replanning.Kinds;
using Scheduler.Replanning.Networks;

namespace Scheduler.Replanning.Backtests;

/// <summary>A stretch of the past: what was expected of it, and what happened.</summary>
internal sealed class History
{
    private readonly List<string> _warnings = [];
    private readonly PlanningKind _kind;

    /// <param name="scenario">The network as period 1 opened. Its demand is the forecast.</param>
    /// <param name="actuals">
    /// What was really used. A standard deviation is that of the forecast for that period.
    /// </param>
    /// <param name="cycles">How many periods to plan.</param>
    /// <param name="source">The name of the actuals in error messages.</param>
    /// <param name="messages">The forecasts, prices and disruptions that came meanwhile.</param>
    /// <exception cref="BadInputException">The actuals do not fit the scenario, or end too soon.</exception>
    public History(
        Scenario scenario,
        IReadOnlyList<DemandPoint> actuals,
        int cycles,
        string source,
        IEnumerable<PastMessage> messages
    )
    {
        Inventory = ProblemKinds.Of(scenario).Inventory
            ?? throw new BadInputException(
                $"A {scenario.Kind} scenario has no demand to forecast, so it cannot be backtested."
            );
        (Cycles, Horizon) = (cycles, Inventory.PeriodsOf(scenario));
        _kind = PlanningKinds.Of(scenario);
        Messages = InOrder(
            _kind.ForBacktest(scenario, [.. messages.OrderBy(message => message.Input.IssuedAt)]),
            scenario
        );
        Site[] sites = [.. Inventory.SitesOf(scenario)];
        RequireToFit(actuals, sites, cycles, source);

        Dictionary<(string Site, int Period), double> issued = LatestIssued(Messages);
        Dictionary<(string Site, int Period), DemandPoint> used = actuals.ToDictionary(point =>
            (point.Site, point.Period)
        );
        HashSet<string> reissued = [.. issued.Keys.Select(cell => cell.Site)];
        HashSet<string> withFigures = [.. actuals.Select(point => point.Site), .. reissued];
        bool HasDemand(Site site) => site.Demand is not null || withFigures.Contains(site.Id);

        // Where there is no actual, the last forecast that was issued is taken as what happened.
        double RealDemand(Site site, int period) =>
            used.GetValueOrDefault((site.Id, period))?.Quantity
            ?? (issued.TryGetValue((site.Id, period), out double latest) ? latest : site.Demand?[period] ?? 0);

        ILookup<string, DemandPoint> withStdDev = actuals
            .Where(point => point.StdDev is not null)
            .ToLookup(point => point.Site);
        Forecast = Inventory.WithSites(scenario, site =>
            site with
            {
                StdDev = ForecastOverlay.StdDevOf(site, withStdDev[site.Id], cycles + Horizon),
            }
        );
        Actual = Inventory.WithSites(scenario, site =>
            site with
            {
                Demand = HasDemand(site)
                    ? Series.Of(Enumerable.Range(1, cycles + Horizon).Select(period => RealDemand(site, period)))
                    : null,
                StdDev = null,
            }
        );
        foreach (Site site in sites.Where(HasDemand))
        {
            NoteGaps(
                reissued.Contains(site.Id) ? site with { Demand = null } : site,
                Enumerable.Range(1, cycles).Where(period => !used.ContainsKey((site.Id, period))).ToArray(),
                source
            );
        }
    }

    public InventoryModel Inventory { get; }

    public int Cycles { get; }

    public int Horizon { get; }

    /// <summary>All that a policy is told in advance.</summary>
    public Scenario Forecast { get; }

    /// <summary>The same with the real demand, and with the forecast where that is not known.</summary>
    public Scenario Actual { get; }

    /// <summary>The cycles' periods with their real demand, against which every policy is priced.</summary>
    public Scenario Realised => field ??= WithNews(Inventory.WithPeriods(Actual, Cycles, ends: false), foreseen: false);

    /// <summary>What hindsight plans: those periods and one horizon more, with all that happened in them.</summary>
    public Scenario Foreseen => WithNews(Inventory.WithPeriods(Actual, Cycles + Horizon, ends: true), foreseen: true);

    /// <summary>What policies are told as time goes by, in the order in which they are told it.</summary>
    public IReadOnlyList<PastMessage> Messages { get; }

    public IReadOnlyList<string> Warnings => _warnings;

    /// <summary>A scenario's calendar, or one that stands in where it has none.</summary>
    public static CalendarDefinition CalendarOf(Scenario scenario) =>
        scenario.Calendar ?? new("2000-01-01", ProblemKinds.Of(scenario).StepWithoutCalendar(scenario));

    /// <summary>
    /// Requires the actuals, and hindsight's long horizon if that policy is among them, to be within what a scenario
    /// may hold.
    /// </summary>
    /// <exception cref="BadInputException">They are not. Its faults name <paramref name="source"/>.</exception>
    public void RequireWithinLimits(IEnumerable<string> policies, string source)
    {
        int periods = Cycles + (policies.Contains(Policies.Hindsight) ? Horizon : 0);
        ScenarioFile.Parse(ScenarioFile.Write(Inventory.WithPeriods(Actual, periods, ends: true)), source);
    }

    private static void RequireToFit(IReadOnlyList<DemandPoint> actuals, Site[] sites, int cycles, string source)
    {
        var faults = new FaultList(source);
        foreach (string unknown in actuals.Select(point => point.Site).Except(sites.Select(site => site.Id)))
        {
            faults.Add(
                "site",
                unknown,
                "The scenario has no such site.",
                Spelling.Advice(unknown, [.. sites.Select(site => site.Id)])
            );
        }

        int last = actuals.Select(point => point.Period).DefaultIfEmpty(0).Max();
        if (last < cycles)
        {
            faults.Add(
                "",
                null,
                last == 0 ? "It has no row from period 1 on." : $"It ends at period {last}, and --cycles is {cycles}.",
                "Add rows, or ask for fewer cycles."
            );
        }

        faults.ThrowIfAny();
    }

    private static Dictionary<(string Site, int Period), double> LatestIssued(IEnumerable<PastMessage> messages)
    {
        Dictionary<(string Site, int Period), double> issued = [];
        foreach (
            DemandPoint point in messages
                .Select(message => message.Input)
                .OfType<DemandForecast>()
                .SelectMany(forecast => forecast.Demand)
        )
        {
            issued[(point.Site, point.Period)] = point.Quantity;
        }

        return issued;
    }

    // A message is dated no later than the plan that gets it, and its id is made unique as the store needs.
    private static PastMessage[] InOrder(IEnumerable<PastMessage> messages, Scenario scenario)
    {
        var calendar = new PeriodCalendar(CalendarOf(scenario));
        PastMessage Dated(PastMessage message, int index) =>
            message with
            {
                Input = message.Input with
                {
                    Id = $"{index:D7} {message.Input.Id}",
                    IssuedAt = Times.Earlier(
                        message.Input.IssuedAt,
                        calendar.StartIfDated(message.KnownFrom!.Value) ?? message.Input.IssuedAt
                    ),
                    Warnings = null,
                },
            };
        return [.. messages.OrderBy(message => message.KnownFrom).Select(Dated)];
    }

    private Scenario WithNews(Scenario scenario, bool foreseen) =>
        Messages.Select(message => message.Input).Where(input => input is not DemandForecast).ToArray() is [_, ..] news
            ? _kind.WithPastMessages(scenario with { Calendar = CalendarOf(scenario) }, news, foreseen) with
            {
                Calendar = scenario.Calendar,
            }
            : scenario;

    private void NoteGaps(Site site, int[] gaps, string source)
    {
        if (gaps.Length > 0)
        {
            _warnings.Add(
                $"{source} has no row for {site.Id} in {gaps.Length} period(s), the first of them {gaps[0]}. There the forecast is taken as what happened."
            );
        }

        if (site.Demand is { IsList: true, Values.Count: int length } && length < Cycles + Horizon - 1)
        {
            _warnings.Add(
                $"The forecast for {site.Id} ends at period {length}, and the last horizon at {Cycles + Horizon - 1}. Its last value holds from there on."
            );
        }
    }
}
