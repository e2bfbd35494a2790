using System.Collections.Concurrent;
using Optimizer.Files;
using Scheduler.Contracts;
using Scheduler.Replanning.Documents;
using Scheduler.Replanning.Networks;
using static System.FormattableString;

namespace Scheduler.Replanning.Operations;

/// <summary>What a page or the API can do to a network, each with its entry in the history.</summary>
/// <remarks>Only the daemon's stop ends one. A caller that goes away does not leave it half done.</remarks>
internal sealed class PlannerActions(
    ActionLog log,
    Interventions interventions,
    IInputGate gate,
    CancellationToken stopping
)
{
    private static readonly DocumentFormat<Upload> UploadFormat = new("an upload");

    private readonly ConcurrentDictionary<string, bool> _replanning = [];

    /// <exception cref="RefusalException">There is nothing to replan, or this replica is at it already.</exception>
    public async Task<Replanned> ReplanAsync(ScheduledNetwork network, Request request) =>
        await await BeginReplanAsync(network, request);

    /// <summary>Ends once the replan is in the history, with the task that carries it out.</summary>
    public async Task<Task<Replanned>> BeginReplanAsync(ScheduledNetwork network, Request request) =>
        log.RunAsync(
            await log.BeginAsync(network, request, ActionNames.Replan, "", ActionStates.Running),
            async action =>
            {
                if (!_replanning.TryAdd(network.Key, true))
                {
                    throw new RefusalException($"{network.Key} is being replanned already. Wait for that plan.");
                }

                try
                {
                    Replanned result = await interventions.ReplanAsync(network, stopping);
                    action.Outcome = result.Held
                        ? $"The new plan is held as {result.HoldId}, and waits for approval."
                        : Published(result.Events);
                    return result;
                }
                catch (OvertakenException overtaken)
                {
                    throw new RefusalException(overtaken.Message);
                }
                finally
                {
                    _replanning.TryRemove(network.Key, out _);
                }
            }
        );

    /// <exception cref="RefusalException">That plan is not held, or can no longer be carried out.</exception>
    public Task<IReadOnlyList<SchedulerEvent>> ApproveAsync(ScheduledNetwork network, Request request, string hold) =>
        log.RecordAsync(network, request, ActionNames.Approve, $"hold {hold}", async action =>
        {
            IReadOnlyList<SchedulerEvent> events = await interventions.ApproveAsync(network, hold, stopping);
            action.Outcome = Published(events);
            return events;
        });

    /// <exception cref="RefusalException">That plan is not held.</exception>
    public Task<(int Period, int Revision)> RejectAsync(
        ScheduledNetwork network,
        Request request,
        string hold,
        IReadOnlyList<string> drop
    ) =>
        log.RecordAsync(
            network,
            request,
            ActionNames.Reject,
            $"hold {hold}{(drop.Count > 0 ? $", setting aside {string.Join(", ", drop)}" : "")}",
            async action =>
            {
                (int period, int revision) = await interventions.RejectAsync(network, hold, drop, stopping);
                action.Outcome =
                    revision > 0 ? "The last revision stands."
                    : drop.Count > 0 ? "The period is planned again without those messages."
                    : "The period is planned again when a new message comes, or on a replan.";
                return (period, revision);
            }
        );

    /// <summary>Hands in messages, as the bus would.</summary>
    /// <param name="network">The network.</param>
    /// <param name="request">Who sends them.</param>
    /// <param name="json">One message, or a list.</param>
    /// <param name="arePins">Whether they are pins and releases.</param>
    /// <param name="detail">What they say, for the history; null for the JSON itself.</param>
    /// <exception cref="BadInputException">One cannot be used, and none is stored.</exception>
    public Task<Receipt> SendAsync(
        ScheduledNetwork network,
        Request request,
        string json,
        bool arePins,
        string? detail = null
    ) => log.RecordAsync(network, request, arePins ? ActionNames.Pin : ActionNames.Send, detail ?? json, async action =>
        {
            Receipt receipt = await gate.TakeAsync(network, json, arePins, stopping);
            string stored =
                receipt.Stored == 0
                    ? "It had been sent before, and changes nothing."
                    : Invariant(
                        $"It is stored as {NewsList.Some(receipt.Ids)}{(receipt.Repeated > 0 ? $", of which {receipt.Repeated} had been sent before" : "")}."
                    );
            action.Outcome = string.Join(' ', receipt.Warnings.Prepend(stored));
            return receipt;
        });

    /// <summary>Reads a file, and keeps its messages under the request's id until they are sent.</summary>
    /// <exception cref="BadInputException">The file has faults.</exception>
    public Task<Upload> UploadAsync(ScheduledNetwork network, Request request, UploadedFile file) =>
        log.RecordAsync(network, request, ActionNames.Upload, file.Name, async action =>
        {
            List<string> notes = [];
            string messages = await gate.ReadAsync(network, file, $"upload-{request.Id}", notes, stopping);
            var upload = new Upload(request.Id, file.Name, notes, messages);
            (action.Outcome, action.Document) = (
                "It was read. Nothing counts until it is sent.",
                UploadFormat.Write(upload)
            );
            return upload;
        });

    /// <summary>Null if there is no such upload, or it has been pruned.</summary>
    public async Task<Upload?> FindUploadAsync(ScheduledNetwork network, string id, CancellationToken cancellation) =>
        await log.FindAsync(network, id, cancellation) is { Action: ActionNames.Upload } action
        && await log.DocumentAsync(action, cancellation) is string document
            ? UploadFormat.Read(document)
            : null;

    /// <summary>Sends the messages of an upload. A second time changes nothing.</summary>
    public Task<Receipt> SendAsync(ScheduledNetwork network, Request request, Upload upload) =>
        SendAsync(network, request, upload.Messages, arePins: false, detail: upload.Name);

    private static string Published(IReadOnlyList<SchedulerEvent> events)
    {
        PlanCommittedEvent[] closings = [.. events.OfType<PlanCommittedEvent>()];
        return Invariant(
            $"Revision {closings[0].Revision} of period {closings[0].Period} is published, with {closings.Sum(plan => plan.Decisions)} new order(s) and {events.OfType<DecisionWithdrawnEvent>().Count()} withdrawal(s)."
        );
    }
}

/// <summary>A file that has been read and not yet sent.</summary>
/// <param name="Id">What names it.</param>
/// <param name="Name">The file's name.</param>
/// <param name="Notes">How it was read, and what was passed over or assumed.</param>
/// <param name="Messages">The messages that it stands for, as a JSON list.</param>
internal sealed record Upload(string Id, string Name, IReadOnlyList<string> Notes, string Messages);
