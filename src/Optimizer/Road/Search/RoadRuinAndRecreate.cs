using Optimizer.Solvers;

namespace Optimizer.Road.Search;

/// <summary>Takes a few neighbouring customers off all their routes, and puts them back one by one.</summary>
internal sealed class RoadRuinAndRecreate(
    RoadWorkingSolution trial,
    RoadMagnitudes scales,
    CustomerInsertion reinsertion,
    SplitMix random
)
{
    private const int LongestRouteRemoved = 30;
    private const int LongestString = 8;
    private const double StringChance = 0.7;
    private const double WholeRouteChance = 0.02;
    private const double Blink = 0.01;

    // The price of overloading is drawn between these multiples of what room usually costs.
    private const double LeastOverload = 0.05;
    private const double MostOverload = 5;

    // Sharing fades over this many of the last customers, who have fewer and fewer to share with.
    private const double Fade = 3;

    private readonly RoadModel _model = trial.Model;
    private readonly IndexSet _removed = new();
    private readonly IndexSet _ruinedRoutes = new();
    private readonly double[] _keys = new double[trial.Model.Customers];

    public void Apply(RuinOperator tactic)
    {
        Choose(Seed(), tactic.Fewest + random.Next(tactic.Most - tactic.Fewest + 1));
        foreach (int customer in _removed.Items)
        {
            trial.Effort += 30 * trial.Current.Accounts[customer].Count;
            trial.Remove(customer);
        }

        Order(_removed.Items);
        double overload = tactic.Overloads
            ? scales.Unit * LeastOverload * Math.Pow(MostOverload / LeastOverload, random.NextDouble())
            : double.PositiveInfinity;
        double priceWeight = random.NextDouble(),
            left = _removed.Count;
        foreach (int customer in _removed.Items)
        {
            reinsertion.Insert(
                customer,
                new InsertionWeights(overload, tactic.Shares ? Math.Min(1, --left / Fade) : 0, priceWeight, Blink)
            );
        }
    }

    // A shortage is what most needs mending, so the search looks for one first.
    private int Seed()
    {
        int seed = random.Next(_model.Customers);
        if (trial.Current.Shortage > 0 && random.Chance(0.3))
        {
            for (int tried = 0; tried < _model.Customers && trial.Current.Accounts[seed].Shortage == 0; tried++)
            {
                seed = (seed + 1) % _model.Customers;
            }
        }

        return seed;
    }

    private void Choose(int seed, int wanted)
    {
        _removed.Clear();
        _ruinedRoutes.Clear();
        _removed.Add(seed);
        Span<TourVisit> visits = trial.Current.Accounts[seed].Visits;
        if (visits.IsEmpty || !random.Chance(StringChance))
        {
            foreach (int neighbour in _model.Geography.Neighbours[seed])
            {
                if (_removed.Count < wanted && random.Chance(0.8))
                {
                    _removed.Add(neighbour);
                }
            }

            return;
        }

        SearchTour first = trial.Current.Routes[visits[random.Next(visits.Length)].TourId];
        bool whole = first.Count <= LongestRouteRemoved && random.Chance(WholeRouteChance);
        TakeString(first, seed, whole ? first.Count : 1 + random.Next(Math.Min(wanted, LongestString)));
        foreach (int neighbour in _model.Geography.Neighbours[seed])
        {
            if (_removed.Count >= wanted)
            {
                return;
            }

            foreach (
                ref TourVisit visit in _removed.Contains(neighbour) ? [] : trial.Current.Accounts[neighbour].Visits
            )
            {
                if (!_ruinedRoutes.Contains(visit.TourId) && (visit.Period == first.Period || random.Chance(0.2)))
                {
                    TakeString(
                        trial.Current.Routes[visit.TourId],
                        neighbour,
                        1 + random.Next(Math.Min(wanted - _removed.Count, LongestString))
                    );
                    break;
                }
            }
        }
    }

    private void TakeString(SearchTour route, int through, int length)
    {
        length = Math.Min(length, route.Count);
        int start = Math.Clamp(route.PositionOf(through) - random.Next(length), 0, route.Count - length);
        _ruinedRoutes.Add(route.Id);
        foreach (int customer in route.Stops.AsSpan(start, length))
        {
            _removed.Add(customer);
        }
    }

    private void Order(Span<int> customers)
    {
        int order = random.Next(11);
        double[] fromDepot = _model.Geography.From[_model.Customers];
        for (int index = 0; index < customers.Length; index++)
        {
            int customer = customers[index];
            _keys[index] = order switch
            {
                < 5 => random.NextDouble(),
                < 8 => -_model.MinDelivered[((customer + 1) * _model.Periods) - 1] * (1 + (0.2 * random.NextDouble())),
                < 10 => -fromDepot[customer],
                _ => fromDepot[customer],
            };
        }

        // By insertion, because the order of equal keys must not depend on the runtime's sort.
        for (int index = 1; index < customers.Length; index++)
        {
            for (int place = index; place > 0 && _keys[place - 1] > _keys[place]; place--)
            {
                (_keys[place - 1], _keys[place], customers[place - 1], customers[place]) = (
                    _keys[place],
                    _keys[place - 1],
                    customers[place],
                    customers[place - 1]
                );
            }
        }
    }
}
