using Optimizer.Solvers;

namespace Optimizer.Road.Search;

/// <summary>Finds where a customer that is on no tour could be visited in each period, and at what cost.</summary>
/// <remarks>Each tour gives one candidate, at its cheapest position. A free vehicle gives one for a new tour.</remarks>
internal sealed class StopCandidateFinder(
    RoadWorkingSolution working,
    RoadMagnitudes magnitudes,
    double[] vehiclePrices,
    SplitMix random,
    RoadSearchTuning tuning
)
{
    private readonly RoadModel _model = working.Model;
    private readonly int _maxToursForFullScan = tuning.MaxToursForFullScan;
    private readonly int _sampleSize = tuning.SampleSize;
    private readonly (double Fixed, double Distance) _spareCapacityShare = tuning.SpareCapacityShare;
    private readonly IndexSet _sample = new();

    public StopCandidates[] ByPeriod { get; } =
    [
        .. Enumerable
            .Range(0, working.Model.Periods)
            .Select(_ => new StopCandidates(working.Model, tuning.MaxStopCandidates)),
    ];

    /// <summary>A surcharge on each period's stops, which steers a cold start to one choice of busy periods.</summary>
    public double[] PeriodSurcharge { get; } = new double[working.Model.Periods];

    /// <summary>Fills <see cref="ByPeriod"/>.</summary>
    public void Find(int customer, in InsertionWeights weights)
    {
        RoadSolution solution = working.Current;
        for (int period = 0; period < _model.Periods; period++)
        {
            int freeVehicles = _model.Fleet[period] - solution.Depot[period].TourCount;
            ByPeriod[period].Reset(freeVehicles, weights.OverloadPrice, magnitudes.DeliverySize[customer]);
        }

        if (solution.Tours.Count <= _maxToursForFullScan)
        {
            foreach (SearchTour tour in solution.Tours)
            {
                AddStopOn(tour, customer, weights);
            }
        }
        else
        {
            foreach (int tour in SampleTours(customer))
            {
                AddStopOn(solution.Tours[tour], customer, weights);
            }
        }

        for (int period = 0, cell = customer * _model.Periods; period < _model.Periods; period++, cell++)
        {
            if (solution.Depot[period].TourCount < _model.Fleet[period] && !_model.Closed[cell])
            {
                double roundTrip = _model.RoundTrip(customer, period);
                var newTour = new StopCandidate
                {
                    TourId = StopCandidate.NewTour,
                    FixedCost = ((1 - weights.Sharing) * roundTrip) + PeriodSurcharge[period],
                    UnitCost =
                        _model.UnitCost[cell]
                        + (_model.LoadRate * _model.Geography.From[_model.Depot][customer])
                        + (weights.Sharing * (roundTrip + vehiclePrices[period]) / _model.Capacity)
                        + (weights.ShadowPriceWeight * solution.Depot[period].ShadowPrice),
                    Slack = _model.Capacity,
                };
                ByPeriod[period].Add(newTour);
            }
        }
    }

    /// <summary>The tours that this trial has changed, those of near customers, and a few at random.</summary>
    private Span<int> SampleTours(int customer)
    {
        _sample.Clear();
        Span<int> changed = working.Changes.Tours.Items;
        foreach (int tour in changed[Math.Max(0, changed.Length - _maxToursForFullScan)..])
        {
            _sample.Add(tour);
        }

        int[] neighbours = _model.Geography.Neighbours[customer];
        foreach (int neighbour in neighbours.AsSpan(0, Math.Min(_sampleSize, neighbours.Length)))
        {
            foreach (ref TourVisit visit in working.Current.Customers[neighbour].Visits)
            {
                _sample.Add(visit.TourId);
            }
        }

        for (int drawn = 0; drawn < _sampleSize; drawn++)
        {
            _sample.Add(random.Next(working.Current.Tours.Count));
        }

        return _sample.Items;
    }

    private void AddStopOn(SearchTour tour, int customer, in InsertionWeights weights)
    {
        working.Effort++;
        int cell = (customer * _model.Periods) + tour.Period;
        double slack = double.MaxNative(0, _model.Capacity - tour.Load);
        if (
            tour.Count == 0
            || (weights.ForbidsOverload && (slack == 0 || slack < _model.MinDrop))
            || _model.Closed[cell]
            || _model.MaxDelivered[cell] == 0
            || (tour.Count + 1) * _model.MinDrop > _model.Capacity
            || random.Chance(weights.BlinkChance)
        )
        {
            return;
        }

        StopCandidate stop;
        if (_model.LoadRate == 0)
        {
            stop = BestPositionByDistance(tour, customer);
        }
        else
        {
            double typical = magnitudes.DeliverySize[customer];
            double quantity = weights.ForbidsOverload ? double.MinNative(slack, typical) : typical / 2;
            stop = BestPositionWithLoad(tour, customer, quantity);
        }

        working.Check?.Candidate(working.Current, customer, stop.TourId, stop.Position, stop.FixedCost, stop.UnitCost);
        double tourCost = _model.TourCost[tour.Period];
        double fullLoadPrice =
            (_spareCapacityShare.Fixed * (tourCost + vehiclePrices[tour.Period]))
            + (_spareCapacityShare.Distance * (_model.RoundTrip(customer, tour.Period) - tourCost));
        stop.Slack = slack;
        stop.FixedCost += PeriodSurcharge[tour.Period];
        stop.UnitCost +=
            _model.UnitCost[cell]
            + (weights.ShadowPriceWeight * double.MinNative(tour.ShadowPrice, magnitudes.CapacityCost))
            + (weights.Sharing * fullLoadPrice / _model.Capacity);
        ByPeriod[tour.Period].Add(stop);
    }

    /// <summary>The cheapest detour, where carrying a load costs nothing.</summary>
    private StopCandidate BestPositionByDistance(SearchTour tour, int customer)
    {
        double[] inward = _model.Geography.To[customer];
        double[] outward = _model.Geography.From[customer];
        ReadOnlySpan<int> stops = tour.Stops.AsSpan(0, tour.Count);
        ReadOnlySpan<double> legs = tour.Legs.AsSpan(0, stops.Length);
        (double least, int best, double arriving) = (double.PositiveInfinity, 0, inward[^1]);
        for (int position = 0; position < stops.Length; position++)
        {
            double detour = arriving + outward[stops[position]] - legs[position];
            if (detour < least)
            {
                (least, best) = (detour, position);
            }

            arriving = inward[stops[position]];
        }

        working.Effort += SearchEffort.ScanTour + (stops.Length / 2);
        double within = _model.DistanceRate * least;
        double atTheEnd = (_model.DistanceRate * arriving) + _model.ReturnCost[customer] - _model.ReturnCost[stops[^1]];
        return new StopCandidate
        {
            TourId = tour.Id,
            Position = atTheEnd < within ? stops.Length : best,
            FixedCost = double.MinNative(within, atTheEnd),
        };
    }

    /// <summary>
    /// The cheapest position for a quantity, where the load of every later stop also pays for the detour.
    /// </summary>
    private StopCandidate BestPositionWithLoad(SearchTour tour, int customer, double quantity)
    {
        double[] inward = _model.Geography.To[customer];
        double[] outward = _model.Geography.From[customer];
        double least = double.PositiveInfinity;
        (double driven, double aboard, double arriving) = (0, tour.Load, inward[^1]);
        var best = new StopCandidate { TourId = tour.Id };
        for (int position = 0; position <= tour.Count; position++)
        {
            double unitCost = _model.LoadRate * (driven + arriving);
            double fixedCost;
            if (position == tour.Count)
            {
                double oldReturn = _model.ReturnCost[tour.Stops[position - 1]];
                fixedCost = (_model.DistanceRate * arriving) + _model.ReturnCost[customer] - oldReturn;
            }
            else
            {
                double detour = arriving + outward[tour.Stops[position]] - tour.Legs[position];
                fixedCost = detour * (_model.DistanceRate + (_model.LoadRate * aboard));
            }

            double cost = fixedCost + (unitCost * quantity);
            if (cost < least)
            {
                (least, best.Position, best.FixedCost, best.UnitCost) = (cost, position, fixedCost, unitCost);
            }

            if (position < tour.Count)
            {
                int passed = tour.Stops[position];
                driven += tour.Legs[position];
                aboard -= working.Current.Customers[passed].VisitOn(tour.Id).Quantity;
                arriving = inward[passed];
            }
        }

        working.Effort += SearchEffort.ScanTour + (SearchEffort.ScanLadenStop * tour.Count);
        return best;
    }
}
