using Optimizer.Solvers;

namespace Optimizer.Voyages.Search;

/// <summary>The ruin half of a step: it removes cargo from voyages that are related to one seed cargo.</summary>
/// <remarks>
/// The targets are the few voyages nearest to the seed in time, place and grade, and all get the same
/// <see cref="Move"/>. Some steps first, or only, exchange voyages between two ships. Every route stays feasible.
/// </remarks>
internal sealed class VoyageRuin(VoyageModel model, SplitMix random, VoyageSearchTuning tuning)
{
    private readonly CargoRemoval _removal = new(model, random, tuning);
    private readonly List<(double Distance, int Ship, int Index)> _candidates = [];

    /// <summary>Nearest first.</summary>
    private readonly List<(int Ship, Voyage Voyage)> _targets = [];
    private readonly int[] _servable =
    [
        .. Enumerable.Range(0, model.Cargoes.Length).Where(cargo => model.Partners[cargo].Length > 0),
    ];

    /// <summary>The scale of nearness, in hours. Voyages much less than this apart in time could trade cargo.</summary>
    private readonly double _medianWindow = MedianWindow(model);

    private enum Move
    {
        /// <summary>Each target loses a random call, that call's port or grade, or everything.</summary>
        RandomRemoval,

        /// <summary>The nearest target loses everything, and each other one a call or most of a split call.</summary>
        EmptyNearest,

        /// <summary>Each target loses the seed's grade.</summary>
        OneGrade,

        /// <summary>Each target loses the seed's grade and one of the nearest target's.</summary>
        TwoGrades,

        /// <summary>
        /// Each target loses the same tonnes of the seed's grade. Refilling them passes an odd remainder from ship to
        /// ship.
        /// </summary>
        EqualTonnes,
    }

    public void Apply(VoyageSchedule schedule, bool coarseSplits)
    {
        int seed = ChooseSeed(schedule);
        double draw = random.NextDouble();
        if (draw < tuning.ExchangeThreshold)
        {
            ExchangeVoyages(schedule, seed);
            if (random.Chance(tuning.ExchangeOnlyChance))
            {
                return;
            }
        }

        Move move = MoveOf(draw);
        int grade = model.Cargoes[seed].Product;
        int? secondGrade = null;
        double? equalTonnes = schedule.Unserved[seed] > VoyageModel.NegligibleTonnes ? schedule.Unserved[seed] : null;
        int count = 1 + random.Next(tuning.MaxTargets);
        ChooseTargets(schedule, model.Cargoes[seed], count, preferGrade: draw > tuning.PreferGradeThreshold);
        foreach ((int ship, Voyage voyage) in _targets)
        {
            int index = random.Next(voyage.Calls.Length);
            secondGrade ??= model.Cargoes[voyage.Calls[index].Cargo].Product;
            equalTonnes ??= voyage.Calls[index].Quantity;
            Voyage ruined = move switch
            {
                Move.RandomRemoval => RemoveAtRandom(voyage, index),
                Move.EmptyNearest when voyage == _targets[0].Voyage => Voyage.Empty,
                Move.EmptyNearest when coarseSplits => _removal.Drop(voyage, index),
                Move.EmptyNearest => CutSplitCallToMinimum(voyage),
                Move.OneGrade => WithoutGrades(voyage, grade, grade),
                Move.TwoGrades => WithoutGrades(voyage, grade, secondGrade.Value),
                _ => LowerGrade(voyage, grade, equalTonnes.Value),
            };
            Replace(schedule, ship, voyage, ruined);
        }
    }

    /// <summary>The median length of the cargoes' time windows, in hours; at least 1.</summary>
    private static double MedianWindow(VoyageModel model)
    {
        IEnumerable<double> lengths = model.Cargoes.Select(cargo => cargo.Latest - cargo.Earliest).Order();
        return Math.Max(1, lengths.ElementAtOrDefault(model.Cargoes.Length / 2));
    }

