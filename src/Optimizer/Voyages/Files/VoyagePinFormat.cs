using System.Text.Json;
using Optimizer.Files;
using Optimizer.Pins;

namespace Optimizer.Voyages.Files;

/// <summary>Pins on which ship handles how much of a cargo.</summary>
internal sealed class VoyagePinFormat : PinFormat
{
    public override bool HasPeriods => false;

    public override Pin ReadDecision(JsonFields fields) =>
        new CargoPin(
            fields.Required("ship").Id() ?? "",
            fields.Required("cargo").Id() ?? "",
            fields.Optional("quantity").Number(NumberRange.Quantity)
        );

    public override IEnumerable<PinFault> FaultsOf(Pin pin, Scenario scenario) =>
        FaultsOfMessage(pin, scenario)
            .Concat(
                Unknown(
                    "cargo",
                    ((CargoPin)pin).Cargo,
                    "cargo",
                    ((VoyageScenario)scenario).Cargoes.Select(cargo => cargo.Id)
                )
            );

    public override IEnumerable<PinFault> FaultsOfMessage(Pin pin, Scenario definition) =>
        Unknown("ship", ((CargoPin)pin).Ship, "ship", ((VoyageScenario)definition).Ships.Select(ship => ship.Id));

    public override IEnumerable<(string Decision, Pin Pin)> Split(Pin pin, Scenario scenario) =>
        [($"'{((CargoPin)pin).Ship}' handling '{((CargoPin)pin).Cargo}'", pin)];

    protected override void WriteDecision(Utf8JsonWriter writer, Pin pin)
    {
        writer.WriteString("ship", ((CargoPin)pin).Ship);
        writer.WriteString("cargo", ((CargoPin)pin).Cargo);
        writer.WriteIfSet("quantity", ((CargoPin)pin).Quantity);
    }
}
