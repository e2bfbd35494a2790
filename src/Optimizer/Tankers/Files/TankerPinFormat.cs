using Optimizer.Files;
using Optimizer.Pins;

namespace Optimizer.Tankers.Files;

/// <summary>Pins on sailings, rentals and pumping. Each is written like the decision that it settles.</summary>
internal sealed class TankerPinFormat : PinFormat<TankerScenario, Pin>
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

    protected override IEnumerable<PinFault> FaultsOf(Pin pin, TankerScenario network)
    {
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

    protected override IEnumerable<(string Decision, Pin Pin)> Split(Pin pin, TankerScenario network) =>
        pin switch
        {
            DispatchPin { TankerType: null } all => network
                .Routes.First(route => route.Id == all.Route)
                .Cost.Keys.SelectMany(type => Split(all with { TankerType = type }, network)),
            DispatchPin one => [($"'{one.TankerType}' sailing '{one.Route}'", one)],
            RentalPin { Rented: not null, Returned: not null } both =>
            [
                .. Split(both with { Returned = null }, network),
                .. Split(both with { Rented = null }, network),
            ],
            RentalPin one =>
            [
                ($"'{one.TankerType}' {(one.Rented is null ? "returned" : "rented")} at '{one.Harbour}'", one),
            ],
            _ => [($"pumping through '{((PipelinePin)pin).Pipeline}'", pin)],
        };
}
