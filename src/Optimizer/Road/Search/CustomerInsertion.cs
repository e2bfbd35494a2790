namespace Optimizer.Road.Search;

/// <summary>
/// Inserts a customer over all periods at once, by dynamic programming over its cumulative deliveries. That chooses the
/// periods, the tours, the quantities and any split together.
/// </summary>
/// <remarks>
/// A label is a cumulative quantity and the least cost found for it. Only a few quantities are tried from each: one
/// that lasts exactly until some later period, fills the tank, fills the capacity that tours have left, or brings
/// forward just the part of a later peak that the fleet could not carry then. Only a few labels are kept, so it is a
/// heuristic.
/// </remarks>
internal sealed class CustomerInsertion(
    RoadWorkingSolution working,
    StopCandidateFinder finder,
    RoadSearchTuning tuning
)
{
    // One period can add two levels at once and so pass the limit by one. The peak and the ceiling come on top.
    private const int ExtraLevels = 3;

    private readonly RoadModel _model = working.Model;
    private readonly int _maxLevels = tuning.MaxLevels;
    private readonly int _maxLabelsKept = tuning.MaxLabelsKept;
    private readonly int _candidatesToFill = tuning.CandidatesToFill;

    // The labels before period t are at [t], and those after it at [t + 1].
    private readonly DeliveryLabel[][] _labels =
    [
        .. Enumerable.Range(0, working.Model.Periods + 1).Select(_ => new DeliveryLabel[tuning.MaxLabelsGenerated]),
    ];

    // By period: the most that the customer can have been delivered by then.
    private readonly double[] _ceiling = new double[working.Model.Periods];
    private readonly double[] _minDeliveredWithPeaks = working.Model.MinDeliveredWithPeaks();
    private readonly double[] _levels = new double[tuning.MaxLevels + ExtraLevels];
    private readonly List<(StopCandidate Stop, double Quantity)> _stops = [];

    // Of the period being extended.
    private int _labelCount;
    private double _visitCost;

    /// <param name="customer">A customer that is on no tour.</param>
    /// <param name="weights">How to price capacity.</param>
    public void Insert(int customer, in InsertionWeights weights)
    {
        finder.Find(customer, weights);
        FindCeiling(customer, weights.ForbidsOverload);
        (_labels[0][0], _labelCount) = (default, 1);
        for (int period = 0; period < _model.Periods; period++)
        {
            Extend(customer, period);
            Prune(customer, period);
        }

        int best = 0;
        for (int index = 1; index < _labelCount; index++)
        {
            best = _labels[^1][index].Cost < _labels[^1][best].Cost ? index : best;
        }

        for (int period = _model.Periods - 1; period >= 0; period--)
        {
            DeliveryLabel label = _labels[period + 1][best];
            best = label.Parent;
            DeliveryLabel parent = _labels[period][best];
            MakeStops(customer, period, label.Delivered - parent.Delivered);
            working.Check?.Insertion(
                working.Current,
                customer,
                period,
                _stops,
                weights,
                (parent.Delivered, parent.Cost),
                (label.Delivered, label.Cost)
            );
        }
    }

    private void FindCeiling(int customer, bool forbidsOverload)
    {
        _model.MaxDelivered.AsSpan(customer * _model.Periods, _model.Periods).CopyTo(_ceiling);
        if (forbidsOverload && _model.Supply is double[] supply)
        {
            double shipped = 0;
            for (int period = 0; period < _ceiling.Length; period++)
            {
                shipped += working.Current.Depot[period].Load;
                _ceiling[period] = Math.Clamp(supply[period] - shipped, 0, _ceiling[period]);
            }

            for (int period = _ceiling.Length - 2; period >= 0; period--)
            {
                _ceiling[period] = Math.Min(_ceiling[period], _ceiling[period + 1]);
            }
        }
    }

    /// <summary>Generates the labels after a period from those before it.</summary>
    private void Extend(int customer, int period)
    {
        int cell = (customer * _model.Periods) + period;
        int parents = _labelCount;
        StopCandidates candidates = finder.ByPeriod[period];
        ReadOnlySpan<double> levels = Levels(customer, period);
        double required = _model.MinDelivered[cell];
        double most = candidates.MaxQuantity();
        (_labelCount, _visitCost) = (0, _model.VisitCost?[cell] ?? 0);

        // Delivering nothing.
        for (int parent = 0; parent < parents; parent++)
        {
            AddLabel(period, _labels[period][parent] with { Parent = parent });
        }

        for (int parent = 0; parent < parents && candidates.All.Length > 0; parent++)
        {
            double had = _labels[period][parent].Delivered;
            double room = _ceiling[period] - had;
            foreach (double level in levels)
            {
                TryQuantity(period, parent, level > had ? double.MaxNative(level - had, _model.MinDrop) : 0);
            }

            TryQuantity(period, parent, most < room ? most : 0);

            // Filling one tour or, with splits, the first few and as many new ones as the requirement takes.
            double slack = 0;
            foreach (
                ref readonly StopCandidate stop in candidates.All[..Math.Min(_candidatesToFill, candidates.All.Length)]
            )
            {
                double filling = stop.Slack;
                if (_model.Split)
                {
                    slack += stop.TourId == StopCandidate.NewTour ? 0 : stop.Slack;
                    double newTours = Math.Max(
                        slack > 0 ? 0 : 1,
                        Math.Ceiling((required - had - slack) / _model.Capacity)
                    );
                    filling = slack + (_model.Capacity * newTours);
                }

                TryQuantity(
                    period,
                    parent,
                    filling < room && filling != most && had + filling >= required ? filling : 0
                );
            }
        }
    }

    /// <summary>The cumulative quantities worth reaching in a period.</summary>
    private ReadOnlySpan<double> Levels(int customer, int period)
    {
        (int count, double top, double last) = (0, _ceiling[period], 0);
        int cell = (customer * _model.Periods) + period;
        int end = (customer + 1) * _model.Periods;
        for (int later = cell; later < end && count < _maxLevels && _model.MinDelivered[later] < top; later++)
        {
            if (_model.MinDelivered[later] > last)
            {
                last = _levels[count++] = _model.MinDelivered[later];
            }

            if (_model.TargetDelivered[later] > last && _model.TargetDelivered[later] < top)
            {
                last = _levels[count++] = _model.TargetDelivered[later];
            }
        }

        if (_minDeliveredWithPeaks[cell] > _model.MinDelivered[cell] && _minDeliveredWithPeaks[cell] < top)
        {
            _levels[count++] = _minDeliveredWithPeaks[cell];
        }

        _levels[count++] = top;
        return _levels.AsSpan(0, count);
    }

    /// <summary>Extends a label by a delivery, if that can be made. A quantity of 0 is passed over.</summary>
    private void TryQuantity(int period, int parent, double quantity)
    {
        ref DeliveryLabel from = ref _labels[period][parent];
        if (quantity > 0 && quantity >= _model.MinDrop && from.Delivered + quantity <= _ceiling[period])
        {
            StopCandidates candidates = finder.ByPeriod[period];
            double cost = candidates.CostOf(quantity);
            working.Effort +=
                SearchEffort.PriceQuantity
                + (candidates.All.Length * (_model.Split ? SearchEffort.PriceSplitCandidate : 1));
            if (cost < double.PositiveInfinity)
            {
                AddLabel(period, new DeliveryLabel(from.Delivered + quantity, from.Cost + cost + _visitCost, parent));
            }
        }
    }

    /// <summary>Of two labels with the same quantity, the cheaper stays.</summary>
    private void AddLabel(int period, DeliveryLabel label)
    {
        DeliveryLabel[] labels = _labels[period + 1];
        for (int index = 0; index < _labelCount; index++)
        {
            if (labels[index].Delivered == label.Delivered)
            {
                labels[index] = label.Cost < labels[index].Cost ? label : labels[index];
                return;
            }
        }

        if (_labelCount < labels.Length)
        {
            labels[_labelCount++] = label;
        }
    }

    /// <summary>
    /// Drops the labels with more than the least shortage, and charges the rest for missing the target.
    /// </summary>
    private void Prune(int customer, int period)
    {
        int cell = (customer * _model.Periods) + period;
        Span<DeliveryLabel> labels = _labels[period + 1].AsSpan(0, _labelCount);
        double fullest = 0;
        foreach (ref DeliveryLabel label in labels)
        {
            fullest = double.MaxNative(fullest, label.Delivered);
        }

        double required = double.MinNative(_model.MinDelivered[cell], fullest);
        _labelCount = 0;
        foreach (DeliveryLabel label in labels)
        {
            if (label.Delivered >= required)
            {
                double belowTarget = double.MaxNative(0, _model.TargetDelivered[cell] - label.Delivered);
                labels[_labelCount++] = label with { Cost = label.Cost + (_model.BelowTargetCost[cell] * belowTarget) };
            }
        }

        if (_labelCount > _maxLabelsKept && period + 1 < _model.Periods)
        {
            KeepBest(labels, fullest, FullLoadUnitCost(customer, period + 1));
        }
    }

    /// <summary>What a step costs when a full vehicle brings it straight from the depot.</summary>
    private double FullLoadUnitCost(int customer, int period) =>
        _model.UnitCost[(customer * _model.Periods) + period]
        + (_model.LoadRate * _model.Geography.From[_model.Depot][customer])
        + (_model.RoundTrip(customer, period) / _model.Capacity);

    /// <summary>
    /// Keeps the fullest label, and those that cost least once their quantity is credited at a price.
    /// </summary>
    private void KeepBest(Span<DeliveryLabel> labels, double fullest, double price)
    {
        for (; _labelCount > _maxLabelsKept; _labelCount--)
        {
            (int worst, double dearest) = (0, double.NegativeInfinity);
            for (int index = 0; index < _labelCount; index++)
            {
                double net = labels[index].Cost - (price * labels[index].Delivered);
                if (net > dearest && labels[index].Delivered < fullest)
                {
                    (worst, dearest) = (index, net);
                }
            }

            labels[worst] = labels[_labelCount - 1];
            working.Effort += _labelCount;
        }
    }

    private void MakeStops(int customer, int period, double quantity)
    {
        _stops.Clear();
        if (quantity == 0)
        {
            return;
        }

        finder.ByPeriod[period].ListStops(quantity, _stops);
        foreach ((StopCandidate stop, double amount) in _stops)
        {
            SearchTour tour =
                stop.TourId == StopCandidate.NewTour ? working.OpenTour(period) : working.Current.Tours[stop.TourId];
            working.Insert(customer, tour, stop.Position, amount);
            working.Effort += SearchEffort.InsertVisit;
        }
    }

    /// <param name="Delivered">The cumulative quantity.</param>
    /// <param name="Cost">What it has cost so far, at the insertion's weights.</param>
    /// <param name="Parent">The index of the label that it came from, one period earlier.</param>
    private readonly record struct DeliveryLabel(double Delivered, double Cost, int Parent);
}
