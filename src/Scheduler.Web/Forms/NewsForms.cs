using Optimizer.Kinds;
using Scheduler.Contracts;
using Scheduler.Web.Orders;

namespace Scheduler.Web.Forms;

/// <summary>The forms in which a network can be told what has happened.</summary>
internal static class NewsForms
{
    public static NewsForm[] Of(Situation situation)
    {
        bool keepsClockTime = situation.Orders.Any(order => order.Ends.IsExact);
        IEnumerable<string> tanks = ProblemKinds
            .Of(situation.Network)
            .Inventory?.OpeningStocksOf(situation.Network)
            .Select(tank => tank.Site)
            ?? [];
        NewsForm[] all =
        [
            new(
                "delay",
                "An order arrives at another time",
                "Whatever needed it sooner is withdrawn.",
                [
                    Orders(situation, order => order.Moves),
                    new Field("arrives", "Now arrives", keepsClockTime ? FieldType.Moment : FieldType.Day),
                ]
            )
            {
                Disruption = DisruptionTypes.ArrivalDelayed,
            },
            new(
                "cancel",
                "An order is cancelled",
                "It was not carried out, and all that it moved is back where it was. This cannot be undone.",
                [Orders(situation, _ => true)]
            )
            {
                Disruption = DisruptionTypes.DecisionCancelled,
            },
            new(
                "reading",
                "A tank was read",
                "Its stock goes on from this level.",
                [
                    Field.OneOf("site", "Tank", tanks),
                    new Field("stock", "Level", FieldType.Number),
                    new Field("date", "Read at", FieldType.MomentOrNow),
                ]
            ),
            .. situation.Kind.FormsOf(situation),
        ];
        return Array.FindAll(all, form =>
            form.Fields.All(field => field.Type != FieldType.Choice || field.Choices.Count > 0)
        );
    }

    /// <summary>A choice among the orders that stand or have just ended, and among the ships of one that has several.</summary>
    public static Field Orders(Situation situation, Func<Order, bool> fits)
    {
        Order[] orders =
        [
            .. situation
                .Orders.Where(order =>
                    order.Status is OrderStatus.Published or OrderStatus.Given
                    && (order.Id is not null || order.Cargoes.Count > 0)
                    && fits(order)
                )
                .OrderBy(order => order.IsOver(situation.Now)),
        ];
        ILookup<string?, Order> byId = orders.ToLookup(order => order.Id);
        IEnumerable<Choice> ChoicesOf(Order order)
        {
            string Label(Order part) =>
                $"{part.Title}, {(order.IsOver(situation.Now) ? "was due" : "due")} {situation.Time.Show(order.Ends)}";
            bool isWhole = order.Id is not null && (order.Via is null || byId[order.Id].Count() == 1);
            IEnumerable<Choice> ships =
                order.Via is null || (isWhole && order.Carriers.Count == 1)
                    ? []
                    : order.Carriers.Select(
                        (ship, index) =>
                            new Choice(
                                Label(order with { Carriers = [ship] }),
                                order.Id is null
                                    ? new { cargo = order.Cargoes[index] }
                                    : new { decision = order.Id, ship }
                            )
                    );
            return (isWhole ? ships.Prepend(new Choice(Label(order), new { decision = order.Id })) : ships).Select(
                choice => choice with { Order = order.Id }
            );
        }

        return Field.Choosing("Order", orders.SelectMany(ChoicesOf));
    }
}