    private Move MoveOf(double draw) =>
        draw switch
        {
            _ when draw < tuning.RandomRemovalThreshold => Move.RandomRemoval,
            _ when draw < tuning.EmptyNearestThreshold => Move.EmptyNearest,
            _ when draw < tuning.OneGradeThreshold => Move.OneGrade,
            _ when draw < tuning.TwoGradesThreshold => Move.TwoGrades,
            _ => Move.EqualTonnes,
        };

    /// <summary>A random cargo, or by chance the first unserved one from there on.</summary>
    private int ChooseSeed(VoyageSchedule schedule)
    {
        int start = random.Next(_servable.Length);
        if (random.Chance(tuning.UnservedSeedChance))
        {
            for (int step = 0; step < _servable.Length; step++)
            {
                int cargo = _servable[(start + step) % _servable.Length];
                if (schedule.Unserved[cargo] > VoyageModel.NegligibleTonnes)
                {
                    return cargo;
                }
            }
        }

        return _servable[start];
    }

    /// <summary>
    /// Finds the voyages whose first call on the seed's side is nearest to the seed, with some noise.
    /// </summary>
    private void ChooseTargets(VoyageSchedule schedule, IndexedCargo seed, int count, bool preferGrade)
    {
        double maxSailing = tuning.MaxSailingWindows * _medianWindow;
        (double windowsPerDistance, double noise) = (tuning.WindowsPerDistance, tuning.DistanceNoise);
        _candidates.Clear();
        foreach (TimedRoute route in schedule.Routes)
        {
            for (int index = 0; index < route.Voyages.Length; index++)
            {
                Voyage voyage = route.Voyages[index];
                IndexedCargo first = model.Cargoes[voyage.Calls[seed.IsPickup ? 0 : voyage.PickupCount].Cargo];
                double windowGap = Math.Max(0, Math.Max(first.Earliest - seed.Latest, seed.Earliest - first.Latest));
                double sailing = model.Between(first.Port, seed.Port).Miles * route.Ship.LadenHoursPerMile;
                double inTime = (windowGap + Math.Min(maxSailing, sailing)) / _medianWindow / windowsPerDistance;
                double inGrade = preferGrade && !voyage.Carries(model, seed.Product) ? tuning.OtherGradeDistance : 0;
                _candidates.Add((inTime + inGrade + (noise * random.NextDouble()), route.Ship.Index, index));
            }
        }

        _targets.Clear();
        while (_targets.Count < count && _candidates.Count > 0)
        {
            int nearest = 0;
            for (int other = 1; other < _candidates.Count; other++)
            {
                nearest = _candidates[other].Distance < _candidates[nearest].Distance ? other : nearest;
            }

            (_, int ship, int index) = _candidates[nearest];
            _targets.Add((ship, schedule.Routes[ship].Voyages[index]));
            _candidates[nearest] = _candidates[^1];
            _candidates.RemoveAt(_candidates.Count - 1);
        }
    }

    /// <summary>
    /// Moves the voyage nearest to the seed to a random other ship (relocate), swaps it with that ship's voyage at the
    /// same time (swap), or swaps the two routes from there on (2-opt*).
    /// </summary>
    private void ExchangeVoyages(VoyageSchedule schedule, int seed)
    {
        ChooseTargets(schedule, model.Cargoes[seed], 1, preferGrade: true);
        if (_targets.Count == 0 || model.Ships.Length < 2)
        {
            return;
        }

        TimedRoute one = schedule.Routes[_targets[0].Ship];
        int otherShip = (one.Ship.Index + 1 + random.Next(model.Ships.Length - 1)) % model.Ships.Length;
        TimedRoute other = schedule.Routes[otherShip];
        int from = Array.IndexOf(one.Voyages, _targets[0].Voyage);
        double ends = one.StateBefore[from + 1].FreeAt;
        double middle = (one.SuffixFrom[from].NoWaitArrival + ends) / 2;
        int to = 0;
        while (to < other.Voyages.Length && other.StateBefore[to + 1].FreeAt < middle)
        {
            to++;
        }

        bool tails = random.Chance(tuning.TailExchangeChance);
        bool swaps =
            to < other.Voyages.Length
            && (other.SuffixFrom[to].Latest < ends || random.Chance(tuning.OptionalSwapChance));
        Range given = from..(tails ? one.Voyages.Length : from + 1);
        Range taken = to..(tails ? other.Voyages.Length : to + (swaps ? 1 : 0));
        schedule.Put(Spliced(one, given, other.Voyages.AsSpan(taken)));
        schedule.Put(Spliced(other, taken, one.Voyages.AsSpan(given)));
    }

