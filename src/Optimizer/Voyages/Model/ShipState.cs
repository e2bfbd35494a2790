namespace Optimizer.Voyages;

/// <summary>Where and when a ship is free and empty, and what it has spent so far on all but handling.</summary>
/// <param name="Port">Where it lies.</param>
/// <param name="FreeAt">The hour from which it can sail.</param>
/// <param name="Cost">What it has spent.</param>
/// <param name="HasCalled">Whether it has made a call. Its first pays a fee even at the port where it lies.</param>
internal readonly record struct ShipState(int Port, double FreeAt, double Cost, bool HasCalled)
{
    public static ShipState AtStart(IndexedShip ship) => new(ship.StartPort, ship.AvailableAt, 0, HasCalled: false);

    /// <summary>Infinite where there is no leg.</summary>
    public double ArrivalAt(VoyageModel model, IndexedShip ship, int port) =>
        FreeAt + (model.Between(Port, port).Miles * ship.BallastHoursPerMile);

    /// <summary>The cost of sailing empty to a port and entering it.</summary>
    public double CostToEnter(VoyageModel model, IndexedShip ship, int port) =>
        ship.BallastCost(model.Between(Port, port)) + (HasCalled && port == Port ? 0 : model.Scenario.Ports[port].Fee);

    /// <summary>The state after one more voyage, begun as soon as possible; null if the ship comes too late.</summary>
    public ShipState? After(VoyageModel model, IndexedShip ship, in VoyageTiming voyage)
    {
        double arrival = ArrivalAt(model, ship, voyage.FirstPort);
        if (arrival > voyage.Latest + VoyageModel.Epsilon)
        {
            return null;
        }

        double wait = Math.Max(0, voyage.NoWaitArrival - arrival);
        return new ShipState(
            voyage.LastPort,
            arrival + wait + voyage.BusyHours,
            Cost + CostToEnter(model, ship, voyage.FirstPort) + voyage.Cost + (wait * ship.WaitingCostPerHour),
            HasCalled: true
        );
    }
}
