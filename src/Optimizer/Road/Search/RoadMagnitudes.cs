namespace Optimizer.Road.Search;

/// <summary>
/// The sizes of things in a model, against which the search sets its temperatures and prices, so that units do not
/// matter.
/// </summary>
internal sealed class RoadMagnitudes
{
    private const int NeighboursMeasured = 5;

    // Most stops lie nearly on the way to the next, so only a small part of a load's way is a detour.
    private const double DetouredShare = 0.02;

    public RoadMagnitudes(RoadModel model)
    {
        Geography map = model.Geography;
        Lot = [.. Enumerable.Range(0, model.Customers).Select(customer => LotOf(model, customer))];
        double spacing = Enumerable
            .Range(0, model.Customers)
            .Average(customer =>
                map.Neighbours[customer]
                    .Take(NeighboursMeasured)
                    .DefaultIfEmpty(map.Depot)
                    .Average(other => map.From[customer][other])
            );
        double outward = map.From[map.Depot].Average(),
            lot = Lot.Average(),
            holding = model.UnitCost.Average(Math.Abs) / model.Periods;
        double tour = model.TourCost.Average() + model.ReturnCost.Average() + (model.DistanceRate * outward);
        double detour =
            spacing * (model.DistanceRate + (DetouredShare * model.LoadRate * Math.Min(model.Capacity, 10 * lot)));
        Move = Math.Max(Math.Max(detour, 1e-9), 0.01 * Math.Max(holding * lot, tour * lot / model.Capacity));
        Unit = (Move / lot) + (tour / model.Capacity);
        Largest =
            model.UnitCost.Max(Math.Abs)
            + (model.Periods * model.BelowTargetCost.Max())
            + (model.LoadRate * map.From[map.Depot].Max());
        Dearest = Math.Clamp(1e3 * ((2 * tour) + Move + Largest), Unit, 1e9 * (Unit + Largest));
    }

    /// <summary>The size of a usual stop, by customer; at least one step.</summary>
    public double[] Lot { get; }

    /// <summary>What a usual change to a route costs.</summary>
    public double Move { get; }

    /// <summary>What room for one step on a vehicle usually costs.</summary>
    public double Unit { get; }

    /// <summary>About the most that carrying and holding one step can cost.</summary>
    public double Largest { get; }

    /// <summary>A penalty at which no saving makes up for a step of shortage.</summary>
    public double Dearest { get; }

    private static double LotOf(RoadModel model, int customer)
    {
        int first = customer * model.Periods,
            last = first + model.Periods - 1;
        double largest = Enumerable
            .Range(first, model.Periods)
            .Max(cell => model.MaxDelivered[cell] - (cell == first ? 0 : model.MinDelivered[cell - 1]));
        return Math.Clamp(
            (largest + (model.MinDelivered[last] / model.Periods)) / 2,
            Math.Min(model.Capacity, Math.Max(1, model.MinDrop)),
            model.Capacity
        );
    }
}
