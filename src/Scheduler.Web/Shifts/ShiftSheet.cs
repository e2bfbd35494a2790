using Optimizer.Shifts;
using Optimizer.Shifts.Insight;
using Scheduler.Web.Orders;
using static Scheduler.Web.Words.Figures;

namespace Scheduler.Web.Shifts;

/// <summary>What a driver takes along on a shift.</summary>
/// <param name="network">The network.</param>
/// <param name="driven">The shift.</param>
/// <param name="show">A minute in words.</param>
internal sealed class ShiftSheet(ShiftScenario network, Itinerary driven, Func<int, string> show)
{
    public Sheet Build()
    {
        string Unit(string measure) => network.Units?.GetValueOrDefault(measure) is string unit ? $" {unit}" : "";
        static string Hours(int minutes) => $"{minutes / 60} h {minutes % 60:00} min";
        return new Sheet(
            $"{driven.Shift.Driver} with {driven.Shift.Trailer}",
            [
                ("Leaves", $"{network.Base.Id}, {show(driven.Shift.Start)}"),
                ("On board", $"{Exactly(driven.OnBoard)}{Unit("quantity")}"),
                ("Home", show(driven.End)),
                (
                    "Driving",
                    $"{Hours(driven.Legs.Sum(leg => leg.Minutes))}, {Number(driven.Legs.Sum(leg => leg.Distance))}{Unit("distance")}"
                ),
            ],
            [.. driven.Legs.SelectMany(LinesOf)]
        );
    }

    private static string Exactly(double quantity) => $"{Math.Max(0, quantity):#,0.###}";

    private IEnumerable<SheetLine> LinesOf(ItineraryLeg leg)
    {
        if (leg.Layover is TimeWindow rest)
        {
            yield return new SheetLine(show(rest.From), show(rest.To), "Layover", "on the road");
        }

        if (leg.Stop is ShiftStop stop)
        {
            string? hours = network.Sites.OfType<ServedSite>().FirstOrDefault(site => site.Id == stop.Site)?.Hours;
            yield return new SheetLine(
                show(leg.Arrival),
                show(leg.Done),
                stop.Quantity > 0 ? "Deliver" : "Load",
                stop.Site
            )
            {
                Quantity = Exactly(Math.Abs(stop.Quantity)),
                OnBoard = Exactly(leg.OnBoard),
                Note = string.Join(
                    ". ",
                    new[]
                    {
                        stop.Order is null ? null : $"Order {stop.Order}",
                        hours is null ? null : $"Open {hours}",
                    }.OfType<string>()
                ),
            };
        }
    }
}
