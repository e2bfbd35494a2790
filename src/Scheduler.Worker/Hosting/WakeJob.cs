using Quartz;

namespace Scheduler.Worker.Hosting;

/// <summary>Quartz's job for one network, whose key is the job's name.</summary>
/// <remarks>Quartz keeps this type's full name in PostgreSQL, so moving or renaming it needs a migration.</remarks>
[DisallowConcurrentExecution]
internal sealed class WakeJob(Waker waker) : IJob
{
    public async ValueTask Execute(IJobExecutionContext context, CancellationToken cancellationToken = default) =>
        await waker.WakeAsync(context.Scheduler, context.JobDetail.Key);
}
