using Optimizer.Solvers;

namespace Optimizer.Voyages.Search;

/// <summary>
/// Takes cargo off voyages and keeps them balanced: what a ship no longer loads it no longer delivers, and the reverse.
/// </summary>
internal sealed class Unloading(VoyageModel model, SplitMix random)
{
    private readonly List<Stop> _stops = [];

    /// <summary>The voyage with less at one stop. A stop that falls below its least goes altogether.</summary>
    public Voyage Lower(Voyage voyage, int index, double tonnes)
    {
        Load(voyage.Stops);
        int product = CargoAt(index).Product;
        Take(index, tonnes);
        Balance(product);
        return Result();
    }

    public Voyage Drop(Voyage voyage, int index) => Lower(voyage, index, double.PositiveInfinity);

    /// <summary>The voyage without the cargoes that match.</summary>
    public Voyage Without(Voyage voyage, Func<int, bool> matches)
    {
        Load(voyage.Stops);
        return _stops.RemoveAll(stop => matches(stop.Cargo)) == 0 ? voyage : BalancedResult();
    }

    /// <summary>What can be kept of any pickups and deliveries, such as those of an earlier plan.</summary>
    public Voyage Balanced(ReadOnlySpan<Stop> stops)
    {
        Load(stops);
        _stops.RemoveAll(stop => stop.Quantity < model.Cargoes[stop.Cargo].Least - VoyageModel.Noise);
        return BalancedResult();
    }

    /// <summary>
    /// An itinerary of as much of some voyages as the ship can manage. It drops stops at random where a rule breaks.
    /// </summary>
    public Itinerary Fit(Vessel ship, ReadOnlySpan<Voyage> voyages)
    {
        for (Voyage[] kept = NotEmpty(voyages); ; kept = NotEmpty(kept))
        {
            if (Itinerary.Of(model, ship, kept, out int atFault) is Itinerary route)
            {
                return route;
            }

            // A late arrival can as well be cured in the voyage before.
            atFault -= atFault > 0 && random.Chance(0.3) ? 1 : 0;
            kept[atFault] = Drop(kept[atFault], random.Next(kept[atFault].Stops.Length));
        }
    }

    private static Voyage[] NotEmpty(ReadOnlySpan<Voyage> voyages)
    {
        var kept = new Voyage[voyages.Length - voyages.Count(Voyage.Empty, EqualityComparer<Voyage>.Default)];
        int count = 0;
        foreach (Voyage voyage in voyages)
        {
            if (voyage != Voyage.Empty)
            {
                kept[count++] = voyage;
            }
        }

        return kept;
    }

    private Requirement CargoAt(int index) => model.Cargoes[_stops[index].Cargo];

    private void Load(ReadOnlySpan<Stop> stops)
    {
        _stops.Clear();
        _stops.AddRange(stops);
    }

    private Voyage Result() => _stops.Count == 0 ? Voyage.Empty : new Voyage(model, [.. _stops]);

    private Voyage BalancedResult()
    {
        for (int index = 0; index < _stops.Count; index++)
        {
            int before = _stops.Count;
            Balance(CargoAt(index).Product);
            index = _stops.Count < before ? -1 : index;
        }

        return Result();
    }

    private void Take(int index, double tonnes)
    {
        double left = _stops[index].Quantity - tonnes;
        if (left < CargoAt(index).Least - VoyageModel.Noise)
        {
            _stops.RemoveAt(index);
        }
        else
        {
            _stops[index] = _stops[index] with { Quantity = left };
        }
    }

    private void Balance(int product)
    {
        while (true)
        {
            double surplus = 0;
            for (int index = 0; index < _stops.Count; index++)
            {
                surplus += CargoAt(index).Product == product ? CargoAt(index).Sign * _stops[index].Quantity : 0;
            }

            if (Math.Abs(surplus) <= VoyageModel.Noise)
            {
                return;
            }

            int chosen = random.Next(_stops.Count);
            while (CargoAt(chosen).Product != product || CargoAt(chosen).IsPickup != surplus > 0)
            {
                chosen = (chosen + 1) % _stops.Count;
            }

            Take(chosen, Math.Abs(surplus));
        }
    }
}
