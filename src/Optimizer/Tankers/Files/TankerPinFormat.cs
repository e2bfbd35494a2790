using System.Text.Json;
using Optimizer.Files;
using Optimizer.Pins;

namespace Optimizer.Tankers.Files;

/// <summary>Pins on sailings, rentals and pumping. Each is written like the decision that it settles.</summary>
internal sealed class TankerPinFormat : PinFormat
{
    public override Pin ReadDecision(JsonFields fields)
    {
        static int? Count(JsonField field) => field.Whole(0, InputLimits.Fleet);
        if (fields.HasAny(["pipeline"]))
        {
            return new PipelinePin(
                fields.Required("pipeline").Id() ?? "",
                fields.Required("quantity").Number(NumberRange.Quantity) ?? 0
            );
        }

        if (fields.HasAny(["harbour", "rented", "returned"]))
        {
            if (!fields.HasAny(["returned"]))
            {
                fields.RequiredBecause("rented", "A pin at a harbour needs \"rented\" or \"returned\".");
            }

            return new RentalPin(
                fields.Required("harbour").Id() ?? "",
                fields.Required("tankerType").Id() ?? "",
                Count(fields.Optional("rented")),
                Count(fields.Optional("returned"))
            );
        }

        fields.RequiredBecause("route", "A pin names a route, a harbour or a pipeline.");
        var pin = new DispatchPin(
            fields.Optional("route").Id() ?? "",
            fields.Optional("tankerType").Id(),
            Count(fields.Required("tankers")) ?? 0
        );
        if (pin.Tankers > 0)
        {
            fields.RequiredBecause("tankerType", "Only a pin of 0 tankers holds for every type.");
        }

        return pin;
    }

    public override IEnumerable<PinFault> FaultsOf(Pin pin, Scenario scenario)
    {
        var network = (TankerScenario)scenario;
        return pin switch
        {
            DispatchPin sailing => network.Routes.FirstOrDefault(route => route.Id == sailing.Route) is Route route
                ? Unknown("tankerType", sailing.TankerType, "tanker type on this route", route.Cost.Keys)
                : Unknown("route", sailing.Route, "route", network.Routes.Select(known => known.Id)),
            RentalPin rental => Unknown(
                    "harbour",
                    rental.Harbour,
                    "supply harbour",
                    network.Harbours.Where(at => at.Role == HarbourRole.Supply).Select(at => at.Id)
                )
                .Concat(
                    Unknown("tankerType", rental.TankerType, "tanker type", network.TankerTypes.Select(type => type.Id))
                ),
            _ => Unknown(
                "pipeline",
                ((PipelinePin)pin).Pipeline,
                "pipeline",
                network.Pipelines.Select(pipe => pipe.Id)
            ),
        };
    }

    public override IEnumerable<(string Decision, Pin Pin)> Split(Pin pin, Scenario scenario) =>
        pin switch
        {
            DispatchPin { TankerType: null } all => ((TankerScenario)scenario)
                .Routes.First(route => route.Id == all.Route)
                .Cost.Keys.SelectMany(type => Split(all with { TankerType = type }, scenario)),
            DispatchPin one => [($"'{one.TankerType}' sailing '{one.Route}'", one)],
            RentalPin { Rented: not null, Returned: not null } both =>
            [
                .. Split(both with { Returned = null }, scenario),
                .. Split(both with { Rented = null }, scenario),
            ],
            RentalPin one =>
            [
                ($"'{one.TankerType}' {(one.Rented is null ? "returned" : "rented")} at '{one.Harbour}'", one),
            ],
            _ => [($"pumping through '{((PipelinePin)pin).Pipeline}'", pin)],
        };

    protected override void WriteDecision(Utf8JsonWriter writer, Pin pin)
    {
        switch (pin)
        {
            case DispatchPin sailing:
                writer.WriteString("route", sailing.Route);
                writer.WriteIfSet("tankerType", sailing.TankerType);
                writer.WriteNumber("tankers", sailing.Tankers);
                break;
            case RentalPin rental:
                writer.WriteString("harbour", rental.Harbour);
                writer.WriteString("tankerType", rental.TankerType);
                writer.WriteIfSet("rented", rental.Rented);
                writer.WriteIfSet("returned", rental.Returned);
                break;
            case PipelinePin flow:
                writer.WriteString("pipeline", flow.Pipeline);
                writer.WriteNumber("quantity", flow.Quantity);
                break;
        }
    }
}
