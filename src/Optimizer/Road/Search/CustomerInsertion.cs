namespace Optimizer.Road.Search;

/// <summary>
/// Puts a customer back over all periods at once, by dynamic programming over its cumulative deliveries.
/// </summary>
/// <remarks>
/// A delivery worth trying lasts exactly until some later period, fills the tank, fills the room that routes have left,
/// or brings forward just the part of a later peak that the fleet could not carry then.
/// </remarks>
internal sealed class CustomerInsertion(RoadWorkingSolution trial, StopCandidateFinder finder)
{
    private const int MostLevels = 6;
    private const int MostTried = 64;
    private const int MostKept = 6;

    private readonly RoadModel _model = trial.Model;
    private readonly DeliveryLabel[][] _labels =
    [
        .. Enumerable.Range(0, trial.Model.Periods + 1).Select(_ => new DeliveryLabel[MostTried]),
    ];
    private readonly double[] _ceiling = new double[trial.Model.Periods];
    private readonly double[] _needAhead = trial.Model.MinDeliveredWithPeaks();
    private readonly double[] _levels = new double[MostLevels + 3];
    private readonly List<(StopCandidate StopCandidate, double Quantity)> _stops = [];
    private int _count;
    private double _visitCost;

    public void Insert(int customer, in InsertionWeights outlook)
    {
        finder.Find(customer, outlook);
        FindCeiling(customer, outlook.Strict);
        (_labels[0][0], _count) = (default, 1);
        for (int period = 0; period < _model.Periods; period++)
        {
            Extend(customer, period);
            Prune(customer, period);
        }

        int best = 0;
        for (int index = 1; index < _count; index++)
        {
            best = _labels[^1][index].Cost < _labels[^1][best].Cost ? index : best;
        }

        for (int period = _model.Periods - 1; period >= 0; period--)
        {
            DeliveryLabel label = _labels[period + 1][best];
            best = label.Parent;
            Deliver(customer, period, label.Delivered - _labels[period][best].Delivered);
        }
    }

    private void FindCeiling(int customer, bool strict)
    {
        _model.MaxDelivered.AsSpan(customer * _model.Periods, _model.Periods).CopyTo(_ceiling);
        if (strict && _model.Supply is double[] supply)
        {
            double gone = 0;
            for (int period = 0; period < _ceiling.Length; period++)
            {
                gone += trial.Current.Depot[period].Loaded;
                _ceiling[period] = Math.Clamp(supply[period] - gone, 0, _ceiling[period]);
            }

            for (int period = _ceiling.Length - 2; period >= 0; period--)
            {
                _ceiling[period] = Math.Min(_ceiling[period], _ceiling[period + 1]);
            }
        }
    }

    private void Extend(int customer, int period)
    {
        int cell = (customer * _model.Periods) + period,
            before = _count;
        StopCandidates offers = finder.ByPeriod[period];
        ReadOnlySpan<double> levels = Levels(customer, period);
        double need = _model.MinDelivered[cell],
            most = offers.Most();
        (_count, _visitCost) = (0, _model.VisitCost?[cell] ?? 0);
        for (int parent = 0; parent < before; parent++)
        {
            Enter(period, _labels[period][parent] with { Parent = parent });
        }

        for (int parent = 0; parent < before && offers.All.Length > 0; parent++)
        {
            double had = _labels[period][parent].Delivered,
                room = _ceiling[period] - had;
            foreach (double level in levels)
            {
                Try(period, parent, level > had ? double.MaxNative(level - had, _model.MinDrop) : 0);
            }

            Try(period, parent, most < room ? most : 0);
            double spare = 0;
            foreach (ref readonly StopCandidate offer in offers.All[..Math.Min(3, offers.All.Length)])
            {
                spare =
                    !_model.Split ? offer.Slack
                    : offer.TourId == StopCandidates.NewTour ? spare
                    : spare + offer.Slack;
                double filled = _model.Split
                    ? spare
                        + (
                            _model.Capacity
                            * Math.Max(spare > 0 ? 0 : 1, Math.Ceiling((need - had - spare) / _model.Capacity))
                        )
                    : spare;
                Try(period, parent, filled < room && filled != most && had + filled >= need ? filled : 0);
            }
        }
    }

