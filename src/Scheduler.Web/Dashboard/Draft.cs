using Scheduler.Contracts;
using Scheduler.Web.Orders;

namespace Scheduler.Web.Dashboard;

/// <summary>One decision of a draft that a pin can settle: an order, or one of its stops.</summary>
/// <param name="Order">The order.</param>
/// <param name="Stop">The stop, where its pins go by those.</param>
/// <param name="Keep">The pin that keeps it; null where none can.</param>
/// <param name="InForce">The newest pin that speaks of it.</param>
internal sealed record DraftRow(Order Order, Stop? Stop, PinMessage? Keep, PinMessage? InForce);

/// <summary>Some periods of a draft, as many as make a page.</summary>
/// <param name="Rows">Their decisions.</param>
/// <param name="Periods">Every period that the draft has a decision in.</param>
/// <param name="Pins">All the pins in force.</param>
internal sealed record Draft(IReadOnlyList<DraftRow> Rows, IReadOnlyList<int> Periods, IReadOnlyList<PinMessage> Pins)
{
    private const int RowsOnPage = 60;

    /// <param name="situation">The network as it stands.</param>
    /// <param name="pins">Its pins, in order of issue.</param>
    /// <param name="from">The first period to show.</param>
    public static Draft Of(Situation situation, IReadOnlyList<PinMessage> pins, int from)
    {
        PinMessage[] open = [.. pins.Where(pin => pin.HoldsFrom(situation.Period))];
        IGrouping<int, Order>[] periods = [.. situation.Later.GroupBy(order => order.Period)];
        List<DraftRow> rows = [];
        foreach (
            IGrouping<int, Order> period in periods
                .Where(period => period.Key >= from)
                .TakeWhile(_ => rows.Count < RowsOnPage)
        )
        {
            (Order Order, Stop? Stop, PinMessage? Pin)[] decisions =
            [
                .. period.SelectMany(
                    order => order.Stops.DefaultIfEmpty(),
                    (order, stop) => (order, stop, stop?.Pin ?? order.Pin)
                ),
            ];

            // A pin counts all decisions of its subject, such as the deliveries of two tours to one customer.
            Dictionary<PinMessage, PinMessage> totals = decisions
                .Select(decision => decision.Pin)
                .OfType<PinMessage>()
                .GroupBy(pin => pin.Forbidding())
                .ToDictionary(same => same.Key, same => same.Aggregate(Orders.Pins.Sum));
            rows.AddRange(
                decisions.Select(decision =>
                    decision.Pin is PinMessage pin
                        ? new DraftRow(
                            decision.Order,
                            decision.Stop,
                            totals[pin.Forbidding()],
                            open.LastOrDefault(known => known.Covers(pin))
                        )
                        : new DraftRow(decision.Order, decision.Stop, null, null)
                )
            );
        }

        return new Draft(rows, [.. periods.Select(period => period.Key)], open);
    }
}
