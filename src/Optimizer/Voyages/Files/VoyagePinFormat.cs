using Optimizer.Files;
using Optimizer.Pins;

namespace Optimizer.Voyages.Files;

/// <summary>Pins on which ship handles how much of a cargo.</summary>
internal sealed class VoyagePinFormat : PinFormat<VoyageScenario, CargoPin>
{
    public override bool HasPeriods => false;

    public override Pin ReadDecision(JsonFields fields) =>
        new CargoPin(
            fields.Required("ship").Id() ?? "",
            fields.Required("cargo").Id() ?? "",
            fields.Optional("quantity").Number(NumberRange.Quantity)
        );

    protected override IEnumerable<PinFault> FaultsOf(CargoPin pin, VoyageScenario network) =>
        FaultsOfMessage(pin, network)
            .Concat(Unknown("cargo", pin.Cargo, "cargo", network.Cargoes.Select(cargo => cargo.Id)));

    protected override IEnumerable<PinFault> FaultsOfMessage(CargoPin pin, VoyageScenario network) =>
        Unknown("ship", pin.Ship, "ship", network.Ships.Select(ship => ship.Id));

    protected override IEnumerable<(string Decision, Pin Pin)> Split(CargoPin pin, VoyageScenario network) =>
        [($"'{pin.Ship}' handling '{pin.Cargo}'", pin)];
}
