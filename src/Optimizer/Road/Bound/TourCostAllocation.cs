namespace Optimizer.Road.Bound;

/// <summary>Charges on customers that together never pass what a tour costs, whichever stops it makes.</summary>
/// <remarks>
/// A tour costs at least its fixed cost + Σ Visit + Σ Carriage · quantity + the largest Reach of its stops, and so at
/// least with Σ Reach · quantity / capacity.
/// </remarks>
/// <param name="Visit">For stopping at a customer in a period at all.</param>
/// <param name="Reach">For a tour that goes as far as the customer.</param>
/// <param name="Carriage">For each step of quantity brought there.</param>
internal sealed record TourCostAllocation(double[] Visit, double[] Reach, double[] Carriage)
{
    private static readonly double[] RadialWeights = [0, 0.3, 0.6, 0.8, 0.9, 0.97];

    /// <summary>
    /// Several ways of sharing out the distance. Which gives the best bound depends on how many stops a tour makes.
    /// </summary>
    public static IEnumerable<TourCostAllocation> Candidates(RoadModel model)
    {
        Geography map = model.Geography;
        double[] outward = map.FromDepot(place => map.From[place]);
        double[] carriage = [.. outward.Select(distance => model.LoadRate * distance)],
            empty = EmptyReturns(model, outward);
        double[] back = map.Symmetric || model.DistanceRate == 0 ? outward : map.FromDepot(place => map.To[place]);
        yield return new TourCostAllocation(
            new double[model.Customers],
            Each(model, customer => empty[customer] + (model.DistanceRate * (outward[customer] + back[customer]))),
            carriage
        );
        if (model.DistanceRate == 0)
        {
            yield break;
        }

        // With heights h that differ by no more than any leg's length, length = Σ (leg − |Δh|) + Σ |Δh|, and the second
        // sum is at least twice the greatest height.
        double[] depth = map.Symmetric
            ? outward
            : map.FromDepot(place => [.. map.From[place].Zip(map.To[place], Math.Min)]);
        foreach (double weight in RadialWeights)
        {
            double[] height = [.. depth.Select(distance => weight * distance)];
            yield return new TourCostAllocation(
                Each(model, customer => model.DistanceRate * HalfOfTwoLegs(model, customer, height)),
                Each(model, customer => empty[customer] + (2 * model.DistanceRate * height[customer])),
                carriage
            );
        }
    }

    private static double[] Each(RoadModel model, Func<int, double> charge) =>
        [.. Enumerable.Range(0, model.Customers).Select(charge)];

    // A tour through i may end anywhere. If it ends at j, the least drop goes there by way of i, further than its
    // carriage pays for.
    private static double[] EmptyReturns(RoadModel model, double[] outward)
    {
        Geography map = model.Geography;
        double dropRate = model.MinDrop * model.LoadRate;
        double[] ending =
        [
            .. Each(model, last =>
                model.ReturnCost[last] - (model.DistanceRate * map.From[last][map.Depot]) - (dropRate * outward[last])
            ),
            double.PositiveInfinity,
        ];
        double[] onward =
            dropRate == 0
                ? [.. Enumerable.Repeat(ending.Min(), ending.Length)]
                : Geography.Cheapest(ending, place => map.To[place], dropRate);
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
