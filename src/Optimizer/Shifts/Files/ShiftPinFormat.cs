using Optimizer.Files;
using Optimizer.Pins;

namespace Optimizer.Shifts.Files;

/// <summary>Pins on what arrives in a tank within a period.</summary>
internal sealed class ShiftPinFormat : PinFormat<ShiftScenario, DeliveryPin>
{
    public override Pin ReadDecision(JsonFields fields) => DeliveryPin.Read(fields);

    protected override IEnumerable<PinFault> FaultsOf(DeliveryPin pin, ShiftScenario network) =>
        network.Customers.FirstOrDefault(customer => customer.Id == pin.Customer) switch
        {
            null => Unknown("customer", pin.Customer, "customer", network.Tanks.Select(tank => tank.Id)),
            { CallIn: true } =>
            [
                new PinFault("customer", "This is a call-in customer, who gets what it orders.", "Revise its order."),
            ],
            _ => [],
        };

    protected override IEnumerable<(string Decision, Pin Pin)> Split(DeliveryPin pin, ShiftScenario network) =>
        [($"the delivery to '{pin.Customer}'", pin)];
}
