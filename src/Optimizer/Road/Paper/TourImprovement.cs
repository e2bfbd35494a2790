using System.Runtime.InteropServices;
using Stops = System.Collections.Generic.List<(int Customer, double Quantity)>;

namespace Optimizer.Road.Paper;

/// <summary>
/// The paper's local search on one period: moving a delivery to another vehicle that serves the same customer, and
/// merging two part loads.
/// </summary>
/// <remarks>
/// It is a descent: a move is priced from scratch and made only if it saves, until neither kind does.
/// </remarks>
internal sealed class TourImprovement(RoadModel model, int period)
{
    // A move must bring the cost below this share of what it was, so that rounding cannot make moves cycle.
    private const double ImprovedShare = 1 - 1e-9;

    public IEnumerable<ModelTour> Improve(IEnumerable<Stops> traced)
    {
        List<Stops> tours = [.. traced];
        while (Relocate(tours) | Merge(tours))
        {
            tours.RemoveAll(tour => tour.Count == 0);
        }

        // The fullest come first, so that they are the ones kept where the fleet is too small for all.
        return tours.OrderByDescending(LoadOf).Select(tour => new ModelTour(period, [.. tour]));
    }

    private static double LoadOf(Stops tour) => tour.Sum(stop => stop.Quantity);

    private static Stops Joined(Stops first, Stops second) =>
        [
            .. first
                .Concat(second)
                .GroupBy(stop => stop.Customer, (customer, stops) => (customer, stops.Sum(stop => stop.Quantity))),
        ];

    private static Stops WithQuantityAdded(Stops tour, int customer, double more) =>
        [
            .. tour.Select(stop => stop.Customer == customer ? (customer, Quantity: stop.Quantity + more) : stop)
                .Where(stop => stop.Quantity > 0),
        ];

    private static void Replace(Stops tour, Stops stops)
    {
        tour.Clear();
        tour.AddRange(stops);
    }

    private double CostOf(Stops tour) => model.CostOf(period, CollectionsMarshal.AsSpan(tour));

    private bool Relocate(List<Stops> tours)
    {
        ILookup<int, Stops> toursByCustomer = tours
            .SelectMany(tour => tour.Select(stop => (stop.Customer, tour)))
            .ToLookup(stop => stop.Customer, stop => stop.tour);
        bool moved = false;
        foreach (IGrouping<int, Stops> serving in toursByCustomer)
        {
            foreach (Stops taker in serving.Where(tour => LoadOf(tour) < model.Capacity))
            {
                foreach (Stops giver in serving)
                {
                    if (giver != taker && taker.Exists(stop => stop.Customer == serving.Key))
                    {
                        moved |= TryRelocate(serving.Key, giver, taker);
                    }
                }
            }
        }

        return moved;
    }

    /// <summary>Moves a whole delivery if it fits, and otherwise as much as leaves a least drop behind.</summary>
    private bool TryRelocate(int customer, Stops giver, Stops taker)
    {
        double has = giver.Find(stop => stop.Customer == customer).Quantity;
        double slack = model.Capacity - LoadOf(taker);
        double amount = has <= slack ? has : Math.Min(slack, has - model.MinDrop);
        Stops less = WithQuantityAdded(giver, customer, -amount);
        Stops more = WithQuantityAdded(taker, customer, amount);
        bool saves = amount > 0 && CostOf(less) + CostOf(more) < (CostOf(giver) + CostOf(taker)) * ImprovedShare;
        if (saves)
        {
            Replace(giver, less);
            Replace(taker, more);
        }

        return saves;
    }

    // The greatest savings first. A tour merges once in a pass, since its savings with the others have then changed.
    private bool Merge(List<Stops> tours)
    {
        HashSet<Stops> merged = [];
        foreach ((Stops first, Stops second, _) in Savings(tours).OrderByDescending(pair => pair.Saving))
        {
            if (!merged.Contains(first) && !merged.Contains(second))
            {
                Replace(first, Joined(first, second));
                second.Clear();
                merged.UnionWith([first, second]);
            }
        }

        return merged.Count > 0;
    }

    /// <summary>The ordered pairs of part loads that fit one vehicle and cost less in it.</summary>
    private IEnumerable<(Stops First, Stops Second, double Saving)> Savings(List<Stops> tours)
    {
        (Stops Tour, double Load, double Cost)[] partLoads =
        [
            .. tours
                .Select(tour => (tour, Load: LoadOf(tour), CostOf(tour)))
                .Where(tour => tour.Load > 0 && tour.Load < model.Capacity),
        ];
        foreach ((Stops first, double firstLoad, double firstCost) in partLoads)
        {
            foreach ((Stops second, double secondLoad, double secondCost) in partLoads)
            {
                if (second != first && firstLoad + secondLoad <= model.Capacity)
                {
                    double saving = ((firstCost + secondCost) * ImprovedShare) - CostOf(Joined(first, second));
                    if (saving > 0)
                    {
                        yield return (first, second, saving);
                    }
                }
            }
        }
    }
}
