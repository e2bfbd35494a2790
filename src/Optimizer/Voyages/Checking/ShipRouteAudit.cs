using static System.FormattableString;

namespace Optimizer.Voyages.Checking;

/// <summary>Follows one ship from call to call, charging what it spends and noting each rule that it breaks.</summary>
internal sealed class ShipRouteAudit(Ship ship, VoyageAudit audit)
{
    private const double TonnesTolerance = VoyageRules.QuantityTolerance;
    private const double HoursTolerance = VoyageRules.TimeTolerance;

    private readonly Dictionary<string, double> _aboard = [];

    /// <summary>The runs of pickups and of deliveries so far, which alternate. Two make a voyage.</summary>
    private readonly List<List<Cargo>> _sides = [];
    private readonly HashSet<string> _called = [];
    private string _port = ship.StartPort;
    private double _freeAt = ship.AvailableAt;
    private double _spent;
    private double _spentOnFirstPeriod;
    private bool _inFirstPeriod = true;

    private double Weight => _aboard.Values.Sum();

    public void Follow(IReadOnlyList<PortCall> calls)
    {
        foreach (PortCall call in calls)
        {
            if (audit.Cargoes.TryGetValue(call.Cargo, out Cargo? cargo))
            {
                Arrive(cargo, call);
                Handle(cargo, call);
                _spentOnFirstPeriod = _inFirstPeriod ? _spent : _spentOnFirstPeriod;
            }
            else
            {
                audit.Forbid(
                    "unknown-id",
                    call.Cargo,
                    1,
                    $"{ship.Id} calls for a cargo that the scenario does not have."
                );
            }
        }

        audit.FirstPeriodCost += _spentOnFirstPeriod;
        CheckAtMost("ends-laden", Weight, 0, TonnesTolerance, "The tonnes aboard after its last call");
        CheckShape();
        if (_sides.Count > 0 && ship.ReturnPort is string home)
        {
            SailTo(home);
        }
    }

    private void Arrive(Cargo cargo, PortCall call)
    {
        Charge("portFees", cargo.Port != _port || _sides.Count == 0 ? audit.Ports[cargo.Port].Fee : 0);
        double atSea = SailTo(cargo.Port),
            arrival = _freeAt + atSea;
        Charge("waiting", (call.Start - arrival) * ship.WaitingCostPerHour);
        CheckAtMost("arrival", arrival, call.Start, HoursTolerance, $"The hour at which it can reach {cargo.Id}");
        if (Math.Max(cargo.Earliest - call.Start, call.Start - cargo.Latest) is > HoursTolerance and double outside)
        {
            audit.Forbid(
                "window",
                cargo.Id,
                outside,
                Invariant(
                    $"{ship.Id} starts at hour {call.Start:0.####}, and the window is {cargo.Earliest:0.####} to {cargo.Latest:0.####}."
                )
            );
        }

        if (_sides.Count == 0 || _sides[^1][0].Action != cargo.Action)
        {
            if (cargo.Action == CargoAction.Pickup)
            {
                CheckAtMost(
                    "voyage-order",
                    Weight,
                    0,
                    TonnesTolerance,
                    $"The tonnes still aboard as it begins a voyage with {cargo.Id}"
                );
                _inFirstPeriod &= call.Start - atSea < audit.Scenario.FirstPeriodEnds;
            }

            _sides.Add([]);
        }

        _sides[^1].Add(cargo);
    }

