using Optimizer.Tankers;
using Scheduler.Replanning.Operations;
using Scheduler.Web.Pages;
using static Scheduler.Web.Words.Figures;

namespace Scheduler.Web.Tankers;

/// <summary>Sailings on a timeline, and the fleet period by period.</summary>
internal sealed class TankerPictures : Pictures
{
    private readonly PlanView _view;
    private readonly TankerScenario _network;
    private readonly TankerPlan _plan;
    private readonly Dictionary<string, Route> _routes;
    private readonly Passage[] _passages;

    public TankerPictures(PlanView view, TankerScenario network, TankerPlan plan)
    {
        (_view, _network, _plan) = (view, network, plan);
        _routes = _network.Routes.ToDictionary(route => route.Id);
        _passages =
        [
            .. _network.AtSea.Select(leg => new Passage(
                _routes[leg.Route],
                leg.TankerType,
                leg.Tankers,
                leg.Quantity,
                null,
                leg.Arrives
            )),
            .. _plan.Dispatches.Select(leg => new Passage(
                _routes[leg.Route],
                leg.TankerType,
                leg.Tankers,
                leg.Quantity,
                leg.Period,
                leg.Period + _routes[leg.Route].LeadTime
            )),
        ];
    }

    public override (string[] Headings, IReadOnlyList<object?[]> Rows) Now()
    {
        Rental[] rentals = [.. _plan.Rentals.Where(rental => rental.Period == 1)];
        IEnumerable<object?[]> Sailings(bool laden) =>
            _passages
                .Where(leg => leg.Departs == 1 && leg.IsLaden == laden)
                .Select(leg =>
                    new object?[]
                    {
                        Layout.Badge(laden ? "sail laden" : "sail empty", laden ? Tone.Good : Tone.Plain),
                        $"{leg.Route.From} → {leg.Route.To}",
                        leg.Route.Id,
                        $"{leg.Tankers} × {leg.Type}",
                        laden ? Number(leg.Quantity) : null,
                        _view.Absolute(leg.Arrives),
                    }
                );
        IEnumerable<object?[]> Hires(string verb, Func<Rental, int> tankers) =>
            rentals
                .Where(rental => tankers(rental) > 0)
                .Select(rental =>
                    new object?[]
                    {
                        Layout.Badge(verb, Tone.Warn),
                        rental.Harbour,
                        null,
                        $"{tankers(rental)} × {rental.TankerType}",
                        null,
                        null,
                    }
                );
        IEnumerable<object?[]> pumping = _plan
            .PipelineFlows.Where(flow => flow.Period == 1)
            .Join(
                _network.Pipelines,
                flow => flow.Pipeline,
                pipe => pipe.Id,
                (flow, pipe) =>
                    new object?[]
                    {
                        Layout.Badge("pump", Tone.Good),
                        $"{pipe.From} → {pipe.To}",
                        pipe.Id,
                        null,
                        Number(flow.Quantity),
                        _view.Absolute(1 + pipe.LeadTime),
                    }
            );
        return (
            ["Action", "Where", "By", "Tankers", "#Quantity", "#Arrives"],
            [
                .. Hires("rent", rental => rental.Rented),
                .. Sailings(laden: true),
                .. pumping,
                .. Sailings(laden: false),
                .. Hires("return", rental => rental.Returned),
            ]
        );
    }

    public override IEnumerable<Html> Cards()
    {
        Html legend = Layout.Legend([
            .. _network.TankerTypes.Select((type, index) => (type.Id, Palette.Series(index))),
            ("Already at sea", Palette.Grey),
        ]);
        Html? empty = _passages.Any(leg => !leg.IsLaden)
            ? Layout.Folded("Empty sailings, by harbour of departure", Sailings(laden: false))
            : null;
        yield return Layout.Card(
            "sailings",
            "Sailings",
            "Laden tankers by destination, from the period of departure to that of arrival.",
            $"{legend}{Sailings(laden: true)}{empty}"
        );
        Html fleetLegend = Layout.Legend(
            ("Laden", Palette.Blue),
            ("Sailing empty", Palette.Sky),
            ("Moored", Palette.Mist),
            ("Owned", Palette.Amber)
        );
        yield return Layout.Card(
            "fleet",
            "Fleet and rentals",
            "Tankers as each period closes. Those above the line are on hire.",
            $"""{fleetLegend}<div class="multiples">{_network.TankerTypes.Select(Fleet)}</div>"""
        );
    }

