using Optimizer.Solvers;

namespace Optimizer.Voyages.Search;

/// <summary>
/// Serves open cargo greedily. Each step pairs it with a cargo of the other side and picks ship, voyage, places and
/// tonnes at once.
/// </summary>
internal sealed class VoyageRecreate(VoyageModel model, SplitMix random)
{
    private const double BlinkRate = 0.02;

    /// <summary>More open partners than this are met only while a large schedule is first filled.</summary>
    private const int MostPartners = 12;

    private readonly CargoCall[] _buffer = new CargoCall[
        (2 * Math.Min(model.Rules.MaxCallsPerSide, model.Cargoes.Length)) + 2
    ];
    private readonly double _tonneCost = model.TypicalTonneCost;
    private readonly double _grid = GridOf(model);
    private readonly int[] _order = new int[model.Cargoes.Length];
    private readonly double[] _keys = new double[model.Cargoes.Length];
    private readonly List<int> _partners = [];
    private readonly List<int> _places = [];
    private readonly List<int> _partnerPlaces = [];

    // Drawn anew for each run, so that the same ruin can be repaired in many ways.
    private double _worthPerTonne;
    private double _noise;
    private double _leastShare;
    private bool _keepsGrid;
    private bool _leavesLeast;

    private bool _allowsShortCalls;
    private CargoInsertion _best;
    private double _bestTonnes;
    private double _bestScore;

    public void Apply(VoyageSchedule schedule, bool tidy)
    {
        _worthPerTonne = _tonneCost * 0.3 * Math.Pow(20, random.NextDouble());
        _noise = random.Chance(0.3) ? 0.1 * model.TypicalVoyageCost * random.NextDouble() : 0;
        _keepsGrid = _grid > 0 && (tidy || random.Chance(0.75));
        _leastShare =
            tidy ? 0.15
            : random.Chance(0.5) ? 0.25 * random.NextDouble()
            : 0;
        _leavesLeast = random.Chance(0.8);
        foreach (int cargo in OpenInOrder(schedule))
        {
            _allowsShortCalls = true;
            while (schedule.Unserved[cargo] > VoyageModel.NegligibleTonnes && FindBest(schedule, cargo))
            {
                TimedRoute before = _best.Route;
                if (!Complete(schedule))
                {
                    schedule.Put(before);
                    if (!_allowsShortCalls)
                    {
                        break;
                    }

                    _allowsShortCalls = false;
                }
            }
        }
    }

    /// <summary>
    /// Makes the best insertion, and then further ones on that voyage until every call has its least. False if that
    /// fails.
    /// </summary>
    /// <remarks>
    /// A pickup that may not be split can need several deliveries before its call is allowed at all, and the reverse.
    /// </remarks>
    private bool Complete(VoyageSchedule schedule)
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
    /// The greatest common divisor of the quantities, or else the parcel, if it is a useful share of a ship; otherwise
    /// 0.
    /// </summary>
    private static double GridOf(VoyageModel model)
    {
        static double Divisor(double one, double other) =>
            other < VoyageModel.NegligibleTonnes ? one : Divisor(other, Math.Abs(Math.IEEERemainder(one, other)));

        double useful = model.LargestLoad / 32,
            common = model.Cargoes.Select(cargo => cargo.Quantity).Aggregate(0.0, Divisor);
        return common >= useful ? common
            : model.Scenario.Parcel >= useful ? model.Scenario.Parcel.Value
            : 0;
    }

