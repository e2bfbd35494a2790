using Microsoft.Extensions.Logging;
using Optimizer.Files;

namespace Scheduler.Replanning.Runtime;

/// <summary>What the cycle and the outbox log.</summary>
internal static partial class Log
{
    [LoggerMessage(
        1,
        LogLevel.Information,
        "{Network}: period {Period} revision {Revision} committed; cost {Cost:0.##}{Gap:', gap '0.##'%'}, {Start} start, {Violations} violation(s), solved in {Seconds:0.00} s"
    )]
    public static partial void Committed(
        this ILogger logger,
        string network,
        int period,
        int revision,
        double? cost,
        double? gap,
        string start,
        int violations,
        double seconds
    );

    [LoggerMessage(
        2,
        LogLevel.Warning,
        "{Network}: the plan for period {Period} is held until it is approved or rejected. {Reasons}"
    )]
    public static partial void Held(this ILogger logger, string network, int period, string reasons);

    [LoggerMessage(
        3,
        LogLevel.Information,
        "{Network}: a plan for period {Period} was dropped, because another commit, a disruption or the period's end came first"
    )]
    public static partial void Overtaken(this ILogger logger, string network, int period);

    [LoggerMessage(4, LogLevel.Warning, "{Network}: the plan for period {Period} is degraded. {Failure}")]
    public static partial void Degraded(this ILogger logger, string network, int period, string failure);

    [LoggerMessage(5, LogLevel.Warning, "{Network}: periods {First} to {Last} passed with no plan")]
    public static partial void Missed(this ILogger logger, string network, int first, int last);

    [LoggerMessage(
        6,
        LogLevel.Information,
        "{Network}: {Disruptions} disruption(s) applied, {Withdrawn} decision(s) withdrawn"
    )]
    public static partial void Disrupted(this ILogger logger, string network, int disruptions, int withdrawn);

    [LoggerMessage(
        7,
        LogLevel.Error,
        "{Network}: its file is refused, and the last good version stays in use. {Refusal}"
    )]
    public static partial void FileRefused(this ILogger logger, string network, string refusal);

    [LoggerMessage(8, LogLevel.Warning, "{Network}: the held plan for period {Period} has lapsed")]
    public static partial void HoldLapsed(this ILogger logger, string network, int period);

    [LoggerMessage(9, LogLevel.Warning, "{Activity} fails, and is retried: {Cause}")]
    public static partial void Failing(this ILogger logger, string activity, string cause, Exception? unexpected);

    [LoggerMessage(10, LogLevel.Information, "{Activity} works again")]
    public static partial void Recovered(this ILogger logger, string activity);

    /// <summary>Logs each thing that was lost, late or passed over.</summary>
    public static void Concerns(this ILogger logger, string network, IEnumerable<string> concerns)
    {
        foreach (string concern in concerns)
        {
            logger.Concern(network, Printable.Line(concern));
        }
    }

    [LoggerMessage(12, LogLevel.Error, "{Trouble}")]
    public static partial void Halted(this ILogger logger, string trouble);

    [LoggerMessage(11, LogLevel.Warning, "{Network}: {Concern}")]
    private static partial void Concern(this ILogger logger, string network, string concern);
}
