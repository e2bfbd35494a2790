using System.Diagnostics.Metrics;
using Microsoft.Extensions.Logging.Abstractions;
using Optimizer;
using Optimizer.Files;
using Optimizer.Insight;
using Scheduler.Contracts;
using Scheduler.Replanning.Cycles;
using Scheduler.Replanning.Documents;
using Scheduler.Replanning.Kinds;
using Scheduler.Replanning.Networks;
using Scheduler.Replanning.Runtime;
using Scheduler.Replanning.Storage;

namespace Scheduler.Replanning.Backtests;

/// <summary>Runs one policy through a history, with the daemon's own cycle.</summary>
/// <remarks>
/// The clock stands at the opening of each period that is planned. The cycle is told only what was known by then: the
/// messages that had been issued, the stocks that real demand has left, and the use of the periods since the last plan.
/// </remarks>
internal sealed class PolicyRun : IAsyncDisposable
{
    // The clock stands still, so each solve is allowed longer than any time limit that it may have.
    private static readonly TimeSpan AmpleTime = TimeSpan.FromDays(30);

    private readonly History _history;
    private readonly ScheduledNetwork _network;
    private readonly ManualClock _clock = new();
    private readonly Store _store;
    private readonly Meter _meter = new(nameof(Backtest));
    private readonly Planner _planner;
    private readonly Queue<PastMessage> _undelivered;
    private readonly Dictionary<string, Series> _used;
    private readonly Dictionary<string, double> _stocks;
    private readonly List<CommittedPart<Scenario, Plan>> _committed = [];
    private readonly List<SolveRecord> _solves = [];
    private PlanCommittedEvent? _summary;

    /// <param name="history">The past.</param>
    /// <param name="settings">The policy, and the limits of each cycle.</param>
    /// <param name="folder">An empty folder for the store.</param>
    /// <param name="solvers">The pool that runs each solve.</param>
    public PolicyRun(History history, NetworkSettings settings, string folder, ISolverPool solvers)
    {
        (_history, _undelivered) = (history, new Queue<PastMessage>(history.Messages));
        settings = settings with { File = Path.Combine(folder, "network.json") };
        File.WriteAllText(
            settings.File,
            ScenarioFile.Write(history.Forecast with { Calendar = History.CalendarOf(history.Forecast) })
        );
        _network = new ScheduledNetwork(settings, NetworkDefinition.Read(settings));
        _clock.Now = _network.Calendar.StartOf(1);
        _store = new Store(new SqliteDatabase(folder), _clock);
        _planner = new Planner(_store, solvers, _clock, new Telemetry(_meter), NullLogger<Planner>.Instance)
        {
            TimeAllowed = AmpleTime,
        };
        _used = history
            .Inventory.SitesOf(history.Actual)
            .Where(site => site.Demand is not null)
            .ToDictionary(site => site.Id, site => site.Demand!);
        _stocks = history
            .Inventory.OpeningStocksOf(history.Forecast)
            .Where(tank => _used.ContainsKey(tank.Site))
            .ToDictionary(tank => tank.Site, tank => tank.Stock);
    }

    public async Task<PolicyResult> RunAsync(Action<int> onCycle, CancellationToken cancellation)
    {
        await _store.MigrateAsync(cancellation);
        await _store.Networks.RegisterAsync([(_network.Key, _network.Settings.File)], cancellation);
        for (int period = 1; period <= _history.Cycles; period += _committed[^1].Periods)
        {
            StoredCycle stored = await PlanAsync(period, cancellation);
            (Scenario horizon, Plan plan) = (stored.ReadScenario(), stored.ReadPlan());
            int periods = LastCarriedOut(period) - period + 1;
            FollowStocks(horizon, plan, period, periods);
            _summary = await _store.Outbox.SummaryAsync(_network.Key, period, cancellation);
            _solves.Add(RecordOf(stored, plan));
            _committed.Add(new CommittedPart<Scenario, Plan>(horizon, plan, period - 1, periods));
            await _store.PruneAsync(TimeSpan.Zero, cancellation);
            onCycle(period + periods - 1);
        }

        return new PolicyResult(_network.Settings.Policy, _history, _history.Inventory.Join(_committed), _solves)
        {
            Forecasts = _summary?.Forecasts ?? [],
        };
    }

