namespace Optimizer.Shifts.Search.Moves;

/// <summary>Gives a tank or an order with a shortage the drops that it needs, in new shifts if need be.</summary>
internal sealed class ServeLate : IMove
{
    public bool Try(MoveContext context, double limit)
    {
        if (context.Late.Count == 0)
        {
            return false;
        }

        int destination = context.Late[context.Random.Next(context.Late.Count)];
        int minute = context.Random.Chance(MoveTuning.ServesFirstShortage)
            ? context.Reinsertion.ShortageDeadline(destination, 0)
            : context.Random.Next(context.Model.Clock.End);
        return context.Schedule.Services[destination].Shortage > 0
            && context.Reinsertion.Serve(
                destination,
                minute,
                context.Schedule.Services[destination].Penalty,
                MoveTuning.NewShiftsForLate
            )
            && context.Trial.Value <= limit;
    }
}
