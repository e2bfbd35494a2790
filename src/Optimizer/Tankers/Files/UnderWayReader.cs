using Optimizer.Files;
using static Optimizer.Files.ListFields;

namespace Optimizer.Tankers.Files;

/// <summary>Reads the tankers at sea and the oil in pipelines.</summary>
/// <param name="known">The network's ids.</param>
/// <param name="fleet">Its ships.</param>
/// <param name="valid">
/// The rest of the network; null if that has faults, and then nothing is checked against it.
/// </param>
internal sealed class UnderWayReader(KnownIds known, FleetReader fleet, TankerScenario? valid)
{
    private readonly Dictionary<string, bool> _voyages = [];
    private readonly Dictionary<string, Harbour> _harbours = valid
        ?.Harbours.DistinctBy(harbour => harbour.Id)
        .ToDictionary(harbour => harbour.Id)
        ?? [];
    private readonly Dictionary<string, Route> _routes = valid
        ?.Routes.DistinctBy(route => route.Id)
        .ToDictionary(route => route.Id)
        ?? [];

    public AtSea ReadAtSea(JsonFields fields)
    {
        JsonField id = fields.Optional("id"),
            cargo = fields.Optional("quantity");
        string route = Refer(fields.Required("route"), known.LadenRoutes, "route", required: false);
        string type = Refer(fields.Required("tankerType"), known.Capacities, "tanker type");
        int arrives = fields.Required("arrives").Whole(1, InputLimits.WholeNumber) ?? 1;
        int? tankers = fields.Required("tankers").Whole(0, InputLimits.Fleet);
        double? quantity = cargo.Number(NumberRange.Quantity),
            room = tankers * known.Capacities.GetValueOrDefault(type);
        bool? laden = known.LadenRoutes.GetValueOrDefault(route);
        known.FleetIsKnown &= tankers is not null && type.Length > 0 && !fields.IsMisspelt("chartered");
        if (laden == true)
        {
            fields.RequiredBecause("quantity", "Tankers on a laden route must state what they carry.");
        }

        if (laden == false && quantity > 0)
        {
            cargo.Fault($"The route \"{route}\" is sailed empty.", "Remove the quantity, or name a laden route.");
        }
        else if (quantity > room + (TankerRules.Tolerance * tankers))
        {
            cargo.Fault(
                $"This is more than {tankers} of {type} can carry, {KnownIds.Show(room ?? 0)}.",
                "Check the unit and the number of tankers."
            );
        }

        var leg = new AtSea(
            route,
            type,
            arrives,
            tankers ?? 0,
            quantity ?? 0,
            id.IsPresent ? Define(id, _voyages, true) : null
        )
        {
            Grade = known.Grade(fields.Optional("grade")),
            Tank = fields.Optional("tank").Id(),
            Chartered = fields.Optional("chartered").Flag() ?? false,
            Waited = fields.Optional("waited").Whole(0, InputLimits.WholeNumber) ?? 0,
        };
        if (
            laden == true
            && _routes.TryGetValue(route, out Route? way)
            && _harbours.TryGetValue(way.To, out Harbour? port)
        )
        {
            CheckTank(fields, leg, port);
        }

        JsonField names = fields.Optional("ships");
        string[] ships = leg.Chartered
            ? fleet.ReadChartered(names, leg.Tankers)
            : fleet.ReadPlaced(names, new Dictionary<string, int> { [type] = leg.Tankers });
        return leg with { Ships = ships.Length > 0 ? ships : null };
    }

    public InPipeline ReadInPipeline(JsonFields fields)
    {
        var batch = new InPipeline(
            Refer(fields.Required("pipeline"), known.Pipelines, "pipeline", required: false),
            fields.Required("arrives").Whole(1, InputLimits.WholeNumber) ?? 1,
            fields.Required("quantity").Number(NumberRange.Quantity) ?? 0
        )
        {
            Grade = known.Grade(fields.Optional("grade")),
        };
        if (
            valid?.Pipelines.FirstOrDefault(pipe => pipe.Id == batch.Pipeline) is Pipeline pipe
            && _harbours.TryGetValue(pipe.To, out Harbour? outlet)
            && outlet.TankOf(batch.Grade) is null
        )
        {
            RefuseGrade(fields, batch.Grade, $"No tank at {outlet.Id}", outlet.AllTanks().Select(tank => tank.Grade));
        }

        return batch;
    }

    private static void CheckTank(JsonFields fields, AtSea leg, Harbour port)
    {
        IReadOnlyList<Tank> tanks = port.AllTanks();
        Tank? only = tanks.Count == 1 ? tanks[0] : null,
            tank = leg.Tank is null ? only : tanks.FirstOrDefault(each => each.Id == leg.Tank);
        if (leg.Tank is null && tank is null)
        {
            fields.RequiredBecause("tank", $"{port.Id} has several tanks, so a cargo must name its own.");
        }
        else if (tank is null)
        {
            fields
                .Peek("tank")
                .Fault($"{port.Id} has no such tank.", Spelling.Advice(leg.Tank!, [.. tanks.Select(each => each.Id)]));
        }
        else if (tank.CostOf(leg.Grade) is null)
        {
            RefuseGrade(fields, leg.Grade, $"Nothing in {tank.Id}", tank.Accepts?.Keys ?? [tank.Grade!]);
        }
    }

    private static void RefuseGrade(JsonFields fields, string? grade, string nowhere, IEnumerable<string?> taken)
    {
        if (grade is not null)
        {
            fields
                .Peek("grade")
                .Fault(
                    $"{nowhere} may be of this grade.",
                    taken.Any(each => each is not null)
                        ? $"Use one of: {string.Join(", ", taken.OfType<string>())}."
                        : "Remove it."
                );
        }

        fields.RequiredBecause("grade", $"{nowhere} may be without a grade.");
    }
}
