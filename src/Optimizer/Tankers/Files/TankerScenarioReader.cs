using Optimizer.Files;
using static Optimizer.Files.ListFields;

namespace Optimizer.Tankers.Files;

/// <summary>
/// Reads and validates one tanker network. A faulty value is replaced by one that sets off no further fault.
/// </summary>
internal sealed class TankerScenarioReader(FaultList faults, CalendarDefinition? calendar)
{
    private readonly KnownIds _known = new();

    public TankerScenario Read(JsonFields fields, string name)
    {
        var fleet = new FleetReader(_known, faults);
        var scenario = new TankerScenario
        {
            Name = name,
            Periods = fields.Required("periods").Whole(1, InputLimits.Periods) ?? 1,
            Loading =
                fields.Optional("loading").OneOf(["full", "partial"], "way of loading") == "partial"
                    ? Loading.Partial
                    : Loading.Full,
            Grades = fields
                .Optional("grades")
                .Objects(InputLimits.Grades, grade => new Grade(Define(grade.Required("id"), _known.Grades, true))),
            TankerTypes = NotEmpty(fields.Required("tankerTypes")).Objects(InputLimits.TankerTypes, fleet.ReadType),
            Harbours = NotEmpty(fields.Required("harbours"))
                .Objects(InputLimits.Harbours, new HarbourReader(_known, fleet, calendar).Read),
            Contracts = fields
                .Optional("contracts")
                .Objects(InputLimits.Contracts, new ContractReader(_known, calendar).Read),
            Routes = fields.Required("routes").Objects(InputLimits.Routes, ReadRoute),
            Pipelines = fields.Optional("pipelines").Objects(InputLimits.Pipelines, ReadPipeline),
            ReturnLimits = fields.Optional("returnLimits").Objects(InputLimits.ListLength, fleet.ReadReturnLimit),
        };
        bool valid = faults.Faults.Count == 0;
        var underWay = new UnderWayReader(_known, fleet, valid ? scenario : null);
        scenario = scenario with
        {
            AtSea = fields.Optional("atSea").Objects(InputLimits.UnderWay, underWay.ReadAtSea),
            InPipeline = fields.Optional("inPipeline").Objects(InputLimits.UnderWay, underWay.ReadInPipeline),
        };
        _known.FleetIsKnown &= scenario.Harbours.Count > 0 && !fields.IsMisspelt("atSea");
        fleet.Check(scenario);
        if (CheckCells(scenario, fields.Peek("periods")))
        {
            CheckLoads(scenario);
        }

        return scenario;
    }

    /// <summary>
    /// Each way of sailing a route: by type, in the fleet or chartered, and by source, tank and wait.
    /// </summary>
    private static long WaysToSail(TankerScenario scenario)
    {
        Dictionary<string, Harbour> harbours = scenario
            .Harbours.DistinctBy(harbour => harbour.Id)
            .ToDictionary(harbour => harbour.Id);
        Dictionary<string, (string? Grade, int Count)[]> sources = harbours
            .Values.Where(harbour => harbour.Loads())
            .ToDictionary(
                harbour => harbour.Id,
                harbour =>
                    scenario
                        .SourcesAt(harbour)
                        .GroupBy(source => source.Grade)
                        .Select(same => (same.Key, same.Count()))
                        .ToArray()
            );
        long ways = 0;
        foreach (Route route in scenario.Routes.TakeWhile(_ => ways <= InputLimits.Cells))
        {
            ways +=
                sources.TryGetValue(route.From, out (string? Grade, int Count)[]? grades)
                && harbours.TryGetValue(route.To, out Harbour? port)
                && !port.Loads()
                    ? (route.Cost.Count + route.Charter.Count)
                        * (port.MaxWait + 1L)
                        * port.AllTanks()
                            .Sum(tank => grades.Sum(grade => tank.CostOf(grade.Grade) is null ? 0L : grade.Count))
                    : route.Cost.Count;
        }

        return ways;
    }

