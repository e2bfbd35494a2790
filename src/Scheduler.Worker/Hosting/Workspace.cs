using Optimizer.Files;
using Scheduler.Replanning.Networks;
using Scheduler.Replanning.Operations;
using Scheduler.Replanning.Storage;
using Scheduler.Worker.Settings;

namespace Scheduler.Worker.Hosting;

/// <summary>
/// An open store and the networks that the settings name: what the daemon and the operator's commands both start from.
/// </summary>
internal sealed class Workspace(DaemonSettings settings, Store store, NetworkCatalog catalog, TimeProvider clock)
    : IAsyncDisposable
{
    public DaemonSettings Settings => settings;

    public Store Store => store;

    public NetworkCatalog Catalog => catalog;

    public TimeProvider Clock => clock;

    public StatusBoard Board { get; } = new(store, catalog, clock);

    public IntakeBoard Intake { get; } = new(store, settings.DataDirectory, clock);

    public PlanArchive Archive { get; } = new(store);

    public OutlookBoard Outlooks => field ??= new(store, Archive, clock);

    public ActionLog Actions { get; } = new(store, clock);

    public WhatIf WhatIf { get; } = new(store, clock);

    public Submissions Submissions { get; } = new(store, clock);

    public Corrections Corrections { get; } = new(store, clock);

    public HistoryRepairs Repairs { get; } = new(store, clock);

    public static async Task<Workspace> OpenAsync(
        DaemonSettings settings,
        TimeProvider clock,
        CancellationToken cancellation
    )
    {
        var store = new Store(settings.NewDatabase(), clock);
        try
        {
            await store.MigrateAsync(cancellation);
            var catalog = NetworkCatalog.Load(settings.Networks, await store.Networks.RegistrationsAsync(cancellation));
            await store.Networks.RegisterAsync(
                catalog.All.Select(network => (network.Key, network.Settings.File)),
                cancellation
            );
            return new Workspace(settings, store, catalog, clock);
        }
        catch
        {
            await store.DisposeAsync();
            throw;
        }
    }

    /// <summary>Keeps a lost setting from diverting a live network's events into a file that nobody reads.</summary>
    public async Task RequireSameBusAsync(CancellationToken cancellation)
    {
        if (settings.Broker is not null)
        {
            await store.NoteBrokerAsync(cancellation);
        }
        else if (await store.HasUsedBrokerAsync(cancellation))
        {
            throw new BadInputException(
                "This store has used a broker, but ConnectionStrings:RabbitMq is not set. Set it, or use another store."
            );
        }
    }

    public ValueTask DisposeAsync() => store.DisposeAsync();
}
