using Optimizer.Solvers;

namespace Optimizer.Voyages.Search;

/// <summary>
/// Takes cargo off voyages and keeps them balanced: what a ship no longer loads it no longer delivers, and the reverse.
/// </summary>
internal sealed class CargoRemoval(VoyageModel model, SplitMix random, VoyageSearchTuning tuning)
{
    private readonly List<CargoCall> _calls = [];

    /// <summary>The voyage with less at one call. A call that falls below its minimum is removed.</summary>
    public Voyage Lower(Voyage voyage, int index, double tonnes)
    {
        BeginWith(voyage.Calls);
        int product = CargoAt(index).Product;
        Take(index, tonnes);
        Balance(product);
        return Result();
    }

    public Voyage Drop(Voyage voyage, int index) => Lower(voyage, index, double.PositiveInfinity);

    /// <summary>The voyage without the cargoes that match.</summary>
    public Voyage Without(Voyage voyage, Func<int, bool> matches)
    {
        BeginWith(voyage.Calls);
        return _calls.RemoveAll(call => matches(call.Cargo)) == 0 ? voyage : BalancedResult();
    }

    /// <summary>What can be kept of any pickups and deliveries, such as those of an earlier plan.</summary>
    public Voyage Balanced(ReadOnlySpan<CargoCall> calls)
    {
        BeginWith(calls);
        _calls.RemoveAll(call => call.Quantity < model.Cargoes[call.Cargo].MinQuantity - VoyageModel.Epsilon);
        return BalancedResult();
    }

    /// <summary>
    /// A route of some voyages, from which random calls are dropped where a rule breaks until none does.
    /// </summary>
    public TimedRoute MakeFeasible(IndexedShip ship, ReadOnlySpan<Voyage> voyages)
    {
        for (Voyage[] kept = NotEmpty(voyages); ; kept = NotEmpty(kept))
        {
            if (TimedRoute.Of(model, ship, kept, out int atFault) is TimedRoute route)
            {
                return route;
            }

            // A late arrival can also be repaired by shortening the voyage before.
            atFault -= atFault > 0 && random.Chance(tuning.RepairEarlierChance) ? 1 : 0;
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

    private void BeginWith(ReadOnlySpan<CargoCall> calls)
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
            if (_calls.Count < before)
            {
                // A removal has shifted the calls, so the scan starts again.
                index = -1;
            }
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

    /// <summary>Lowers random calls on a grade's heavier side until its pickups equal its deliveries.</summary>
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
