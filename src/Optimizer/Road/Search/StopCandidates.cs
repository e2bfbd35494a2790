namespace Optimizer.Road.Search;

/// <summary>The best few stops for one customer in one period, and what any quantity costs by them.</summary>
/// <param name="model">The model.</param>
/// <param name="maxCount">How many to keep; at most 32, since a set of them is held as bits.</param>
internal sealed class StopCandidates(RoadModel model, int maxCount)
{
    private readonly StopCandidate[] _candidates = new StopCandidate[maxCount];
    private readonly double _capacity = model.Capacity;
    private readonly double _minDrop = model.MinDrop;
    private readonly bool _split = model.Split;
    private int _count;
    private int _freeVehicles;
    private double _overloadPrice;
    private double _deliverySize;

    /// <summary>In order of <see cref="StopCandidate.AverageCost"/>, the cheapest first.</summary>
    public ReadOnlySpan<StopCandidate> All => _candidates.AsSpan(0, _count);

    public void Reset(int freeVehicles, double overloadPrice, double deliverySize) =>
        (_count, _freeVehicles, _overloadPrice, _deliverySize) = (0, freeVehicles, overloadPrice, deliverySize);

    public void Add(StopCandidate stop)
    {
        // A typical delivery is either cut to what fits, or overloads the tour.
        double fits = double.MinNative(stop.Slack, _deliverySize);
        double perStep = fits > 0 ? stop.FixedCost / fits : double.PositiveInfinity;
        if (double.IsFinite(_overloadPrice))
        {
            double overloaded = (stop.FixedCost + (_overloadPrice * (_deliverySize - fits))) / _deliverySize;
            perStep = _split ? double.MinNative(perStep, overloaded) : overloaded;
        }

        stop.AverageCost = stop.UnitCost + perStep;

        // A new tour is added last, and is kept however dear it is: no other may have the capacity.
        bool full = _count == _candidates.Length;
        if (full && stop.TourId != StopCandidate.NewTour && stop.AverageCost >= _candidates[^1].AverageCost)
        {
            return;
        }

        int place = full ? _count - 1 : _count++;
        for (; place > 0 && _candidates[place - 1].AverageCost > stop.AverageCost; place--)
        {
            _candidates[place] = _candidates[place - 1];
        }

        _candidates[place] = stop;
    }

    /// <summary>The most that can be brought without overloading a tour.</summary>
    public double MaxQuantity()
    {
        double most = 0;
        foreach (ref readonly StopCandidate stop in All)
        {
            if (!_split)
            {
                most = double.MaxNative(most, stop.Slack);
            }
            else if (stop.Slack >= _minDrop)
            {
                most += stop.Slack * (stop.TourId == StopCandidate.NewTour ? _freeVehicles : 1);
            }
        }

        return most;
    }

    /// <summary>Infinite where the quantity cannot be brought.</summary>
    public double CostOf(double quantity) => Cheapest(quantity, _count, null, out _, out _);

    /// <summary>Adds to an empty list the stops by which <see cref="CostOf"/> brings a quantity.</summary>
    public void ListStops(double quantity, List<(StopCandidate Stop, double Quantity)> stops)
    {
        Cheapest(quantity, _count, null, out int filled, out int last);
        Cheapest(quantity, filled, stops, out _, out _);
        stops.Add((_candidates[last], quantity - stops.Sum(stop => stop.Quantity)));
    }

    /// <summary>
    /// The least cost of a quantity. One candidate takes it all or, with splits, the first few are filled in their
    /// order and any other takes the rest.
    /// </summary>
    /// <param name="quantity">What to bring.</param>
    /// <param name="fillable">How many of the first candidates may be filled.</param>
    /// <param name="stops">If given, it gets a stop for each filling tried.</param>
    /// <param name="filled">How many of the first candidates the cheapest way fills or passes over.</param>
    /// <param name="last">The candidate that takes the rest.</param>
    private double Cheapest(
        double quantity,
        int fillable,
        List<(StopCandidate, double)>? stops,
        out int filled,
        out int last
    )
    {
        (double best, double spent, int vehicles, int usedBits) = (double.PositiveInfinity, 0, _freeVehicles, 0);
        (filled, last) = (0, 0);
        for (int next = 0; ; next++)
        {
            for (int index = 0; index < _count; index++)
            {
                ref StopCandidate stop = ref _candidates[index];
                if (
                    quantity <= _capacity
                    && (stop.TourId == StopCandidate.NewTour ? vehicles > 0 : (usedBits & (1 << index)) == 0)
                )
                {
                    double overload = quantity > stop.Slack ? _overloadPrice * (quantity - stop.Slack) : 0;
                    double cost = spent + stop.FixedCost + (stop.UnitCost * quantity) + overload;
                    if (cost < best)
                    {
                        (best, filled, last) = (cost, next, index);
                    }
                }
            }

            if (!_split)
            {
                return best;
            }

            while (next < fillable && !TryFill(_candidates[next], ref quantity, ref spent, ref vehicles, stops))
            {
                next++;
            }

            if (next >= fillable)
            {
                return best;
            }

            usedBits |= 1 << next;
        }
    }

    /// <summary>Takes as much of a candidate's capacity as leaves something for a last stop.</summary>
    /// <remarks>A new tour may be taken once for each free vehicle.</remarks>
    private bool TryFill(
        in StopCandidate stop,
        ref double quantity,
        ref double spent,
        ref int vehicles,
        List<(StopCandidate, double)>? stops
    )
    {
        int tours = quantity > stop.Slack ? 1 : 0;
        if (stop.TourId == StopCandidate.NewTour)
        {
            tours = (int)Math.Min(vehicles, Math.Ceiling(quantity / _capacity) - 1);
        }

        double amount = double.MinNative(tours * stop.Slack, quantity - _minDrop);
        if (tours == 0 || amount <= 0 || amount < tours * _minDrop)
        {
            return false;
        }

        vehicles -= stop.TourId == StopCandidate.NewTour ? tours : 0;
        spent += (tours * stop.FixedCost) + (stop.UnitCost * amount);
        quantity -= amount;
        for (; stops is not null && tours > 0; tours--)
        {
            double drop = Math.Min(stop.Slack, amount - ((tours - 1) * _minDrop));
            stops.Add((stop, drop));
            amount -= drop;
        }

        return true;
    }
}
