namespace Optimizer.Voyages;

/// <summary>Tonnes of one cargo, handled at one call.</summary>
internal readonly record struct Stop(int Cargo, double Quantity);

/// <summary>
/// Pickups and then deliveries, for no ship in particular. It never changes, so schedules can share it.
/// </summary>
internal sealed class Voyage
{
    public Voyage(VoyageModel model, Stop[] stops)
    {
        Stops = stops;
        for (; Pickups < stops.Length && model.Cargoes[stops[Pickups].Cargo] is { IsPickup: true } cargo; Pickups++)
        {
            Weight += stops[Pickups].Quantity;
            Products += Carries(model, cargo.Product, Pickups) ? 0 : 1;
        }
    }

    public static Voyage Empty { get; } = new();

    public Stop[] Stops { get; } = [];

    /// <summary>How many of the stops are pickups.</summary>
    public int Pickups { get; }

    /// <summary>The tonnes aboard after the last pickup.</summary>
    public double Weight { get; }

    /// <summary>How many grades it loads.</summary>
    public int Products { get; }

    private Voyage() { }

    /// <summary>The place of a cargo among the stops, or −1.</summary>
    public int IndexOf(int cargo)
    {
        int index = Stops.Length - 1;
        while (index >= 0 && Stops[index].Cargo != cargo)
        {
            index--;
        }

        return index;
    }

    public bool Carries(VoyageModel model, int product) => Carries(model, product, Pickups);

    /// <summary>
    /// Whether a ship may carry it: grades, weight and volume on every passage, and cargoes that bar the ship.
    /// </summary>
    public bool Fits(VoyageModel model, Vessel ship)
    {
        double weight = 0,
            volume = 0;
        for (int index = 0; index < Stops.Length - 1; index++)
        {
            Requirement cargo = model.Cargoes[Stops[index].Cargo];
            weight += cargo.Sign * Stops[index].Quantity;
            volume += cargo.Sign * Stops[index].Quantity * cargo.VolumePerTonne;
            ref readonly Passage onward = ref model.Between(cargo.Port, model.Cargoes[Stops[index + 1].Cargo].Port);
            if (
                weight > ship.WeightLimit(onward) + VoyageModel.Crumb
                || volume > ship.VolumeLimit(onward) + VoyageModel.Crumb
            )
            {
                return false;
            }
        }

        return Admits(model, ship);
    }

    /// <summary>The part of <see cref="Fits"/> that does not depend on quantities.</summary>
    public bool Admits(VoyageModel model, Vessel ship)
    {
        foreach (Stop stop in Stops)
        {
            if (model.Cargoes[stop.Cargo].Bars(ship))
            {
                return false;
            }
        }

        return Products <= ship.MaxProducts;
    }

    /// <summary>A cargo of which it handles less than a call must, if there is one.</summary>
    public int? ShortCall(VoyageModel model)
    {
        foreach (Stop stop in Stops)
        {
            if (stop.Quantity < model.Cargoes[stop.Cargo].Least - VoyageModel.Noise)
            {
                return stop.Cargo;
            }
        }

        return null;
    }

    public bool SharesCargoWith(Voyage other)
    {
        foreach (Stop stop in Stops)
        {
            if (other.IndexOf(stop.Cargo) >= 0)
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
            if (model.Cargoes[Stops[index].Cargo].Product == product)
            {
                return true;
            }
        }

        return false;
    }
}
