using Microsoft.AspNetCore.Components;
using Optimizer.Tankers;
using OxyPlot.Axes;
using Scheduler.Replanning.Operations;
using Scheduler.Web.Charts;
using Scheduler.Web.Orders;
using static Scheduler.Web.Words.Figures;

namespace Scheduler.Web.Tankers;

/// <summary>The tankers of one type in each period of a plan.</summary>
internal sealed class FleetChart
{
    private readonly PlanView _view;
    private readonly TankerType _type;
    private readonly Passage[] _legs;
    private readonly Rental[] _rentals;
    private readonly int[] _fleet;

    public FleetChart(PlanView view, TankerScenario network, TankerPlan plan, TankerType type)
    {
        (_view, _type) = (view, type);
        _legs = [.. Passage.Of(network, plan).Where(leg => leg.Type == type.Id && !leg.Chartered)];
        _rentals = [.. plan.Rentals.Where(rental => rental.TankerType == type.Id)];
        int opening =
            network.Harbours.Sum(harbour => harbour.Moored.GetValueOrDefault(type.Id))
            + _legs.Where(leg => leg.Departs is null).Sum(leg => leg.Tankers);
        _fleet =
        [
            .. Enumerable
                .Range(1, network.Periods)
                .Select(period =>
                    opening
                    + _rentals.Where(rental => rental.Period <= period).Sum(rental => rental.Rented - rental.Returned)
                ),
        ];
    }

    public string Summary =>
        $"{Count(_rentals.Sum(rental => rental.Rented), "rental")}, up to {_fleet.Max() - _type.Owned}{(_type.MaxRented is int most ? $" of {most}" : "")} on hire";

    public MarkupString Draw()
    {
        LinearAxis count = Chart.Values(0, 1.08 * Math.Max(1, _fleet.Max()));
        count.MinimumMajorStep = 1;
        (double start, double end) = (_view.FirstPeriod, _view.FirstPeriod + _fleet.Length);
        var chart = new Chart(
            Chart.Narrow,
            160,
            Chart.Dates(new TimeScale(_view.Calendar), start, end, Chart.Narrow),
            count
        );
        for (int period = 1; period <= _fleet.Length; period++)
        {
            Passage[] atSea = [.. _legs.Where(leg => (leg.Departs ?? 0) <= period && period < leg.Arrives)];
            int laden = atSea.Where(leg => leg.IsLaden).Sum(leg => leg.Tankers),
                sailing = atSea.Sum(leg => leg.Tankers),
                all = _fleet[period - 1];
            (double, double) across = (_view.Absolute(period) + 0.1, _view.Absolute(period) + 0.9);
            chart.Box(across, (0, laden), Palette.Blue);
            chart.Box(across, (laden, sailing), Palette.Sky);
            chart.Box(across, (sailing, all), Palette.Mist);
            Rental[] now = [.. _rentals.Where(rental => rental.Period == period)];
            chart.Tip(
                _view.Absolute(period),
                $"{_view.Name(period)}: {laden} laden, {sailing - laden} empty, {all - sailing} moored. "
                    + $"{now.Sum(rental => rental.Rented)} rented, {now.Sum(rental => rental.Returned)} returned, {all - _type.Owned} on hire."
            );
        }

        chart.Line([(start, _type.Owned), (end, _type.Owned)], Palette.Amber);
        return chart.Draw($"The fleet of {_type.Id}");
    }
}
