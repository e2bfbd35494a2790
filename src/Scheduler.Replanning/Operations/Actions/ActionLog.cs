using Optimizer.Files;
using Scheduler.Replanning.Networks;
using Scheduler.Replanning.Runtime;
using Scheduler.Replanning.Storage;

namespace Scheduler.Replanning.Operations;

/// <summary>
/// The history of what people and programs have done. An entry is stored before its action begins, so none is done
/// without one.
/// </summary>
internal sealed class ActionLog(Store store, TimeProvider clock)
{
    // A running action saves its entry at each heartbeat. An open entry that stays silent for long has lost its
    // process.
    private static readonly TimeSpan Heartbeat = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan SilentFor = TimeSpan.FromMinutes(1);

    /// <summary>Enters an action, carries it out, and enters what came of it.</summary>
    public async Task<T> RecordAsync<T>(
        ScheduledNetwork network,
        Request request,
        string action,
        string detail,
        Func<OpenAction, Task<T>> work
    ) => await RunAsync(await BeginAsync(network, request, action, detail, ActionStates.Running), work);

    public async Task<OpenAction> BeginAsync(
        ScheduledNetwork network,
        Request request,
        string action,
        string detail,
        string state
    )
    {
        var entry = new StoredAction
        {
            Id = request.Id,
            Actor = request.Actor,
            Action = action,
            Detail = detail,
            State = state,
        };
        await store.Actions.BeginAsync(network.Key, entry, CancellationToken.None);
        return new OpenAction(request) { State = state };
    }

    /// <summary>Carries out an action that has been entered. Whatever it throws is entered too, and thrown on.</summary>
    public async Task<T> RunAsync<T>(OpenAction action, Func<OpenAction, Task<T>> work)
    {
        try
        {
            Task<T> running = Task.Run(() => work(action));
            while (await Task.WhenAny(running, Task.Delay(Heartbeat)) != running)
            {
                await SaveAsync(action, document: null);
            }

            T result = await running;
            (action.State, action.Progress) = (ActionStates.Done, null);
            return result;
        }
        catch (Exception error)
        {
            (action.State, action.Outcome) = error switch
            {
                RefusalException refusal => (ActionStates.Refused, refusal.In(action.Request.Terms)),
                BadInputException bad => (
                    ActionStates.Refused,
                    bad.Faults.Count > 0 ? string.Join(' ', bad.Faults) : bad.Message
                ),
                OperationCanceledException => (ActionStates.Failed, "It was stopped before it was done."),
                _ => (ActionStates.Failed, Outage.Caused(error) ? Outage.StoreIsAway : error.Message),
            };
            throw;
        }
        finally
        {
            await SaveAsync(action, action.Document);
        }
    }

    /// <inheritdoc cref="ActionStore.LatestAsync"/>
    public async Task<List<ActionRecord>> LatestAsync(
        ScheduledNetwork network,
        string? action,
        long? before,
        int most,
        CancellationToken cancellation
    ) =>
        (await store.Actions.LatestAsync(network.Key, action, before ?? long.MaxValue, most, cancellation)).ConvertAll(
            RecordOf
        );

    public async Task<ActionRecord?> FindAsync(ScheduledNetwork network, string id, CancellationToken cancellation) =>
        Guid.TryParse(id, out Guid known)
        && await store.Actions.FindAsync(network.Key, known.ToString(), cancellation) is StoredAction stored
            ? RecordOf(stored)
            : null;

    /// <summary>What an action has left; null where it left nothing, or that has been pruned.</summary>
    public Task<string?> DocumentAsync(ActionRecord action, CancellationToken cancellation) =>
        store.Actions.DocumentAsync(action.Id, cancellation);

    private ActionRecord RecordOf(StoredAction stored)
    {
        bool isSilent =
            ActionStates.IsOpen(stored.State)
            && clock.GetUtcNow() - DateTimeOffset.FromUnixTimeMilliseconds(stored.SeenAt) > SilentFor;
        return new ActionRecord(
            stored.Number,
            stored.Id,
            DateTimeOffset.FromUnixTimeMilliseconds(stored.BegunAt),
            stored.Actor,
            stored.Action,
            stored.Detail,
            isSilent ? ActionStates.Unknown : stored.State,
            isSilent ? null : stored.Progress,
            isSilent ? "Its process ended, or lost the store, before it said what came of it." : stored.Outcome
        );
    }

    private async Task SaveAsync(OpenAction action, string? document)
    {
        try
        {
            await store.Actions.UpdateAsync(
                new StoredAction
                {
                    Id = action.Request.Id,
                    State = action.State,
                    Progress = action.Progress,
                    Outcome = action.Outcome,
                },
                document,
                CancellationToken.None
            );
        }
        catch (Exception error) when (Outage.Caused(error) || error is ObjectDisposedException)
        {
            // An action that has been done must not be reported as failed. Its entry stays open, and is later shown as
            // unknown.
        }
    }
}

/// <summary>An action while it is carried out. What is set here reaches its entry.</summary>
internal sealed class OpenAction(Request request)
{
    public Request Request => request;

    public required string State { get; set; }

    public double? Progress { get; set; }

    public string? Outcome { get; set; }

    public string? Document { get; set; }
}
