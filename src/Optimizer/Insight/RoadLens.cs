using Optimizer.Road;

namespace Optimizer.Insight;

/// <summary>Road delivery as people look at it.</summary>
internal sealed class RoadLens : Lens
{
    private const string Visit = "delivery";

    // A customer counts once in a period, however many tours share its delivery.
    public override IEnumerable<(Subject Subject, Amount Amount)> DecisionsOf(Plan plan) =>
    [
        .. ((RoadPlan)plan).Tours.SelectMany(tour => tour.Stops, (tour, stop) => (Subject: new Subject(tour.Period, Visit, stop.Customer), stop.Quantity))
            .GroupBy(stop => stop.Subject, (subject, stops) => (subject, new Amount(1, stops.Sum(stop => stop.Quantity)))),
        .. ((RoadPlan)plan).Tours.Select(tour => (new Subject(tour.Period, "tour", string.Join(" > ", tour.Stops.Select(stop => stop.Customer))), new Amount(1))),
    ];

    public override bool IsChurn(string type) => type == Visit;
}
