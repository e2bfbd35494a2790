using System.Runtime.InteropServices;

namespace Optimizer.Voyages.Bound;

/// <summary>Finds every load on a trade that can improve a ship's labels, by branch and bound.</summary>
/// <remarks>
/// The best load for given calls is greedy: it takes their lots by falling margin, each until its pickup, its delivery
/// or the ship is used up. So the search branches on which lot comes next, and reaches the best load of every set of
/// calls. A branch ends when even the best lots left cannot earn what the windows so far require.
/// </remarks>
internal sealed class LoadSearch(
    PortSetRelaxation relaxation,
    IndexedShip ship,
    VoyageExtension extension,
    LabellingEffort effort
)
{
    private readonly VoyageModel _model = relaxation.Model;

    /// <summary>By cargo, the tonnes that the voyage can still handle of it.</summary>
    private readonly double[] _rest =
    [
        .. relaxation.Model.Cargoes.Select(cargo =>
            Math.Min(cargo.Quantity, relaxation.Model.Between(cargo.Port, cargo.Port).MaxWeight)
        ),
    ];

    /// <summary>By cargo and by grade, how many of the lots taken have it.</summary>
    private readonly int[] _lotsOfCargo = new int[relaxation.Model.Cargoes.Length],
        _lotsOfGrade = new int[relaxation.Model.Scenario.Products.Count];

    /// <summary>By cargo, the number of the last bound that counted it.</summary>
    private readonly long[] _countedIn = new long[relaxation.Model.Cargoes.Length];

    /// <summary>By depth, the lots that may come next.</summary>
    private readonly List<CandidateLot[]> _candidates = [];
    private readonly List<CargoCall> _pickups = [],
        _deliveries = [];
    private Trade _trade;
    private int _grades;
    private long _bounds;

    /// <param name="trade">The trade.</param>
    /// <param name="lots">Its lots, by falling margin.</param>
    /// <param name="room">The most tonnes that the ship carries on it.</param>
    /// <param name="visiting">What the cuts pay for it.</param>
    /// <param name="needed">The least profit that a voyage on it needs.</param>
    public void Run(in Trade trade, List<CandidateLot> lots, double room, double visiting, double needed)
    {
        _trade = trade;
        var empty = new PartLoad(room, visiting, double.NegativeInfinity, double.PositiveInfinity, needed);
        Visit(CollectionsMarshal.AsSpan(lots), empty, 0);
    }

    /// <summary>An upper bound on what some lots, by falling margin, can earn in the room that is left.</summary>
    /// <remarks>
    /// It is the lesser of two knapsacks, of which one keeps the pickups' limits and one the deliveries'.
    /// </remarks>
    public double MostProfit(ReadOnlySpan<CandidateLot> lots, double room)
    {
        _bounds++;
        (double byPickups, double byDeliveries, double pickupRoom, double deliveryRoom) = (0, 0, room, room);
        for (int index = 0; index < lots.Length && pickupRoom + deliveryRoom > 0; index++)
        {
            PricedLot lot = lots[index].Lot;
            byPickups += lot.Margin * Fill(lot.Pickup, ref pickupRoom);
            byDeliveries += lot.Margin * Fill(lot.Delivery, ref deliveryRoom);
        }

        return Math.Min(byPickups, byDeliveries);
    }

    private double Fill(int cargo, ref double room)
    {
        double tonnes = _countedIn[cargo] == _bounds ? 0 : Math.Min(room, _rest[cargo]);
        _countedIn[cargo] = _bounds;
        room -= tonnes;
        return tonnes;
    }

    private void Visit(ReadOnlySpan<CandidateLot> lots, PartLoad load, int depth)
    {
        // Timing the calls so far records the load if it is of use, and shows better what the fuller ones must earn.
        if (load.Profit + MostProfit(lots, load.Room) > load.Needed)
        {
            effort.Branch(_trade.Loading.Walks.Length + _trade.Discharging.Walks.Length);
            double needed = extension.Extend(
                _trade,
                CollectionsMarshal.AsSpan(_pickups),
                CollectionsMarshal.AsSpan(_deliveries),
                load.Profit
            );
            load = load with { Needed = Math.Max(load.Needed, needed) };
        }

        for (int index = 0; index < lots.Length && !effort.IsSpent; index++)
        {
            double most = load.Profit + MostProfit(lots[index..], load.Room);
            if (most <= load.Needed)
            {
                return;
            }

            if (most > load.NeededWith(lots[index]))
            {
                Branch(lots[index], lots[(index + 1)..], load, most, depth);
            }
        }
    }

    /// <summary>Searches the loads that take one lot next and then only later ones, and earn at most so much.</summary>
    private void Branch(
        in CandidateLot next,
        ReadOnlySpan<CandidateLot> later,
        in PartLoad before,
        double most,
        int depth
    )
    {
        PricedLot lot = next.Lot;
        (double pickupRest, double deliveryRest) = (_rest[lot.Pickup], _rest[lot.Delivery]);
        double tonnes = Math.Min(before.Room, Math.Min(pickupRest, deliveryRest));
        PartLoad load = before.With(next, tonnes);
        int grade = _model.Cargoes[lot.Pickup].Product;
        _grades += _lotsOfGrade[grade]++ == 0 ? 1 : 0;
        Take(_pickups, lot.Pickup, tonnes);
        Take(_deliveries, lot.Delivery, tonnes);

        Visit(load.Room > 0 ? StillOpen(later, lot, load, most, depth) : [], load, depth + 1);

        PutBack(_pickups, lot.Pickup, tonnes, pickupRest);
        PutBack(_deliveries, lot.Delivery, tonnes, deliveryRest);
        _grades -= --_lotsOfGrade[grade] == 0 ? 1 : 0;
    }

    /// <summary>The lots that can still join a load after the one that it has just taken.</summary>
    private ReadOnlySpan<CandidateLot> StillOpen(
        ReadOnlySpan<CandidateLot> lots,
        PricedLot taken,
        in PartLoad load,
        double most,
        int depth
    )
    {
        if (depth == _candidates.Count)
        {
            _candidates.Add([]);
        }

        if (_candidates[depth].Length < lots.Length)
        {
            _candidates[depth] = new CandidateLot[2 * lots.Length];
        }

        effort.Branch(lots.Length);
        (CandidateLot[] open, int count) = (_candidates[depth], 0);
        foreach (ref readonly CandidateLot candidate in lots)
        {
            PricedLot lot = candidate.Lot;
            if (
                most > load.NeededWith(candidate)
                && CanCall(_pickups, lot.Pickup)
                && CanCall(_deliveries, lot.Delivery)
                && (_grades < ship.MaxProducts || _lotsOfGrade[_model.Cargoes[lot.Pickup].Product] > 0)
                && CanPrecede(taken.Pickup, lot.Delivery)
                && CanPrecede(lot.Pickup, taken.Delivery)
                && (CanPrecede(lot.Pickup, taken.Pickup) || CanPrecede(taken.Pickup, lot.Pickup))
                && (CanPrecede(lot.Delivery, taken.Delivery) || CanPrecede(taken.Delivery, lot.Delivery))
            )
            {
                // No later lot has a higher margin than the first that is open.
                most = count == 0 ? Math.Min(most, load.Profit + (load.Room * lot.Margin)) : most;
                open[count++] = candidate;
            }
        }

        return open.AsSpan(0, count);
    }

    private bool CanCall(List<CargoCall> side, int cargo) =>
        _rest[cargo] > 0 && (side.Count < _model.Rules.MaxCallsPerSide || _lotsOfCargo[cargo] > 0);

    private bool CanPrecede(int first, int second)
    {
        (IndexedCargo from, IndexedCargo to) = (_model.Cargoes[first], _model.Cargoes[second]);
        return from.Earliest + relaxation.LadenHours(ship, from.Port, to.Port) <= PortWindow.Of(to).ArriveBy;
    }

    private void Take(List<CargoCall> side, int cargo, double tonnes)
    {
        _rest[cargo] -= tonnes;
        if (_lotsOfCargo[cargo]++ == 0)
        {
            side.Add(new CargoCall(cargo, tonnes));
        }
        else
        {
            AddToCall(side, cargo, tonnes);
        }
    }

    /// <summary>
    /// Undoes the last <see cref="Take"/> on a side. The rest is restored, so that no rounding builds up.
    /// </summary>
    private void PutBack(List<CargoCall> side, int cargo, double tonnes, double rest)
    {
        _rest[cargo] = rest;
        if (--_lotsOfCargo[cargo] == 0)
        {
            side.RemoveAt(side.Count - 1);
        }
        else
        {
            AddToCall(side, cargo, -tonnes);
        }
    }

    private static void AddToCall(List<CargoCall> side, int cargo, double tonnes)
    {
        foreach (ref CargoCall call in CollectionsMarshal.AsSpan(side))
        {
            call = call.Cargo == cargo ? new CargoCall(cargo, call.Quantity + tonnes) : call;
        }
    }
}

/// <summary>A voyage on a trade, with some lots aboard.</summary>
/// <param name="Room">The tonnes that it can still take.</param>
/// <param name="Profit">The margins of its lots, and the prices of the cuts that it meets.</param>
/// <param name="Floor">The highest <see cref="CandidateLot.Floor"/> of its lots.</param>
/// <param name="Ceiling">The lowest <see cref="CandidateLot.Ceiling"/> of its lots.</param>
/// <param name="Needed">
/// No load with these lots is of use unless its profit is higher. It is at least Floor − Ceiling.
/// </param>
internal readonly record struct PartLoad(double Room, double Profit, double Floor, double Ceiling, double Needed)
{
    public double NeededWith(in CandidateLot lot) =>
        double.MaxNative(Needed, double.MaxNative(Floor, lot.Floor) - double.MinNative(Ceiling, lot.Ceiling));

    public PartLoad With(in CandidateLot lot, double tonnes) =>
        new(
            Room - tonnes,
            Profit + (tonnes * lot.Lot.Margin),
            Math.Max(Floor, lot.Floor),
            Math.Min(Ceiling, lot.Ceiling),
            NeededWith(lot)
        );
}
