using System.Diagnostics.Metrics;
using System.Text.Json;
using Forecast.Adapter;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Time.Testing;
using Optimizer;
using Optimizer.Files;
using Scheduler.Contracts;
using Scheduler.Drills.Harness;
using Scheduler.Replanning.Calendars;
using Scheduler.Replanning.Cycles;
using Scheduler.Replanning.Documents;
using Scheduler.Replanning.Networks;
using Scheduler.Replanning.Operations;
using Scheduler.Replanning.Outbox;
using Scheduler.Replanning.Runtime;
using Scheduler.Replanning.Storage;
using Scheduler.Worker.Solving;

namespace Scheduler.Tests.Support;

/// <summary>The real intake, cycle, store, solver and outbox in one process, on a clock that the test moves.</summary>
internal sealed class Rig : IAsyncDisposable, ISolverPool, IEventSink
{
    private readonly Meter _meter = new("test");
    private readonly string? _postgres;
    private NetworkSettings _settings;

    private Rig(Scenario network, string? postgres)
    {
        _postgres = postgres;
        _settings = new NetworkSettings
        {
            File = Path.Combine(Folder, "network.json"),
            WorkLimit = 150,
            TimeLimit = TimeSpan.FromMinutes(10),

            // Its clock stands still during a solve.
            CommitWithin = TimeSpan.Zero,
        };
        Clock = new FakeTimeProvider(new PeriodCalendar(network.Calendar!).StartOf(1));
        Edit(network);
    }

    public string Folder { get; } = Directory.CreateTempSubdirectory("scheduler-rig-").FullName;

    public FakeTimeProvider Clock { get; }

    /// <summary>What has been published.</summary>
    public EventLog Events { get; } = new();

    public List<string?> Traceparents { get; } = [];

    /// <summary>The horizons that the solver was given.</summary>
    public List<SolveRequest> Requests { get; } = [];

    /// <summary>Runs after each solve, and may replace its outcome.</summary>
    public Func<SolveOutcome, Task<SolveOutcome>> AfterSolve { get; set; } = Task.FromResult;

    public bool SolverIsFree { get; set; } = true;

    public Store Store { get; private set; } = null!;

    public NetworkCatalog Catalog { get; private set; } = null!;

    public ScheduledNetwork Network => Catalog.All[0];

    public StatusBoard Board => new(Store, Catalog, Clock);

    public PlanArchive Archive => new(Store);

    public OutlookBoard Outlooks => new(Store, Archive, Clock);

    public Corrections Corrections => new(Store, Clock);

    public HistoryRepairs Repairs => new(Store, Clock);

    public Cycle Cycle { get; private set; } = null!;

    public Interventions Operator { get; private set; } = null!;

    public PlanCommittedEvent LastPlan => Events.Plans[^1];

    public Optimizer.Tankers.TankerScenario LastHorizon =>
        (Optimizer.Tankers.TankerScenario)ScenarioFile.Parse(Requests[^1].Scenario, "horizon").Scenario;

    /// <summary>The stock with which the last horizon opened at the shuttle's port.</summary>
    public double PortStock => LastHorizon.Harbours.Single(harbour => harbour.Id == "port").Stock;

    public Intake Intake { get; private set; } = null!;

    private OutboxSender Sender { get; set; } = null!;

    public static async Task<Rig> StartAsync(
        Scenario? network = null,
        Func<NetworkSettings, NetworkSettings>? settings = null,
        string? postgres = null,
        byte[]? sqlite = null
    )
    {
        var rig = new Rig(network ?? Networks.Shuttle(), postgres);
        await (
            sqlite is null ? Task.CompletedTask : File.WriteAllBytesAsync(SqliteDatabase.PathIn(rig.Folder), sqlite)
        );
        await rig.RestartAsync(settings);
        return rig;
    }

    public void Edit(Scenario network) => File.WriteAllText(_settings.File, ScenarioFile.Write(network));

