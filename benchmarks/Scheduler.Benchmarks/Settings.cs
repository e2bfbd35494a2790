namespace Scheduler.Benchmarks;

/// <summary>What one run of the benchmarks is asked to do. <see cref="BenchOptions"/> describes each.</summary>
internal sealed record Settings(
    string Work,
    IReadOnlyDictionary<string, string> Data,
    string? Checkers,
    string? Highs,
    string Python,
    string? Product,
    string[] Sections,
    int[] Seeds,
    int[] PaperSeeds,
    Peer[] Peers,
    double TimeScale,
    bool StopAtGap,
    double WarmGap
);

/// <summary>A general solver that is given the same scenarios.</summary>
/// <param name="Key">Its name in options and file names.</param>
/// <param name="Title">Its name in tables.</param>
/// <param name="Factor">Its time limit as a multiple of the product's; 0 leaves it out.</param>
/// <param name="Seeds">The seeds that it runs; null for all.</param>
internal sealed record Peer(string Key, string Title, double Factor, int[]? Seeds)
{
    public const string Highs = "highs";
    public const string Scip = "scip";
    public const string CpSat = "cpsat";
}

/// <summary>The benchmarks cannot go on, for a reason that the message gives in full.</summary>
internal class BenchmarkException(string message) : Exception(message);

/// <summary>A section needs data that the command line has not named. The other sections can go on.</summary>
internal sealed class MissingDataException(string set) : BenchmarkException($"It needs --data {set}=FOLDER.");
