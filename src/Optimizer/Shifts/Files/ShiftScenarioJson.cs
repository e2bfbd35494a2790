using System.Text.Json.Serialization.Metadata;
using Optimizer.Files;

namespace Optimizer.Shifts.Files;

/// <summary>Where the file of a scenario of shifts differs from its records.</summary>
internal static class ShiftScenarioJson
{
    public static void Shape(JsonTypeInfo contract)
    {
        contract.WriteOnlyIf<ShiftCustomer>(
            customer => !customer.CallIn,
            nameof(ShiftCustomer.Stock),
            nameof(ShiftCustomer.MinStock),
            nameof(ShiftCustomer.MaxStock),
            nameof(ShiftCustomer.MinDrop)
        );
        contract.WriteOnlyIf<ShiftCustomer>(customer => customer.CallIn, nameof(ShiftCustomer.CallIn));
        contract.WriteOnlyIf<ShiftCustomer>(customer => customer.Layover, nameof(ShiftCustomer.Layover));
        contract.WriteOnlyIf<ShiftCustomer>(customer => customer.TrustForecast, nameof(ShiftCustomer.TrustForecast));
        contract.WriteOnlyIf<Driver>(driver => driver.LayoverMinutes is not null, nameof(Driver.LayoverCost));
        contract.WriteOnlyIf<Driver>(driver => driver.AvailableAt != 0, nameof(Driver.AvailableAt));
        contract.WriteOnlyIf<Trailer>(trailer => trailer.AvailableAt != 0, nameof(Trailer.AvailableAt));
        contract.WriteOnlyIf<ShiftScenario>(scenario => scenario.Distances is null, nameof(ShiftScenario.RoadFactor));
        contract.WriteOnlyIf<ShiftScenario>(scenario => scenario.OpenEnded, nameof(ShiftScenario.OpenEnded));
        if (contract.Type == typeof(ShiftScenario))
        {
            contract.Property(nameof(ShiftScenario.Distances)).CustomConverter = new PlaceTableWriter();
            contract.Property(nameof(ShiftScenario.TravelMinutes)).CustomConverter = new PlaceTableWriter();
        }
    }
}
