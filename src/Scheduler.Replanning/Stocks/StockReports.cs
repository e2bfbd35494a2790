using Scheduler.Contracts;
using Scheduler.Replanning.Documents;
using Scheduler.Replanning.Kinds;
using static System.FormattableString;

namespace Scheduler.Replanning.Stocks;

/// <summary>
/// Adds to a horizon what its plan must report of the tanks: what was assumed of readings, the demand that was lost,
/// and the readings that are wanted.
/// </summary>
/// <param name="stored">The ledger's document.</param>
/// <param name="stocks">Its readings.</param>
/// <param name="projection">Its stocks.</param>
/// <param name="sites">The network's tanks.</param>
internal sealed class StockReports(
    StockDocument stored,
    StockBook stocks,
    StockProjection projection,
    IEnumerable<string> sites
)
{
    private const double Tolerance = 1e-4;

    private readonly string[] _sites = [.. sites.Order(StringComparer.Ordinal)];

    public Horizon AddTo(Horizon horizon)
    {
        Dictionary<string, TankPeriod?> lastMeasured = _sites.ToDictionary(
            site => site,
            site => projection.CourseOf(site, stored.Next).LastOrDefault(step => step.Measured)
        );
        LostDemand[] lost = NewlyLost();
        string[] unread =
            stored.LastMissed == stored.Next - 1
                ? [.. _sites.Where(site => !(lastMeasured[site]?.Period >= stored.LastMissed))]
                : [];
        string[] concerns = [.. Losses(lost), .. AskFor(unread)];
        return horizon with
        {
            Warnings = [.. concerns, .. Assumptions(lastMeasured), .. horizon.Warnings],
            Concerns = [.. horizon.Concerns, .. concerns],
            Lost = lost,
            ReadingsWanted = unread,
        };
    }

    private static IEnumerable<string> Losses(LostDemand[] lost)
    {
        string[] places =
        [
            .. lost.Where(each => each.Quantity > 0)
                .Select(each => Invariant($"{each.Quantity:#,0.##} at {each.Site}")),
        ];
        return places.Length == 0
            ? []
            : [$"Tanks are projected to have run empty, and this demand is lost: {SiteList.Of(places)}."];
    }

    /// <summary>The demand that has been lost beyond what plans have reported.</summary>
    private LostDemand[] NewlyLost() =>
        [
            .. _sites
                .Select(site => new LostDemand(
                    site,
                    stored.LostEarlier.GetValueOrDefault(site)
                        + projection.LostBefore(site, stored.Next)
                        - stored.LostReported.GetValueOrDefault(site)
                ))
                .Where(lost => Math.Abs(lost.Quantity) > Tolerance),
        ];

    private IEnumerable<string> AskFor(string[] unread) =>
        unread.Length == 0
            ? []
            :
            [
                $"Stock has only been projected through missed periods, up to period {stored.LastMissed}. Send stock readings of {SiteList.Of(unread)}.",
            ];

    // Those with a transfer come first, because there the assumption can be wrong by a whole load.
    private string[] Assumptions(Dictionary<string, TankPeriod?> lastMeasured)
    {
        string[] assumptions =
        [
            .. from site in _sites
            let step = lastMeasured[site]
            let allowance = step?.Allowance
            where allowance is not null && (step.Period == stored.Next || stocks.IsNew(allowance.Level))
            orderby allowance.Due == 0
            select allowance.Describe(site, step.Period),
        ];
        return assumptions.Length <= SiteList.MostNamed
            ? assumptions
            :
            [
                .. assumptions.Take(SiteList.MostNamed),
                $"{assumptions.Length - SiteList.MostNamed} more readings in mid-period were allowed for in the same way.",
            ];
    }
}
