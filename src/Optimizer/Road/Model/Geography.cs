namespace Optimizer.Road;

/// <summary>
/// The distances of a scenario. Customers are numbered from 0 in the order of their ids, and the depot comes last.
/// </summary>
internal sealed class Geography
{
    private const int MaxNeighbours = 40;

    // A listed leg marks a missing road if it is this many times the longest round trip from the depot.
    private const double FarBeyondRoundTrip = 10;

    // The search prices such a leg at this many round trips at most. That is never worth driving, and leaves the sums
    // of ordinary legs their precision. A lower price only relaxes the problem, so bounds still hold.
    private const double MostRoundTrips = 1e3;

    private readonly double[] _outward = [];
    private readonly double[] _homeward = [];
    private readonly double _far = double.PositiveInfinity;

    public Geography(RoadScenario scenario)
    {
        // Sorted, so that the order of a file's lists cannot change a plan.
        int[] listed =
        [
            .. Enumerable
                .Range(0, scenario.Customers.Count)
                .OrderBy(index => scenario.Customers[index].Id, StringComparer.Ordinal),
        ];
        Customers = [.. listed.Select(index => scenario.Customers[index])];
        Depot = Customers.Length;
        Direct = scenario.Distances is { } table
            ? Reordered(table, [.. listed.Select(index => index + 1), 0])
            : Measured([.. Customers.Select(customer => customer.Location), scenario.Depot.Location]);
        if (scenario.RoundDistances)
        {
            Round(Direct);
        }

        double[][] priced = Direct;
        if (scenario.Distances is not null)
        {
            _outward = FromDepot(place => Direct[place]);
            _homeward = FromDepot(place => [.. Direct.Select(row => row[place])]);
            double roundTrip = Math.Max(double.Epsilon, _outward.Zip(_homeward, (there, back) => there + back).Max());
            Vehicles vehicles = scenario.Vehicles;
            double tourAsDistance =
                vehicles.CostPerDistance > 0 ? vehicles.TourCost.Values.Max() / vehicles.CostPerDistance : 0;
            double most = MostRoundTrips * (roundTrip + tourAsDistance);
            LacksRoads = Direct.Any(row => row.Contains(double.PositiveInfinity));
            _far = FarBeyondRoundTrip * roundTrip;
            priced =
            [
                .. Direct.Select(row => row.Max() > most ? Array.ConvertAll(row, leg => Math.Min(leg, most)) : row),
            ];
        }

        // Passing a customer is free only where a stop may deliver nothing, and be one of several.
        bool mayPass =
            scenario is { SplitDeliveries: true, Vehicles.MinDrop: 0 }
            && (scenario.RoundDistances || scenario.Distances is not null);
        Shortcuts = mayPass && Direct.Length <= Shortcuts.MaxPlaces ? new Shortcuts(priced) : null;
        From = Shortcuts?.Lengths ?? priced;
        Symmetric = scenario.Distances is null || IsSymmetric(From);
        To = Symmetric ? From : [.. From.Select((_, to) => From.Select(row => row[to]).ToArray())];
        Neighbours = [.. Enumerable.Range(0, Depot).Select(NearestTo)];
    }

    public Customer[] Customers { get; }

    public int Depot { get; }

    /// <summary>The scenario's distance from a to b at [a][b]; infinite where there is no road.</summary>
    public double[][] Direct { get; }

    /// <summary>Null where tours take the direct way.</summary>
    public Shortcuts? Shortcuts { get; }

    /// <summary>The distance that a tour drives from a to b, at [a][b].</summary>
    public double[][] From { get; }

    /// <summary>The same at [b][a].</summary>
    public double[][] To { get; }

    public bool Symmetric { get; }

    /// <summary>Whether some two places have no road between them.</summary>
    public bool LacksRoads { get; }

    /// <summary>Each customer's nearest others, the nearest first.</summary>
    public int[][] Neighbours { get; }

