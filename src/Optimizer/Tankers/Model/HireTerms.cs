namespace Optimizer.Tankers;

/// <summary>Tankers on hire at the start that cannot be returned up to a period.</summary>
/// <param name="Tankers">How many.</param>
/// <param name="Until">The last period in which they cannot be returned.</param>
public sealed record CommittedHire(int Tankers, int Until)
{
    /// <summary>Which named ships are among them.</summary>
    public IReadOnlyList<string>? Ships
    {
        get;
        init => field = NameList.Of(value);
    }
}

/// <summary>A limit on the tankers of one type that are returned at one supply harbour.</summary>
/// <param name="Harbour">The harbour.</param>
/// <param name="TankerType">The type.</param>
/// <param name="Most">The most in each period.</param>
public sealed record ReturnLimit(string Harbour, string TankerType, int Most)
{
    /// <summary>The last period in which it holds; null for all.</summary>
    public int? Until { get; init; }
}
