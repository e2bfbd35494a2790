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
            )
            {
                Grade = fields.Optional("grade").Id(),
            };
        }

        if (fields.HasAny(["ship"]))
        {
            return new ShipPin(fields.Required("ship").Id() ?? "", fields.Required("route").Id() ?? "");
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
        )
        {
            Source = fields.Optional("source").Id(),
            Tank = fields.Optional("tank").Id(),
            Chartered = fields.Optional("chartered").Flag(),
        };
        if (pin.Tankers > 0)
        {
            fields.RequiredBecause("tankerType", "Only a pin of 0 tankers holds for every type.");
        }

        return pin;
    }

    protected override IEnumerable<PinFault> FaultsOfMessage(Pin pin, TankerScenario network) =>
        // The daemon has named ships that the file does not know.
        pin is ShipPin ship
            ? UnknownRoute(ship.Route, network)
            : FaultsOf(pin, network);

    protected override IEnumerable<PinFault> FaultsOf(Pin pin, TankerScenario network)
    {
        return pin switch
        {
            DispatchPin sailing => network.Routes.FirstOrDefault(route => route.Id == sailing.Route) is Route route
                ? OfSailing(sailing, route, network)
                : UnknownRoute(sailing.Route, network),
            ShipPin ship => network.Routes.FirstOrDefault(route => route.Id == ship.Route) is Route route
                ? Unknown(
                    "ship",
                    ship.Ship,
                    "ship of the fleet that may sail this route",
                    network.TankerTypes.Where(type => route.Cost.ContainsKey(type.Id)).SelectMany(type => type.Ships)
                )
                : UnknownRoute(ship.Route, network),
            RentalPin rental => Unknown(
                    "harbour",
                    rental.Harbour,
                    "supply harbour",
                    network.Harbours.Where(at => at.Role == HarbourRole.Supply).Select(at => at.Id)
                )
                .Concat(
                    Unknown("tankerType", rental.TankerType, "tanker type", network.TankerTypes.Select(type => type.Id))
                ),
            _ => OfPumping((PipelinePin)pin, network),
        };
    }

    protected override IEnumerable<(string Decision, Pin Pin)> Split(Pin pin, TankerScenario network) =>
        pin switch
        {
            DispatchPin { TankerType: null } all => network
                .Routes.First(route => route.Id == all.Route)
                .TankerTypes()
                .SelectMany(type => Split(all with { TankerType = type }, network)),
            DispatchPin one => [($"'{one.TankerType}' sailing '{one.Route}'{Narrowing(one)}", one)],
            ShipPin one => [($"the sailing of '{one.Ship}'", one)],
            PipelinePin { Grade: string grade } one => [($"pumping '{grade}' through '{one.Pipeline}'", one)],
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

    private static string Narrowing(DispatchPin pin) =>
        (pin.Source is null ? "" : $" from '{pin.Source}'")
        + (pin.Tank is null ? "" : $" into '{pin.Tank}'")
        + pin.Chartered switch
        {
            null => "",
            true => " on charter",
            false => " in the fleet",
        };

    private static IEnumerable<PinFault> UnknownRoute(string id, TankerScenario network) =>
        Unknown("route", id, "route", network.Routes.Select(known => known.Id));

    private static IEnumerable<PinFault> OfSailing(DispatchPin pin, Route route, TankerScenario network)
    {
        Harbour from = network.Harbours.First(harbour => harbour.Id == route.From),
            to = network.Harbours.First(harbour => harbour.Id == route.To);
        bool laden = from.IsLadenTo(to);
        IEnumerable<string> types = pin.Chartered switch
        {
            null => route.TankerTypes(),
            true => route.Charter.Keys,
            false => route.Cost.Keys,
        };
        return
        [
            .. Unknown(
                "tankerType",
                pin.TankerType,
                pin.Chartered == true ? "tanker type for charter on this route" : "tanker type on this route",
                types
            ),
            .. Unknown(
                "source",
                pin.Source,
                "source on this route",
                laden ? network.SourcesAt(from).Select(source => source.Id) : []
            ),
            .. Unknown("tank", pin.Tank, "tank on this route", laden ? to.AllTanks().Select(tank => tank.Id) : []),
        ];
    }

    private static IEnumerable<PinFault> OfPumping(PipelinePin pin, TankerScenario network)
    {
        if (network.Pipelines.FirstOrDefault(pipe => pipe.Id == pin.Pipeline) is not Pipeline pipeline)
        {
            return Unknown("pipeline", pin.Pipeline, "pipeline", network.Pipelines.Select(pipe => pipe.Id));
        }

        string?[] grades = network.GradesOf(pipeline);
        return pin is { Grade: null, Quantity: > 0 } && grades.Length > 1
            ?
            [
                new PinFault(
                    "grade",
                    "The pipeline carries several grades.",
                    $"Name one of: {string.Join(", ", grades.OfType<string>())}."
                ),
            ]
            : Unknown("grade", pin.Grade, "grade in this pipeline", grades.OfType<string>());
    }
}
