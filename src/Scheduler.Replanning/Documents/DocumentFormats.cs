namespace Scheduler.Replanning.Documents;

/// <summary>The documents that networks of every kind store. A kind has one more, for its state.</summary>
/// <remarks>Scenarios, plans and events are stored in their public formats, which only ever gain fields.</remarks>
internal static class DocumentFormats
{
    public static DocumentFormat<Input> Input { get; } = new("a message");

    public static DocumentFormat<Notes> Notes { get; } = new("a network's notes");

    public static DocumentFormat<CycleOptions> CycleOptions { get; } = new("a cycle's options");

    public static DocumentFormat<Commit> HeldCommit { get; } = new("a held plan");

    public static DocumentFormat<FileLineage> Lineage { get; } = new("the versions of a network's file");
}
