using NodaTime;
using Optimizer;
using Optimizer.Insight;
using Optimizer.Road;
using Optimizer.Tankers;
using Optimizer.Voyages;
using Scheduler.Replanning.Calendars;

namespace Forecast.Adapter.Workbooks;

/// <summary>A plan as tables for people, with dates where the scenario has a calendar.</summary>
internal sealed class PlanTables(Scenario scenario, Plan plan)
{
    private readonly PeriodCalendar? _calendar = scenario.Calendar is null
        ? null
        : new PeriodCalendar(scenario.Calendar);

    /// <summary>A summary, each type of decision, the stocks and the violations.</summary>
    public List<Table> All() =>
        [
            new("summary", ["field", "value"], Summary()),
            .. Decisions(),
            .. Lens.Of(plan.Kind) is InventoryModel lens ? [Stocks(lens)] : Array.Empty<Table>(),
            new(
                "violations",
                ["rule", "place", "period", "amount", "cause"],
                [
                    .. plan.Violations.Select(broken =>
                        new object?[] { broken.Rule, broken.Place, broken.Period, broken.Amount, broken.Cause }
                    ),
                ]
            ),
        ];

    /// <summary>Every decision in one table, with each column that any type of them has.</summary>
    public Table InOne()
    {
        Table[] tables = Decisions();
        string[] headings = [.. tables.SelectMany(table => table.Headings).Distinct()];
        return new Table(
            "decisions",
            ["decision", .. headings],
            [
                .. tables
                    .SelectMany(table =>
                        table.Rows.Select(row =>
                            (object?[])
                                [
                                    table.Name,
                                    .. headings.Select(heading =>
                                        row.ElementAtOrDefault(Array.IndexOf(table.Headings, heading))
                                    ),
                                ]
                        )
                    )
                    .OrderBy(row => row[1] as int?),
            ]
        );
    }

    private List<object?[]> Summary() =>
        [
            ["network", scenario.Name],
            ["status", plan.Status.ToString().ToLowerInvariant()],
            ["cost", plan.Cost],
            .. plan.CostBreakdown.Select(cause => new object?[] { $"cost: {cause.Key}", cause.Value }),
            ["lower bound", plan.LowerBound],
            ["gap (%)", plan.Gap],
            ["method", plan.Method],
            .. scenario.Units?.Select(unit => new object?[] { $"unit: {unit.Key}", unit.Value }) ?? [],
            .. plan.Warnings.Select(warning => new object?[] { "warning", warning }),
        ];

    private Table[] Decisions() =>
        (scenario, plan) switch
        {
            (TankerScenario network, TankerPlan sailings) => OfTankers(network, sailings),
            (_, RoadPlan road) =>
            [
                ByPeriod(
                    "tours",
                    ["tour", "stop", "customer", "quantity"],
                    road.Tours.GroupBy(tour => tour.Period)
                        .SelectMany(period =>
                            period.SelectMany(
                                (tour, number) =>
                                    tour.Stops.Select(
                                        (stop, order) =>
                                            (
                                                tour.Period,
                                                new object?[] { number + 1, order + 1, stop.Customer, stop.Quantity }
                                            )
                                    )
                            )
                        )
                ),
            ],
            _ => [OfVoyages((VoyageScenario)scenario, (VoyagePlan)plan)],
        };

    private Table[] OfTankers(TankerScenario network, TankerPlan sailings)
    {
        Dictionary<string, Route> routes = network.Routes.ToDictionary(route => route.Id);
        return
        [
            ByPeriod(
                "dispatches",
                ["route", "from", "to", "tankerType", "tankers", "quantity", "arrives"],
                sailings.Dispatches.Select(sailing =>
                    (
                        sailing.Period,
                        new object?[]
                        {
                            sailing.Route,
                            routes[sailing.Route].From,
                            routes[sailing.Route].To,
                            sailing.TankerType,
                            sailing.Tankers,
                            sailing.Quantity,
                            sailing.Period + routes[sailing.Route].LeadTime,
                        }
                    )
                )
            ),
            ByPeriod(
                "rentals",
                ["harbour", "tankerType", "rented", "returned"],
                sailings.Rentals.Select(rental =>
                    (rental.Period, new object?[] { rental.Harbour, rental.TankerType, rental.Rented, rental.Returned })
                )
            ),
            ByPeriod(
                "pipelineFlows",
                ["pipeline", "quantity"],
                sailings.PipelineFlows.Select(flow => (flow.Period, new object?[] { flow.Pipeline, flow.Quantity }))
            ),
        ];
    }

    private Table OfVoyages(VoyageScenario fleet, VoyagePlan voyages)
    {
        Dictionary<string, Cargo> cargoes = fleet.Cargoes.ToDictionary(cargo => cargo.Id);
        DateTime? At(double hour) =>
            _calendar is null
                ? null
                : (Instant.FromDateTimeOffset(_calendar.StartOf(1)) + Duration.FromSeconds(Math.Round(3600 * hour)))
                    .InZone(_calendar.Zone)
                    .ToDateTimeUnspecified();
        return new Table(
            "calls",
            ["ship", "call", "cargo", "action", "port", "product", "quantity", "start", "startsAt"],
            [
                .. voyages.Routes.SelectMany(route =>
                    route.Calls.Select(
                        (call, order) =>
                            new object?[]
                            {
                                route.Ship,
                                order + 1,
                                call.Cargo,
                                cargoes[call.Cargo].Action.ToString().ToLowerInvariant(),
                                cargoes[call.Cargo].Port,
                                cargoes[call.Cargo].Product,
                                call.Quantity,
                                call.Start,
                                At(call.Start),
                            }
                    )
                ),
            ]
        );
    }

    private Table Stocks(InventoryModel lens) =>
        ByPeriod(
            "stocks",
            ["site", "demand", "closing", "minStock", "maxStock"],
            lens.TanksOf(scenario, plan)
                .SelectMany(tank =>
                    tank.Closing.Select(
                        (closing, offset) =>
                            (offset + 1, new object?[] { tank.Id, tank.Demand[offset], closing, tank.Floor, tank.Top })
                    )
                )
        );

    private Table ByPeriod(string name, string[] headings, IEnumerable<(int Period, object?[] Cells)> rows) =>
        new(
            name,
            _calendar is null ? ["period", .. headings] : ["period", "date", .. headings],
            [
                .. rows.OrderBy(row => row.Period)
                    .Select(row =>
                        _calendar is null
                            ? (object?[])[row.Period, .. row.Cells]
                            : [row.Period, _calendar.StartOf(row.Period).DateTime, .. row.Cells]
                    ),
            ]
        );
}