    private Html Sailings(bool laden)
    {
        Dictionary<string, int> types = _network
            .TankerTypes.Index()
            .ToDictionary(type => type.Item.Id, type => type.Index);
        Dictionary<string, int> order = _network
            .Harbours.Index()
            .ToDictionary(harbour => harbour.Item.Id, harbour => harbour.Index);
        Bar[] bars =
        [
            .. _passages
                .Where(leg => leg.IsLaden == laden && leg.Tankers > 0)
                .Select(leg => new Bar(
                    laden ? leg.Route.To : leg.Route.From,
                    leg.Departs is int departs ? _view.Absolute(departs) : _view.FirstPeriod - 0.6,
                    _view.Absolute(leg.Arrives),
                    leg.Departs is null ? Palette.Grey : Palette.Series(types[leg.Type]),
                    laden ? $"{leg.Tankers}× · {Number(leg.Quantity)}" : $"{leg.Tankers}×",
                    $"{leg.Tankers} × {leg.Type} from {leg.Route.From} to {leg.Route.To} by {leg.Route.Id}{(laden ? $" with {Number(leg.Quantity)}" : "")}. "
                        + $"{(leg.Departs is int leaves ? $"Leaves in period {_view.Absolute(leaves)}" : "At sea")}, arrives in period {_view.Absolute(leg.Arrives)}."
                ))
                .OrderBy(bar => order[bar.Row]),
        ];
        return bars.Length == 0
            ? Layout.Nothing("Nothing sails laden.")
            : Timeline.Draw(
                bars,
                _view.FirstPeriod - 0.6,
                _view.Absolute(_network.Periods) + 0.6,
                "Sailings over time"
            );
    }

    private Html Fleet(TankerType type)
    {
        Passage[] legs = [.. _passages.Where(leg => leg.Type == type.Id)];
        Rental[] rentals = [.. _plan.Rentals.Where(rental => rental.TankerType == type.Id)];
        int opening =
            _network.Harbours.Sum(harbour => harbour.Moored.GetValueOrDefault(type.Id))
            + legs.Where(leg => leg.Departs is null).Sum(leg => leg.Tankers);
        int[] fleet =
        [
            .. Enumerable
                .Range(1, _network.Periods)
                .Select(period =>
                    opening
                    + rentals.Where(rental => rental.Period <= period).Sum(rental => rental.Rented - rental.Returned)
                ),
        ];
        OxyPlot.Axes.LinearAxis count = Chart.Values(0, 1.08 * Math.Max(1, fleet.Max()));
        count.MinimumMajorStep = 1;
        double start = _view.FirstPeriod - 0.5,
            end = start + fleet.Length;
        var chart = new Chart(Chart.Third, 160, Chart.Whole(start, end), count);
        for (int period = 1; period <= fleet.Length; period++)
        {
            Passage[] atSea = [.. legs.Where(leg => (leg.Departs ?? 0) <= period && period < leg.Arrives)];
            int laden = atSea.Where(leg => leg.IsLaden).Sum(leg => leg.Tankers),
                sailing = atSea.Sum(leg => leg.Tankers),
                all = fleet[period - 1];
            (double, double) across = (_view.Absolute(period) - 0.4, _view.Absolute(period) + 0.4);
            chart.Box(across, (0, laden), Palette.Blue);
            chart.Box(across, (laden, sailing), Palette.Sky);
            chart.Box(across, (sailing, all), Palette.Mist);
            Rental[] now = [.. rentals.Where(rental => rental.Period == period)];
            chart.Tip(
                _view.Absolute(period),
                $"{_view.Name(period)}: {laden} laden, {sailing - laden} empty, {all - sailing} moored. "
                    + $"{now.Sum(rental => rental.Rented)} rented, {now.Sum(rental => rental.Returned)} returned, {all - type.Owned} on hire."
            );
        }

        chart.Line([(start, type.Owned), (end, type.Owned)], Palette.Amber);
        string hire =
            $"{Count(rentals.Sum(rental => rental.Rented), "rental")}, up to {fleet.Max() - type.Owned}{(type.MaxRented is int most ? $" of {most}" : "")} on hire";
        return $"<figure><figcaption><span>{type.Id}</span><small>{hire}</small></figcaption>{chart.Draw($"The fleet of {type.Id}")}</figure>";
    }

    /// <summary>Tankers under way. <paramref name="Departs"/> is null for those that left before period 1.</summary>
    private sealed record Passage(Route Route, string Type, int Tankers, double Quantity, int? Departs, int Arrives)
    {
        public bool IsLaden => Quantity > 0;
    }
}