    /// <summary>A route with some of its voyages replaced by others, cut down until it is feasible.</summary>
    private TimedRoute Spliced(TimedRoute route, Range replaced, ReadOnlySpan<Voyage> others)
    {
        Voyage[] voyages =
        [
            .. route.Voyages.AsSpan(..replaced.Start),
            .. others,
            .. route.Voyages.AsSpan(replaced.End..),
        ];
        return _removal.MakeFeasible(route.Ship, voyages.AsSpan(0, Math.Min(voyages.Length, model.Rules.MaxVoyages)));
    }

    private Voyage RemoveAtRandom(Voyage voyage, int index)
    {
        IndexedCargo drawn = model.Cargoes[voyage.Calls[index].Cargo];
        return random.Next(4) switch
        {
            0 => Voyage.Empty,
            1 => WithoutPort(voyage, drawn.Port),
            2 => WithoutGrades(voyage, drawn.Product, drawn.Product),
            _ => _removal.Drop(voyage, index),
        };
    }

    private Voyage WithoutPort(Voyage voyage, int port) =>
        _removal.Without(voyage, cargo => model.Cargoes[cargo].Port == port);

    private Voyage WithoutGrades(Voyage voyage, int one, int other) =>
        _removal.Without(voyage, cargo => model.Cargoes[cargo].Product == one || model.Cargoes[cargo].Product == other);

    /// <summary>
    /// Cuts a call for a split cargo to its minimum, so that the ships can divide it anew with no further call. A
    /// voyage that has no such call loses a random one.
    /// </summary>
    private Voyage CutSplitCallToMinimum(Voyage voyage)
    {
        int start = random.Next(voyage.Calls.Length);
        for (int step = 0; step < voyage.Calls.Length; step++)
        {
            int index = (start + step) % voyage.Calls.Length;
            CargoCall call = voyage.Calls[index];
            if (call.Quantity < model.Cargoes[call.Cargo].Quantity - VoyageModel.NegligibleTonnes)
            {
                return _removal.Lower(voyage, index, call.Quantity - model.Cargoes[call.Cargo].MinQuantity);
            }
        }

        return _removal.Drop(voyage, start);
    }

    /// <summary>Takes some tonnes off a random call of a grade, if the voyage has one.</summary>
    private Voyage LowerGrade(Voyage voyage, int product, double tonnes)
    {
        int start = random.Next(voyage.Calls.Length);
        for (int step = 0; step < voyage.Calls.Length; step++)
        {
            int index = (start + step) % voyage.Calls.Length;
            if (model.Cargoes[voyage.Calls[index].Cargo].Product == product)
            {
                return _removal.Lower(voyage, index, tonnes);
            }
        }

        return voyage;
    }

    private void Replace(VoyageSchedule schedule, int ship, Voyage before, Voyage after)
    {
        // Repairing the route after an earlier target of the same ship may have changed this one already.
        TimedRoute route = schedule.Routes[ship];
        int index = Array.IndexOf(route.Voyages, before);
        if (index >= 0 && after != before)
        {
            Voyage[] voyages = [.. route.Voyages];
            voyages[index] = after;
            schedule.Put(_removal.MakeFeasible(route.Ship, voyages));
        }
    }
}
