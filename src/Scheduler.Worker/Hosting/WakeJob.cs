using Quartz;

namespace Scheduler.Worker.Hosting;

/// <summary>Quartz's job for one network, whose key is the job's name.</summary>
[DisallowConcurrentExecution]
internal sealed class WakeJob(Waker waker) : IJob
{
    public async ValueTask Execute(IJobExecutionContext context, CancellationToken cancellationToken = default) =>
        await waker.WakeAsync(context.Scheduler, context.JobDetail.Key);
}
