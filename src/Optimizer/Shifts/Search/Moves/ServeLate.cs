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
        (int from, int to) = bench.Span;
        int minute = bench.Random.Chance(0.8)
            ? bench.Reinsertion.FirstLack(destination, from)
            : from + bench.Random.Next(to - from);
        return bench.Schedule.Services[destination].Shortage > 0
            && bench.Reinsertion.Serve(
                destination,
                minute,
                bench.Schedule.Services[destination].Penalty,
                ShiftTuning.NewShiftsForLate
            )
            && bench.Trial.Value <= limit;
    }
}
