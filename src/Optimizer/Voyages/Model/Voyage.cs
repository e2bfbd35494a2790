namespace Optimizer.Voyages;

/// <summary>Tonnes of one cargo, handled at one call.</summary>
internal readonly record struct CargoCall(int Cargo, double Quantity);

/// <summary>
/// Pickups and then deliveries, for no ship in particular. It is immutable, so schedules can share it.
/// </summary>
internal sealed class Voyage
{
    public Voyage(VoyageModel model, CargoCall[] calls)
    {
        Calls = calls;
        while (PickupCount < calls.Length && model.Cargoes[calls[PickupCount].Cargo] is { IsPickup: true } cargo)
        {
            Weight += calls[PickupCount].Quantity;
            ProductCount += Carries(model, cargo.Product, PickupCount) ? 0 : 1;
            PickupCount++;
        }
    }

    private Voyage() { }

    public static Voyage Empty { get; } = new();

    public CargoCall[] Calls { get; } = [];

    /// <summary>How many of the calls are pickups.</summary>
    public int PickupCount { get; }

    /// <summary>The tonnes aboard after the last pickup.</summary>
    public double Weight { get; }

    /// <summary>How many grades it loads.</summary>
    public int ProductCount { get; }

    /// <summary>The place of a cargo among the calls, or −1.</summary>
    public int IndexOf(int cargo)
    {
        int index = Calls.Length - 1;
        while (index >= 0 && Calls[index].Cargo != cargo)
        {
            index--;
        }

        return index;
    }

    public bool Carries(VoyageModel model, int product) => Carries(model, product, PickupCount);

    /// <summary>
    /// Whether a ship may carry it: grades, weight and volume on every passage, and cargoes that bar the ship.
    /// </summary>
    public bool Fits(VoyageModel model, IndexedShip ship)
    {
        double weight = 0,
            volume = 0;
        for (int index = 0; index < Calls.Length - 1; index++)
        {
            IndexedCargo cargo = model.Cargoes[Calls[index].Cargo];
            weight += cargo.Sign * Calls[index].Quantity;
            volume += cargo.Sign * Calls[index].Quantity * cargo.VolumePerTonne;
            ref readonly SeaPassage onward = ref model.Between(cargo.Port, model.Cargoes[Calls[index + 1].Cargo].Port);
            if (
                weight > ship.WeightLimit(onward) + VoyageModel.NegligibleTonnes
                || volume > ship.VolumeLimit(onward) + VoyageModel.NegligibleTonnes
            )
            {
                return false;
            }
        }

        return Admits(model, ship);
    }

    /// <summary>The part of <see cref="Fits"/> that does not depend on quantities.</summary>
    public bool Admits(VoyageModel model, IndexedShip ship)
    {
        foreach (CargoCall call in Calls)
        {
            if (model.Cargoes[call.Cargo].Bars(ship))
            {
                return false;
            }
        }

        return ProductCount <= ship.MaxProducts;
    }

    /// <summary>The first cargo whose call handles less than its minimum quantity; null if there is none.</summary>
    public int? CargoBelowMinimum(VoyageModel model)
    {
        foreach (CargoCall call in Calls)
        {
            if (call.Quantity < model.Cargoes[call.Cargo].MinQuantity - VoyageModel.Epsilon)
            {
                return call.Cargo;
            }
        }

        return null;
    }

    public bool SharesCargoWith(Voyage other)
    {
        foreach (CargoCall call in Calls)
        {
            if (other.IndexOf(call.Cargo) >= 0)
            {
                return true;
            }
        }

        return false;
    }

    private bool Carries(VoyageModel model, int product, int among)
    {
        for (int index = 0; index < among; index++)
        {
            if (model.Cargoes[Calls[index].Cargo].Product == product)
            {
                return true;
            }
        }

        return false;
    }
}
