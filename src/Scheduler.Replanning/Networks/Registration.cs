namespace Scheduler.Replanning.Networks;

/// <summary>A network that has a history, and the file that it came from.</summary>
internal sealed record Registration(string Key, string File, string Definition);
