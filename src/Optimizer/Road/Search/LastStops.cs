using Stops = System.Collections.Generic.List<(int Customer, double Quantity)>;

namespace Optimizer.Road.Search;

/// <summary>
/// Shortens the empty return, where that is dear, by ending tours with a least drop at a customer near the depot.
/// </summary>
/// <remarks>
/// Hundreds of tours may end at the same few customers, which would slow every move. So the search works on a reduced
/// model, with a least drop's capacity held back and the cheaper return. The last stops are added afterwards, out of
/// those customers' own deliveries.
/// </remarks>
internal sealed class LastStops
{
    // The reduced model is used where a vehicle holds this many least drops, and a tour's saving passes a multiple of
    // what the lost capacity costs by a share of the mean return cost.
    private const double MinDropsPerVehicle = 20;
    private const double MinSavingOverLoss = 2;
    private const double MinSavingShare = 1e-3;

    private readonly RoadModel _model;
    private readonly int[] _nearestFirst;

    public LastStops(RoadModel model)
    {
        _model = model;
        _nearestFirst = [.. Enumerable.Range(0, model.Customers).OrderBy(customer => model.ReturnCost[customer])];
        if (model.Split && MinDropsPerVehicle * model.MinDrop <= model.Capacity && MedianLastStop() is int via)
        {
            ReducedModel = Reduce(via);
        }
    }

    /// <summary>The model to search; null where holding capacity back would cost more than it saves.</summary>
    public RoadModel? ReducedModel { get; }

    /// <summary>Tours for the search to begin from. It inserts anew the customers that this leaves short.</summary>
    public ModelTour[] RemoveFrom(ModelTour[] tours) => [.. tours.Select(WithoutLastStop)];

    /// <summary>The same deliveries to every customer in every period, with the last stops added.</summary>
    public ModelTour[] AddTo(ModelTour[] tours) =>
        [
            .. tours
                .GroupBy(tour => tour.Period)
                .SelectMany(period => AddTo(period.Key, [.. period.Select(tour => tour.Stops.ToList())])),
        ];

    /// <summary>
    /// Where the median tour would end, if the customers nearest the depot took all their needs in drops.
    /// </summary>
    private int? MedianLastStop()
    {
        double tours = _nearestFirst.Sum(_model.TotalRequired) / _model.Capacity;
        double required = 0;
        foreach (int customer in _nearestFirst)
        {
            required += _model.TotalRequired(customer);
            if (required >= _model.MinDrop * tours / 2)
            {
                return customer;
            }
        }

        return null;
    }

    private RoadModel? Reduce(int via)
    {
        double[] returnCost = [.. _model.ReturnCost];
        for (int last = 0; last < _model.Customers; last++)
        {
            double driven = _model.Geography.From[_model.Depot][last];
            returnCost[last] = Math.Min(returnCost[last], ReturnCostVia(via, last, driven));
        }

        double saving = _model.ReturnCost.Average() - returnCost.Average();
        double loss = _model.MinDrop / _model.Capacity * (_model.TourCost.Average() + returnCost.Average());
        bool pays = saving > (MinSavingOverLoss * loss) + (MinSavingShare * _model.ReturnCost.Average());
        return pays ? _model with { ReturnCost = returnCost, Capacity = _model.Capacity - _model.MinDrop } : null;
    }

    private ModelTour WithoutLastStop(ModelTour tour)
    {
        bool endsWithLeastDrop = tour.Stops.Length > 1 && tour.Stops[^1].Quantity <= _model.MinDrop;
        return endsWithLeastDrop ? new ModelTour(tour.Period, tour.Stops[..^1]) : tour;
    }

    /// <summary>
    /// The cost of returning by way of a customer, with what its drop costs more than if it came direct.
    /// </summary>
    /// <param name="via">The customer that gets the drop.</param>
    /// <param name="last">The stop before.</param>
    /// <param name="driven">The distance from the depot to that stop.</param>
    private double ReturnCostVia(int via, int last, double driven)
    {
        double onward = _model.Geography.From[last][via];
        double detour = driven + onward - _model.Geography.From[_model.Depot][via];
        return (_model.DistanceRate * onward) + _model.ReturnCost[via] + (_model.MinDrop * _model.LoadRate * detour);
    }

    // The tours with the dearest return get the customers nearest the depot.
    private IEnumerable<ModelTour> AddTo(int period, Stops[] tours)
    {
        double drop = _model.MinDrop;
        ILookup<int, Stops> serving = tours
            .SelectMany(tour => tour.Select(stop => (stop.Customer, tour)))
            .ToLookup(stop => stop.Customer, stop => stop.tour);
        var waiting = new Queue<Stops>(tours.OrderByDescending(tour => _model.ReturnCost[tour[^1].Customer]));
        foreach (int via in _nearestFirst.TakeWhile(_ => waiting.Count > 0))
        {
            // The emptiest source goes first, since its tour may then not be needed.
            var sources = new Queue<Stops>(serving[via].OrderBy(tour => tour.Sum(stop => stop.Quantity)));
            while (waiting.Count > 0 && (drop == 0 || sources.Count > 0))
            {
                if (!SavesByEndingAt(waiting.Peek(), via))
                {
                    waiting.Dequeue();
                }
                else if (drop == 0 || TryTakeDrop(sources.Peek(), via))
                {
                    waiting.Dequeue().Add((via, drop));
                }
                else
                {
                    sources.Dequeue();
                }
            }
        }

        return tours.Where(tour => tour.Count > 0).Select(tour => new ModelTour(period, [.. tour]));
    }

    private bool SavesByEndingAt(Stops tour, int via)
    {
        (int here, double driven) = (_model.Depot, 0);
        foreach ((int customer, _) in tour)
        {
            (here, driven) = (customer, driven + _model.Geography.From[here][customer]);
        }

        return tour.Count > 0
            && (_model.MinDrop == 0 || !tour.Exists(stop => stop.Customer == via))
            && ReturnCostVia(via, here, driven) < _model.ReturnCost[here];
    }

    /// <summary>Takes one least drop off a tour's stop, if that leaves it nothing or a drop of its own.</summary>
    private bool TryTakeDrop(Stops source, int customer)
    {
        int position = source.FindIndex(stop => stop.Customer == customer);
        if (position < 0)
        {
            return false;
        }

        double left = source[position].Quantity - _model.MinDrop;
        if (left >= _model.MinDrop)
        {
            source[position] = (customer, left);
        }
        else if (left == 0)
        {
            source.RemoveAt(position);
        }

        return left == 0 || left >= _model.MinDrop;
    }
}