    private Span<int> OpenInOrder(VoyageSchedule schedule)
    {
        int count = 0,
            rule = random.Next(6);
        for (int index = 0; index < _order.Length; index++)
        {
            IndexedCargo cargo = model.Cargoes[index];
            if (schedule.Unserved[index] > VoyageModel.NegligibleTonnes && model.Partners[index].Length > 0)
            {
                double draw = random.NextDouble();
                (_order[count], _keys[count]) = (
                    index,
                    rule switch
                    {
                        0 => -schedule.Unserved[index] * (1 + draw),
                        1 => draw + cargo.Sign,
                        2 => cargo.Latest + (draw * (cargo.Latest - cargo.Earliest + 1)),
                        3 => model.Partners[index].Length + draw,
                        _ => draw,
                    }
                );
                count++;
            }
        }

        _keys.AsSpan(0, count).Sort(_order.AsSpan(0, count));
        return _order.AsSpan(0, count);
    }

    /// <summary>
    /// Begins the search for a cargo's best insertion, and returns the fewest tonnes that would finish it or a partner.
    /// </summary>
    private double FindPartners(double[] open, int cargo)
    {
        _partners.Clear();
        _bestScore = double.PositiveInfinity;
        double leastWanted = open[cargo];
        int[] partners = model.Partners[cargo];
        for (
            int step = 0, start = random.Next(partners.Length);
            step < partners.Length && _partners.Count < MostPartners;
            step++
        )
        {
            int partner = partners[(start + step) % partners.Length];
            if (open[partner] > VoyageModel.NegligibleTonnes)
            {
                _partners.Add(partner);
                leastWanted = Math.Min(leastWanted, open[partner]);
            }
        }

        return leastWanted;
    }

