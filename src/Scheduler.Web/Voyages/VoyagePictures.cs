using Optimizer.Voyages;
using Optimizer.Voyages.Insight;
using Scheduler.Replanning.Operations;
using Scheduler.Web.Pages;
using static Scheduler.Web.Words.Figures;

namespace Scheduler.Web.Voyages;

/// <summary>Each ship's voyages on a timeline, and each cargo's calls within its window.</summary>
internal sealed class VoyagePictures : Pictures
{
    private const double HoursPerDay = 24;

    private readonly PlanView _view;
    private readonly VoyageScenario _network;
    private readonly VoyagePlan _plan;
    private readonly Dictionary<string, Port> _ports;
    private readonly PlannedVoyage[] _voyages;

    public VoyagePictures(PlanView view, VoyageScenario network, VoyagePlan plan)
    {
        (_view, _network, _plan) = (view, network, plan);
        _ports = _network.Ports.ToDictionary(port => port.Id);
        Dictionary<string, Cargo> cargoes = _network.Cargoes.ToDictionary(cargo => cargo.Id);

        // A plan from elsewhere may sail where there is no leg. Its check says so, and that route is not drawn.
        bool CanSail(ShipRoute route)
        {
            string[] ports =
            [
                _network.Ships.First(ship => ship.Id == route.Ship).StartPort,
                .. route.Calls.Select(call => cargoes[call.Cargo].Port),
            ];
            return ports
                .Zip(ports.Skip(1))
                .All(leg => PlannedVoyage.Miles(_network, leg.First, leg.Second) is not null);
        }

        _voyages = [.. PlannedVoyage.Of(_network, _plan with { Routes = [.. _plan.Routes.Where(CanSail)] })];
    }

    public override (string[] Headings, IReadOnlyList<object?[]> Rows) Now()
    {
        static string Calls(PlannedVoyage voyage, CargoAction action) =>
            string.Join(
                ", ",
                voyage
                    .Calls.Where(entry => entry.Cargo.Action == action)
                    .Select(entry => $"{Number(entry.Call.Quantity)} t {entry.Cargo.Product} at {entry.Cargo.Port}")
            );
        return (
            ["Ship", "#Sets out", "Loads", "Delivers"],
            [
                .. _voyages
                    .Where(voyage => !(voyage.SetsOut >= _network.FirstPeriodEnds))
                    .OrderBy(voyage => voyage.SetsOut)
                    .Select(voyage =>
                        new object?[]
                        {
                            voyage.Ship.Id,
                            When(voyage.SetsOut),
                            Calls(voyage, CargoAction.Pickup),
                            Calls(voyage, CargoAction.Delivery),
                        }
                    ),
            ]
        );
    }

    public override IEnumerable<Html> Cards()
    {
        Bar[] bars = [.. _voyages.SelectMany(BarsOf)];
        string days = _view.Calendar is null ? "In days." : $"In days since {_view.StartOf(1)}.";
        Html legend = Layout.Legend(
            ("In ballast", Palette.Grey),
            ("Loading", Palette.Teal),
            ("Laden", Palette.Blue),
            ("Discharging", Palette.Amber)
        );
        yield return Layout.Card(
            "voyages",
            "Voyages",
            $"{days} A gap is time spent waiting. Sailings to a return port are left out.",
            bars.Length == 0
                ? Layout.Nothing("No ship sails.")
                : Html.Of(
                    $"{legend}{Timeline.Draw(bars, bars.Min(bar => bar.From) - 1, bars.Max(bar => bar.To) + 1, "Voyages over time", 26)}"
                )
        );
        yield return Layout.Card(
            "fleet",
            "Fleet",
            "What each ship does in this plan.",
            Layout.Table(["Ship", "Free from", "#Voyages", "#Tonnes", "#Full"], _network.Ships.Select(ShipRow)),
            5
        );
        ILookup<string, (string Ship, PortCall Call)> calls = _plan
            .Routes.SelectMany(route => route.Calls, (route, call) => (route.Ship, call))
            .ToLookup(entry => entry.call.Cargo);
        yield return Layout.Card(
            "cargoes",
            "Cargoes",
            "By the start of their windows.",
            Layout.Table(
                ["Cargo", "What", "Window", "#Tonnes", "Ships"],
                _network
                    .Cargoes.OrderBy(cargo => cargo.Earliest)
                    .Select(cargo =>
                        new object?[]
                        {
                            cargo.Id,
                            $"{(cargo.Action == CargoAction.Pickup ? "load" : "deliver")} {cargo.Product} at {cargo.Port}",
                            $"{When(cargo.Earliest)} to {When(cargo.Latest)}",
                            Number(cargo.Quantity),
                            Html.Of(
                                $"{string.Join(", ", calls[cargo.Id].Select(entry => entry.Ship))} {Unserved(cargo.Quantity - calls[cargo.Id].Sum(entry => entry.Call.Quantity))}"
                            ),
                        }
                    )
            ),
            7
        );
    }

    private static Html? Unserved(double tonnes) =>
        tonnes > VoyageRules.QuantityTolerance ? Layout.Badge($"{Number(tonnes)} t unserved", Tone.Bad) : null;

    private string When(double hour) =>
        _view.Calendar?.StartOf(1).AddHours(hour) is DateTimeOffset moment
            ? $"{NodaTime.Instant.FromDateTimeOffset(moment).InZone(_view.Calendar.Zone).ToDateTimeUnspecified():d MMM HH:mm}"
            : $"day {hour / HoursPerDay:0.0}";

    private object?[] ShipRow(Ship ship)
    {
        double[] loads =
        [
            .. _voyages
                .Where(voyage => voyage.Ship.Id == ship.Id)
                .Select(voyage =>
                    voyage.Calls.Sum(entry => entry.Cargo.Action == CargoAction.Pickup ? entry.Call.Quantity : 0)
                ),
        ];
        return
        [
            ship.Id,
            $"{When(ship.AvailableAt)} at {ship.StartPort}",
            loads.Length,
            Number(loads.Sum()),
            loads.Length == 0 ? "idle" : $"{100 * loads.Average() / ship.MaxWeight:0}%",
        ];
    }

    private IEnumerable<Bar> BarsOf(PlannedVoyage voyage)
    {
        Bar Between(double from, double to, string colour, string label, string what) =>
            new(
                voyage.Ship.Id,
                from / HoursPerDay,
                to / HoursPerDay,
                colour,
                label,
                $"{what}, {When(from)} to {When(to)}"
            );
        (double free, string port, bool laden) = (voyage.SetsOut, voyage.From, false);
        foreach ((PortCall call, Cargo cargo) in voyage.Calls)
        {
            if (cargo.Port != port)
            {
                double arrives =
                    free
                    + (
                        PlannedVoyage.Miles(_network, port, cargo.Port)!.Value
                        / (laden ? voyage.Ship.LadenSpeed : voyage.Ship.BallastSpeed)
                    );
                yield return Between(
                    free,
                    Math.Min(arrives, call.Start),
                    laden ? Palette.Blue : Palette.Grey,
                    $"{port} → {cargo.Port}",
                    $"From {port} to {cargo.Port}"
                );
            }

            bool loads = cargo.Action == CargoAction.Pickup;
            (free, port, laden) = (call.Start + (call.Quantity / _ports[cargo.Port].HandlingRate), cargo.Port, true);
            yield return Between(
                call.Start,
                free,
                loads ? Palette.Teal : Palette.Amber,
                cargo.Id,
                $"{cargo.Id}: {(loads ? "load" : "deliver")} {Number(call.Quantity)} t of {cargo.Product} at {port}"
            );
        }
    }
}