    /// <summary>Throws away all that is in memory.</summary>
    public async Task RestartAsync(Func<NetworkSettings, NetworkSettings>? settings = null)
    {
        await (Store?.DisposeAsync() ?? default);
        _settings = settings?.Invoke(_settings) ?? _settings;
        Store = new Store(_postgres is null ? new SqliteDatabase(Folder) : new PostgresDatabase(_postgres), Clock);
        await Store.MigrateAsync(default);
        Catalog = NetworkCatalog.Load([_settings], await Store.Networks.RegistrationsAsync(default));

        await Store.Networks.RegisterAsync([(Network.Key, _settings.File)], default);
        var telemetry = new Telemetry(_meter);
        var planner = new Planner(Store, this, Clock, telemetry, NullLogger<Planner>.Instance);
        Cycle = new Cycle(Store, planner, Clock, NullLogger<Cycle>.Instance);
        Operator = new Interventions(Store, Cycle, planner, Clock);
        Intake = new(Catalog, new Submissions(Store, Clock), Clock, telemetry, NullLogger<Intake>.Instance);
        Sender = new OutboxSender(
            Store,
            Catalog,
            this,
            new RestoreGuard(Store, new BookmarkFiles(Folder), NullLogger<RestoreGuard>.Instance),
            NullLogger<OutboxSender>.Instance
        );
    }

    /// <summary>The SQLite file as it is now.</summary>
    public async Task<byte[]> BackUpAsync()
    {
        await Store.DisposeAsync();
        byte[] backup = await File.ReadAllBytesAsync(SqliteDatabase.PathIn(Folder));
        await RestartAsync();
        return backup;
    }

    public async Task RestoreAsync(byte[] backup)
    {
        await Store.DisposeAsync();
        await File.WriteAllBytesAsync(SqliteDatabase.PathIn(Folder), backup);
        await RestartAsync();
    }

    /// <summary>Moves the clock to some way into a period, forwards or back.</summary>
    public void SetClock(int period, double elapsed = 0)
    {
        DateTimeOffset start = Network.Calendar.StartOf(period);
        Clock.AdjustTime((start + ((Network.Calendar.EndOf(period) - start) * elapsed)).ToUniversalTime());
    }

    public async Task ReplanAsync()
    {
        await Operator.ReplanAsync(Network, default);
        await PublishAsync();
    }

    public async Task RetractAsync(params string[] ids)
    {
        await Corrections.RetractAsync(Network, new MessageChoice(ids), default);
        await PublishAsync();
    }

    public Task<HeldPlan?> HeldAsync() => Board.HeldPlanAsync(Network, default);

    /// <summary>The problem that the next cycle would be given.</summary>
    public async Task<T> NextHorizonAsync<T>()
        where T : Scenario =>
        (T)(await NextHorizon.OfAsync(Store, Network, Clock.GetUtcNow(), default)).Horizon.Scenario;

    /// <summary>Sends a message with the given fields beside its id and network.</summary>
    public Task SendAsync(string exchange, string id, object fields)
    {
        System.Text.Json.Nodes.JsonObject body = JsonSerializer.SerializeToNode(fields)!.AsObject();
        (body["id"], body["network"]) = (id, Network.Name);
        return TakeAsync(exchange, JsonSerializer.SerializeToUtf8Bytes(body));
    }

    /// <summary>Sends a reading that was taken this moment.</summary>
    public Task ReadNowAsync(string id, double stock, string site = "port") =>
        SendAsync(
            Exchanges.StockReadings,
            id,
            new
            {
                site,
                date = Clock.GetUtcNow(),
                stock,
            }
        );

    /// <summary>Wakes the network now, publishes what it commits, and returns when it wants to wake next.</summary>
    public async Task<DateTimeOffset> WakeAsync()
    {
        DateTimeOffset next = await Cycle.WakeAsync(Network, default);
        await PublishAsync();
        return next;
    }

