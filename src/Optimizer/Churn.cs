namespace Optimizer;

/// <summary>The part of a draft on which people are making arrangements.</summary>
internal static class Churn
{
    /// <summary>
    /// Changes count in this many periods from the first: the nearer half. The rest of a draft is shaped by where its
    /// horizon ended.
    /// </summary>
    public static int FirmPeriods(int horizon) => horizon / 2;
}
