using Optimizer.Files;
using Optimizer.Pins;

namespace Optimizer.Road.Files;

/// <summary>Pins on what a customer gets in a period.</summary>
internal sealed class RoadPinFormat : PinFormat<RoadScenario, DeliveryPin>
{
    public override Pin ReadDecision(JsonFields fields) => DeliveryPin.Read(fields);

    protected override IEnumerable<PinFault> FaultsOf(DeliveryPin pin, RoadScenario network) =>
        Unknown("customer", pin.Customer, "customer", network.Customers.Select(customer => customer.Id));

    protected override IEnumerable<(string Decision, Pin Pin)> Split(DeliveryPin pin, RoadScenario network) =>
        [($"the delivery to '{pin.Customer}'", pin)];
}