    public async Task PublishAsync()
    {
        while (await Sender.SendBatchAsync(Network.Key, default) > 0) { }
    }

    public Task<DateTimeOffset> WakeAtAsync(int period)
    {
        Clock.SetUtcNow(Network.Calendar.StartOf(period));
        return WakeAsync();
    }

    /// <summary>Plans each period from the first to the last, at its start.</summary>
    public async Task RollAsync(int first, int last)
    {
        for (int period = first; period <= last; period++)
        {
            await WakeAtAsync(period);
        }
    }

    public Task TakeAsync(string exchange, byte[] body, string? traceparent = null) =>
        Intake.TakeAsync(exchange, body, traceparent, default);

    public Task ForecastAsync(object message, string? traceparent = null) =>
        TakeAsync(Exchanges.Forecasts, JsonSerializer.SerializeToUtf8Bytes(message), traceparent);

    public Task ReadingAsync(string id, int period, double stock, string site = "port") =>
        TakeAsync(
            Exchanges.StockReadings,
            JsonSerializer.SerializeToUtf8Bytes(
                new
                {
                    id,
                    network = Network.Name,
                    site,
                    period,
                    stock,
                }
            )
        );

    /// <summary>Sends a disruption with the given fields beside its id, network and type.</summary>
    public Task DisruptAsync(string id, string type, object fields)
    {
        System.Text.Json.Nodes.JsonObject body = JsonSerializer.SerializeToNode(fields)!.AsObject();
        body["type"] = type;
        return SendAsync(Exchanges.Disruptions, id, body);
    }

    /// <summary>Sends a pin, or the release of one, to this network.</summary>
    public Task PinAsync(PinMessage pin) =>
        TakeAsync(
            Exchanges.Pins,
            JsonSerializer.SerializeToUtf8Bytes(pin with { Network = Network.Name }, JsonSerializerOptions.Web)
        );

    /// <summary>Holds every revision of the first so many periods to giving the same plan again.</summary>
    public async Task AssertReplaysAsync(int periods)
    {
        for (int period = 1; period <= periods; period++)
        {
            Assert.All(await Store.Networks.CyclesAsync(Network.Key, period, default), cycle =>
                Assert.True(Replay.Of(cycle, default).Same, $"period {cycle.Period}")
            );
        }
    }

    public async Task<NetworkStatus> StatusAsync() =>
        new(Network, await Store.Networks.HeadAsync(Network.Key, default), Clock.GetUtcNow());

    public DispatchEvent Dispatch(int period, string route = "out") =>
        Events.All.OfType<DispatchEvent>().Single(item => item.Period == period && item.Route == route);

    public Task<ISolver?> ReserveAsync(TimeSpan patience, CancellationToken cancellation) =>
        Task.FromResult<ISolver?>(SolverIsFree ? new InlineSolver(this) : null);

    public Task SendAsync(string network, OutgoingEvent outgoing, string? traceparent, CancellationToken cancellation)
    {
        Events.Add(outgoing.Body);
        Traceparents.Add(traceparent);
        return Task.CompletedTask;
    }

    /// <summary>Every test ends by holding its events to the promises that all events keep.</summary>
    public async ValueTask DisposeAsync()
    {
        await Store.DisposeAsync();
        _meter.Dispose();
        Directory.Delete(Folder, recursive: true);
        Assert.Empty(Events.Faults());
    }

    private sealed class InlineSolver(Rig rig) : ISolver
    {
        public Task<SolveOutcome> SolveAsync(SolveRequest request, TimeSpan giveUpAfter, CancellationToken cancellation)
        {
            lock (rig.Requests)
            {
                rig.Requests.Add(request);
            }

            return rig.AfterSolve(
                SolverChild.Solve(
                    request with
                    {
                        Options = request.Options with { Threads = 1 },
                    },
                    _ => { },
                    cancellation
                )
            );
        }

        public void Dispose() { }
    }
}
