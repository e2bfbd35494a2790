namespace Scheduler.Replanning.Stocks;

/// <summary>Says which forecasts a horizon's demand rests on, and where it rests on something else.</summary>
internal static class DemandSources
{
    /// <summary>The ids of the forecasts that some demand rests on.</summary>
    public static string[] ForecastIds(Dictionary<string, ExpectedDemand[]> demand) =>
        [
            .. demand
                .Values.SelectMany(expected => expected)
                .Select(figure => figure.Forecast)
                .OfType<string>()
                .Distinct(),
        ];

    /// <summary>One warning for each kind of stand-in, however many sites use it.</summary>
    public static IEnumerable<string> Warnings(
        IReadOnlyList<(string Site, ExpectedDemand[] Expected)> sites,
        int firstPeriod
    )
    {
        (DemandBasis Basis, string Instead)[] standIns =
        [
            (DemandBasis.Baseline, "the baseline is used"),
            (DemandBasis.LastKnown, "with no baseline either, the last known value is used"),
            (DemandBasis.OwnUse, "its own past use is planned for"),
            (DemandBasis.Unknown, "no demand has ever been given there, so none is planned for"),
        ];
        foreach ((DemandBasis basis, string instead) in standIns)
        {
            List<string> gaps = [];
            foreach (
                (string site, ExpectedDemand[] expected) in sites.OrderBy(site => site.Site, StringComparer.Ordinal)
            )
            {
                int[] periods =
                [
                    .. expected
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
                yield return $"No forecast for {SiteList.Of(gaps)}: {instead}.";
            }
        }
    }

    private static string Describe(int[] periods) =>
        periods.Length == 1 ? $"period {periods[0]}"
        : periods[^1] - periods[0] + 1 == periods.Length ? $"periods {periods[0]} to {periods[^1]}"
        : $"{periods.Length} periods from {periods[0]} to {periods[^1]}";
}
