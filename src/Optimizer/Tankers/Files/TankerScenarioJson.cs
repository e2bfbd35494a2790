using System.Text.Json.Serialization.Metadata;
using Optimizer.Files;

namespace Optimizer.Tankers.Files;

/// <summary>Where a tanker network's file differs from its records.</summary>
internal static class TankerScenarioJson
{
    public static void Shape(JsonTypeInfo contract)
    {
        contract.WriteOnlyIf<Harbour>(harbour => harbour.Role == HarbourRole.Supply, nameof(Harbour.Supply));
        contract.WriteOnlyIf<Harbour>(
            harbour => harbour.IsOwnTank(),
            nameof(Harbour.Stock),
            nameof(Harbour.HoldingCost),
            nameof(Harbour.BacklogCost),
            nameof(Harbour.Demand),
            nameof(Harbour.StdDev),
            nameof(Harbour.ErrorGrowth),
            nameof(Harbour.TargetStock),
            nameof(Harbour.EndingStock)
        );
        if (contract.Type == typeof(Harbour))
        {
            WriteAsSeries(contract, nameof(Harbour.MinStock), harbour =>
                harbour.IsOwnTank() ? harbour.AllTanks()[0].MinStock : null
            );
            WriteAsSeries(contract, nameof(Harbour.MaxStock), harbour =>
                harbour.IsOwnTank() ? harbour.AllTanks()[0].MaxStock : null
            );
            WriteAsSeries(contract, nameof(Harbour.Berths), harbour => harbour.BerthLimit());
        }

        // A network that uses none of these is written without them. An empty list of tanks would mean that there is
        // none.
        contract.WriteOnlyIf<TankerScenario>(network => network.Grades.Count > 0, nameof(TankerScenario.Grades));
        contract.WriteOnlyIf<TankerScenario>(network => network.Contracts.Count > 0, nameof(TankerScenario.Contracts));
        contract.WriteOnlyIf<TankerScenario>(
            network => network.ReturnLimits.Count > 0,
            nameof(TankerScenario.ReturnLimits)
        );
        contract.WriteOnlyIf<TankerType>(type => type.Demurrage > 0, nameof(TankerType.Demurrage));
        contract.WriteOnlyIf<TankerType>(type => type.MinHire > 1, nameof(TankerType.MinHire));
        contract.WriteOnlyIf<TankerType>(type => type.Committed.Count > 0, nameof(TankerType.Committed));
        contract.WriteOnlyIf<TankerType>(type => type.Ships.Count > 0, nameof(TankerType.Ships));
        contract.WriteOnlyIf<Harbour>(harbour => harbour.Tanks.Count > 0, nameof(Harbour.Tanks));
        contract.WriteOnlyIf<Harbour>(harbour => harbour.MaxWait > 0, nameof(Harbour.MaxWait));
        contract.WriteOnlyIf<Harbour>(harbour => harbour.Ships.Count > 0, nameof(Harbour.Ships));
        contract.WriteOnlyIf<Harbour>(harbour => harbour.TrustForecast, nameof(Harbour.TrustForecast));
        contract.WriteOnlyIf<Tank>(tank => tank.TrustForecast, nameof(Tank.TrustForecast));
        contract.WriteOnlyIf<Route>(route => route.Charter.Count > 0, nameof(Route.Charter));
        contract.WriteOnlyIf<AtSea>(leg => leg.Chartered, nameof(AtSea.Chartered));
        contract.WriteOnlyIf<AtSea>(leg => leg.Waited > 0, nameof(AtSea.Waited));
    }

    private static void WriteAsSeries(JsonTypeInfo contract, string name, Func<Harbour, Series?> value)
    {
        JsonPropertyInfo number = contract.Property(name),
            series = contract.CreateJsonPropertyInfo(typeof(Series), number.Name);
        series.Get = owner => value((Harbour)owner);
        contract.Properties[contract.Properties.IndexOf(number)] = series;
    }
}
