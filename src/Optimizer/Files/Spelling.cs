namespace Optimizer.Files;

/// <summary>Guesses which known name a wrong one stands for.</summary>
internal static class Spelling
{
    private const int MostListed = 12;

    /// <summary>The nearest known name, if it is near enough to be a slip. Case and separators do not count.</summary>
    public static string? Nearest(string written, IEnumerable<string> known)
    {
        string target = Fold(written);
        int best = Math.Clamp(target.Length / 3, 1, 3) + 1;
        string? nearest = null;
        foreach (string name in known)
        {
            string candidate = Fold(name);
            int distance = Math.Abs(candidate.Length - target.Length) < best ? Distance(target, candidate) : best;
            if (distance < best)
            {
                (best, nearest) = (distance, name);
            }
        }

        return nearest;
    }

    /// <summary>A fix that names the likely intent, or else the choices.</summary>
    public static string Advice(string written, IReadOnlyCollection<string> known) =>
        Nearest(written, known) is string nearest ? $"Did you mean \"{nearest}\"?"
        : known.Count == 0 ? "None is defined; add it, or remove this."
        : $"Use one of: {string.Join(", ", known.Take(MostListed))}{(known.Count > MostListed ? $" and {known.Count - MostListed} more" : "")}.";

    private static string Fold(string name) =>
        string.Concat(name.Where(c => c is not ('_' or '-' or ' ')).Select(char.ToLowerInvariant));

    // Insertions, deletions, substitutions and swaps of neighbours each count one.
    private static int Distance(string a, string b)
    {
        int[] twoBack = new int[b.Length + 1],
            previous = [.. Enumerable.Range(0, b.Length + 1)],
            row = new int[b.Length + 1];
        for (int i = 1; i <= a.Length; i++)
        {
            row[0] = i;
            for (int j = 1; j <= b.Length; j++)
            {
                row[j] = Math.Min(
                    Math.Min(previous[j], row[j - 1]) + 1,
                    previous[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)
                );
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    row[j] = Math.Min(row[j], twoBack[j - 2] + 1);
                }
            }

            (twoBack, previous, row) = (previous, row, twoBack);
        }

        return previous[b.Length];
    }
}
