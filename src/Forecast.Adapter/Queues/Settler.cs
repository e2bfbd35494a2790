using Microsoft.Extensions.Logging;
using Scheduler.Replanning.Runtime;

namespace Forecast.Adapter.Queues;

/// <summary>Gets a message into the store or into the error queue, however many tries that takes.</summary>
internal sealed class Settler(Intake intake, ErrorQueue errors, ILogger logger)
{
    private static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(5);

    private readonly FaultLog _faults = new(logger);

    public async Task SettleAsync(Delivery delivery, CancellationToken stopping)
    {
        using IntakeHealth.Attempt attempt = intake.Health.Begin(delivery.From.Name);
        try
        {
            await RetryAsync(
                $"Storing messages of {delivery.From.Name}",
                () => intake.TakeAsync(delivery.From, delivery.Body, delivery.Traceparent, stopping),
                attempt,
                stopping
            );
        }
        catch (RejectedMessageException rejection)
        {
            await RetryAsync(
                $"Moving messages to {errors.Name}",
                () => errors.PutAsync(delivery, rejection.Message, stopping),
                attempt,
                stopping
            );
        }
    }

    private async Task RetryAsync(
        string activity,
        Func<Task> work,
        IntakeHealth.Attempt attempt,
        CancellationToken stopping
    )
    {
        while (true)
        {
            try
            {
                await work();
                _faults.Succeeded(activity);
                return;
            }
            catch (Exception error) when (error is not RejectedMessageException)
            {
                stopping.ThrowIfCancellationRequested();
                attempt.Failed(error);
                _faults.Failed(activity, error);
            }

            await Task.Delay(Backoff.After(attempt.Age, LongestPause), stopping);
        }
    }
}
