using Optimizer.Solvers;

namespace Optimizer.Voyages.Search;

/// <summary>
/// Takes cargo off voyages and keeps them balanced: what a ship no longer loads it no longer delivers, and the reverse.
/// </summary>
internal sealed class CargoRemoval(VoyageModel model, SplitMix random)
{
    private readonly List<CargoCall> _calls = [];

    /// <summary>The voyage with less at one call. A call that falls below its least goes altogether.</summary>
    public Voyage Lower(Voyage voyage, int index, double tonnes)
    {
        Load(voyage.Calls);
        int product = CargoAt(index).Product;
        Take(index, tonnes);
        Balance(product);
        return Result();
    }

    public Voyage Drop(Voyage voyage, int index) => Lower(voyage, index, double.PositiveInfinity);

    /// <summary>The voyage without the cargoes that match.</summary>
    public Voyage Without(Voyage voyage, Func<int, bool> matches)
    {
        Load(voyage.Calls);
        return _calls.RemoveAll(call => matches(call.Cargo)) == 0 ? voyage : BalancedResult();
    }

    /// <summary>What can be kept of any pickups and deliveries, such as those of an earlier plan.</summary>
    public Voyage Balanced(ReadOnlySpan<CargoCall> calls)
    {
        Load(calls);
        _calls.RemoveAll(call => call.Quantity < model.Cargoes[call.Cargo].MinQuantity - VoyageModel.Epsilon);
        return BalancedResult();
    }

    /// <summary>
    /// An itinerary of as much of some voyages as the ship can manage. It drops calls at random where a rule breaks.
    /// </summary>
    public TimedRoute Fit(IndexedShip ship, ReadOnlySpan<Voyage> voyages)
    {
        for (Voyage[] kept = NotEmpty(voyages); ; kept = NotEmpty(kept))
        {
            if (TimedRoute.Of(model, ship, kept, out int atFault) is TimedRoute route)
            {
                return route;
            }

            // A late arrival can as well be cured in the voyage before.
            atFault -= atFault > 0 && random.Chance(0.3) ? 1 : 0;
            kept[atFault] = Drop(kept[atFault], random.Next(kept[atFault].Calls.Length));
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

    private IndexedCargo CargoAt(int index) => model.Cargoes[_calls[index].Cargo];

    private void Load(ReadOnlySpan<CargoCall> calls)
    {
        _calls.Clear();
        _calls.AddRange(calls);
    }

    private Voyage Result() => _calls.Count == 0 ? Voyage.Empty : new Voyage(model, [.. _calls]);

    private Voyage BalancedResult()
    {
        for (int index = 0; index < _calls.Count; index++)
        {
            int before = _calls.Count;
            Balance(CargoAt(index).Product);
            index = _calls.Count < before ? -1 : index;
        }

        return Result();
    }

    private void Take(int index, double tonnes)
    {
        double left = _calls[index].Quantity - tonnes;
        if (left < CargoAt(index).MinQuantity - VoyageModel.Epsilon)
        {
            _calls.RemoveAt(index);
        }
        else
        {
            _calls[index] = _calls[index] with { Quantity = left };
        }
    }

    private void Balance(int product)
    {
        while (true)
        {
            double surplus = 0;
            for (int index = 0; index < _calls.Count; index++)
            {
                surplus += CargoAt(index).Product == product ? CargoAt(index).Sign * _calls[index].Quantity : 0;
            }

            if (Math.Abs(surplus) <= VoyageModel.Epsilon)
            {
                return;
            }

            int chosen = random.Next(_calls.Count);
            while (CargoAt(chosen).Product != product || CargoAt(chosen).IsPickup != surplus > 0)
            {
                chosen = (chosen + 1) % _calls.Count;
            }

            Take(chosen, Math.Abs(surplus));
        }
    }
}
