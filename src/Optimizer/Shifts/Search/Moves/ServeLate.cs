namespace Optimizer.Shifts.Search.Moves;

/// <summary>Gives a tank or an order that lacks something the drops that it needs, in new shifts if need be.</summary>
internal sealed class ServeLate : IMove
{
    public bool Try(Workbench bench, double limit)
    {
        if (bench.Late.Count == 0)
        {
            return false;
        }

        int destination = bench.Late[bench.Random.Next(bench.Late.Count)];
        int minute = bench.Random.Chance(MoveTuning.ServesFirstLack)
            ? bench.Reinsertion.FirstLack(destination, 0)
            : bench.Random.Next(bench.Model.Clock.End);
        return bench.Schedule.Services[destination].Shortage > 0
            && bench.Reinsertion.Serve(
                destination,
                minute,
                bench.Schedule.Services[destination].Penalty,
                MoveTuning.NewShiftsForLate
            )
            && bench.Trial.Value <= limit;
    }
}
