namespace Optimizer.Voyages;

/// <summary>A cargo, with what the solvers need of its port and grade.</summary>
internal sealed class IndexedCargo(Cargo cargo, int port, int product, VoyageScenario scenario, int[] servedBy)
{
    public string Id { get; } = cargo.Id;

    public bool IsPickup { get; } = cargo.Action == CargoAction.Pickup;

    /// <summary>1 for what goes aboard and −1 for what goes ashore.</summary>
    public double Sign { get; } = cargo.Action == CargoAction.Pickup ? 1 : -1;

    public int Port { get; } = port;

    public int Product { get; } = product;

    public double Quantity { get; } = cargo.Quantity;

    /// <summary>The least that one call may handle.</summary>
    public double MinQuantity { get; } = Math.Max(1, cargo.MinQuantity);

    public double Earliest { get; } = cargo.Earliest;

    public double Latest { get; } = cargo.Latest;

    public double Fee { get; } = scenario.Ports[port].Fee;

    public double HandlingCost { get; } = scenario.Ports[port].HandlingCost;

    public double HoursPerTonne { get; } = 1 / scenario.Ports[port].HandlingRate;

    public double VolumePerTonne { get; } = 1 / scenario.Products[product].Density;

    /// <summary>Whether the ship has served another part of this cargo, and so may not call for it.</summary>
    public bool Bars(IndexedShip ship) => servedBy.Length > 0 && servedBy.Contains(ship.Index);
}
