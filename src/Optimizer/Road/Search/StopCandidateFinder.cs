using Optimizer.Solvers;

namespace Optimizer.Road.Search;

/// <summary>Finds where a customer that is on no route could be visited in each period.</summary>
internal sealed class StopCandidateFinder(
    RoadWorkingSolution trial,
    RoadMagnitudes scales,
    double[] vehiclePrices,
    SplitMix random
)
{
    private const int MostRoutesForFullScan = 160;
    private const int NeighboursAsked = 16;

    // Room on a tour that is driven anyway is priced below room on a new one, so that it is used first.
    private const double SpareRoomShare = 0.8;
    private const double SpareRoomShareOfDistance = 0.55;

    private readonly RoadModel _model = trial.Model;
    private readonly IndexSet _nearby = new();

    public StopCandidates[] ByPeriod { get; } =
    [.. Enumerable.Range(0, trial.Model.Periods).Select(_ => new StopCandidates(trial.Model))];

    /// <summary>
    /// A surcharge on each period's stops, which steers a fresh start towards one choice of busy and quiet periods.
    /// </summary>
    public double[] PeriodSurcharge { get; } = new double[trial.Model.Periods];

    public void Find(int customer, in InsertionWeights outlook)
    {
        RoadSolution routing = trial.Current;
        for (int period = 0; period < _model.Periods; period++)
        {
            ByPeriod[period]
                .Clear(_model.Fleet[period] - routing.Depot[period].Tours, outlook.Overload, scales.Lot[customer]);
        }

        if (routing.Routes.Count <= MostRoutesForFullScan)
        {
            foreach (SearchTour route in routing.Routes)
            {
                Ask(route, customer, outlook);
            }
        }
        else
        {
            foreach (int route in Nearby(customer))
            {
                Ask(routing.Routes[route], customer, outlook);
            }
        }

        for (int period = 0, cell = customer * _model.Periods; period < _model.Periods; period++, cell++)
        {
            if (routing.Depot[period].Tours < _model.Fleet[period] && !_model.Closed[cell])
            {
                double tour = _model.RoundTrip(customer, period);
                ByPeriod[period]
                    .Add(
                        new StopCandidate
                        {
                            TourId = StopCandidates.NewTour,
                            Fixed = ((1 - outlook.Sharing) * tour) + PeriodSurcharge[period],
                            Unit =
                                _model.UnitCost[cell]
                                + (_model.LoadRate * _model.Geography.From[_model.Customers][customer])
                                + (outlook.Sharing * (tour + vehiclePrices[period]) / _model.Capacity)
                                + (outlook.PriceWeight * routing.Depot[period].Price),
                            Slack = _model.Capacity,
                        }
                    );
            }
        }
    }

    // The routes that this trial has freed room on, those of near customers, and a few at random.
    private Span<int> Nearby(int customer)
    {
        _nearby.Clear();
        Span<int> changed = trial.Changes.Routes.Items;
        foreach (int route in changed[Math.Max(0, changed.Length - MostRoutesForFullScan)..])
        {
            _nearby.Add(route);
        }

        int[] neighbours = _model.Geography.Neighbours[customer];
        foreach (int neighbour in neighbours.AsSpan(0, Math.Min(NeighboursAsked, neighbours.Length)))
        {
            foreach (ref TourVisit visit in trial.Current.Accounts[neighbour].Visits)
            {
                _nearby.Add(visit.TourId);
            }
        }

        for (int drawn = 0; drawn < NeighboursAsked; drawn++)
        {
            _nearby.Add(random.Next(trial.Current.Routes.Count));
        }

        return _nearby.Items;
    }

    private void Ask(SearchTour route, int customer, in InsertionWeights outlook)
    {
        trial.Effort++;
        int cell = (customer * _model.Periods) + route.Period;
        double slack = double.MaxNative(0, _model.Capacity - route.Load);
        if (
            route.Count == 0
            || (outlook.Strict && (slack == 0 || slack < _model.MinDrop))
            || _model.Closed[cell]
            || _model.MaxDelivered[cell] == 0
            || (route.Count + 1) * _model.MinDrop > _model.Capacity
            || random.Chance(outlook.Blink)
        )
        {
            return;
        }

        StopCandidate offer =
            _model.LoadRate == 0
                ? ByDistance(route, customer)
                : ByLoad(
                    route,
                    customer,
                    outlook.Strict ? double.MinNative(slack, scales.Lot[customer]) : scales.Lot[customer] / 2
                );
        offer.Slack = slack;
        offer.Fixed += PeriodSurcharge[route.Period];
        double tourCost = _model.TourCost[route.Period];
        double room =
            (SpareRoomShare * (tourCost + vehiclePrices[route.Period]))
            + (SpareRoomShareOfDistance * (_model.RoundTrip(customer, route.Period) - tourCost));
        offer.Unit +=
            _model.UnitCost[cell]
            + (outlook.PriceWeight * double.MinNative(route.Price, scales.Unit))
            + (outlook.Sharing * room / _model.Capacity);
        ByPeriod[route.Period].Add(offer);
    }

    private StopCandidate ByDistance(SearchTour route, int customer)
    {
        double[] inward = _model.Geography.To[customer],
            outward = _model.Geography.From[customer];
        ReadOnlySpan<int> stops = route.Stops.AsSpan(0, route.Count);
        ReadOnlySpan<double> legs = route.Legs.AsSpan(0, stops.Length);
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

        trial.Effort += 8 + (stops.Length / 2);
        double within = _model.DistanceRate * least,
            atTheEnd = (_model.DistanceRate * arriving) + _model.ReturnCost[customer] - _model.ReturnCost[stops[^1]];
        return new StopCandidate
        {
            TourId = route.Id,
            Position = atTheEnd < within ? stops.Length : best,
            Fixed = double.MinNative(within, atTheEnd),
        };
    }

    // A detour is also driven by the load of every later stop.
    private StopCandidate ByLoad(SearchTour route, int customer, double quantity)
    {
        double[] inward = _model.Geography.To[customer],
            outward = _model.Geography.From[customer];
        (double least, double driven, double aboard, double arriving) = (
            double.PositiveInfinity,
            0,
            route.Load,
            inward[^1]
        );
        var offer = new StopCandidate { TourId = route.Id };
        for (int position = 0; position <= route.Count; position++)
        {
            double unit = _model.LoadRate * (driven + arriving),
                stopping = position == route.Count
                    ? (_model.DistanceRate * arriving)
                        + _model.ReturnCost[customer]
                        - _model.ReturnCost[route.Stops[position - 1]]
                    : (arriving + outward[route.Stops[position]] - route.Legs[position])
                        * (_model.DistanceRate + (_model.LoadRate * aboard));
            if (stopping + (unit * quantity) < least)
            {
                (least, offer.Position, offer.Fixed, offer.Unit) = (
                    stopping + (unit * quantity),
                    position,
                    stopping,
                    unit
                );
            }

            if (position < route.Count)
            {
                int stop = route.Stops[position];
                (driven, aboard, arriving) = (
                    driven + route.Legs[position],
                    aboard - trial.Current.Accounts[stop].On(route.Id).Quantity,
                    inward[stop]
                );
            }
        }

        trial.Effort += 8 + (4 * route.Count);
        return offer;
    }
}
