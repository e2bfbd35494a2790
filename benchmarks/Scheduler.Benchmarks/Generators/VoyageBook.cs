using Optimizer;
using Optimizer.Voyages;

namespace Scheduler.Benchmarks.Generators;

/// <summary>
/// Cargoes for large crude carriers, after Hennig and others. Each ship sails random voyages, and a window of some days
/// is opened round each of its calls, so one plan is known to serve all cargo. One more ship stays idle in that plan.
/// </summary>
internal sealed class VoyageBook
{
    private const double Parcel = 70_000;
    private const int ParcelsAboard = 4;
    private const int HoursPerDay = 24;

    private readonly Recipe _draw;
    private readonly Dictionary<string, (double East, double North)> _places = [];
    private readonly Port[] _loadPorts;
    private readonly Port[][] _coasts;
    private readonly Product[] _grades;
    private readonly List<Cargo> _cargoes = [];

    private VoyageBook(Recipe draw)
    {
        _draw = draw;
        _loadPorts = Coast("load", 3, 0, 0);
        _coasts = [Coast("near", 2, 3_000, 1_000), Coast("far", 3, 5_500, 2_500)];
        _grades =
        [
            .. Enumerable
                .Range(1, draw.Count("products") ?? 6)
                .Select(number => new Product($"grade{number}", draw.Uniform(0.83, 0.92))),
        ];
    }

    public static (Scenario, Plan) Of(Recipe draw) => new VoyageBook(draw).Build();

    private (Scenario, Plan) Build()
    {
        int voyages = _draw.Count("voyages") ?? 2;
        Ship[] ships = [.. Enumerable.Range(1, (_draw.Count("ships") ?? 5) + 1).Select(ShipOf)];
        ShipRoute[] routes = [.. ships[..^1].Select(ship => Sail(ship, voyages))];
        Port[] ports = [.. _loadPorts, .. _coasts.SelectMany(coast => coast)];
        var scenario = new VoyageScenario
        {
            Name = _draw.Name,
            Parcel = Parcel,
            Rules = new RouteRules(voyages, ParcelsAboard, 3),
            Products = _grades,
            Ports = ports,
            Legs =
            [
                .. ports.SelectMany(
                    (from, index) => ports[(index + 1)..].Select(to => new Leg(from.Id, to.Id, Miles(from.Id, to.Id)))
                ),
            ],
            Ships = ships,
            Cargoes = _cargoes,
        };
        return (scenario, new VoyagePlan { Routes = routes });
    }

    private Port[] Coast(string name, int count, double east, double north) =>
        [
            .. Enumerable
                .Range(1, count)
                .Select(number =>
                {
                    _places[$"{name}{number}"] = (east + _draw.Uniform(0, 600), north + _draw.Uniform(0, 600));
                    return new Port(
                        $"{name}{number}",
                        1_000 * _draw.Whole(50, 120),
                        500 * _draw.Whole(12, 20),
                        _draw.Uniform(0.1, 0.3)
                    );
                }),
        ];

    private double Miles(string from, string to) =>
        Math.Ceiling(double.Hypot(_places[from].East - _places[to].East, _places[from].North - _places[to].North));

    private Ship ShipOf(int number)
    {
        double weight = (ParcelsAboard * Parcel) + (1_000 * _draw.Whole(0, 30));
        double laden = 10 * _draw.Whole(160, 210);
        return new Ship
        {
            Id = $"ship{number}",
            MaxWeight = weight,
            MaxVolume = Math.Ceiling(weight / 0.83),
            MaxProducts = 3,
            StartPort = _draw.Any(_draw.Chance(0.5) ? _loadPorts : _coasts[0]).Id,
            ReturnPort = _loadPorts[0].Id,
            AvailableAt = _draw.Whole(0, 30 * HoursPerDay),
            LadenSpeed = _draw.Whole(27, 30) / 2.0,
            BallastSpeed = _draw.Whole(30, 32) / 2.0,
            LadenCostPerHour = laden,
            BallastCostPerHour = Math.Round(0.78 * laden),
            WaitingCostPerHour = Math.Round(0.11 * laden),
        };
    }

    private ShipRoute Sail(Ship ship, int voyages)
    {
        List<PortCall> calls = [];
        (string here, double hour) = (ship.StartPort, ship.AvailableAt);
        foreach (int _ in Enumerable.Range(0, voyages))
        {
            // Each grade is loaded at one port. A voyage takes up to three, and ends on one coast.
            Port[] coast = _draw.Any(_coasts);
            int[] aboard = [.. Enumerable.Range(0, 3).Select(_ => _draw.Whole(0, _grades.Length - 1))];
            (int Grade, Port To)[] parcels =
            [
                .. Enumerable
                    .Range(0, _draw.Whole(ParcelsAboard - 1, ParcelsAboard))
                    .Select(_ => (_draw.Any(aboard), _draw.Any(coast))),
            ];
            double speed = ship.BallastSpeed;
            foreach (CargoAction action in (CargoAction[])[CargoAction.Pickup, CargoAction.Delivery])
            {
                foreach (
                    ((Port port, int grade), int count) in parcels
                        .CountBy(parcel =>
                            (
                                Port: action == CargoAction.Pickup
                                    ? _loadPorts[parcel.Grade % _loadPorts.Length]
                                    : parcel.To,
                                parcel.Grade
                            )
                        )
                        .OrderBy(call => call.Key.Port.Id, StringComparer.Ordinal)
                )
                {
                    hour = Math.Ceiling(hour + (Miles(here, port.Id) / speed) + _draw.Uniform(0, HoursPerDay));
                    calls.Add(
                        new PortCall(
                            Book(action, port.Id, _grades[grade].Id, count * Parcel, hour, calls),
                            count * Parcel,
                            hour
                        )
                    );
                    (here, hour, speed) = (port.Id, hour + (count * Parcel / port.HandlingRate), ship.LadenSpeed);
                }
            }
        }

        return new ShipRoute(ship.Id, calls);
    }

    /// <summary>Adds a call to a like cargo whose window is open, which two ships then share, or else to a new one.</summary>
    private string Book(CargoAction action, string port, string grade, double tonnes, double hour, List<PortCall> own)
    {
        int open = _cargoes.FindIndex(cargo =>
            (cargo.Action, cargo.Port, cargo.Product) == (action, port, grade)
            && cargo.Earliest <= hour
            && hour <= cargo.Latest
            && !own.Exists(call => call.Cargo == cargo.Id)
        );
        if (open >= 0)
        {
            _cargoes[open] = _cargoes[open] with { Quantity = _cargoes[open].Quantity + tonnes };
            return _cargoes[open].Id;
        }

        _cargoes.Add(
            new Cargo
            {
                Id = $"cargo{_cargoes.Count + 1}",
                Action = action,
                Port = port,
                Product = grade,
                Quantity = tonnes,
                MinQuantity = Parcel / 2,
                Earliest = Math.Max(0, hour - _draw.Whole(0, 4 * HoursPerDay)),
                Latest = hour + _draw.Whole(HoursPerDay, 4 * HoursPerDay),
            }
        );
        return _cargoes[^1].Id;
    }
}
