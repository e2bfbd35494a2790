namespace Optimizer.Road.Bound;

/// <summary>Charges on customers that together never pass what a tour costs, whichever stops it makes.</summary>
/// <remarks>
/// <code>
/// a tour's cost ≥ its fixed cost + Σ VisitCharge + Σ UnitCharge · quantity + the largest RadialCharge of its stops
/// </code>
/// A load is at most the capacity, so that largest charge is at least Σ RadialCharge · quantity / capacity.
/// </remarks>
/// <param name="VisitCharge">By customer: for stopping there in a period at all.</param>
/// <param name="RadialCharge">By customer: for a tour that goes as far, with its empty return.</param>
/// <param name="UnitCharge">By customer: for carrying one step there by the shortest way.</param>
internal sealed record TourCostAllocation(double[] VisitCharge, double[] RadialCharge, double[] UnitCharge)
{
    /// <summary>
    /// Several ways of sharing out the distance. Which gives the best bound depends on how many stops a tour makes.
    /// </summary>
    public static IEnumerable<TourCostAllocation> Candidates(RoadModel model, IEnumerable<double> radialWeights)
    {
        Geography map = model.Geography;
        double[] outward = map.FromDepot(place => map.From[place]);
        double[] unitCharge = [.. outward.Select(distance => model.LoadRate * distance)];
        double[] empty = EmptyReturns(model, outward);
        double[] back = map.Symmetric || model.DistanceRate == 0 ? outward : map.FromDepot(place => map.To[place]);

        // The first charges the shortest round trip to the furthest stop, and nothing for a visit.
        yield return new TourCostAllocation(
            new double[model.Customers],
            Each(model, customer => empty[customer] + (model.DistanceRate * (outward[customer] + back[customer]))),
            unitCharge
        );
        if (model.DistanceRate == 0)
        {
            yield break;
        }

        // With heights h that differ by no more than any leg's length, length = Σ (leg − |Δh|) + Σ |Δh|, and the second
        // sum is at least twice the greatest height. Each stop is charged half of its two legs in the first.
        double[] depth = map.Symmetric
            ? outward
            : map.FromDepot(place => [.. map.From[place].Zip(map.To[place], Math.Min)]);
        foreach (double weight in radialWeights)
        {
            double[] height = [.. depth.Select(distance => weight * distance)];
            yield return new TourCostAllocation(
                Each(model, customer => model.DistanceRate * HalfOfTwoLegs(model, customer, height)),
                Each(model, customer => empty[customer] + (2 * model.DistanceRate * height[customer])),
                unitCharge
            );
        }
    }

    private static double[] Each(RoadModel model, Func<int, double> charge) =>
        [.. Enumerable.Range(0, model.Customers).Select(charge)];

    // The least that the empty return adds to a tour through each customer i. The tour may end at any j, but then a
    // least drop goes to j by way of i, which is further than its unit charge pays for.
    private static double[] EmptyReturns(RoadModel model, double[] outward)
    {
        Geography map = model.Geography;
        double dropRate = model.MinDrop * model.LoadRate;
        double EndingAt(int last) =>
            model.ReturnCost[last] - (model.DistanceRate * map.From[last][map.Depot]) - (dropRate * outward[last]);
        double[] ending = [.. Each(model, EndingAt), double.PositiveInfinity];
        double[] onward =
            dropRate == 0
                ? [.. Enumerable.Repeat(ending.Min(), ending.Length)]
                : ShortestPaths.FromAny(ending, place => map.To[place], dropRate);
        return Each(model, customer => Math.Max(0, onward[customer] + (dropRate * outward[customer])));
    }

    // Where no place is visited twice and legs are the same both ways, a stop's two legs lead to different places, or
    // both to the depot.
    private static double HalfOfTwoLegs(RoadModel model, int customer, double[] height)
    {
        (double least, double second) = CheapestLegs(model.Geography.From[customer], customer, height);
        double other =
            model.Geography.Symmetric && !model.Split
                ? second
                : CheapestLegs(model.Geography.To[customer], customer, height).Least;
        return Math.Max(0, (least + other) / 2);
    }

    /// <summary>The two least values of leg − |Δh| at a customer. The depot's leg may count twice.</summary>
    private static (double Least, double Second) CheapestLegs(double[] lengths, int customer, double[] height)
    {
        double least = lengths[^1] - height[customer],
            second = least;
        for (int other = 0; other < lengths.Length - 1; other++)
        {
            double leg = lengths[other] - Math.Abs(height[other] - height[customer]);
            if (other != customer && leg < second)
            {
                (least, second) = leg < least ? (leg, least) : (least, leg);
            }
        }

        return (least, second);
    }
}
