namespace Optimizer.Voyages;

/// <summary>
/// The cost of routes by cause, summed call by call. It uses none of the summaries that a route keeps.
/// </summary>
internal sealed class VoyageCosts(VoyageModel model)
{
    private double _laden;
    private double _ballast;
    private double _tolls;
    private double _fees;
    private double _handling;
    private double _waiting;

    /// <summary>The part that <see cref="TimedRoute.Cost"/> holds.</summary>
    public double WithoutHandling => _laden + _ballast + _tolls + _fees + _waiting;

    /// <summary>Adds the route of a ship that sails at least one voyage.</summary>
    public void Add(IndexedShip ship, Voyage[] voyages)
    {
        IndexedCargo? previous = null;
        double freeAt = ship.AvailableAt;
        foreach ((CargoCall call, double start) in TimedRoute.TimedCalls(model, ship, voyages))
        {
            IndexedCargo cargo = model.Cargoes[call.Cargo];
            SeaPassage passage = model.Between(previous?.Port ?? ship.StartPort, cargo.Port);
            bool inBallast = cargo.IsPickup && previous?.IsPickup != true;
            double hoursAtSea = passage.Miles * (inBallast ? ship.BallastHoursPerMile : ship.LadenHoursPerMile);
            _ballast += inBallast ? passage.Miles * ship.BallastCostPerMile : 0;
            _laden += inBallast ? 0 : passage.Miles * ship.LadenCostPerMile;
            _tolls += passage.Toll;
            _fees += previous is null ? cargo.Fee : passage.Fee;
            _handling += call.Quantity * cargo.HandlingCost;
            _waiting += Math.Max(0, start - freeAt - hoursAtSea) * ship.WaitingCostPerHour;
            (previous, freeAt) = (cargo, start + (call.Quantity * cargo.HoursPerTonne));
        }

        SeaPassage homeward = model.Between(previous!.Port, ship.ReturnPort ?? previous.Port);
        _ballast += homeward.Miles * ship.BallastCostPerMile;
        _tolls += homeward.Toll;
    }

    public OrderedDictionary<string, double> Breakdown() =>
        new()
        {
            ["laden"] = _laden,
            ["ballast"] = _ballast,
            ["tolls"] = _tolls,
            ["portFees"] = _fees,
            ["handling"] = _handling,
            ["waiting"] = _waiting,
        };
}
