using System.Diagnostics.Metrics;
using Microsoft.Extensions.Logging.Abstractions;
using Optimizer;
using Optimizer.Files;
using Optimizer.Insight;
using Scheduler.Replanning.Cycles;
using Scheduler.Replanning.Documents;
using Scheduler.Replanning.Kinds;
using Scheduler.Replanning.Networks;
using Scheduler.Replanning.Runtime;
using Scheduler.Replanning.Storage;

namespace Scheduler.Replanning.Backtests;

/// <summary>Runs the daemon's own cycle over a history, on a store that is thrown away.</summary>
/// <remarks>The real demand reaches the cycle only as stock readings, as each wake-up's first period opens.</remarks>
/// <param name="history">The past.</param>
/// <param name="settings">The limits of each cycle. Its file and policy are not used.</param>
/// <param name="solvers">What solves.</param>
internal sealed class Backtest(History history, NetworkSettings settings, ISolverPool solvers)
{
    // No period may be so short that it cuts a time limit, whatever the scenario's own calendar.
    private static readonly CalendarDefinition LongPeriods = new("2000-01-01", "P30D");

    /// <summary>The settings of a network that solves each cycle with these options.</summary>
    public static NetworkSettings SettingsOf(SolveOptions options, double? forecastError) =>
        new()
        {
            File = "",
            TimeLimit = NetworkSettings.TimeLimitOf(options.TimeLimit, options.Gap, options.WorkLimit),
            Gap = options.Gap,
            WorkLimit = options.WorkLimit,
            Seed = options.Seed,
            Method = options.Method,
            ChurnCost = options.ChurnCost,
            ForecastError = forecastError,
        };

