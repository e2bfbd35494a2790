namespace Optimizer.Shifts.Search.Moves;

/// <summary>One way of changing a schedule at random.</summary>
internal interface IMove
{
    /// <summary>
    /// Draws a change, and makes it if the schedule's value is then within a limit. It is not committed.
    /// </summary>
    /// <remarks>On false the caller must undo the schedule, since a move of several steps may have made some.</remarks>
    bool Try(MoveContext context, double limit);
}