    private Route ReadRoute(JsonFields fields)
    {
        JsonField id = fields.Required("id");
        string from = Refer(fields.Required("from"), _known.Roles, "harbour"),
            to = Refer(fields.Required("to"), _known.Roles, "harbour");
        bool? laden = (_known.Roles.GetValueOrDefault(from), _known.Roles.GetValueOrDefault(to)) switch
        {
            (null, _) or (_, null) => null,
            (HarbourRole.Supply or HarbourRole.Outlet, HarbourRole.Inlet or HarbourRole.Customer) => true,
            _ => false,
        };
        if (from == to && from.Length > 0)
        {
            fields.Peek("to").Fault("The route ends where it begins.", "Name another harbour.");
            laden = null;
        }

        JsonField charter = fields.Optional("charter");
        if (laden == false && charter.IsPresent)
        {
            charter.Fault("The route is sailed empty, and a charter is for a laden voyage.", "Remove it.");
        }

        return new Route
        {
            Id = Define(id, _known.LadenRoutes, laden),
            From = from,
            To = to,
            LeadTime = fields.Required("leadTime").Periods(calendar, 1, InputLimits.LeadTime) ?? 1,
            Cost = _known.ByType(charter.IsPresent ? fields.Optional("cost") : fields.Required("cost"), fee =>
                fee.Number(NumberRange.Money) ?? 0
            ),
            Charter = _known.ByType(charter, sum => sum.Number(NumberRange.Money) ?? 0),
            MaxLoad = fields.Optional("maxLoad").Number(NumberRange.Capacity with { Most = double.MaxValue }),
            Canal = fields.Optional("canal").Flag() ?? false,
            Closed =
            [
                .. fields
                    .Optional("closed")
                    .Items(InputLimits.ListLength)
                    .Select(period => period.PeriodOrDate(calendar, 1) ?? 1),
            ],
        };
    }

    private Pipeline ReadPipeline(JsonFields fields)
    {
        const string Rule = "A pipeline runs from an inlet to an outlet";
        return new Pipeline
        {
            Id = Define(fields.Required("id"), _known.Pipelines, true),
            From = _known.HarbourAs(fields.Required("from"), HarbourRole.Inlet, Rule),
            To = _known.HarbourAs(fields.Required("to"), HarbourRole.Outlet, Rule),
            Capacity = fields.Required("capacity").Series(NumberRange.Ceiling) ?? Series.Constant(0),
            LeadTime = fields.Required("leadTime").Periods(calendar, 0, InputLimits.LeadTime) ?? 0,
            Toll = fields.Required("toll").Number(NumberRange.Money) ?? 0,
        };
    }

    /// <summary>Whether the model is small enough. It reports a fault if not.</summary>
    private static bool CheckCells(TankerScenario scenario, JsonField periods)
    {
        long perPeriod =
            WaysToSail(scenario)
            + ((long)scenario.Harbours.Count * scenario.TankerTypes.Count)
            + scenario.Harbours.Sum(harbour => harbour.Tanks.Count)
            + scenario.Contracts.Count
            + ((long)scenario.Pipelines.Count * scenario.Grades.Count);
        if (perPeriod * scenario.Periods > InputLimits.Cells)
        {
            bool choices =
                scenario.Contracts.Count > 0
                || scenario.Harbours.Any(harbour => harbour.MaxWait > 0 || harbour.Tanks.Count > 1);
            periods.Fault(
                $"With {KnownIds.Show(perPeriod)} pairs of a tanker type and a route or harbour{(choices ? ", counted for each source, tank and wait" : "")}, the model has {KnownIds.Show(perPeriod * scenario.Periods)} cells; the limit is {KnownIds.Show(InputLimits.Cells)}.",
                choices
                    ? "Shorten the horizon or maxWait, or split the network."
                    : "Shorten the horizon, or split the network."
            );
            return false;
        }

        return true;
    }

    // A demand of so many loads is nearly always a mistake of units.
    private void CheckLoads(TankerScenario scenario)
    {
        double Need(Tank tank) =>
            Enumerable.Range(1, scenario.Periods).Sum(period => tank.Demand?[period] ?? 0)
            + Math.Max(0, Math.Max(tank.EndingStock ?? 0, tank.MinStock.Values.Max()) - tank.Stock);
        double[] needs = [.. scenario.Harbours.Select(harbour => harbour.AllTanks().Sum(Need))];
        IEnumerable<(string Id, double Load)> loads = scenario
            .TankerTypes.Select(type => (type.Id, type.Capacity))
            .Concat(scenario.Routes.Select(route => (route.Id, route.MaxLoad ?? double.MaxValue)));
        if (
            scenario.TankerTypes.Count > 0
            && loads.MinBy(each => each.Load) is var smallest
            && needs.Sum() / smallest.Load > InputLimits.Loads
        )
        {
            int largest = Array.IndexOf(needs, needs.Max());
            faults.Add(
                $"harbours[{largest}].demand ({scenario.Harbours[largest].Id})",
                null,
                $"The horizon's demand is {KnownIds.Show(Math.Round(needs.Sum() / smallest.Load))} loads of {smallest.Id}, with the largest share here; the limit is {KnownIds.Show(InputLimits.Loads)}.",
                "Check that demand, stocks and capacities are in the same unit."
            );
        }
    }
}
