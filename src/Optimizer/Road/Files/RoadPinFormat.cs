using System.Text.Json;
using Optimizer.Files;
using Optimizer.Pins;

namespace Optimizer.Road.Files;

/// <summary>Pins on what a customer gets in a period.</summary>
internal sealed class RoadPinFormat : PinFormat
{
    public override Pin ReadDecision(JsonFields fields) =>
        new DeliveryPin(
            fields.Required("customer").Id() ?? "",
            fields.Required("quantity").Number(NumberRange.Quantity) ?? 0
        );

    public override IEnumerable<PinFault> FaultsOf(Pin pin, Scenario scenario) =>
        Unknown(
            "customer",
            ((DeliveryPin)pin).Customer,
            "customer",
            ((RoadScenario)scenario).Customers.Select(customer => customer.Id)
        );

    public override IEnumerable<(string Decision, Pin Pin)> Split(Pin pin, Scenario scenario) =>
        [($"the delivery to '{((DeliveryPin)pin).Customer}'", pin)];

    protected override void WriteDecision(Utf8JsonWriter writer, Pin pin)
    {
        writer.WriteString("customer", ((DeliveryPin)pin).Customer);
        writer.WriteNumber("quantity", ((DeliveryPin)pin).Quantity);
    }
}