    /// <summary>
    /// Dijkstra's algorithm. Listed or rounded distances may be longer than a way through other places.
    /// </summary>
    /// <param name="start">What it costs to begin at each place; infinite where a path may not.</param>
    /// <param name="rows">The length of each step, by its first place and then its second.</param>
    /// <param name="rate">The cost of a unit of length.</param>
    public static double[] Cheapest(double[] start, Func<int, double[]> rows, double rate = 1)
    {
        double[] cost = [.. start];
        bool[] done = new bool[cost.Length];
        for (int here = Array.IndexOf(cost, cost.Min()); here >= 0; )
        {
            done[here] = true;
            double[] row = rows(here);
            (double reached, double least, int next) = (cost[here], double.PositiveInfinity, -1);
            for (int place = 0; place < cost.Length; place++)
            {
                if (!done[place])
                {
                    double through = reached + (rate * row[place]);
                    cost[place] = through < cost[place] ? through : cost[place];
                    (least, next) = cost[place] < least ? (cost[place], place) : (least, next);
                }
            }

            here = next;
        }

        return cost;
    }

    /// <summary>The shortest paths from the depot, where each step's length is as the rows give it.</summary>
    public double[] FromDepot(Func<int, double[]> rows) =>
        Cheapest([.. Enumerable.Repeat(double.PositiveInfinity, Depot), 0], rows);

    /// <summary>For estimates: <see cref="From"/>, or the shortest way by the depot where that marks a missing road.</summary>
    public double Usual(int from, int to) => From[from][to] > _far ? _homeward[from] + _outward[to] : From[from][to];

    /// <summary>About what a tour to one customer alone costs without its load, in a period counted from 1.</summary>
    public double RoundTripCost(Vehicles vehicles, int customer, int period)
    {
        (double outward, double back) = (Usual(Depot, customer), Usual(customer, Depot));
        return vehicles.TourCost[period]
            + (vehicles.CostPerDistance * (outward + back))
            + (vehicles.CostPerEmptyDistance * back);
    }

    /// <summary>Each customer's number, by its id.</summary>
    public Dictionary<string, int> NumbersById() =>
        Customers.Index().ToDictionary(customer => customer.Item.Id, customer => customer.Index);

    private static void Round(double[][] distances)
    {
        foreach (double[] row in distances)
        {
            for (int to = 0; to < row.Length; to++)
            {
                row[to] = Math.Floor(row[to] + 0.5);
            }
        }
    }

    private static bool IsSymmetric(double[][] distances) =>
        Enumerable
            .Range(0, distances.Length)
            .All(from => Enumerable.Range(0, from).All(to => distances[from][to] == distances[to][from]));

    private static double[][] Reordered(IReadOnlyList<IReadOnlyList<double>> table, int[] order) =>
        [.. order.Select(from => order.Select(to => from == to ? 0 : table[from][to]).ToArray())];

    private static double[][] Measured(Location?[] places)
    {
        double[][] distances = [.. places.Select(_ => new double[places.Length])];
        for (int from = 0; from < places.Length; from++)
        {
            for (int to = 0; to < from; to++)
            {
                distances[from][to] = distances[to][from] = (places[from], places[to]) switch
                {
                    (PlanePoint one, PlanePoint other) => double.Hypot(one.X - other.X, one.Y - other.Y),
                    (GeoPoint one, GeoPoint other) => Haversine(one, other),
                    _ => throw new ArgumentException(
                        "A scenario with no distances needs locations, all of one sort.",
                        nameof(places)
                    ),
                };
            }
        }

        return distances;
    }

    private static double Haversine(GeoPoint one, GeoPoint other) =>
        Globe.Kilometres(one.Latitude, one.Longitude, other.Latitude, other.Longitude);

    private int[] NearestTo(int customer)
    {
        int[] nearest = new int[Math.Min(MaxNeighbours, Depot - 1)];
        double[] lengths = new double[nearest.Length],
            outward = From[customer],
            inward = To[customer];
        Array.Fill(lengths, double.PositiveInfinity);
        for (int other = 0; other < Depot; other++)
        {
            double length = outward[other] + inward[other];
            if (other != customer && length < lengths[^1])
            {
                int rank = nearest.Length - 1;
                for (; rank > 0 && lengths[rank - 1] > length; rank--)
                {
                    (lengths[rank], nearest[rank]) = (lengths[rank - 1], nearest[rank - 1]);
                }

                (lengths[rank], nearest[rank]) = (length, other);
            }
        }

        return nearest;
    }
}
