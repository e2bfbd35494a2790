using Optimizer.Solvers;

namespace Optimizer.Road.Search;

/// <summary>Takes a few neighbouring customers off all their tours, and inserts them again one by one.</summary>
/// <remarks>
/// The ruin starts from a seed customer. String removal takes consecutive stops from its tour and from its neighbours'
/// tours; radial removal takes its nearest customers. <see cref="CustomerInsertion"/> recreates.
/// </remarks>
internal sealed class RoadRuinAndRecreate(
    RoadWorkingSolution working,
    RoadMagnitudes magnitudes,
    CustomerInsertion insertion,
    SplitMix random,
    RoadSearchTuning tuning
)
{
    private readonly RoadModel _model = working.Model;
    private readonly IndexSet _removed = new();
    private readonly IndexSet _ruinedTours = new();
    private readonly double[] _sortKeys = new double[working.Model.Customers];

    private enum InsertionOrder
    {
        Random,
        LargestFirst,
        FurthestFirst,
        NearestFirst,
    }

    public void Apply(RuinOperator ruin)
    {
        int seed = DrawSeed();
        ChooseCustomers(seed, ruin.MinRemoved + random.Next(ruin.MaxRemoved - ruin.MinRemoved + 1));
        foreach (int customer in _removed.Items)
        {
            working.Effort += SearchEffort.RemoveVisit * working.Current.Customers[customer].Count;
            working.Remove(customer);
        }

        Sort(_removed.Items, DrawOrder());
        double overloadPrice = ruin.Overloads ? DrawOverloadPrice() : double.PositiveInfinity;
        double shadowPriceWeight = random.NextDouble();
        int stillToCome = _removed.Count;
        foreach (int customer in _removed.Items)
        {
            stillToCome--;
            double sharing = ruin.Shares ? Math.Min(1, stillToCome / tuning.SharingFadeCustomers) : 0;
            insertion.Insert(
                customer,
                new InsertionWeights(overloadPrice, sharing, shadowPriceWeight, tuning.BlinkChance)
            );
        }
    }

    private int DrawSeed()
    {
        int seed = random.Next(_model.Customers);
        if (working.Current.Shortage > 0 && random.Chance(tuning.ShortageSeedChance))
        {
            for (int tried = 0; tried < _model.Customers && working.Current.Customers[seed].Shortage == 0; tried++)
            {
                seed = (seed + 1) % _model.Customers;
            }
        }

        return seed;
    }

    private double DrawOverloadPrice()
    {
        (double min, double max) = tuning.OverloadPrice;
        return magnitudes.CapacityCost * min * Math.Pow(max / min, random.NextDouble());
    }

    private void ChooseCustomers(int seed, int wanted)
    {
        _removed.Clear();
        _ruinedTours.Clear();
        _removed.Add(seed);
        if (working.Current.Customers[seed].Count > 0 && random.Chance(tuning.StringRemovalChance))
        {
            ChooseStrings(seed, wanted);
        }
        else
        {
            ChooseNearest(seed, wanted);
        }
    }

    private void ChooseNearest(int seed, int wanted)
    {
        double chance = tuning.NeighbourRemovalChance;
        foreach (int neighbour in _model.Geography.Neighbours[seed])
        {
            if (_removed.Count < wanted && random.Chance(chance))
            {
                _removed.Add(neighbour);
            }
        }
    }

    // At most one string for each tour.
    private void ChooseStrings(int seed, int wanted)
    {
        Span<TourVisit> visits = working.Current.Customers[seed].Visits;
        SearchTour first = working.Current.Tours[visits[random.Next(visits.Length)].TourId];
        bool whole = first.Count <= tuning.MaxWholeTourStops && random.Chance(tuning.WholeTourChance);
        ChooseString(first, seed, whole ? first.Count : DrawStringLength(wanted));
        foreach (int neighbour in _model.Geography.Neighbours[seed])
        {
            if (_removed.Count >= wanted)
            {
                return;
            }

            if (_removed.Contains(neighbour))
            {
                continue;
            }

            foreach (ref TourVisit visit in working.Current.Customers[neighbour].Visits)
            {
                if (
                    !_ruinedTours.Contains(visit.TourId)
                    && (visit.Period == first.Period || random.Chance(tuning.OtherPeriodChance))
                )
                {
                    int length = DrawStringLength(wanted - _removed.Count);
                    ChooseString(working.Current.Tours[visit.TourId], neighbour, length);
                    break;
                }
            }
        }
    }

    private int DrawStringLength(int wanted) => 1 + random.Next(Math.Min(wanted, tuning.MaxStringLength));

    private void ChooseString(SearchTour tour, int through, int length)
    {
        length = Math.Min(length, tour.Count);
        int start = Math.Clamp(tour.PositionOf(through) - random.Next(length), 0, tour.Count - length);
        _ruinedTours.Add(tour.Id);
        foreach (int customer in tour.Stops.AsSpan(start, length))
        {
            _removed.Add(customer);
        }
    }

    private InsertionOrder DrawOrder()
    {
        (int shuffled, int largest, int furthest, int nearest) = tuning.OrderWeights;
        int drawn = random.Next(shuffled + largest + furthest + nearest);
        return drawn switch
        {
            _ when drawn < shuffled => InsertionOrder.Random,
            _ when drawn < shuffled + largest => InsertionOrder.LargestFirst,
            _ when drawn < shuffled + largest + furthest => InsertionOrder.FurthestFirst,
            _ => InsertionOrder.NearestFirst,
        };
    }

    private void Sort(Span<int> customers, InsertionOrder order)
    {
        double[] fromDepot = _model.Geography.From[_model.Depot];
        for (int index = 0; index < customers.Length; index++)
        {
            int customer = customers[index];
            _sortKeys[index] = order switch
            {
                InsertionOrder.Random => random.NextDouble(),
                InsertionOrder.LargestFirst => -_model.TotalRequired(customer)
                    * (1 + (tuning.OrderNoise * random.NextDouble())),
                InsertionOrder.FurthestFirst => -fromDepot[customer],
                _ => fromDepot[customer],
            };
        }

        // Insertion sort, because the order of equal keys must not depend on the runtime's sort.
        for (int index = 1; index < customers.Length; index++)
        {
            for (int place = index; place > 0 && _sortKeys[place - 1] > _sortKeys[place]; place--)
            {
                (_sortKeys[place - 1], _sortKeys[place]) = (_sortKeys[place], _sortKeys[place - 1]);
                (customers[place - 1], customers[place]) = (customers[place], customers[place - 1]);
            }
        }
    }
}
