using Optimizer.Files;
using Optimizer.Pins;

namespace Optimizer.Insight;

/// <summary>The changes of a what-if, named as its options are. Periods count from the scenario's first.</summary>
internal sealed record Edits
{
    public int From { get; init; } = 1;

    public int To { get; init; } = int.MaxValue;

    public double? DemandPercent { get; init; }

    /// <summary>Whose demand changes; everyone's if there are none.</summary>
    public IReadOnlyList<string> Sites { get; init; } = [];

    public bool CloseCanal { get; init; }

    public IReadOnlyList<string> ClosedRoutes { get; init; } = [];

    public IReadOnlyList<string> PipelinesOut { get; init; } = [];

    /// <summary>A tanker type for each owned tanker that is added.</summary>
    public IReadOnlyList<string> AddedTankers { get; init; } = [];

    /// <summary>So many more vehicles, or fewer.</summary>
    public int? Vehicles { get; init; }

    public IReadOnlyList<Pin> Pins { get; init; } = [];

    public static void RequireKnown(string option, IEnumerable<string> ids, string what, IEnumerable<string> known)
    {
        if (ids.Except(known).FirstOrDefault() is string stranger)
        {
            throw new BadInputException(
                Printable.Line(
                    $"{option} {stranger}: There is no such {what}. {(known.Any() ? Spelling.Advice(stranger, [.. known]) : "The network has none.")}"
                )
            );
        }
    }

    public bool Covers(int period) => period >= From && period <= To;

    /// <summary>A series over a horizon, changed in the periods that the edits cover.</summary>
    public Series Change(Series series, int periods, Func<double, double> change) =>
        Series.Of(
            Enumerable.Range(1, periods).Select(period => Covers(period) ? change(series[period]) : series[period])
        );

    /// <exception cref="BadInputException">An edit does not fit the scenario.</exception>
    public Scenario ApplyTo(Scenario scenario, InventoryModel lens)
    {
        RequireKnown("--site", Sites, "site", lens.SitesOf(scenario).Select(site => site.Id));
        int periods = lens.PeriodsOf(scenario);
        Series? Scaled(Series? series) =>
            series is null ? null : Change(series, periods, quantity => quantity * (1 + (DemandPercent!.Value / 100)));
        Scenario edited = lens.WithSites(lens.Edit(scenario, this), site =>
            DemandPercent is not null && (Sites.Count == 0 || Sites.Contains(site.Id))
                ? new Site(site.Id, Scaled(site.Demand), Scaled(site.StdDev))
                : site
        );
        return Pins.Count == 0
            ? edited
            : edited with
            {
                Pins = lens.Pins.Resolve([.. edited.Pins, .. Pins], edited, 1, periods, []),
            };
    }
}
