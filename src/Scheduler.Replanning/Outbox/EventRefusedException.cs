namespace Scheduler.Replanning.Outbox;

/// <summary>One receiver has refused an event. The others have it, and get it again with every further try.</summary>
internal sealed class EventRefusedException(string message, Exception cause) : IOException(message, cause);
