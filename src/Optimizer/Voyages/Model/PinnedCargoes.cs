using Optimizer.Pins;
using static System.FormattableString;

namespace Optimizer.Voyages;

/// <summary>
/// Restates a scenario's pins as cargoes that only some ships may call for, and translates the plan back.
/// </summary>
/// <remarks>
/// A ship's pinned share becomes a cargo of its own, which every other ship is barred from, and that ship is barred
/// from the rest. A pin that is provably infeasible is left out, so that other ships still serve its cargo.
/// </remarks>
internal sealed class PinnedCargoes
{
    private readonly VoyageScenario _original;
    private readonly CargoPin[] _pins;
    private readonly Dictionary<(string Ship, string Cargo), string> _shareIds = [];
    private readonly Dictionary<string, string> _originalIds = [];
    private readonly Dictionary<CargoPin, string> _obstacles = [];

    public PinnedCargoes(VoyageScenario scenario)
    {
        (_original, _pins) = (scenario, [.. scenario.Pins.OfType<CargoPin>().Distinct()]);
        if (_pins.Length == 0)
        {
            Scenario = scenario;
            return;
        }

        var model = new VoyageModel(scenario);
        var distances = new SeaDistances(model);
        IEnumerable<Cargo> parts = scenario.Cargoes.SelectMany(
            (cargo, index) => Split(cargo, ship => distances.CanServe(model.Ships[ship], index))
        );
        Scenario = scenario with { Pins = [], Cargoes = [.. parts] };
    }

    /// <summary>The scenario to solve.</summary>
    public VoyageScenario Scenario { get; }

    /// <summary>An earlier plan in the terms of <see cref="Scenario"/>.</summary>
    public VoyagePlan? Restated(VoyagePlan? plan) =>
        _pins.Length == 0 || plan is null
            ? plan
            : Renamed(plan, (ship, cargo) => _shareIds.GetValueOrDefault((ship, cargo), cargo));

    /// <summary>A plan of <see cref="Scenario"/> in the terms of the one that was asked for.</summary>
    public VoyagePlan Restored(VoyagePlan solved)
    {
        if (_pins.Length == 0)
        {
            return solved;
        }

        string OriginalId(string cargo) => _originalIds.GetValueOrDefault(cargo, cargo);
        VoyagePlan plan = Renamed(solved, (_, cargo) => OriginalId(cargo));
        Violation[] violations =
        [
            .. solved
                .Violations.Select(unserved => unserved with { Place = OriginalId(unserved.Place) })
                .Concat(_pins.Select(pin => Missed(pin, plan)).OfType<Violation>())
                .GroupBy(
                    violation => (violation.Rule, violation.Place),
                    (_, same) => same.First() with { Amount = same.Sum(violation => violation.Amount) }
                ),
        ];
        return violations.Length == 0
            ? plan
            : plan with
            {
                Violations = violations,
                Status = PlanStatus.Violated,
                LowerBound = null,
                ObjectiveBound = null,
                RestrictedBound = null,
            };
    }

    private static VoyagePlan Renamed(VoyagePlan plan, Func<string, string, string> idOf) =>
        plan with
        {
            Routes =
            [
                .. plan.Routes.Select(route =>
                    route with
                    {
                        Calls = [.. route.Calls.Select(call => call with { Cargo = idOf(route.Ship, call.Cargo) })],
                    }
                ),
            ],
        };

    /// <summary>What is left of a cargo after its pins, if anything, and then a cargo for each pinned share.</summary>
    private List<Cargo> Split(Cargo cargo, Func<int, bool> canReach)
    {
        List<Cargo> parts = [];
        Cargo rest = cargo;
        foreach (CargoPin pin in _pins.Where(pin => pin.Cargo == cargo.Id))
        {
            double tonnes = pin.Quantity ?? cargo.Quantity;
            if (tonnes > 0 && ObstacleTo(pin.Ship, cargo, tonnes, rest.Quantity, canReach) is string obstacle)
            {
                _obstacles[pin] = obstacle;
                continue;
            }

            rest = rest with { Quantity = rest.Quantity - tonnes, ServedBy = [.. rest.ServedBy, pin.Ship] };
            if (tonnes > 0)
            {
                string id = $"{cargo.Id} (pinned to {pin.Ship})";
                while (_original.Cargoes.Any(other => other.Id == id) || !_originalIds.TryAdd(id, cargo.Id))
                {
                    id += "'";
                }

                parts.Add(
                    cargo with
                    {
                        Id = _shareIds[(pin.Ship, cargo.Id)] = id,
                        Quantity = tonnes,
                        ServedBy = [.. _original.Ships.Select(ship => ship.Id).Where(ship => ship != pin.Ship)],
                    }
                );
            }
        }

        return rest.Quantity > VoyageRules.QuantityTolerance ? [rest, .. parts] : parts;
    }

    private string? ObstacleTo(string shipId, Cargo cargo, double tonnes, double left, Func<int, bool> canReach)
    {
        (int index, Ship ship) = _original.Ships.Index().First(entry => entry.Item.Id == shipId);
        Port port = _original.Ports.First(candidate => candidate.Id == cargo.Port);
        double density = _original.Products.First(product => product.Id == cargo.Product).Density;
        double most = Math.Min(
            Math.Min(ship.MaxWeight, port.MaxWeight ?? ship.MaxWeight),
            density * Math.Min(ship.MaxVolume, port.MaxVolume ?? ship.MaxVolume)
        );
        if (tonnes > left + VoyageRules.QuantityTolerance)
        {
            return Invariant($"only {left:#,0.##} t of it are left to assign");
        }

        if (tonnes > most + VoyageRules.QuantityTolerance)
        {
            return Invariant($"it can carry only {most:#,0.##} t at {port.Id}");
        }

        if (tonnes < Math.Max(1, cargo.MinQuantity))
        {
            return "that is less than one call may handle";
        }

        return canReach(index)
            ? null
            : "it cannot be there within the window, or has no matching cargo that it may call for";
    }

    private Violation? Missed(CargoPin pin, VoyagePlan plan)
    {
        double asked = pin.Quantity ?? _original.Cargoes.First(cargo => cargo.Id == pin.Cargo).Quantity;
        double handled = plan
            .Routes.Where(route => route.Ship == pin.Ship)
            .SelectMany(route => route.Calls)
            .Where(call => call.Cargo == pin.Cargo)
            .Sum(call => call.Quantity);
        string why = _obstacles.GetValueOrDefault(
            pin,
            "no route of that ship was found with room and time for it. Release the pin to let other ships serve it"
        );
        return Math.Abs(handled - asked) <= VoyageRules.QuantityTolerance
            ? null
            : new Violation(
                PinFormat.Rule,
                pin.Cargo,
                1,
                Math.Abs(handled - asked),
                Invariant(
                    $"A pin cannot be kept: {pin.Ship} handles {handled:#,0.##} t and not {asked:#,0.##} t, as {why}."
                )
            );
    }
}
