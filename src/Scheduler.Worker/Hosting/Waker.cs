using System.Diagnostics;
using Forecast.Adapter;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Quartz;
using Scheduler.Replanning.Calendars;
using Scheduler.Replanning.Cycles;
using Scheduler.Replanning.Networks;
using Scheduler.Replanning.Outbox;
using Scheduler.Replanning.Runtime;

namespace Scheduler.Worker.Hosting;

/// <summary>Keeps one Quartz job for each network, set for the next time that the cycle has something to do.</summary>
internal sealed class Waker(
    Workspace workspace,
    Cycle cycle,
    InputBus bus,
    RestoreGuard guard,
    ISchedulerFactory schedulers,
    IHostApplicationLifetime lifetime,
    ILogger<Waker> logger
)
{
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan RetryPause = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan LongestCatchUp = TimeSpan.FromSeconds(10);

    // No lost request, jump of the clock or failed rescheduling delays a network for longer.
    private static readonly TimeSpan LongestSleep = TimeSpan.FromSeconds(30);

    private readonly FaultLog _faults = new(logger);
    private readonly Lazy<Task> _caughtUp = new(() =>
        workspace.Settings.Broker is null
            ? Task.CompletedTask
            : bus.CatchUpAsync(LongestCatchUp, lifetime.ApplicationStopping)
    );

    /// <summary>Wakes every network at the start, and afterwards those that an input or a command asks for.</summary>
    public async Task RunAsync(CancellationToken stopping)
    {
        var doorbell = new Doorbell();
        workspace.Store.WakeRequested += doorbell.Ring;
        HashSet<string> toWake = [.. workspace.Catalog.All.Select(network => network.Key)];
        long? jobsCheckedAt = null;
        async Task PollAsync()
        {
            IScheduler scheduler = await schedulers.GetScheduler(stopping);
            if (jobsCheckedAt is not long then || Stopwatch.GetElapsedTime(then) > LongestSleep)
            {
                // An overdue network's timer may be one that Quartz has given up on. Waking it sets a new one.
                toWake.UnionWith(
                    (await workspace.Board.StatusAsync(stopping))
                        .Where(status => status.Overdue)
                        .Select(status => status.Network.Key)
                );
                toWake.ExceptWith(await AddMissingJobsAsync(scheduler, stopping));
                jobsCheckedAt = Stopwatch.GetTimestamp();
            }

            toWake.UnionWith(
                await workspace.Store.TakeWakeRequestsAsync(key => workspace.Catalog.WithKey(key) is not null, stopping)
            );
            foreach (string key in toWake.ToList())
            {
                // A trigger of its own, because a cycle that is running now will replace the timer when it ends.
                await scheduler.TriggerJob(new JobKey(key), cancellationToken: stopping);
                toWake.Remove(key);
            }
        }

        while (true)
        {
            await _faults.TryAsync("Scheduling", PollAsync, stopping);
            await doorbell.WaitAsync(PollInterval, stopping);
        }
    }

    /// <summary>
    /// Runs a network's cycle and sets its next wake-up. A fault is logged and retried, and touches no other network.
    /// </summary>
    public async Task WakeAsync(IScheduler scheduler, JobKey job)
    {
        CancellationToken stopping = lifetime.ApplicationStopping;
        try
        {
            if (workspace.Catalog.WithKey(job.Name) is not ScheduledNetwork network)
            {
                // The network has left the settings. A replica that still has it adds the job again.
                await scheduler.DeleteJob(job, stopping);
                return;
            }

            await WaitForQueuedInputsAsync(network);
            DateTimeOffset next = default;
            bool done = await _faults.TryAsync(
                $"Planning {network.Key}",
                async () => next = await cycle.WakeAsync(network, stopping),
                stopping
            );
            DateTimeOffset now = workspace.Clock.GetUtcNow();
            ITrigger trigger = TimerOf(job, done ? Times.Earlier(next, now + LongestSleep) : now + RetryPause);
            await _faults.TryAsync(
                "Setting a wake-up",
                async () => await scheduler.RescheduleJob(trigger.Key, trigger, stopping),
                stopping
            );
        }
        catch (OperationCanceledException) when (stopping.IsCancellationRequested)
        {
            await HandOverAsync(job.Name);
        }
    }

    private static ITrigger TimerOf(JobKey job, DateTimeOffset at) =>
        TriggerBuilder
            .Create()
            .WithIdentity(job.Name)
            .ForJob(job)
            .StartAt(at)
            .WithSimpleSchedule(schedule =>
                schedule
                    .WithInterval(LongestSleep)
                    .RepeatForever()
                    .WithMisfireInstruction(SimpleTriggerMisfireInstruction.IgnoreMisfires)
            )
            .Build();

    // News that was sent while the daemon was down belongs in its first plan, and a restored store must make none.
    // Neither is waited for if that would cost the period.
    private async Task WaitForQueuedInputsAsync(ScheduledNetwork network)
    {
        DateTimeOffset now = workspace.Clock.GetUtcNow();
        TimeSpan patience = Times.Shorter(
            LongestCatchUp,
            (network.Calendar.EndOf(network.Timetable.Current(now)) - now) / 4
        );
        Task compared = network.Settings.Shadow
            ? Task.CompletedTask
            : guard.CheckAsync(network.Key, lifetime.ApplicationStopping);
        await Task.WhenAll(_caughtUp.Value, compared)
            .WaitAsync(patience)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    /// <summary>Returns the networks whose jobs it added. Those are set to fire at once.</summary>
    private async Task<List<string>> AddMissingJobsAsync(IScheduler scheduler, CancellationToken cancellation)
    {
        List<string> added = [];
        HashSet<string> known =
        [
            .. (await scheduler.GetJobKeys(GroupMatcher<JobKey>.AnyGroup(), cancellation)).Select(job => job.Name),
        ];
        foreach (ScheduledNetwork network in workspace.Catalog.All.Where(network => !known.Contains(network.Key)))
        {
            IJobDetail job = JobBuilder.Create<WakeJob>().WithIdentity(network.Key).RequestRecovery().Build();
            try
            {
                await scheduler.ScheduleJob(
                    job,
                    TimerOf(job.Key, workspace.Clock.GetUtcNow()),
                    cancellationToken: cancellation
                );
            }
            catch (ObjectAlreadyExistsException)
            {
                // A replica that started at the same moment was first.
            }

            added.Add(network.Key);
        }

        return added;
    }

    // A cycle that a clean stop has cut short goes to another replica at once.
    private async Task HandOverAsync(string network)
    {
        using var brief = new CancellationTokenSource(RetryPause);
        await _faults.TryAsync("Handing over", RequestAsync, CancellationToken.None);

        async Task RequestAsync()
        {
            await workspace.Store.ClearWakeRequestAsync(network, brief.Token);
            await workspace.Store.RequestWakeAsync(network, brief.Token);
        }
    }
}
