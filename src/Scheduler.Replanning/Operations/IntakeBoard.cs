using Scheduler.Replanning.Storage;

namespace Scheduler.Replanning.Operations;

/// <summary>How intake stands, as the running daemons have recorded it.</summary>
internal sealed class IntakeBoard(Store store, string dataDirectory, TimeProvider clock)
{
    public async Task<List<Holdup>> HoldupsAsync(CancellationToken cancellation)
    {
        List<Holdup> recorded =
        [
            .. new HoldupFile(dataDirectory).Read(),
            .. await store.Intake.HoldupsAsync(cancellation),
        ];
        DateTimeOffset now = clock.GetUtcNow();
        return [.. recorded.Where(holdup => holdup.IsCurrent(now)).DistinctBy(holdup => holdup.Source)];
    }

    public Task<List<Rejects>> RejectsAsync(CancellationToken cancellation) => store.Intake.RejectsAsync(cancellation);
}