    private ReadOnlySpan<double> Levels(int customer, int period)
    {
        (int count, double top, double last) = (0, _ceiling[period], 0);
        int cell = (customer * _model.Periods) + period,
            end = (customer + 1) * _model.Periods;
        for (int later = cell; later < end && count < MostLevels && _model.MinDelivered[later] < top; later++)
        {
            if (_model.MinDelivered[later] > last)
            {
                last = _levels[count++] = _model.MinDelivered[later];
            }

            if (_model.Target[later] > last && _model.Target[later] < top)
            {
                last = _levels[count++] = _model.Target[later];
            }
        }

        if (_needAhead[cell] > _model.MinDelivered[cell] && _needAhead[cell] < top)
        {
            _levels[count++] = _needAhead[cell];
        }

        _levels[count++] = top;
        return _levels.AsSpan(0, count);
    }

    private void Try(int period, int parent, double quantity)
    {
        ref DeliveryLabel from = ref _labels[period][parent];
        if (quantity > 0 && quantity >= _model.MinDrop && from.Delivered + quantity <= _ceiling[period])
        {
            StopCandidates offers = finder.ByPeriod[period];
            double cost = offers.CostOf(quantity);
            trial.Effort += 4 + (offers.All.Length * (_model.Split ? 3 : 1));
            if (cost < double.PositiveInfinity)
            {
                Enter(period, new DeliveryLabel(from.Delivered + quantity, from.Cost + cost + _visitCost, parent));
            }
        }
    }

    private void Enter(int period, DeliveryLabel label)
    {
        DeliveryLabel[] labels = _labels[period + 1];
        for (int index = 0; index < _count; index++)
        {
            if (labels[index].Delivered == label.Delivered)
            {
                labels[index] = label.Cost < labels[index].Cost ? label : labels[index];
                return;
            }
        }

        if (_count < MostTried)
        {
            labels[_count++] = label;
        }
    }

    // Labels that fall short go if any does not. Of too many, the fullest stays, and those that are cheapest for what
    // they hold.
    private void Prune(int customer, int period)
    {
        int cell = (customer * _model.Periods) + period;
        Span<DeliveryLabel> labels = _labels[period + 1].AsSpan(0, _count);
        double fullest = 0,
            need = _model.MinDelivered[cell];
        foreach (ref DeliveryLabel label in labels)
        {
            fullest = double.MaxNative(fullest, label.Delivered);
        }

        _count = 0;
        foreach (DeliveryLabel label in labels)
        {
            if (label.Delivered >= double.MinNative(need, fullest))
            {
                labels[_count++] = label with
                {
                    Cost =
                        label.Cost
                        + (_model.BelowTargetCost[cell] * double.MaxNative(0, _model.Target[cell] - label.Delivered)),
                };
            }
        }

        if (_count <= MostKept || period + 1 == _model.Periods)
        {
            return;
        }

        double worth =
            _model.UnitCost[cell + 1]
            + (_model.LoadRate * _model.Geography.From[_model.Customers][customer])
            + (_model.RoundTrip(customer, period + 1) / _model.Capacity);
        for (; _count > MostKept; _count--)
        {
            (int worst, double dearest) = (0, double.NegativeInfinity);
            for (int index = 0; index < _count; index++)
            {
                double net = labels[index].Cost - (worth * labels[index].Delivered);
                (worst, dearest) = net > dearest && labels[index].Delivered < fullest ? (index, net) : (worst, dearest);
            }

            labels[worst] = labels[_count - 1];
            trial.Effort += _count;
        }
    }

    private void Deliver(int customer, int period, double quantity)
    {
        if (quantity == 0)
        {
            return;
        }

        _stops.Clear();
        finder.ByPeriod[period].List(quantity, _stops);
        foreach ((StopCandidate offer, double amount) in _stops)
        {
            trial.Insert(
                customer,
                offer.TourId == StopCandidates.NewTour ? trial.Open(period) : trial.Current.Routes[offer.TourId],
                offer.Position,
                amount
            );
            trial.Effort += 40;
        }
    }

    private readonly record struct DeliveryLabel(double Delivered, double Cost, int Parent);
}
