using Optimizer.Solvers;

namespace Optimizer.Voyages.Search;

/// <summary>
/// Opens up a schedule around one cargo, in voyages that are near it in time or carry the same grades.
/// </summary>
internal sealed class VoyageRuin(VoyageModel model, SplitMix random)
{
    private const int MostVoyages = 5;

    private readonly CargoRemoval _unloading = new(model, random);
    private readonly List<(double Distance, int Ship, int Index)> _near = [];
    private readonly List<(int Ship, Voyage Voyage)> _targets = [];
    private readonly int[] _servable =
    [
        .. Enumerable.Range(0, model.Cargoes.Length).Where(cargo => model.Partners[cargo].Length > 0),
    ];

    // Voyages that differ by much less than this in time could trade cargo.
    private readonly double _hours = Math.Max(
        1,
        model
            .Cargoes.Select(cargo => cargo.Latest - cargo.Earliest)
            .Order()
            .ElementAtOrDefault(model.Cargoes.Length / 2)
    );

    public void Apply(VoyageSchedule schedule, bool tidy)
    {
        int seed = Seed(schedule);
        double draw = random.NextDouble();
        if (draw < 0.15)
        {
            ExchangeShips(schedule, seed);
            if (random.Chance(0.6))
            {
                return;
            }
        }

        IndexedCargo cargo = model.Cargoes[seed];
        int second = -1;
        double slice = schedule.Unserved[seed] > VoyageModel.NegligibleTonnes ? schedule.Unserved[seed] : 0;
        ChooseTargets(schedule, cargo, 1 + random.Next(MostVoyages), byGrade: draw > 0.4);
        foreach ((int ship, Voyage voyage) in _targets)
        {
            int index = random.Next(voyage.Calls.Length);
            IndexedCargo drawn = model.Cargoes[voyage.Calls[index].Cargo];
            second = second < 0 ? drawn.Product : second;
            slice = slice > 0 ? slice : voyage.Calls[index].Quantity;
            Replace(
                schedule,
                ship,
                voyage,
                draw switch
                {
                    < 0.55 => random.Next(4) switch
                    {
                        0 => Voyage.Empty,
                        1 => _unloading.Without(voyage, other => model.Cargoes[other].Port == drawn.Port),
                        2 => _unloading.Without(voyage, other => model.Cargoes[other].Product == drawn.Product),
                        _ => _unloading.Drop(voyage, index),
                    },
                    < 0.65 => voyage == _targets[0].Voyage ? Voyage.Empty
                    : tidy ? _unloading.Drop(voyage, index)
                    : Shaved(voyage),
                    < 0.75 => _unloading.Without(voyage, other => model.Cargoes[other].Product == cargo.Product),
                    < 0.90 => _unloading.Without(voyage, other =>
                        model.Cargoes[other].Product == cargo.Product || model.Cargoes[other].Product == second
                    ),
                    _ => Sliced(voyage, cargo.Product, slice),
                }
            );
        }
    }

    private int Seed(VoyageSchedule schedule)
    {
        int start = random.Next(_servable.Length);
        for (int step = random.Chance(0.5) ? 0 : _servable.Length; step < _servable.Length; step++)
        {
            int cargo = _servable[(start + step) % _servable.Length];
            if (schedule.Unserved[cargo] > VoyageModel.NegligibleTonnes)
            {
                return cargo;
            }
        }

        return _servable[start];
    }

    private void ChooseTargets(VoyageSchedule schedule, IndexedCargo cargo, int count, bool byGrade)
    {
        _near.Clear();
        foreach (TimedRoute route in schedule.Routes)
        {
            for (int index = 0; index < route.Voyages.Length; index++)
            {
                Voyage voyage = route.Voyages[index];
                IndexedCargo alike = model.Cargoes[voyage.Calls[cargo.IsPickup ? 0 : voyage.PickupCount].Cargo];
                double apart =
                    Math.Max(0, Math.Max(alike.Earliest - cargo.Latest, cargo.Earliest - alike.Latest))
                    + Math.Min(3 * _hours, model.Between(alike.Port, cargo.Port).Miles * route.Ship.LadenHoursPerMile);
                double unlike = byGrade && !voyage.Carries(model, cargo.Product) ? 1.5 : 0;
                _near.Add(((apart / _hours / 2) + unlike + (2 * random.NextDouble()), route.Ship.Index, index));
            }
        }

        _targets.Clear();
        while (_targets.Count < count && _near.Count > 0)
        {
            int nearest = 0;
            for (int other = 1; other < _near.Count; other++)
            {
                nearest = _near[other].Distance < _near[nearest].Distance ? other : nearest;
            }

            _targets.Add((_near[nearest].Ship, schedule.Routes[_near[nearest].Ship].Voyages[_near[nearest].Index]));
            _near[nearest] = _near[^1];
            _near.RemoveAt(_near.Count - 1);
        }
    }

