namespace Optimizer.Voyages;

/// <summary>A ship, with its ports by index and its rates by the mile.</summary>
internal sealed class IndexedShip(int index, Ship ship, int startPort, int? returnPort)
{
    public int Index { get; } = index;

    public string Id { get; } = ship.Id;

    public int StartPort { get; } = startPort;

    public int? ReturnPort { get; } = returnPort;

    public bool OwesReturn { get; } = ship.OwesReturn;

    public double AvailableAt { get; } = ship.AvailableAt;

    public double MaxWeight { get; } = ship.MaxWeight;

    public double MaxVolume { get; } = ship.MaxVolume;

    public int MaxProducts { get; } = ship.MaxProducts;

    public double WaitingCostPerHour { get; } = ship.WaitingCostPerHour;

    public double LadenCostPerHour { get; } = ship.LadenCostPerHour;

    public double LadenHoursPerMile { get; } = 1 / ship.LadenSpeed;

    public double BallastHoursPerMile { get; } = 1 / ship.BallastSpeed;

    public double LadenCostPerMile { get; } = ship.LadenCostPerHour / ship.LadenSpeed;

    public double BallastCostPerMile { get; } = ship.BallastCostPerHour / ship.BallastSpeed;

    /// <summary>Fuel and toll, without the port's fee; infinite where there is no leg.</summary>
    public double LadenCost(in SeaPassage passage) =>
        passage.Exists ? (passage.Miles * LadenCostPerMile) + passage.Toll : double.PositiveInfinity;

    /// <inheritdoc cref="LadenCost"/>
    public double BallastCost(in SeaPassage passage) =>
        passage.Exists ? (passage.Miles * BallastCostPerMile) + passage.Toll : double.PositiveInfinity;

    public double WeightLimit(in SeaPassage passage) => Math.Min(MaxWeight, passage.MaxWeight);

    public double VolumeLimit(in SeaPassage passage) => Math.Min(MaxVolume, passage.MaxVolume);
}