    private bool FindBest(VoyageSchedule schedule, int cargo)
    {
        double leastWanted = FindPartners(schedule.Unserved, cargo);
        foreach (TimedRoute route in _partners.Count > 0 ? schedule.Routes : [])
        {
            double leastRoom =
                Math.Min(
                    leastWanted,
                    Math.Max(VoyageModel.NegligibleTonnes, _keepsGrid ? _grid : _leastShare * route.Ship.MaxWeight)
                ) - VoyageModel.Epsilon;
            for (int slot = 0; slot <= route.Voyages.Length; slot++)
            {
                if (slot < route.Voyages.Length && route.Ship.MaxWeight - route.Voyages[slot].Weight >= leastRoom)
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

    private void TryVoyage(double[] open, TimedRoute route, int slot, Voyage voyage, int cargo)
    {
        if (
            !FindPlaces(route, slot, voyage, cargo, open[cargo], _places)
            || (voyage.ProductCount >= route.Ship.MaxProducts && !voyage.Carries(model, model.Cargoes[cargo].Product))
        )
        {
            return;
        }

        bool isPickup = model.Cargoes[cargo].IsPickup;
        foreach (int partner in _partners)
        {
            FindPlaces(route, slot, voyage, partner, open[partner], _partnerPlaces);
            foreach (int partnerAt in _partnerPlaces)
            {
                foreach (int at in _places)
                {
                    Consider(
                        open,
                        isPickup
                            ? new CargoInsertion(route, slot, voyage, cargo, at, partner, partnerAt)
                            : new CargoInsertion(route, slot, voyage, partner, partnerAt, cargo, at)
                    );
                }
            }
        }
    }

    /// <summary>
    /// The places in a voyage that a cargo's window and the rules of a route do not rule out at a glance.
    /// </summary>
    private bool FindPlaces(TimedRoute route, int slot, Voyage voyage, int index, double open, List<int> places)
    {
        places.Clear();
        IndexedCargo cargo = model.Cargoes[index];
        int next = voyage == Voyage.Empty ? slot : slot + 1,
            own = voyage.IndexOf(index);
        if (own >= 0)
        {
            places.Add(own);
            return true;
        }

        (int first, int end) = cargo.IsPickup ? (0, voyage.PickupCount) : (voyage.PickupCount, voyage.Calls.Length);
        if (
            route.StateBefore[slot].FreeAt > cargo.Latest
            || (next < route.Voyages.Length && cargo.Earliest > route.SuffixFrom[next].Latest)
            || open < cargo.MinQuantity - VoyageModel.Epsilon
            || end - first >= model.Rules.MaxCallsPerSide
            || cargo.Bars(route.Ship)
            || !HasPortToSpare(voyage.Calls.AsSpan(first..end), cargo.Port)
            || Serves(route, index)
        )
        {
            return false;
        }

        for (int place = first; place <= end; place++)
        {
            if (
                (place == 0 || CanPrecede(route.Ship, model.Cargoes[voyage.Calls[place - 1].Cargo], cargo))
                && (
                    place == voyage.Calls.Length
                    || CanPrecede(route.Ship, cargo, model.Cargoes[voyage.Calls[place].Cargo])
                )
            )
            {
                places.Add(place);
            }
        }

        return places.Count > 0;
    }

    private static bool Serves(TimedRoute route, int cargo)
    {
        foreach (Voyage voyage in route.Voyages)
        {
            if (voyage.IndexOf(cargo) >= 0)
            {
                return true;
            }
        }

        return false;
    }

    // A missing leg rules out nothing here, because the other new call may come between the two.
    private bool CanPrecede(IndexedShip ship, IndexedCargo earlier, IndexedCargo later) =>
        earlier.Earliest
            + (
                model.Between(earlier.Port, later.Port) is { Exists: true } passage
                    ? passage.Miles * ship.LadenHoursPerMile
                    : 0
            )
        <= later.Latest + VoyageModel.Epsilon;

    private bool HasPortToSpare(ReadOnlySpan<CargoCall> side, int port) =>
        side.Length < model.Rules.MaxPortsPerSide || model.PortsWith(side, port) <= model.Rules.MaxPortsPerSide;

    private void Consider(double[] open, in CargoInsertion insertion)
    {
        InsertionEvaluation quote = insertion.Measure(model, _buffer);
        if (quote.Room <= VoyageModel.NegligibleTonnes || random.Chance(BlinkRate))
        {
            return;
        }

        IndexedCargo pickup = model.Cargoes[insertion.Pickup],
            delivery = model.Cargoes[insertion.Delivery];
        double tonnes = Math.Min(open[insertion.Pickup], open[insertion.Delivery]);
        if (quote.Room < tonnes - VoyageModel.Epsilon)
        {
            tonnes = _keepsGrid ? _grid * Math.Floor((quote.Room + VoyageModel.Epsilon) / _grid) : quote.Room;

            // A remainder below a cargo's least could not be given to another ship.
            tonnes = _leavesLeast
                ? Math.Min(
                    tonnes,
                    Math.Min(Spare(open[insertion.Pickup], pickup), Spare(open[insertion.Delivery], delivery))
                )
                : tonnes;
            if (
                tonnes
                <= Math.Max(VoyageModel.NegligibleTonnes, _keepsGrid ? 0 : _leastShare * insertion.Route.Ship.MaxWeight)
            )
            {
                return;
            }
        }

        double least = Math.Max(
            insertion.Voyage.IndexOf(insertion.Pickup) < 0 ? pickup.MinQuantity : 0,
            insertion.Voyage.IndexOf(insertion.Delivery) < 0 ? delivery.MinQuantity : 0
        );
        if (
            tonnes < least - VoyageModel.Epsilon
            && !(
                _allowsShortCalls
                && least <= insertion.Route.Ship.MaxWeight - insertion.Voyage.Weight + VoyageModel.Epsilon
            )
        )
        {
            return;
        }

        double score =
            quote.CostOf(
                tonnes * pickup.HoursPerTonne,
                tonnes * delivery.HoursPerTonne,
                insertion.Route.Ship.WaitingCostPerHour
            )
            - (_worthPerTonne * tonnes)
            + (_noise > 0 ? _noise * random.NextDouble() : 0);
        if (score < _bestScore)
        {
            (_best, _bestTonnes, _bestScore) = (insertion, tonnes, score);
        }
    }

    private static double Spare(double open, IndexedCargo cargo) =>
        open > cargo.MinQuantity ? open - cargo.MinQuantity : double.PositiveInfinity;
}
