using Optimizer.Files;
using Optimizer.Kinds;
using Optimizer.Pins;

namespace Optimizer.Insight;

/// <summary>The changes of a what-if. Periods count from the scenario's first.</summary>
internal sealed record Edits
{
    /// <summary>The first period in which demand and the network change.</summary>
    public int From { get; init; } = 1;

    /// <summary>The last such period, included; null for the horizon's.</summary>
    public int? To { get; init; }

    public double? DemandPercent { get; init; }

    /// <summary>Whose demand changes; everyone's if there are none.</summary>
    public IReadOnlyList<string> Sites { get; init; } = [];

    /// <summary>The edits that only one kind of network has.</summary>
    public IReadOnlyList<NetworkEdit> OfNetwork { get; init; } = [];

    public IReadOnlyList<Pin> Pins { get; init; } = [];

    public bool Has(SwitchEdit type) => OfNetwork.Any(edit => edit.Type == type);

    public IReadOnlyList<string> IdsOf(IdEdit type) =>
        [.. OfNetwork.Where(edit => edit.Type == type).Select(edit => edit.Id!)];

    public int CountOf(CountEdit type) => OfNetwork.Where(edit => edit.Type == type).Sum(edit => edit.Count!.Value);

    /// <summary>The first type of edit that is made and is not among the given ones, or null.</summary>
    public EditType? FirstNotAmong(IReadOnlyList<EditType> types) =>
        OfNetwork.Select(edit => edit.Type).Except(types).FirstOrDefault();

    public bool Covers(int period) => period >= From && (To is null || period <= To);

    /// <summary>A series over a horizon, changed in the periods that the edits cover.</summary>
    public Series Change(Series series, int periods, Func<double, double> change) =>
        Series.Of(
            Enumerable.Range(1, periods).Select(period => Covers(period) ? change(series[period]) : series[period])
        );

    /// <exception cref="RefusalException">An edit does not fit the scenario.</exception>
    public Scenario ApplyTo(Scenario scenario, InventoryModel inventory)
    {
        RefusalException.ThrowIfUnknown("site", Sites, "site", inventory.SitesOf(scenario).Select(site => site.Id));
        int periods = inventory.PeriodsOf(scenario);
        Scenario edited = inventory.WithSites(inventory.Edit(scenario, this), site => WithDemand(site, periods));
        return Pins.Count == 0
            ? edited
            : edited with
            {
                Pins = ProblemKinds.Of(edited).Pins.Resolve([.. edited.Pins, .. Pins], edited, 1, periods, []),
            };
    }

    private Site WithDemand(Site site, int periods)
    {
        if (DemandPercent is not double percent || (Sites.Count > 0 && !Sites.Contains(site.Id)))
        {
            return site;
        }

        Series? Scaled(Series? series) =>
            series is null ? null : Change(series, periods, quantity => quantity * (1 + (percent / 100)));
        return site with { Demand = Scaled(site.Demand), StdDev = Scaled(site.StdDev) };
    }
}
