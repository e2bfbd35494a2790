using System.Runtime.CompilerServices;
using Optimizer.Lagrangian;
using Optimizer.Solvers;

namespace Optimizer.Tankers.Search;

/// <summary>
/// Proposes the cheapest arrivals for one site over some periods, against what the other sites leave.
/// </summary>
/// <remarks>
/// The state is the change in the site's stock, so the work does not grow with the tank. Each stage is a berth, whose
/// tanker stays, goes or is replaced. Grid and prices are only approximate: the schedule prices each proposal exactly
/// before it is taken.
/// </remarks>
internal sealed class SiteReoptimiser(SearchSpace space, LadenSchedule schedule, BlendedPrices tariff, SplitMix random)
{
    private const int NoSailing = -2;

    // Of one period's tankers and free berths, so many are open to change in one proposal.
    private const int MostHeld = 4;
    private const int MostFree = 2;

    private const double MostCellsPerLoad = 60;
    private const double MostChangeInLoads = 1.5;

    private readonly bool _partial = space.Network.Partial;
    private readonly double[] _steps = [.. space.Inbound.Select(lanes => StepFor(lanes, space.Network.Partial))];
    private readonly StageChain _chain = new();
    private readonly List<Pick> _picks = [];
    private readonly Tanker[] _held = new Tanker[MostHeld];
    private readonly Tanker[] _offers = new Tanker[space.Inbound.Max(lanes => lanes.Length)];
    private int _lastArrival;
    private int _heldCount;
    private int _offerCount;
    private double _perCell;
    private int _largest;
    private int _reach;
    private double _blur;

    /// <summary>Finds a proposal, which is empty where the arrivals are already the best.</summary>
    /// <param name="window">The site and periods.</param>
    /// <param name="shaken">
    /// A period in which one tanker must go, or one drawn at random must come; −1 for none.
    /// </param>
    /// <param name="noise">The spread of random errors in the prices, in typical costs of a trip.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Propose(ArrivalWindow window, int shaken, double noise)
    {
        int site = window.Site;
        double largest = 0;
        foreach (ref readonly LadenLane lane in space.Inbound[site].AsSpan())
        {
            largest = double.MaxNative(largest, lane.Capacity);
        }

        _perCell = 1 / _steps[site];
        _largest = Cells(largest);
        _reach = (int)(MostChangeInLoads * _largest) + 1;

        // Where a flow sets the quantities afterwards, it can close a gap of half a cell.
        _blur = space.Oil.Has(site) ? 0.5 : 0;
        _chain.Start();
        for (int period = window.Start; period < space.Periods && !_chain.IsEmpty; period++)
        {
            ref readonly StockCost tank = ref space.StockCosts[(site * space.Periods) + period];
            double stock = schedule.Stock(site, period);
            (int low, int high) = Range(tank, stock);
            if (period < window.End)
            {
                AddArrivals(site, period, low, high, period == shaken, noise);
            }

            _chain.Keep(low, high);
            Charge(tank, stock);
        }

        _picks.Clear();
        _chain.Trace(_picks);
    }

    /// <summary>
    /// Fills the list with the next part of the proposal; false where none is left. Parts end where the stock is as it
    /// was, so each can stand alone.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool NextPart(List<SailingChange> changes)
    {
        changes.Clear();
        for (
            int index = _picks.Count - 1;
            index >= 0 && (changes.Count == 0 || _picks[index].From != 0 || Arrival(_picks[index]) == _lastArrival);
            index--
        )
        {
            Note(changes, _picks[index].Label, -1);
            Note(changes, _picks[index].Tag, 1);
            _lastArrival = Arrival(_picks[index]);
            _picks.RemoveAt(index);
        }

        return changes.Count > 0;
    }

    private int Arrival(Pick pick)
    {
        int sailing = Math.Max(pick.Label, pick.Tag);
        return (sailing % space.Periods) + space.Lanes[sailing / space.Periods].Lead;
    }

    private static double StepFor(LadenLane[] lanes, bool partial)
    {
        double largest = lanes.Select(lane => lane.Capacity).DefaultIfEmpty(1).Max(),
            common = CommonStep.Of(lanes.Select(lane => lane.Capacity));
        return common < largest / MostCellsPerLoad
            ? largest / MostCellsPerLoad
            : common / (partial ? Math.Ceiling(10 * common / largest) : 1);
    }

