namespace Optimizer.Voyages.Paper;

/// <summary>Cargoes in whole parcels, or half parcels.</summary>
internal sealed class ParcelGrid(VoyageModel model, double parcel, bool halves)
{
    public double Unit { get; } = halves ? parcel / 2 : parcel;

    /// <summary>Whether every cargo is a whole number of units. If not, the grid serves the nearest number.</summary>
    public bool IsExact =>
        model.Cargoes.All(cargo => Math.Abs(Rounded(cargo) - cargo.Quantity) <= VoyageModel.NegligibleTonnes);

    public double[] Tonnes => [.. model.Cargoes.Select(Rounded)];

    /// <summary>What one call may handle of a cargo, from the least up.</summary>
    public IEnumerable<double> Quantities(int cargo)
    {
        for (
            double units = Math.Ceiling((model.Cargoes[cargo].MinQuantity - VoyageModel.Epsilon) / Unit);
            units * Unit <= Rounded(model.Cargoes[cargo]) + VoyageModel.Epsilon;
            units++
        )
        {
            yield return units * Unit;
        }
    }

    /// <summary>The whole units that fit in some tonnes.</summary>
    public double Within(double tonnes) => Unit * Math.Floor((tonnes + VoyageModel.Epsilon) / Unit);

    /// <summary>
    /// The half-load filter: with half parcels, a voyage must use at least half of what its ship can carry in them.
    /// </summary>
    public bool IsFullEnough(IndexedShip ship, double tonnes) =>
        !halves || tonnes >= (Within(ship.MaxWeight) / 2) - VoyageModel.Epsilon;

    private double Rounded(IndexedCargo cargo) =>
        cargo.Quantity < cargo.MinQuantity ? 0 : Unit * Math.Max(1, Math.Round(cargo.Quantity / Unit));
}
