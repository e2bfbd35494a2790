namespace Scheduler.Replanning.Stocks;

/// <summary>Lists sites in a warning, which stays short however many there are.</summary>
internal static class SiteList
{
    public const int MostNamed = 8;

    public static string Of(IReadOnlyCollection<string> sites) =>
        string.Join(", ", sites.Take(MostNamed))
        + (sites.Count > MostNamed ? $" and {sites.Count - MostNamed} more sites" : "");
}
