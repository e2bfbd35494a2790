using Optimizer.Files;
using static System.FormattableString;
using static Optimizer.Files.ListFields;

namespace Optimizer.Shifts.Files;

/// <summary>Reads call-in orders, in a scenario, a message or a table.</summary>
/// <param name="calendar">Gives dates their minutes.</param>
/// <param name="readCustomer">Reads the id of an order's customer.</param>
internal sealed class OrderReader(CalendarDefinition? calendar, Func<JsonField, string> readCustomer)
{
    private readonly MinuteReader _minutes = new(calendar);
    private readonly Dictionary<string, bool> _ids = [];

    /// <summary>Reads the id of a customer who orders, given whether each customer does.</summary>
    public static string CallInCustomer(JsonField field, Dictionary<string, bool> customers)
    {
        string id = Refer(field, customers, "customer");
        if (customers.TryGetValue(id, out bool orders) && !orders)
        {
            field.Fault(
                "This customer's tank is kept filled, so it places no orders.",
                "Pin a delivery, or make it a call-in customer."
            );
        }

        return id;
    }

    public List<CallInOrder> ReadAll(JsonField list) =>
        list.Objects(ShiftLimits.Orders, fields => Read(fields, Define(fields.Required("id"), _ids, true)));

    /// <summary>Reads new and revised orders, and the ids of those that a quantity of 0 withdraws.</summary>
    public (List<CallInOrder> Orders, List<string> Withdrawn) ReadChanges(JsonField list) =>
        ReadRevisions(list, ShiftLimits.Orders, Read);

    private CallInOrder Read(JsonFields fields, string id)
    {
        string customer = readCustomer(fields.Required("customer"));
        double? quantity = fields.Required("quantity").Number(NumberRange.Capacity),
            least = fields.Optional("minQuantity").Number(NumberRange.Quantity);
        if (least > quantity)
        {
            fields
                .Peek("minQuantity")
                .Fault(Invariant($"This is above the quantity, {quantity}."), "Lower it, or leave it out.");
        }

        (int? earliest, int? latest) = (
            _minutes.Start(fields.Optional("earliest")),
            _minutes.Last(fields.Required("latest"))
        );
        MinuteReader.RequireOrder(earliest, latest, fields.Peek("latest"), "earliest");
        return new CallInOrder
        {
            Id = id,
            Customer = customer,
            Quantity = quantity ?? 1,
            MinQuantity = least,
            Earliest = earliest ?? Math.Min(0, latest ?? 0),
            Latest = latest ?? 0,
        };
    }
}
