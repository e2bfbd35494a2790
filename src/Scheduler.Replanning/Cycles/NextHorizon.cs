using Optimizer;
using Optimizer.Files;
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
                (Draft draft, int period) = await CatchUpAsync(store, network, record, now, cancellation);
                Plan? lastPlan = record.Plan is null ? null : PlanFile.Parse(record.Plan, "the last plan");
                return new NextHorizon(
                    period,
                    draft.HorizonAfter(lastPlan, period - (record.PlanPeriod ?? period), now)
                );
            },
            cancellation
        );

    /// <summary>A copy of the state past the periods that have ended, with the file and the messages that wait.</summary>
    public static async Task<(Draft Draft, int Period)> CatchUpAsync(
        Store store,
        ScheduledNetwork network,
        NetworkRecord record,
        DateTimeOffset now,
        CancellationToken cancellation
    )
    {
        int period = record.NextPeriod ?? network.Timetable.Current(now);
        var draft = new Draft(network, record, period);
        for (; network.Timetable.HasEnded(period, now); period++)
        {
            draft.State.Miss();
        }

        draft.AdoptFile();
        foreach (string kind in InputKinds.All)
        {
            await draft.AbsorbAsync(store.Inputs, kind, period, revision: 0, cancellation);
        }

        return (draft, period);
    }
}
