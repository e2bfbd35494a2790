namespace Optimizer.Shifts.Search.Moves;

/// <summary>One way of changing a schedule at random.</summary>
internal interface IMove
{
    /// <summary>Draws a change, and makes it if the schedule's value is then within a limit. It is not committed.</summary>
    /// <remarks>On false the caller takes back whatever steps were made.</remarks>
    bool Try(Workbench bench, double limit);
}
