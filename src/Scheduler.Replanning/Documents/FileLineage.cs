using Scheduler.Replanning.Runtime;

namespace Scheduler.Replanning.Documents;

/// <summary>The versions of a network's file that the store has followed. All entries are digests.</summary>
/// <param name="Holders">
/// The replicas' copies of the file, by host and path, that have had the version in force.
/// </param>
/// <param name="Superseded">The versions that were followed before it, oldest first.</param>
/// <remarks>
/// A copy that has held the version in force, and now has an earlier one, was changed back by someone. Any other copy
/// with an earlier version has merely not been updated. No clock is needed to tell the two apart.
/// </remarks>
internal sealed record FileLineage(IReadOnlyList<string> Holders, IReadOnlyList<string> Superseded)
{
    private const int MostKept = 200;

    public static FileLineage None { get; } = new([], []);

    /// <summary>
    /// Whether a copy has a version that the store has left behind, and has not been changed back to it.
    /// </summary>
    public bool Outdates(string text, string copy) =>
        Superseded.Contains(Digest(text)) && !Holders.Contains(Digest(copy));

    public FileLineage HeldBy(string copy) =>
        this with
        {
            Holders = [.. Holders.Union([Digest(copy)]).TakeLast(MostKept)],
        };

    /// <summary>The lineage once one version has taken the place of another.</summary>
    public FileLineage Replacing(string before, string after) =>
        new([], [.. Allowing(after).Superseded.Append(Digest(before)).TakeLast(MostKept)]);

    /// <summary>The lineage in which a version may be followed again.</summary>
    public FileLineage Allowing(string text) => this with { Superseded = [.. Superseded.Except([Digest(text)])] };

    private static string Digest(string text) => ShortDigest.Of(text, bytes: 8);
}