    /// <param name="policy">One of <see cref="Policies"/>.</param>
    /// <param name="onCycle">Told how many cycles are done.</param>
    /// <param name="cancellation">Ends it with no result.</param>
    public async Task<PolicyResult> RunAsync(string policy, Action<int> onCycle, CancellationToken cancellation)
    {
        if (policy == Policies.Hindsight)
        {
            PolicyResult result = await WithHindsightAsync(cancellation);
            onCycle(history.Cycles);
            return result;
        }

        DirectoryInfo folder = Directory.CreateTempSubdirectory("scheduler-backtest-");
        try
        {
            return await RollAsync(
                settings with
                {
                    Policy = policy,
                    File = Path.Combine(folder.FullName, "network.json"),
                },
                folder.FullName,
                onCycle,
                cancellation
            );
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private async Task<PolicyResult> RollAsync(
        NetworkSettings own,
        string folder,
        Action<int> onCycle,
        CancellationToken cancellation
    )
    {
        await File.WriteAllTextAsync(
            own.File,
            ScenarioFile.Write(history.Forecast with { Calendar = LongPeriods }),
            cancellation
        );
        var network = new ScheduledNetwork(own, NetworkDefinition.Read(own));
        var clock = new SetClock { Now = network.Calendar.StartOf(1) };
        await using var store = new Store(new SqliteDatabase(folder), clock);
        await store.MigrateAsync(cancellation);
        await store.Networks.RegisterAsync([(network.Key, own.File)], cancellation);
        using var meter = new Meter(nameof(Backtest));
        var cycle = new Cycle(
            store,
            new Planner(store, solvers, clock, new Telemetry(meter), NullLogger<Planner>.Instance),
            clock,
            NullLogger<Cycle>.Instance
        );

        Dictionary<string, Series?> used = history
            .Inventory.SitesOf(history.Actual)
            .ToDictionary(site => site.Id, site => site.Demand);
        Dictionary<string, double> stocks = history
            .Inventory.TanksOf(history.Forecast, history.Inventory.Join([]))
            .Where(tank => used.GetValueOrDefault(tank.Id) is not null)
            .ToDictionary(tank => tank.Id, tank => tank.Opening);
        List<CommittedPart<Scenario, Plan>> committed = [];
        List<SolveRecord> solves = [];

        for (int period = 1; period <= history.Cycles; period += committed[^1].Periods)
        {
            clock.Now = network.Calendar.StartOf(period);
            await store.Inputs.AddAllAsync(
                network.Key,
                stocks.Select(stock => new StockReading(
                    $"{period}/{stock.Key}",
                    clock.Now,
                    stock.Key,
                    period,
                    stock.Value
                )),
                cancellation
            );
            await cycle.WakeAsync(network, cancellation);
            StoredCycle stored = (await store.Networks.CyclesAsync(network.Key, period, cancellation)).Single();
            (Scenario horizon, Plan plan) = (stored.ReadScenario(), stored.ReadPlan());
            int periods =
                Math.Min(history.Cycles, network.Timetable.WakeUps.LastOf(period, history.Horizon)) - period + 1;
            foreach (
                TankCourse tank in history.Inventory.TanksOf(horizon, plan).Where(tank => stocks.ContainsKey(tank.Id))
            )
            {
                // A horizon may count some backlog as its first demand, and then opens above the reading.
                stocks[tank.Id] =
                    stocks[tank.Id]
                    - tank.Opening
                    + tank.Closing[periods - 1]
                    + tank.Demand.Take(periods).Sum()
                    - Enumerable.Range(period, periods).Sum(each => used[tank.Id]![each]);
            }

            int shift = committed.Count == 0 ? 0 : committed[^1].Periods;
            double ChurnIn(int compared) =>
                committed.Count == 0
                    ? 0
                    : PlanDifference
                        .Between(committed[^1].Plan, plan, shift, Math.Min(compared, history.Horizon - shift))
                        .Churn;
            solves.Add(
                new SolveRecord(
                    plan.Iterations,
                    plan.Seconds,
                    plan.ObjectiveGap,
                    stored.Source != PlanSources.Solver,
                    ChurnIn(history.Inventory.FirmPeriodsOf(history.Forecast)),
                    ChurnIn(history.Horizon)
                )
                {
                    Period = period,
                }
            );
            committed.Add(new CommittedPart<Scenario, Plan>(horizon, plan, period - 1, periods));
            await store.PruneAsync(TimeSpan.Zero, cancellation);
            onCycle(period + periods - 1);
        }

        return new PolicyResult(own.Policy, history, history.Inventory.Join(committed), solves);
    }

    // It gets what all the cycles of another policy get together.
    private async Task<PolicyResult> WithHindsightAsync(CancellationToken cancellation)
    {
        var horizon = new Horizon(
            history.Inventory.WithPeriods(history.Actual, history.Cycles + history.Horizon, ends: true),
            null,
            [],
            [],
            0
        );
        SolveOptions options = (settings with { Policy = Policies.Cold }).OptionsFor(1) with
        {
            TimeLimit = settings.TimeLimit * history.Cycles,
            WorkLimit = settings.WorkLimit is long work ? (long)Math.Min(1e18, (double)work * history.Cycles) : null,
        };
        using ISolver? solver = await solvers.ReserveAsync(TimeSpan.FromMinutes(1), cancellation);
        CheckedPlan solved = await new CheckedSolve(horizon, options).RunAsync(
            solver,
            Timeout.InfiniteTimeSpan,
            cancellation
        );
        var solve = new SolveRecord(
            solved.Plan.Iterations,
            solved.Seconds,
            solved.Plan.ObjectiveGap,
            solved.Failure is not null,
            0,
            0
        );
        return new PolicyResult(
            Policies.Hindsight,
            history,
            history.Inventory.Join([
                new CommittedPart<Scenario, Plan>(horizon.Scenario, solved.Plan, 0, history.Cycles),
            ]),
            [solve]
        );
    }

    private sealed class SetClock : TimeProvider
    {
        public DateTimeOffset Now { get; set; }

        public override DateTimeOffset GetUtcNow() => Now;
    }
}
