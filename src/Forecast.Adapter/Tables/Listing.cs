namespace Forecast.Adapter.Tables;

/// <summary>Lists names in a note or a fault.</summary>
internal static class Listing
{
    private const int MostNamed = 6;

    public static string FirstFew(IEnumerable<string> names)
    {
        string[] first = [.. names.Take(MostNamed + 1)];
        return first.Length > MostNamed
            ? $"{string.Join(", ", first[..MostNamed])} and more"
            : string.Join(", ", first);
    }
}
