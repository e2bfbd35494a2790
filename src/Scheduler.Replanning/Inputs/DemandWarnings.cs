namespace Scheduler.Replanning.Inputs;

/// <summary>Says where a horizon's demand rests on something other than a forecast.</summary>
internal static class DemandWarnings
{
    private const int MostSitesNamed = 8;

    /// <summary>One warning for each kind of stand-in, however many sites use it.</summary>
    public static IEnumerable<string> For(IReadOnlyList<(string Site, DemandOutlook[] Outlook)> sites, int firstPeriod)
    {
        (DemandBasis Basis, string Instead)[] standIns =
        [
            (DemandBasis.Baseline, "the baseline is used"),
            (DemandBasis.LastKnown, "with no baseline either, the last known value is used"),
            (DemandBasis.Unknown, "no demand has ever been given there, so none is planned for"),
        ];
        foreach ((DemandBasis basis, string instead) in standIns)
        {
            List<string> gaps = [];
            foreach ((string site, DemandOutlook[] outlook) in sites.OrderBy(site => site.Site, StringComparer.Ordinal))
            {
                int[] periods =
                [
                    .. outlook
                        .Index()
                        .Where(entry => entry.Item.Basis == basis)
                        .Select(entry => firstPeriod + entry.Index),
                ];
                if (periods.Length > 0)
                {
                    gaps.Add($"{site} ({Describe(periods)})");
                }
            }

            if (gaps.Count > 0)
            {
                string others = gaps.Count > MostSitesNamed ? $" and {gaps.Count - MostSitesNamed} more sites" : "";
                yield return $"No forecast for {string.Join(", ", gaps.Take(MostSitesNamed))}{others}: {instead}.";
            }
        }
    }

    private static string Describe(int[] periods) =>
        periods.Length == 1 ? $"period {periods[0]}"
        : periods[^1] - periods[0] + 1 == periods.Length ? $"periods {periods[0]} to {periods[^1]}"
        : $"{periods.Length} periods from {periods[0]} to {periods[^1]}";
}
