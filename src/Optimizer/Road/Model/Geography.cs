namespace Optimizer.Road;

/// <summary>
/// The distances of a scenario. Customers are numbered from 0 in the order of their ids, and the depot comes last.
/// </summary>
internal sealed class Geography
{
    private const int MaxNeighbours = 40;

    // A listed leg marks a missing road if it is this many times the longest round trip from the depot.
    private const double MissingRoadInRoundTrips = 10;

    // The search prices such a leg at this many round trips at most. That is never worth driving, and leaves the sums
    // of ordinary legs their precision. A lower price only relaxes the problem, so bounds still hold.
    private const double MostRoundTrips = 1e3;

    private readonly double[] _outward = [];
    private readonly double[] _homeward = [];
    private readonly double _missingRoadLength = double.PositiveInfinity;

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
            (_outward, _homeward) = ShortestPaths.OutAndBack(Direct, Depot);
            double roundTrip = Math.Max(double.Epsilon, _outward.Zip(_homeward, (there, back) => there + back).Max());
            Vehicles vehicles = scenario.Vehicles;
            double tourAsDistance =
                vehicles.CostPerDistance > 0 ? vehicles.TourCost.Values.Max() / vehicles.CostPerDistance : 0;
            double longestPriced = MostRoundTrips * (roundTrip + tourAsDistance);
            LacksRoads = Direct.Any(row => row.Contains(double.PositiveInfinity));
            _missingRoadLength = MissingRoadInRoundTrips * roundTrip;
            priced =
            [
                .. Direct.Select(row =>
                    row.Max() > longestPriced ? Array.ConvertAll(row, leg => Math.Min(leg, longestPriced)) : row
                ),
            ];
        }

        // A tour may take a shortcut past a customer only by listing a stop of quantity 0 there. That needs splits and
        // no least drop, and gains only where distances may break the triangle inequality.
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

    /// <summary>The shortest paths from the depot, where each step's length is as the rows give it.</summary>
    public double[] FromDepot(Func<int, double[]> rows) => ShortestPaths.From(Depot, Depot + 1, rows);

    /// <summary>
    /// The distance to use in estimates of typical costs: <see cref="From"/>, or the shortest way by the depot where a
    /// leg is so long that it marks a missing road.
    /// </summary>
    public double EstimatedDistance(int from, int to) =>
        From[from][to] > _missingRoadLength ? _homeward[from] + _outward[to] : From[from][to];

    /// <summary>About what a tour to one customer alone costs without its load, in a period counted from 1.</summary>
    public double RoundTripCost(Vehicles vehicles, int customer, int period)
    {
        (double outward, double back) = (EstimatedDistance(Depot, customer), EstimatedDistance(customer, Depot));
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
