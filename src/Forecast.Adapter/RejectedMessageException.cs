using Optimizer.Files;
using Scheduler.Replanning.Inputs;

namespace Forecast.Adapter;

/// <summary>A message that can never be used. It goes to the error queue with this reason.</summary>
internal sealed class RejectedMessageException(string reason) : Exception(Shorten(Printable.Line(reason)))
{
    /// <summary>The network whose file the message does not fit, where nothing else is wrong with it.</summary>
    public string? MisfitOf { get; init; }

    private static string Shorten(string reason) =>
        reason.Length <= MessageLimits.ReasonLength ? reason : $"{reason[..MessageLimits.ReasonLength]}...";
}
