namespace Scheduler.Worker;

/// <summary>What every command's exit code means.</summary>
internal static class ExitCodes
{
    public const int Done = 0;

    /// <summary>A failed check, or a fault.</summary>
    public const int Failed = 1;

    public const int BadInput = 2;

    /// <summary>A plan in which a limit gave way, and which says so.</summary>
    public const int Violations = 3;
}