    private void Handle(Cargo cargo, PortCall call)
    {
        Port port = audit.Ports[cargo.Port];
        if (!_called.Add(cargo.Id) || cargo.ServedBy.Contains(ship.Id))
        {
            audit.Forbid("one-call", cargo.Id, 1, $"{ship.Id} serves it twice.");
        }

        double least = Math.Max(1, cargo.MinQuantity);
        if (call.Quantity < Math.Max(1, cargo.MinQuantity - TonnesTolerance))
        {
            audit.Forbid(
                "min-quantity",
                cargo.Id,
                least - call.Quantity,
                Invariant($"{ship.Id} handles {call.Quantity:0.####} t, and the least is {least:0.####} t.")
            );
        }

        double carried = _aboard.GetValueOrDefault(cargo.Product);
        if (cargo.Action == CargoAction.Delivery)
        {
            CheckAtMost(
                "not-aboard",
                call.Quantity,
                carried,
                TonnesTolerance,
                $"The tonnes of {cargo.Product} that it delivers to {cargo.Id}"
            );
        }

        _aboard[cargo.Product] = carried + (cargo.Action == CargoAction.Pickup ? call.Quantity : -call.Quantity);
        CheckLoad($"after {cargo.Id}", ship.MaxWeight, ship.MaxVolume);
        CheckLoad($"at {port.Id} after {cargo.Id}", port.MaxWeight, port.MaxVolume);
        CheckAtMost(
            "max-products",
            _aboard.Values.Count(tonnes => tonnes > TonnesTolerance),
            ship.MaxProducts,
            0,
            $"The grades aboard after {cargo.Id}"
        );
        Charge("handling", call.Quantity * port.HandlingCost);
        audit.Served[cargo.Id] = audit.Served.GetValueOrDefault(cargo.Id) + call.Quantity;
        _freeAt = call.Start + (call.Quantity / port.HandlingRate);
    }

    /// <summary>Moves the ship, and returns its hours at sea.</summary>
    private double SailTo(string destination)
    {
        string origin = _port;
        _port = destination;
        if (origin == destination)
        {
            return 0;
        }

        if (!audit.Legs.TryGetValue((origin, destination), out Leg? leg))
        {
            audit.Forbid("no-leg", ship.Id, 1, $"There is no leg from {origin} to {destination}.");
            return 0;
        }

        CheckLoad($"from {origin} to {destination}", leg.MaxWeight, leg.MaxVolume);
        CheckLoad(
            $"on arriving at {destination}",
            audit.Ports[destination].MaxWeight,
            audit.Ports[destination].MaxVolume
        );
        bool laden = Weight > TonnesTolerance;
        double hours = leg.Miles / (laden ? ship.LadenSpeed : ship.BallastSpeed);
        Charge(laden ? "laden" : "ballast", hours * (laden ? ship.LadenCostPerHour : ship.BallastCostPerHour));
        Charge("tolls", leg.Toll);
        return hours;
    }

    private void CheckShape()
    {
        RouteRules rules = audit.Scenario.Rules;
        CheckAtMost("max-voyages", (_sides.Count + 1) / 2, rules.MaxVoyages, 0, "Its voyages");
        foreach (List<Cargo> side in _sides)
        {
            CheckAtMost(
                "max-calls",
                side.Count,
                rules.MaxCallsPerSide,
                0,
                $"The calls on the side that begins with {side[0].Id}"
            );
            CheckAtMost(
                "max-ports",
                side.DistinctBy(cargo => cargo.Port).Count(),
                rules.MaxPortsPerSide,
                0,
                $"The ports on the side that begins with {side[0].Id}"
            );
        }
    }

    private void CheckLoad(string where, double? maxWeight, double? maxVolume)
    {
        CheckAtMost("max-weight", Weight, maxWeight, TonnesTolerance, $"The tonnes aboard {where}");
        CheckAtMost(
            "max-volume",
            _aboard.Sum(load => load.Value / audit.Densities[load.Key]),
            maxVolume,
            TonnesTolerance,
            $"The cubic metres aboard {where}"
        );
    }

    private void CheckAtMost(string rule, double value, double? most, double tolerance, string what)
    {
        if (most is double limit && !(value <= limit + tolerance))
        {
            audit.Forbid(
                rule,
                ship.Id,
                value - limit,
                Invariant($"{what}: {value:0.####}, where the most is {limit:0.####}.")
            );
        }
    }

    private void Charge(string cause, double money)
    {
        audit.CostByCause[cause] += money;
        _spent += money;
    }
}