    public async ValueTask DisposeAsync()
    {
        await _store.DisposeAsync();
        _meter.Dispose();
    }

    // A disruption between two wake-ups leads to a revision, as a planner would ask for one. The clock is then set just
    // before the period opens, so that the revision replaces all of its decisions.
    private async Task<StoredCycle> PlanAsync(int period, CancellationToken cancellation)
    {
        NetworkHead head = await _store.Networks.HeadAsync(_network.Key, cancellation);
        int revision = period < head.NextPeriod ? _solves.Count : 0;
        DateTimeOffset opens = _network.Calendar.StartOf(period);
        _clock.Now = revision > 0 ? opens.AddTicks(-1) : opens;
        await _store.Inputs.AddAllAsync(_network.Key, NewsBy(period, opens), cancellation);
        await _planner.PlanAsync(_network, new PlanRequest(head.Version, period, revision), cancellation);
        return (await _store.Networks.CyclesAsync(_network.Key, period, cancellation)).Single(cycle =>
            cycle.Revision == revision
        );
    }

    private List<Input> NewsBy(int period, DateTimeOffset opens)
    {
        List<Input> news =
        [
            .. _stocks.Select(stock => new StockReading(
                $"{period}/{stock.Key}",
                opens,
                stock.Key,
                period,
                stock.Value
            )),
        ];
        while (_undelivered.TryPeek(out PastMessage? message) && message.KnownFrom <= period)
        {
            news.Add(_undelivered.Dequeue().Input);
        }

        // When a plan commits one period, the readings at its two ends give that period's use. When it commits several,
        // the adaptive policy also gets the actual of each.
        if (_network.Settings.Policy == Policies.Adaptive && _committed is [.., { Periods: > 1 } last])
        {
            DemandPoint[] actuals =
            [
                .. from site in _used
                from passed in Enumerable.Range(last.Passed + 1, last.Periods)
                select new DemandPoint(site.Key, passed, site.Value[passed]),
            ];
            news.Add(new DemandForecast($"actuals before {period}", opens, actuals));
        }

        return news;
    }

    // A plan is followed up to the next wake-up, the next disruption or the history's end, whichever comes first.
    private int LastCarriedOut(int period) =>
        _undelivered
            .Where(message => message.Input.Kind == InputKinds.Disruption)
            .Take(1)
            .Select(message => message.KnownFrom!.Value - 1)
            .Concat([_history.Cycles, _network.Timetable.WakeUps.LastOf(period, _history.Horizon)])
            .Min();

    // Moves each true stock on by the plan's net deliveries, less the real demand. The deliveries are found as closing
    // − opening + planned demand, because a horizon that counts backlog as its first demand opens above the reading.
    private void FollowStocks(Scenario horizon, Plan plan, int period, int periods)
    {
        foreach (
            TankCourse tank in _history.Inventory.TanksOf(horizon, plan).Where(tank => _stocks.ContainsKey(tank.Id))
        )
        {
            _stocks[tank.Id] =
                _stocks[tank.Id]
                - tank.Opening
                + tank.Closing[periods - 1]
                + tank.Demand.Take(periods).Sum()
                - Enumerable.Range(period, periods).Sum(each => _used[tank.Id][each]);
        }
    }

    private SolveRecord RecordOf(StoredCycle stored, Plan plan)
    {
        double ChurnIn(int compared) =>
            _committed is [.., var last]
                ? PlanDifference
                    .Between(last.Plan, plan, last.Periods, Math.Min(compared, _history.Horizon - last.Periods))
                    .Churn
                : 0;
        return new SolveRecord(
            plan.Iterations,
            plan.Seconds,
            plan.ObjectiveGap,
            stored.Source != PlanSources.Solver,
            ChurnIn(_history.Inventory.NearerHalfOf(_history.Forecast)),
            ChurnIn(_history.Horizon)
        )
        {
            Period = stored.Period,
        };
    }

    private sealed class ManualClock : TimeProvider
    {
        public DateTimeOffset Now { get; set; }

        public override DateTimeOffset GetUtcNow() => Now;
    }
}
