namespace Scheduler.Replanning.Inputs;

/// <summary>The largest messages that are taken. docs/messages.md lists them.</summary>
internal static class MessageLimits
{
    public const int Bytes = 16 << 20;
    public const int Figures = 200_000;

    /// <summary>How far a forecast or reading may lie beyond the running period.</summary>
    public const int PeriodsAhead = 5_000;

    /// <summary>The reason travels in a header, and headers must fit one AMQP frame.</summary>
    public const int ReasonLength = 2_000;
}
