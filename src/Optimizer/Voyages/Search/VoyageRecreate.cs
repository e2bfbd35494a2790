using Optimizer.Solvers;

namespace Optimizer.Voyages.Search;

/// <summary>The recreate half of a step: greedy insertion of unserved cargo.</summary>
/// <remarks>
/// Each insertion pairs a cargo with an unserved partner, and picks ship, voyage, positions and tonnes at once. The
/// lowest score wins, where score = added cost − reward · tonnes + noise. A cargo is inserted again and again until it
/// is served or nothing fits.
/// </remarks>
internal sealed class VoyageRecreate(
    VoyageModel model,
    SplitMix random,
    VoyageSearchTuning tuning,
    VoyageSelfCheck? selfCheck
)
{
    private readonly CargoCall[] _buffer = new CargoCall[
        (2 * Math.Min(model.Rules.MaxCallsPerSide, model.Cargoes.Length)) + 2
    ];
    private readonly double _tonneCost = model.TypicalTonneCost;
    private readonly double _blinkChance = tuning.BlinkChance;
    private readonly int _maxPartners = tuning.MaxPartners;

    /// <summary>The tonnes in whose multiples cargo may be split; 0 where there is no useful grid.</summary>
    private readonly double _grid = GridOf(model, tuning);
    private readonly InsertionOrder _order = new(model, random, tuning);
    private readonly InsertionPositions _positions = new(model);
    private readonly InsertionPositions _partnerPositions = new(model);
    private readonly List<int> _partners = [];

    // Drawn anew for each step.
    private double _rewardPerTonne;
    private double _noise;
    private double _minShare;
    private bool _keepsGrid;
    private bool _leavesMinimum;

    /// <summary>Whether a new call may start below its minimum quantity, for further insertions to top up.</summary>
    private bool _allowsBelowMinimum;

    // The best insertion since the last FindPartners. Its score is infinite while there is none.
    private CargoInsertion _best;
    private double _bestTonnes;
    private double _bestScore;

    public void Apply(VoyageSchedule schedule, bool coarseSplits)
    {
        DrawSettings(coarseSplits);
        foreach (int cargo in _order.Draw(schedule))
        {
            _allowsBelowMinimum = true;
            while (schedule.Unserved[cargo] > VoyageModel.NegligibleTonnes && FindBest(schedule, cargo))
            {
                TimedRoute before = _best.Route;
                if (!InsertAndTopUp(schedule))
                {
                    // Undo, and try once more with calls that need no topping up.
                    schedule.Put(before);
                    if (!_allowsBelowMinimum)
                    {
                        break;
                    }

                    _allowsBelowMinimum = false;
                }
            }
        }
    }

    /// <summary>
    /// The greatest common divisor of the quantities, or else the parcel, if it is coarse enough; or 0.
    /// </summary>
    private static double GridOf(VoyageModel model, VoyageSearchTuning tuning)
    {
        static double Divisor(double one, double other) =>
            other < VoyageModel.NegligibleTonnes ? one : Divisor(other, Math.Abs(Math.IEEERemainder(one, other)));

        double finest = model.LargestLoad / tuning.MaxGridUnitsPerLoad;
        double common = model.Cargoes.Select(cargo => cargo.Quantity).Aggregate(0.0, Divisor);
        if (common >= finest)
        {
            return common;
        }

        return model.Scenario.Parcel >= finest ? model.Scenario.Parcel.Value : 0;
    }

    /// <summary>
    /// The most of a cargo that can be taken while leaving its minimum; no limit if it is down to that.
    /// </summary>
    private static double AboveMinimum(double unserved, IndexedCargo cargo) =>
        unserved > cargo.MinQuantity ? unserved - cargo.MinQuantity : double.PositiveInfinity;

    private void DrawSettings(bool coarseSplits)
    {
        _rewardPerTonne = _tonneCost * tuning.MinTonneReward * Math.Pow(tuning.TonneRewardRange, random.NextDouble());
        _noise = random.Chance(tuning.NoiseChance)
            ? tuning.MaxNoise * model.TypicalVoyageCost * random.NextDouble()
            : 0;
        if (coarseSplits)
        {
            _keepsGrid = _grid > 0;
            _minShare = tuning.CoarseMinShare;
        }
        else
        {
            _keepsGrid = _grid > 0 && random.Chance(tuning.GridChance);
            _minShare = random.Chance(tuning.MinShareChance) ? tuning.MaxMinShare * random.NextDouble() : 0;
        }

        _leavesMinimum = random.Chance(tuning.LeaveMinimumChance);
    }

    /// <summary>
    /// Makes the best insertion, and then further ones on that voyage until every call has its minimum. False if that
    /// fails.
    /// </summary>
    /// <remarks>
    /// A pickup that may not be split can need several deliveries before its call is allowed at all, and the reverse.
    /// </remarks>
    private bool InsertAndTopUp(VoyageSchedule schedule)
    {
        while (double.IsFinite(_bestScore) && _best.Apply(model, _buffer, _bestTonnes) is TimedRoute route)
        {
            schedule.Put(route);
            Voyage voyage = route.Voyages[_best.Slot];
            if (voyage.CargoBelowMinimum(model) is not int cargo)
            {
                return true;
            }

            FindPartners(schedule.Unserved, cargo);
            TryVoyage(schedule.Unserved, route, _best.Slot, voyage, cargo);
        }

        return false;
    }

    /// <summary>
    /// Begins the search for a cargo's best insertion, and returns the fewest tonnes that would finish it or a partner.
    /// </summary>
    private double FindPartners(double[] unserved, int cargo)
    {
        _partners.Clear();
        _bestScore = double.PositiveInfinity;
        double smallestRemainder = unserved[cargo];
        int[] partners = model.Partners[cargo];
        int start = random.Next(partners.Length);
        for (int step = 0; step < partners.Length && _partners.Count < _maxPartners; step++)
        {
            int partner = partners[(start + step) % partners.Length];
            if (unserved[partner] > VoyageModel.NegligibleTonnes)
            {
                _partners.Add(partner);
                smallestRemainder = Math.Min(smallestRemainder, unserved[partner]);
            }
        }

        return smallestRemainder;
    }

    /// <summary>Tries a cargo on every voyage with room, and on a new voyage at every point of every route.</summary>
    private bool FindBest(VoyageSchedule schedule, int cargo)
    {
        double smallestRemainder = FindPartners(schedule.Unserved, cargo);
        if (_partners.Count == 0)
        {
            return false;
        }

        foreach (TimedRoute route in schedule.Routes)
        {
            double smallestSplit = Math.Max(
                VoyageModel.NegligibleTonnes,
                _keepsGrid ? _grid : _minShare * route.Ship.MaxWeight
            );
            double roomNeeded = Math.Min(smallestRemainder, smallestSplit) - VoyageModel.Epsilon;
            for (int slot = 0; slot <= route.Voyages.Length; slot++)
            {
                if (slot < route.Voyages.Length && route.Ship.MaxWeight - route.Voyages[slot].Weight >= roomNeeded)
                {
                    TryVoyage(schedule.Unserved, route, slot, route.Voyages[slot], cargo);
                }

                if (route.Voyages.Length < model.Rules.MaxVoyages)
                {
                    TryVoyage(schedule.Unserved, route, slot, Voyage.Empty, cargo);
                }
            }
        }

        return double.IsFinite(_bestScore);
    }

    private void TryVoyage(double[] unserved, TimedRoute route, int slot, Voyage voyage, int cargo)
    {
        if (
            !_positions.Find(route, slot, voyage, cargo, unserved[cargo])
            || (voyage.ProductCount >= route.Ship.MaxProducts && !voyage.Carries(model, model.Cargoes[cargo].Product))
        )
        {
            return;
        }

        bool isPickup = model.Cargoes[cargo].IsPickup;
        List<int> positions = _positions.Found;
        foreach (int partner in _partners)
        {
            _partnerPositions.Find(route, slot, voyage, partner, unserved[partner]);
            foreach (int partnerAt in _partnerPositions.Found)
            {
                foreach (int at in positions)
                {
                    CargoInsertion insertion = isPickup
                        ? new CargoInsertion(route, slot, voyage, cargo, at, partner, partnerAt)
                        : new CargoInsertion(route, slot, voyage, partner, partnerAt, cargo, at);
                    Consider(unserved, insertion);
                }
            }
        }
    }

    /// <summary>Sizes and scores an insertion, and keeps it if it is the best so far.</summary>
    private void Consider(double[] unserved, in CargoInsertion insertion)
    {
        InsertionEvaluation evaluation = insertion.Evaluate(model, _buffer);
        if (evaluation.MaxTonnes <= VoyageModel.NegligibleTonnes || random.Chance(_blinkChance))
        {
            return;
        }

        IndexedShip ship = insertion.Route.Ship;
        IndexedCargo pickup = model.Cargoes[insertion.Pickup];
        IndexedCargo delivery = model.Cargoes[insertion.Delivery];
        double tonnes = Math.Min(unserved[insertion.Pickup], unserved[insertion.Delivery]);
        if (evaluation.MaxTonnes < tonnes - VoyageModel.Epsilon)
        {
            // Neither cargo can be finished, so both are split.
            tonnes = _keepsGrid
                ? _grid * Math.Floor((evaluation.MaxTonnes + VoyageModel.Epsilon) / _grid)
                : evaluation.MaxTonnes;
            if (_leavesMinimum)
            {
                tonnes = Math.Min(tonnes, AboveMinimum(unserved[insertion.Pickup], pickup));
                tonnes = Math.Min(tonnes, AboveMinimum(unserved[insertion.Delivery], delivery));
            }

            if (tonnes <= Math.Max(VoyageModel.NegligibleTonnes, _keepsGrid ? 0 : _minShare * ship.MaxWeight))
            {
                return;
            }
        }

        double minimum = Math.Max(
            insertion.Voyage.IndexOf(insertion.Pickup) < 0 ? pickup.MinQuantity : 0,
            insertion.Voyage.IndexOf(insertion.Delivery) < 0 ? delivery.MinQuantity : 0
        );
        if (tonnes < minimum - VoyageModel.Epsilon)
        {
            bool canTopUp =
                _allowsBelowMinimum && minimum <= ship.MaxWeight - insertion.Voyage.Weight + VoyageModel.Epsilon;
            if (!canTopUp)
            {
                return;
            }
        }

        selfCheck?.Insertion(insertion, evaluation, tonnes);
        double cost = evaluation.CostOf(
            tonnes * pickup.HoursPerTonne,
            tonnes * delivery.HoursPerTonne,
            ship.WaitingCostPerHour
        );
        double score = cost - (_rewardPerTonne * tonnes) + (_noise > 0 ? _noise * random.NextDouble() : 0);
        if (score < _bestScore)
        {
            (_best, _bestTonnes, _bestScore) = (insertion, tonnes, score);
        }
    }
}
