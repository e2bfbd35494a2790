using Optimizer.Tankers;
using Optimizer.Tankers.Files;
using Scheduler.Replanning.Operations;
using Scheduler.Web.Pages;
using Scheduler.Web.Words;
using static Scheduler.Web.Words.Figures;

namespace Scheduler.Web.Tankers;

/// <summary>Sailings on a timeline, and the fleet period by period.</summary>
internal sealed class TankerPictures : Pictures
{
    private readonly PlanView _view;
    private readonly TankerScenario _network;
    private readonly TankerPlan _plan;

    private readonly Passage[] _passages;

    public TankerPictures(PlanView view, TankerScenario network, TankerPlan plan)
    {
        (_view, _network, _plan) = (view, network, plan);
        _passages = Passage.Of(network, plan);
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
                        Layout.Badge(
                            leg.Chartered ? "charter"
                                : laden ? "sail laden"
                                : "sail empty",
                            laden ? Tone.Good : Tone.Plain
                        ),
                        $"{leg.Source ?? leg.Route.From} → {leg.Tank ?? leg.Route.To}",
                        leg.Route.Id,
                        leg.Who,
                        laden ? Load(leg.Quantity, leg.Grade) : null,
                        Due(leg.Arrives),
                    }
                );
        IEnumerable<object?[]> Hires(
            string verb,
            Func<Rental, int> tankers,
            Func<Rental, IEnumerable<string>?> ships
        ) =>
            rentals
                .Where(rental => tankers(rental) > 0)
                .Select(rental =>
                    new object?[]
                    {
                        Layout.Badge(verb, Tone.Warn),
                        rental.Harbour,
                        null,
                        $"{tankers(rental)} × {rental.TankerType}{EventText.Named(ships(rental))}",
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
                        Load(flow.Quantity, flow.Grade),
                        Due(1 + pipe.LeadTime),
                    }
            );
        return (
            ["Action", "Where", "By", "Tankers", "#Quantity", "#Arrives"],
            [
                .. Hires("rent", rental => rental.Rented, rental => rental.Ships?.Take(rental.Rented)),
                .. Sailings(laden: true),
                .. pumping,
                .. Trades(),
                .. Waits(),
                .. Sailings(laden: false),
                .. Hires("return", rental => rental.Returned, rental => rental.Ships?.Skip(rental.Rented)),
            ]
        );
    }

    public override IEnumerable<Html> Cards()
    {
        Html legend = Layout.Legend([
            .. _network.TankerTypes.Select((type, index) => (type.Id, Palette.Series(index))),
            ("Already at sea", Palette.Grey),
            .. _passages.Any(leg => leg.Wait > 0) ? [("At anchor", Palette.Red)] : Array.Empty<(string, string)>(),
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
        if (_network.Contracts.Count > 0)
        {
            yield return ContractCard.Of(_view, _network, _passages);
        }

        Html fleetLegend = Layout.Legend(
            ("Laden", Palette.Blue),
            ("Sailing empty", Palette.Sky),
            ("Moored", Palette.Mist),
            ("Owned", Palette.Amber)
        );
        yield return Layout.Card(
            "fleet",
            "Fleet and rentals",
            "Tankers as each period closes. Those above the line are on hire. Voyage charters are no part of the fleet.",
            $"""{fleetLegend}<div class="multiples">{_network.TankerTypes.Select(Fleet)}</div>"""
        );
    }

    private static string Load(double quantity, string? grade) => $"{Number(quantity)} {grade}".TrimEnd();

    private string Due(int period) => Period(_view.Absolute(period), _view.Calendar);

    private IEnumerable<object?[]> Trades() =>
        _plan
            .Spot.Where(trade => trade.Period == 1)
            .Join(
                _network.AllTanks(),
                trade => trade.Tank,
                tank => tank.Id,
                (trade, tank) =>
                    new object?[]
                    {
                        Layout.Badge(tank.Production is null ? "buy spot" : "sell spot", Tone.Warn),
                        tank.Id,
                        null,
                        null,
                        Load(trade.Quantity, tank.Grade),
                        null,
                    }
            );

    private IEnumerable<object?[]> Waits() =>
        _passages
            .Where(leg => leg is { Departs: null, Wait: > 0 })
            .Select(leg =>
                new object?[]
                {
                    Layout.Badge("wait at anchor", Tone.Warn),
                    leg.Tank ?? leg.Route.To,
                    leg.Route.Id,
                    leg.Who,
                    Load(leg.Quantity, leg.Grade),
                    Due(leg.Arrives),
                }
            );

    private IEnumerable<Bar> BarsOf(Passage leg, string colour)
    {
        var sailing = new Bar(
            leg.IsLaden ? leg.Route.To : leg.Route.From,
            leg.Departs is int departs ? _view.Absolute(departs) : _view.FirstPeriod - 0.6,
            _view.Absolute(leg.Reaches),
            leg.Departs is null ? Palette.Grey : colour,
            leg.IsLaden ? $"{leg.Tankers}× · {Load(leg.Quantity, leg.Grade)}" : $"{leg.Tankers}×",
            $"{leg.Who} from {leg.Source ?? leg.Route.From} to {leg.Tank ?? leg.Route.To} by {leg.Route.Id}{(leg.IsLaden ? $" with {Load(leg.Quantity, leg.Grade)}" : "")}. "
                + $"{(leg.Departs is int leaves ? $"Leaves in period {Due(leaves)}" : "At sea")}, arrives in period {Due(leg.Arrives)}."
        );
        return leg.Wait == 0
            ? [sailing]
            :
            [
                sailing,
                sailing with
                {
                    From = sailing.To,
                    To = _view.Absolute(leg.Arrives),
                    Colour = Palette.Red,
                    Label = "at anchor",
                },
            ];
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
                .SelectMany(leg => BarsOf(leg, Palette.Series(types[leg.Type])))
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
        Passage[] legs = [.. _passages.Where(leg => leg.Type == type.Id && !leg.Chartered)];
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
}
