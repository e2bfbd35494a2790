namespace Optimizer.Road.Search;

/// <summary>
/// Shortens the empty way home, where that is dear, by ending tours with a least drop at a customer near the depot.
/// </summary>
/// <remarks>
/// Hundreds of tours may end at the same few customers, which would slow every move. So the search plans with a least
/// drop's room held back and the cheaper way home, and the drops are added afterwards out of those customers' own
/// deliveries.
/// </remarks>
internal sealed class LastStops
{
    private readonly RoadModel _model;
    private readonly int[] _nearestFirst;

    public LastStops(RoadModel model)
    {
        _model = model;
        _nearestFirst = [.. Enumerable.Range(0, model.Customers).OrderBy(customer => model.ReturnCost[customer])];
        double NeedOf(int customer) => model.MinDelivered[((customer + 1) * model.Periods) - 1];
        double tours = _nearestFirst.Sum(NeedOf) / model.Capacity,
            drops = 0;
        int usual = _nearestFirst.FirstOrDefault(
            customer => (drops += NeedOf(customer)) >= model.MinDrop * tours / 2,
            -1
        );
        if (model.Split && usual >= 0 && 20 * model.MinDrop <= model.Capacity)
        {
            double[] home =
            [
                .. model.ReturnCost.Select(
                    (direct, last) =>
                        last == model.Customers
                            ? direct
                            : Math.Min(direct, HomeBy(usual, last, model.Geography.From[model.Customers][last]))
                ),
            ];
            double saved = model.ReturnCost.Average() - home.Average(),
                lost = model.MinDrop / model.Capacity * (model.TourCost.Average() + home.Average());
            Reduced =
                saved > (2 * lost) + (1e-3 * model.ReturnCost.Average())
                    ? model with
                    {
                        ReturnCost = home,
                        Capacity = model.Capacity - model.MinDrop,
                    }
                    : null;
        }
    }

    /// <summary>The model to search; null where holding room back would cost more than it saves.</summary>
    public RoadModel? Reduced { get; }

    /// <summary>
    /// Tours for the search to begin from, without their last drops. It plans the customers that this leaves short
    /// anew.
    /// </summary>
    public ModelTour[] Without(ModelTour[] tours) =>
        [
            .. tours.Select(tour =>
                tour.Stops.Length > 1 && tour.Stops[^1].Quantity <= _model.MinDrop
                    ? tour with
                    {
                        Stops = tour.Stops[..^1],
                    }
                    : tour
            ),
        ];

    /// <summary>The same deliveries to every customer in every period, with the last drops added.</summary>
    public ModelTour[] With(ModelTour[] tours) =>
        [
            .. tours
                .GroupBy(tour => tour.Period)
                .SelectMany(period => With(period.Key, [.. period.Select(tour => tour.Stops.ToList())])),
        ];

    private double HomeBy(int gate, int last, double driven)
    {
        double onward = _model.Geography.From[last][gate];
        return (_model.DistanceRate * onward)
            + _model.ReturnCost[gate]
            + (_model.MinDrop * _model.LoadRate * (driven + onward - _model.Geography.From[_model.Customers][gate]));
    }

    private IEnumerable<ModelTour> With(int period, List<(int Customer, double Quantity)>[] tours)
    {
        double drop = _model.MinDrop;
        ILookup<int, List<(int Customer, double Quantity)>> serving = tours
            .SelectMany(tour => tour.Select(stop => (stop.Customer, tour)))
            .ToLookup(stop => stop.Customer, stop => stop.tour);
        var waiting = new Queue<List<(int Customer, double Quantity)>>(
            tours.OrderByDescending(tour => _model.ReturnCost[tour[^1].Customer])
        );
        foreach (int gate in _nearestFirst.TakeWhile(_ => waiting.Count > 0))
        {
            // The emptiest source goes first, in the hope that its tour is then not needed.
            var sources = new Queue<List<(int Customer, double Quantity)>>(
                serving[gate].OrderBy(tour => tour.Sum(stop => stop.Quantity))
            );
            while (waiting.Count > 0 && (drop == 0 || sources.Count > 0))
            {
                List<(int Customer, double Quantity)> tour = waiting.Peek();
                if (!Gains(tour, gate))
                {
                    waiting.Dequeue();
                }
                else if (drop == 0 || Take(sources.Peek(), gate))
                {
                    waiting.Dequeue().Add((gate, drop));
                }
                else
                {
                    sources.Dequeue();
                }
            }
        }

        return tours.Where(tour => tour.Count > 0).Select(tour => new ModelTour(period, [.. tour]));
    }

    private bool Gains(List<(int Customer, double Quantity)> tour, int gate)
    {
        (int here, double driven) = (_model.Customers, 0);
        foreach ((int customer, _) in tour)
        {
            (here, driven) = (customer, driven + _model.Geography.From[here][customer]);
        }

        return tour.Count > 0
            && (_model.MinDrop == 0 || !tour.Exists(stop => stop.Customer == gate))
            && HomeBy(gate, here, driven) < _model.ReturnCost[here];
    }

    /// <summary>Takes one least drop off a tour's stop, if that leaves it nothing or a drop of its own.</summary>
    private bool Take(List<(int Customer, double Quantity)> source, int gate)
    {
        int position = source.FindIndex(stop => stop.Customer == gate);
        double left = position < 0 ? -1 : source[position].Quantity - _model.MinDrop;
        if (left >= _model.MinDrop)
        {
            source[position] = (gate, left);
        }
        else if (left == 0)
        {
            source.RemoveAt(position);
        }

        return left == 0 || left >= _model.MinDrop;
    }
}
