namespace Optimizer.Voyages;

/// <summary>Shortest-path distances between ports, and the earliest arrivals that follow from them.</summary>
/// <remarks>
/// They are lower bounds for every route, also where legs are missing or a detour is shorter than the direct leg.
/// </remarks>
internal sealed class SeaDistances
{
    private readonly VoyageModel _model;

    /// <summary>At [from * PortCount + to].</summary>
    private readonly double[] _miles;

    public SeaDistances(VoyageModel model)
    {
        _model = model;
        int ports = model.PortCount;
        _miles =
        [
            .. Enumerable.Range(0, ports * ports).Select(pair => model.Between(pair / ports, pair % ports).Miles),
        ];

        // Floyd–Warshall, through ports with cargo only: a ship passes through a port only by calling there.
        foreach (int via in model.Cargoes.Select(cargo => cargo.Port).Distinct())
        {
            for (int from = 0; from < ports; from++)
            {
                double first = Miles(from, via);
                for (int to = 0; to < ports; to++)
                {
                    _miles[(from * ports) + to] = Math.Min(Miles(from, to), first + Miles(via, to));
                }
            }
        }
    }

    /// <summary>Infinite where no chain of legs joins the ports.</summary>
    public double Miles(int from, int to) => _miles[(from * _model.PortCount) + to];

    /// <summary>The soonest that a ship can be at a cargo's port.</summary>
    public double SoonestArrival(IndexedShip ship, IndexedCargo cargo) =>
        ship.AvailableAt
        + (Miles(ship.StartPort, cargo.Port) * Math.Min(ship.LadenHoursPerMile, ship.BallastHoursPerMile));

    /// <summary>
    /// The soonest that a ship can be at a delivery with something from a pickup; infinite if it cannot load that.
    /// </summary>
    public double SoonestArrival(IndexedShip ship, IndexedCargo pickup, IndexedCargo delivery)
    {
        double loads = Math.Max(pickup.Earliest, SoonestArrival(ship, pickup));
        return loads > pickup.Latest + VoyageRules.TimeTolerance || pickup.Bars(ship)
            ? double.PositiveInfinity
            : loads
                + (pickup.MinQuantity * pickup.HoursPerTonne)
                + (Miles(pickup.Port, delivery.Port) * ship.LadenHoursPerMile);
    }

    /// <summary>Whether a ship could carry some of a cargo, to or from any of its partners.</summary>
    public bool CanServe(IndexedShip ship, int index)
    {
        IndexedCargo cargo = _model.Cargoes[index];
        return _model
            .Partners[index]
            .Select(other => _model.Cargoes[other])
            .Any(partner => cargo.IsPickup ? CanCarry(ship, cargo, partner) : CanCarry(ship, partner, cargo));
    }

    public bool CanCarry(IndexedShip ship, IndexedCargo pickup, IndexedCargo delivery) =>
        SoonestArrival(ship, pickup, delivery) <= delivery.Latest + VoyageRules.TimeTolerance && !delivery.Bars(ship);
}
