using Optimizer.Lagrangian;

namespace Optimizer.Shifts.Bound;

/// <summary>The least that any crew pays to get from one place to another, by way of any others.</summary>
internal sealed class LeastCosts
{
    private readonly double[][] _costs;
    private readonly (int Place, double Loading)[] _sources;

    public LeastCosts(ShiftModel model)
    {
        double perDistance = model.Crews.Min(crew => model.Trailers[crew.Trailer].CostPerDistance),
            perMinute = model.Crews.Min(crew => model.Drivers[crew.Driver].CostPerMinute);
        int[] places = [.. Enumerable.Range(0, model.Travel.Sites.Length)];
        _costs =
        [
            .. places.Select(from =>
                Array.ConvertAll(places, to =>
                    from == to
                        ? 0
                        : (model.Travel.Distance(from, to) * perDistance) + (model.Leg(from, to).Minutes * perMinute)
                )
            ),
        ];

        // Floyd and Warshall's method.
        foreach (int via in places)
        {
            foreach (double[] row in _costs)
            {
                MinPlus.Relax(row, _costs[via], row[via]);
            }
        }

        _sources =
        [
            .. model.Destinations[..model.Sources].Select(source => (source.Place, source.ServiceMinutes * perMinute)),
        ];

        // Trips are priced as walks from a source to a source, but a trailer begins and ends at the base. Its last trip
        // is spared at most the drive from the base to a source. If it begins loaded, its first trip is spared at most
        // a load and the drive to the base. If it begins empty, it must drive to a source first, which no walk pays for
        // and which cancels the saving at the end.
        double CreditOf(Trailer trailer) =>
            ToASource(Travel.Base) + (trailer.Load > 0 ? FromALoad(Travel.Base) : -ToASource(Travel.Base));
        Credit = model
            .Crews.Select(crew => crew.Trailer)
            .Distinct()
            .Sum(trailer => CreditOf(model.Scenario.Trailers[trailer]));
    }

    /// <inheritdoc cref="TripPricer.Credit"/>
    public double Credit { get; }

    public double Between(int from, int to) => _costs[from][to];

    /// <summary>The least cost of loading at a source and driving to a place.</summary>
    public double FromALoad(int place) => _sources.Min(source => source.Loading + _costs[source.Place][place]);

    public double ToASource(int place) => _sources.Min(source => _costs[place][source.Place]);
}
