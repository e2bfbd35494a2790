using Scheduler.Replanning.Documents;
using Scheduler.Replanning.Kinds;
using Scheduler.Replanning.Networks;
using Scheduler.Replanning.Storage;

namespace Scheduler.Replanning.Cycles;

/// <summary>
/// The problem that a network's next cycle would be given if it began now. Finding it changes nothing in the store.
/// </summary>
internal sealed record NextHorizon(int Period, Horizon Horizon)
{
    public static Task<NextHorizon> OfAsync(
        Store store,
        ScheduledNetwork network,
        DateTimeOffset now,
        CancellationToken cancellation
    ) =>
        store.Networks.ReadAtOneVersionAsync(
            network.Key,
            async record =>
            {
                (WorkingCopy working, int period) = await CatchUpAsync(store, network, record, now, cancellation);
                return new NextHorizon(
                    period,
                    working.HorizonAfter(record.ReadPlan(), record.PeriodsSincePlan(period), now)
                );
            },
            cancellation
        );

    /// <summary>
    /// A working copy that has missed the periods that have ended, and taken in the file and the pending messages.
    /// </summary>
    public static async Task<(WorkingCopy Working, int Period)> CatchUpAsync(
        Store store,
        ScheduledNetwork network,
        NetworkRecord record,
        DateTimeOffset now,
        CancellationToken cancellation
    )
    {
        int period = record.NextPeriod ?? network.Timetable.Current(now);
        var working = new WorkingCopy(network, record, period);
        for (; network.Timetable.HasEnded(period, now); period++)
        {
            working.State.Miss();
        }

        working.AdoptFile();
        await working.AbsorbAsync(store.Inputs, InputKinds.All, period, revision: 0, cancellation);
        return (working, period);
    }
}