    private static void Note(List<SailingChange> changes, int sailing, int tankers)
    {
        int index = changes.Count - 1;
        while (index >= 0 && changes[index].Sailing != sailing)
        {
            index--;
        }

        if (index >= 0)
        {
            tankers += changes[index].Tankers;
            changes.RemoveAt(index);
        }

        if (tankers != 0 && sailing != NoSailing)
        {
            changes.Add(new SailingChange(sailing, tankers));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Cells(double quantity) => (int)Math.Round(quantity * _perCell);

    /// <summary>The changes that break no limit which the stock keeps now.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (int Low, int High) Range(in StockCost tank, double stock)
    {
        bool pinned = Math.Abs(stock - tank.Ending) <= StockCost.Slack;
        double down = pinned ? 0 : stock - tank.Floor,
            up = pinned ? 0 : tank.Top - stock;
        return (-Room(down), Room(up));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Room(double quantity) =>
        quantity < -StockCost.Slack
            ? _reach
            : (int)double.MinNative(_reach, ((quantity + StockCost.Slack) * _perCell) + _blur);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Charge(in StockCost tank, double stock)
    {
        double step = 1 / _perCell;
        if (tank.Expected is { } expected)
        {
            expected.AddTo(_chain.Costs(out int lowest), stock + (lowest * step), step);
        }
        else
        {
            _chain.ChargeAbove((-stock * _perCell) + _blur, tank.Holding * step);
            _chain.ChargeBelow((-stock * _perCell) - _blur, tank.Backlog * step);
        }

        if (stock < tank.Floor - StockCost.Slack)
        {
            _chain.ChargeBelow((tank.Floor - stock) * _perCell, space.Penalties.Floor * step);
        }
        else if (stock > tank.Top + StockCost.Slack)
        {
            _chain.ChargeAbove((tank.Top - stock) * _perCell, space.Penalties.Top * step);
        }

        if (Math.Abs(stock - tank.Ending) > StockCost.Slack)
        {
            _chain.ChargeBelow(((tank.Ending - stock) * _perCell) - _blur, space.Penalties.Ending * step);
            _chain.ChargeAbove(((tank.Ending - stock) * _perCell) + _blur, space.Penalties.Ending * step);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddArrivals(int site, int period, int low, int high, bool shaken, double noise)
    {
        int[] pipes = space.Sailings.PipesFrom[site];
        int free = Math.Min(MostFree, schedule.FreeBerths(site, period)),
            margin = pipes.Length > 0 ? _largest : 0;
        Collect(site, period, noise);
        bool ban = shaken && _heldCount > 0 && random.Chance(0.5);
        int first = 0;
        if (ban)
        {
            Ban();
        }
        else if (shaken && Draw(site, period) is { } forced && (free > 0 || _heldCount > 0))
        {
            Tanker old = free > 0 ? Tanker.None : _held[first++];
            free = Math.Max(0, free - 1);
            _chain.Offer(Cells(forced.Capacity - old.Load), 0, forced.Sailing);
            _chain.TakeOne(int.MinValue, int.MaxValue, old.Sailing);
        }

        // With partial loads one berth takes any quantity: that of a tanker with room to spare, or else the last.
        int berths = _heldCount + (_offerCount > 0 ? free : 0),
            flexible = !_partial ? -1 : Math.Min(berths - 1, Math.Max(first, _heldCount - 1));
        for (int berth = first; berth < berths; berth++)
        {
            Tanker old = berth < _heldCount ? _held[berth] : Tanker.None;
            OfferBerth(old, mayStay: !(ban && berth == 0), berth == flexible);
            int mayGo = Math.Max(0, _heldCount - berth - 1),
                mayCome = berths - berth - 1;
            _chain.TakeOne(
                low - margin - (Math.Min(mayCome, 2) * _largest),
                high + margin + (Math.Min(mayGo, 2) * _largest),
                old.Sailing
            );
        }

        foreach (int pipe in pipes)
        {
            AddPumping(pipe, period, low - margin, high + margin);
        }
    }

    /// <summary>
    /// Prices some of the tankers that arrive now, and the cheapest one of each type that could; with partial loads, of
    /// each type and source.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Collect(int site, int period, double noise)
    {
        _heldCount = _offerCount = 0;
        int type = -1,
            from = -1,
            seen = 0,
            spareArc = OilGraph.None;
        foreach (ref readonly LadenLane lane in space.Inbound[site].AsSpan())
        {
            int departure = period - lane.Lead,
                sailing = lane.First + departure;
            if (departure < 0 || !space.IsOpen(sailing))
            {
                continue;
            }

            double trip = space.Sailings.TripCost[lane.Type],
                price = tariff.Adding(lane, departure),
                oil = tariff.Oil(lane.From, departure);
            for (int tanker = Math.Min(schedule.Tankers(sailing), MostHeld - 1); tanker > 0; tanker--)
            {
                double load = lane.Capacity;
                if (
                    _partial
                    && space.Oil.LoadArc[sailing] != spareArc
                    && schedule.Oil.Room(space.Oil.LoadArc[sailing]) > space.OilTolerance
                )
                {
                    load = Math.Max(0, load - schedule.Oil.Room(spareArc = space.Oil.LoadArc[sailing]));
                }

                int slot = seen++ < MostHeld ? _heldCount++ : random.Next(seen);
                if (slot < MostHeld)
                {
                    _held[slot] = new Tanker(sailing, tariff.Dropping(lane, departure), oil, lane.Capacity, load);
                }
            }

            var offer = new Tanker(
                sailing,
                price + (noise * trip * (random.NextDouble() - 0.5)),
                oil,
                lane.Capacity,
                lane.Capacity
            );
            bool rival = lane.Type == type && (lane.From == from || !_partial);
            if (!rival || offer.Cost < _offers[_offerCount - 1].Cost)
            {
                _offers[rival ? _offerCount - 1 : _offerCount++] = offer;
            }

            (type, from) = (lane.Type, lane.From);
        }

        for (int index = 0; index < _heldCount - 1; index++)
        {
            if (_held[index].Load < _held[index].Capacity)
            {
                (_held[index], _held[_heldCount - 1]) = (_held[_heldCount - 1], _held[index]);
            }
        }
    }

    /// <summary>Moves a tanker drawn at random to the first berth, and withdraws the offer of its sailing.</summary>
    private void Ban()
    {
        int drawn = random.Next(_heldCount);
        (_held[0], _held[drawn]) = (_held[drawn], _held[0]);
        for (int index = _offerCount - 1; index >= 0; index--)
        {
            if (_offers[index].Sailing == _held[0].Sailing)
            {
                _offers[index] = _offers[--_offerCount];
            }
        }
    }

    private Tanker? Draw(int site, int period)
    {
        LadenLane lane = space.Inbound[site][random.Next(space.Inbound[site].Length)];
        return period >= lane.Lead && space.IsOpen(lane.First + period - lane.Lead)
            ? new Tanker(lane.First + period - lane.Lead, 0, 0, lane.Capacity, lane.Capacity)
            : null;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void OfferBerth(in Tanker old, bool mayStay, bool anyLoad)
    {
        if (mayStay)
        {
            _chain.Offer(0, 0);
        }

        if (old.Sailing != NoSailing)
        {
            _chain.Offer(Cells(-old.Load), -old.Cost, NoSailing);
        }

        if (anyLoad)
        {
            OfferAnyLoad(old, mayStay && old.Sailing != NoSailing);
            return;
        }

        foreach (ref readonly Tanker offer in _offers.AsSpan(0, _offerCount))
        {
            if (offer.Sailing != old.Sailing)
            {
                _chain.Offer(Cells(offer.Capacity - old.Load), offer.Cost - old.Cost, offer.Sailing);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void OfferAnyLoad(in Tanker old, bool mayStay)
    {
        if (mayStay)
        {
            OfferUpTo(old, old, StageChain.Nothing);
        }

        foreach (ref readonly Tanker offer in _offers.AsSpan(0, _offerCount))
        {
            if (offer.Sailing != old.Sailing)
            {
                OfferUpTo(offer, old, offer.Sailing);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void OfferUpTo(in Tanker tanker, in Tanker old, int tag)
    {
        int least = Cells(-old.Load),
            most = Cells(tanker.Capacity - old.Load);
        double slope = tanker.Oil / _perCell;
        _chain.Offer(
            new Choice(
                least,
                tanker.Price + (tanker.Oil * old.Load) + (least * slope) - old.Cost,
                tag,
                0,
                most - least,
                slope
            )
        );
    }

    private void AddPumping(int index, int period, int low, int high)
    {
        Pipe pipe = space.Network.Pipes[index];
        int arc = space.Oil.PumpArc(index, period);
        if (space.Oil.TargetArcs.IsPinned(arc))
        {
            return;
        }

        double step = 1 / _perCell;
        double price = pipe.Toll - tariff.Oil(pipe.To, period + Math.Min(pipe.Lead, space.Periods));
        _chain.TakeUpTo(
            -Cells(Math.Min(schedule.Oil.Room(arc), _largest * step)),
            price * step,
            StageChain.Nothing,
            0,
            low,
            high
        );
        _chain.TakeUpTo(
            Cells(Math.Min(schedule.Oil.Flow(arc), _largest * step)),
            -price * step,
            StageChain.Nothing,
            0,
            low,
            high
        );
    }

    /// <summary>A tanker on a sailing, with its price and that of each unit aboard.</summary>
    private readonly record struct Tanker(int Sailing, double Price, double Oil, double Capacity, double Load)
    {
        public static Tanker None => new(NoSailing, 0, 0, 0, 0);

        public double Cost => Price + (Oil * Load);
    }
}
