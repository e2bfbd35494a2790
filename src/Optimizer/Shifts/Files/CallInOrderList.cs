using Optimizer.Files;

namespace Optimizer.Shifts.Files;

/// <summary>The call-in orders of a scenario, as a table revises them.</summary>
internal sealed class CallInOrderList : OrderList<ShiftScenario>
{
    private const string Customer = "customer";

    // With no scenario, a window may be given as an instant or in minutes.
    private static readonly CalendarDefinition AnyCalendar = new("2000-01-01", "P1D");

    public override string Field => "orders";

    public override string Noun => "order(s)";

    public override IReadOnlyList<string> TellingColumns { get; } = [Customer, "latest"];

    public override IReadOnlyList<string> StateFields { get; } = [];

    protected override IReadOnlyDictionary<string, IEnumerable<string>> IdsIn(ShiftScenario scenario) =>
        new Dictionary<string, IEnumerable<string>> { [Customer] = scenario.Customers.Select(customer => customer.Id) };

    protected override ShiftScenario? Revise(ShiftScenario? scenario, JsonField entries)
    {
        if (scenario is null)
        {
            new OrderReader(AnyCalendar, customer => customer.Id() ?? "").ReadChanges(entries);
            return null;
        }

        Dictionary<string, bool> customers = scenario.Customers.ToDictionary(each => each.Id, each => each.CallIn);
        (List<CallInOrder> revised, List<string> withdrawn) = new OrderReader(scenario.Calendar, customer =>
            OrderReader.CallInCustomer(customer, customers)
        ).ReadChanges(entries);
        IEnumerable<string> replaced = withdrawn.Concat(revised.Select(order => order.Id));
        return scenario with { Orders = [.. scenario.Orders.ExceptBy(replaced, order => order.Id), .. revised] };
    }
}
