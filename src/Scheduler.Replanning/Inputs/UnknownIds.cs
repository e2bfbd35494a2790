namespace Scheduler.Replanning.Inputs;

/// <summary>Words for an id that a message uses and the network lacks.</summary>
internal static class UnknownIds
{
    private const int MostListed = 10;

    public static IEnumerable<string> Among(
        string field,
        IEnumerable<string> used,
        string what,
        IEnumerable<string> known
    ) =>
        used.Except(known, StringComparer.Ordinal)
            .Select(id => $"{field}: there is no {what} '{id}'. Known: {List(known)}.{LookAlike(id, known)}");

    // Two ids that print the same would leave a reader puzzled.
    private static string LookAlike(string id, IEnumerable<string> known) =>
        known.Contains(id, StringComparer.InvariantCulture)
            ? " It only looks like one of those: an accent is stored another way, or a character is invisible."
                + " Copy the id from the network's file."
            : "";

    private static string List(IEnumerable<string> known)
    {
        string[] ids = [.. known.Order(StringComparer.Ordinal)];
        return ids.Length == 0
            ? "none"
            : string.Join(", ", ids.Take(MostListed))
                + (ids.Length > MostListed ? $" and {ids.Length - MostListed} more" : "");
    }
}
