using Microsoft.Extensions.Logging;
using Optimizer.Files;
using Scheduler.Replanning.Cycles;
using Scheduler.Replanning.Documents;
using Scheduler.Replanning.Networks;
using Scheduler.Replanning.Runtime;

namespace Scheduler.Replanning.Operations;

/// <summary>
/// Answers a daemon's what-ifs one at a time. Progress and answers go to the store, so any replica can show them.
/// </summary>
/// <param name="whatIf">Poses each question.</param>
/// <param name="log">Keeps each with its answer.</param>
/// <param name="solver">A solver that gives way whenever a cycle needs one.</param>
/// <param name="mostWaiting">How many may wait behind the one that runs.</param>
/// <param name="logger">Told of faults.</param>
/// <param name="stopping">Ends them all.</param>
internal sealed class WhatIfQueue(
    WhatIf whatIf,
    ActionLog log,
    ISolver solver,
    int mostWaiting,
    ILogger logger,
    CancellationToken stopping
) : IDisposable
{
    /// <summary>The most seconds that a question may ask for each side.</summary>
    public const int MostSeconds = 600;

    // The most time for one question, since its limits may be a gap or an amount of work alone.
    private static readonly TimeSpan Longest = TimeSpan.FromHours(1);

    private static readonly DocumentFormat<StoredAnswer> Format = new("a what-if's answer");

    private readonly SemaphoreSlim _turn = new(1);
    private int _open;

    /// <summary>Queues a question about the network as it stands now, under the request's id.</summary>
    /// <exception cref="RefusalException">It does not fit the network.</exception>
    /// <exception cref="QueueFullException">Too many wait.</exception>
    public async Task AskAsync(
        ScheduledNetwork network,
        Request request,
        WhatIfQuestion question,
        SearchSettings search
    )
    {
        try
        {
            if (Interlocked.Increment(ref _open) > mostWaiting + 1)
            {
                throw new QueueFullException(
                    $"One what-if is running and {mostWaiting} wait, which is the limit. Ask again when one is done."
                );
            }

            PosedWhatIf posed = await whatIf.PoseAsync(network, question, search, stopping);
            string wording = question.InWords(network.Calendar);
            _ = AnswerAsync(
                await log.BeginAsync(network, request, ActionNames.WhatIf, wording, ActionStates.Waiting),
                posed
            );
        }
        catch
        {
            Interlocked.Decrement(ref _open);
            throw;
        }
    }

    /// <summary>Null until it is done, and once it has been pruned.</summary>
    public async Task<WhatIfAnswer?> AnswerOfAsync(
        ScheduledNetwork network,
        ActionRecord asked,
        CancellationToken cancellation
    )
    {
        if (
            asked is not { Action: ActionNames.WhatIf, State: ActionStates.Done }
            || await log.DocumentAsync(asked, cancellation) is not string document
        )
        {
            return null;
        }

        StoredAnswer stored = Format.Read(document);
        PlanView ViewOf(StoredSide side) =>
            new(
                ScenarioFile.Parse(side.Scenario, "a what-if").Scenario,
                PlanFile.Parse(side.Plan, "a what-if"),
                stored.Period,
                network.Calendar
            );
        return new WhatIfAnswer(ViewOf(stored.Standing), ViewOf(stored.Edited), stored.Warnings);
    }

    public void Dispose() => _turn.Dispose();

    private static string Write(WhatIfAnswer answer)
    {
        static StoredSide SideOf(PlanView view) => new(ScenarioFile.Write(view.Scenario), PlanFile.Write(view.Plan));
        return Format.Write(
            new StoredAnswer(answer.Edited.FirstPeriod, SideOf(answer.Standing), SideOf(answer.Edited), answer.Warnings)
        );
    }

    private async Task AnswerAsync(OpenAction entered, PosedWhatIf posed)
    {
        try
        {
            await log.RunAsync(entered, action => SolveAsync(action, posed));
        }
        catch (Exception error)
        {
            // Its entry says what became of it.
            if (error is not RefusalException && !stopping.IsCancellationRequested)
            {
                logger.Failing("A what-if", error.Message, error);
            }
        }
    }

    private async Task<bool> SolveAsync(OpenAction action, PosedWhatIf posed)
    {
        await _turn.WaitAsync(stopping);
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(stopping);
        try
        {
            limit.CancelAfter(Longest);
            (action.State, action.Progress) = (ActionStates.Running, 0);
            WhatIfAnswer answer = await posed.AnswerAsync(solver, done => action.Progress = done, limit.Token);
            action.Document = Write(answer);
            action.Outcome = FormattableString.Invariant(
                $"The cost changes by {answer.Edited.Plan.Cost - answer.Standing.Plan.Cost:+#,0.##;-#,0.##;0}. The verdict is \"{answer.Proven.Verdict}\"."
            );
            return true;
        }
        catch (OperationCanceledException) when (!stopping.IsCancellationRequested)
        {
            throw new RefusalException("It had no answer after an hour. Ask again with a time limit.");
        }
        finally
        {
            Interlocked.Decrement(ref _open);
            _turn.Release();
        }
    }

    private sealed record StoredAnswer(
        int Period,
        StoredSide Standing,
        StoredSide Edited,
        IReadOnlyList<string> Warnings
    );

    private sealed record StoredSide(string Scenario, string Plan);
}

/// <summary>Too many what-ifs wait. Nothing has been stored.</summary>
internal sealed class QueueFullException(string reason) : Exception(reason);
