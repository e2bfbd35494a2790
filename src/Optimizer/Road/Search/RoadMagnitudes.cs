namespace Optimizer.Road.Search;

/// <summary>
/// Typical costs and quantities of a model. Temperatures and penalties are multiples of them, so units do not matter.
/// </summary>
/// <remarks>They are rough estimates, and the constants here are part of their definitions.</remarks>
internal sealed class RoadMagnitudes
{
    private const int NeighboursMeasured = 5;

    // A detour is taken to carry this many deliveries, at this share of their cost for that distance. Most stops lie
    // nearly on the way to the next, so the share is small.
    private const double DeliveriesAboard = 10;
    private const double DetouredShare = 0.02;

    // Floors on the move cost for where distance is free: a share of a delivery's other costs, and an absolute one.
    private const double MinShareOfDelivery = 0.01;
    private const double MinMoveCost = 1e-9;

    // The highest penalty is this many times what serving a step could cost, within a range that doubles can resolve.
    private const double PenaltyMargin = 1e3;
    private const double MaxPenaltyRange = 1e9;

    public RoadMagnitudes(RoadModel model)
    {
        Geography map = model.Geography;
        DeliverySize = [.. Enumerable.Range(0, model.Customers).Select(customer => DeliverySizeOf(model, customer))];
        double delivery = DeliverySize.Average();
        double spacing = Enumerable.Range(0, model.Customers).Average(customer => SpacingAround(map, customer));
        double holding = model.UnitCost.Average(Math.Abs) / model.Periods;
        double[] outward = [.. map.From.Select((_, place) => map.EstimatedDistance(map.Depot, place))];
        double homeward = model
            .ReturnCost.Select((cost, place) => cost * EstimatedShare(map, place, map.Depot))
            .Average();
        double tour = model.TourCost.Average() + homeward + (model.DistanceRate * outward.Average());
        double aboard = Math.Min(model.Capacity, DeliveriesAboard * delivery);
        double detour = spacing * (model.DistanceRate + (DetouredShare * model.LoadRate * aboard));
        double deliveryCost = Math.Max(holding * delivery, tour * delivery / model.Capacity);

        MoveCost = Math.Max(Math.Max(detour, MinMoveCost), MinShareOfDelivery * deliveryCost);
        CapacityCost = (MoveCost / delivery) + (tour / model.Capacity);
        MaxUnitCost =
            model.UnitCost.Max(Math.Abs)
            + (model.Periods * model.BelowTargetCost.Max())
            + (model.LoadRate * outward.Max());
        MaxPenalty = Math.Clamp(
            PenaltyMargin * ((2 * tour) + MoveCost + MaxUnitCost + model.FirmVisitCost),
            CapacityCost,
            MaxPenaltyRange * (CapacityCost + MaxUnitCost)
        );
    }

    /// <summary>The steps of a typical delivery, by customer; at least one.</summary>
    public double[] DeliverySize { get; }

    /// <summary>What a typical change to a tour costs.</summary>
    public double MoveCost { get; }

    /// <summary>What one step of a vehicle's capacity typically costs.</summary>
    public double CapacityCost { get; }

    /// <summary>About the most that carrying and holding one step can cost.</summary>
    public double MaxUnitCost { get; }

    /// <summary>A penalty at which no saving makes up for a step of shortage.</summary>
    public double MaxPenalty { get; }

    private static double EstimatedShare(Geography map, int from, int to) =>
        map.From[from][to] > 0 ? map.EstimatedDistance(from, to) / map.From[from][to] : 1;

    private static double SpacingAround(Geography map, int customer) =>
        map.Neighbours[customer]
            .Take(NeighboursMeasured)
            .DefaultIfEmpty(map.Depot)
            .Average(other => map.EstimatedDistance(customer, other));

    // Halfway between the largest delivery and a period's mean requirement.
    private static double DeliverySizeOf(RoadModel model, int customer)
    {
        double perPeriod = model.TotalRequired(customer) / model.Periods;
        return Math.Clamp(
            (model.LargestDelivery(customer) + perPeriod) / 2,
            Math.Min(model.Capacity, Math.Max(1, model.MinDrop)),
            model.Capacity
        );
    }
}