    /// <summary>
    /// Gives a voyage, or it and all after it, to another ship, with or without taking that ship's in return.
    /// </summary>
    private void ExchangeShips(VoyageSchedule schedule, int seed)
    {
        ChooseTargets(schedule, model.Cargoes[seed], 1, byGrade: true);
        if (_targets.Count == 0 || model.Ships.Length < 2)
        {
            return;
        }

        TimedRoute one = schedule.Routes[_targets[0].Ship];
        TimedRoute other = schedule.Routes[
            (one.Ship.Index + 1 + random.Next(model.Ships.Length - 1)) % model.Ships.Length
        ];
        int from = Array.IndexOf(one.Voyages, _targets[0].Voyage),
            to = 0;
        double middle = (one.SuffixFrom[from].NoWaitArrival + one.StateBefore[from + 1].FreeAt) / 2;
        while (to < other.Voyages.Length && other.StateBefore[to + 1].FreeAt < middle)
        {
            to++;
        }

        bool tails = random.Chance(0.4),
            overlaps =
                to < other.Voyages.Length
                && (other.SuffixFrom[to].Latest < one.StateBefore[from + 1].FreeAt || random.Chance(0.2));
        int fromEnd = tails ? one.Voyages.Length : from + 1,
            toEnd = tails ? other.Voyages.Length : to + (overlaps ? 1 : 0);
        Voyage[] first =
        [
            .. one.Voyages.AsSpan(0, from),
            .. other.Voyages.AsSpan(to..toEnd),
            .. one.Voyages.AsSpan(fromEnd),
        ];
        Voyage[] second =
        [
            .. other.Voyages.AsSpan(0, to),
            .. one.Voyages.AsSpan(from..fromEnd),
            .. other.Voyages.AsSpan(toEnd),
        ];
        schedule.Put(_unloading.Fit(one.Ship, first.AsSpan(0, Math.Min(first.Length, model.Rules.MaxVoyages))));
        schedule.Put(_unloading.Fit(other.Ship, second.AsSpan(0, Math.Min(second.Length, model.Rules.MaxVoyages))));
    }

    /// <summary>
    /// Cuts a call for a shared cargo to its least, so that the ships can divide it anew at no further call.
    /// </summary>
    private Voyage Shaved(Voyage voyage)
    {
        int start = random.Next(voyage.Calls.Length);
        for (int step = 0; step < voyage.Calls.Length; step++)
        {
            int index = (start + step) % voyage.Calls.Length;
            CargoCall call = voyage.Calls[index];
            if (call.Quantity < model.Cargoes[call.Cargo].Quantity - VoyageModel.NegligibleTonnes)
            {
                return _unloading.Lower(voyage, index, call.Quantity - model.Cargoes[call.Cargo].MinQuantity);
            }
        }

        return _unloading.Drop(voyage, start);
    }

    /// <summary>
    /// Takes the same tonnes of a grade off each voyage. Refilling them passes an odd remainder along a chain of ships.
    /// </summary>
    private Voyage Sliced(Voyage voyage, int product, double tonnes)
    {
        int start = random.Next(voyage.Calls.Length);
        for (int step = 0; step < voyage.Calls.Length; step++)
        {
            int index = (start + step) % voyage.Calls.Length;
            if (model.Cargoes[voyage.Calls[index].Cargo].Product == product)
            {
                return _unloading.Lower(voyage, index, tonnes);
            }
        }

        return voyage;
    }

    private void Replace(VoyageSchedule schedule, int ship, Voyage before, Voyage after)
    {
        // Fitting an earlier target of the same ship may have changed this one already.
        TimedRoute route = schedule.Routes[ship];
        int index = Array.IndexOf(route.Voyages, before);
        if (index >= 0 && after != before)
        {
            Voyage[] voyages = [.. route.Voyages];
            voyages[index] = after;
            schedule.Put(_unloading.Fit(route.Ship, voyages));
        }
    }
}
