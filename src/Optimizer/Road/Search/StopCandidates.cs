namespace Optimizer.Road.Search;

/// <summary>The best few ways of reaching one customer in one period, and what any quantity costs by them.</summary>
internal sealed class StopCandidates(RoadModel model)
{
    /// <summary>In place of a route's id: a new tour.</summary>
    public const int NewTour = -1;

    private const int MostOffers = 6;

    private readonly StopCandidate[] _offers = new StopCandidate[MostOffers];
    private readonly double _capacity = model.Capacity;
    private readonly double _minDrop = model.MinDrop;
    private readonly bool _split = model.Split;
    private int _count;
    private int _freeVehicles;
    private double _overload;
    private double _lot;

    /// <summary>The cheapest for each step first.</summary>
    public ReadOnlySpan<StopCandidate> All => _offers.AsSpan(0, _count);

    public void Clear(int freeVehicles, double overload, double lot) =>
        (_count, _freeVehicles, _overload, _lot) = (0, freeVehicles, overload, lot);

    public void Add(StopCandidate offer)
    {
        double fits = double.MinNative(offer.Slack, _lot),
            beyond = double.IsFinite(_overload) ? _overload : 0;
        double filled = fits > 0 ? offer.Fixed / fits : double.PositiveInfinity,
            overloaded = (offer.Fixed + (beyond * (_lot - fits))) / _lot;
        offer.Rank =
            offer.Unit
            + (
                !double.IsFinite(_overload) ? filled
                : _split ? double.MinNative(filled, overloaded)
                : overloaded
            );

        // A new tour is added last, and is kept however dear it is: it may be the only offer with enough room.
        if (_count == MostOffers && offer.TourId != NewTour && offer.Rank >= _offers[^1].Rank)
        {
            return;
        }

        int place = _count < MostOffers ? _count++ : MostOffers - 1;
        for (; place > 0 && _offers[place - 1].Rank > offer.Rank; place--)
        {
            _offers[place] = _offers[place - 1];
        }

        _offers[place] = offer;
    }

    /// <summary>The most that can be brought without overloading a route.</summary>
    public double Most()
    {
        double most = 0;
        foreach (ref readonly StopCandidate offer in All)
        {
            most = !_split
                ? double.MaxNative(most, offer.Slack)
                : most + (offer.Slack < _minDrop ? 0 : offer.Slack * (offer.TourId == NewTour ? _freeVehicles : 1));
        }

        return most;
    }

    /// <summary>Infinite where the quantity cannot be brought.</summary>
    public double CostOf(double quantity) => Choose(quantity, null, out _, out _);

    /// <summary>Lists the stops by which <see cref="CostOf"/> brings a quantity.</summary>
    public void List(double quantity, List<(StopCandidate StopCandidate, double Quantity)> stops)
    {
        Choose(quantity, null, out int filled, out int last);
        Choose(quantity, stops, out _, out _, filled);
        stops.Add((_offers[last], quantity - stops.Sum(stop => stop.Quantity)));
    }

    // With splitting, the first few offers are filled in their order, and any other takes the rest.
    private double Choose(
        double quantity,
        List<(StopCandidate, double)>? stops,
        out int filled,
        out int last,
        int fillAtMost = MostOffers
    )
    {
        (double best, double spent, int vehicles, int used) = (double.PositiveInfinity, 0, _freeVehicles, 0);
        (filled, last) = (0, 0);
        for (int next = 0; ; next++)
        {
            for (int index = 0; index < _count; index++)
            {
                ref StopCandidate offer = ref _offers[index];
                if (quantity <= _capacity && (offer.TourId == NewTour ? vehicles > 0 : (used & (1 << index)) == 0))
                {
                    double cost =
                        spent
                        + offer.Fixed
                        + (offer.Unit * quantity)
                        + (quantity > offer.Slack ? _overload * (quantity - offer.Slack) : 0);
                    (best, filled, last) = cost < best ? (cost, next, index) : (best, filled, last);
                }
            }

            if (!_split)
            {
                return best;
            }

            for (; next < Math.Min(_count, fillAtMost); next++)
            {
                if (Fill(_offers[next], ref quantity, ref spent, ref vehicles, stops))
                {
                    used |= 1 << next;
                    break;
                }
            }

            if (next >= Math.Min(_count, fillAtMost))
            {
                return best;
            }
        }
    }

    /// <summary>Takes all of an offer's room that still leaves something for a last stop.</summary>
    private bool Fill(
        in StopCandidate offer,
        ref double quantity,
        ref double spent,
        ref int vehicles,
        List<(StopCandidate, double)>? stops
    )
    {
        int times =
            offer.TourId == NewTour ? (int)Math.Min(vehicles, Math.Ceiling(quantity / _capacity) - 1)
            : quantity > offer.Slack ? 1
            : 0;
        double amount = double.MinNative(times * offer.Slack, quantity - _minDrop);
        if (times == 0 || amount <= 0 || amount < times * _minDrop)
        {
            return false;
        }

        vehicles -= offer.TourId == NewTour ? times : 0;
        spent += (times * offer.Fixed) + (offer.Unit * amount);
        quantity -= amount;
        for (; stops is not null && times > 0; times--)
        {
            double drop = Math.Min(offer.Slack, amount - ((times - 1) * _minDrop));
            stops.Add((offer, drop));
            amount -= drop;
        }

        return true;
    }
}

/// <summary>A stop that a route could make.</summary>
internal struct StopCandidate
{
    public int TourId;

    public int Position;

    /// <summary>The cost of stopping, whatever the quantity.</summary>
    public double Fixed;

    /// <summary>The cost of each step.</summary>
    public double Unit;

    /// <summary>The route's free room.</summary>
    public double Slack;

    /// <summary>The cost for each step of a usual delivery.</summary>
    public double Rank;
}
