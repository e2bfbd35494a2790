using System.Runtime.InteropServices;
using Stops = System.Collections.Generic.List<(int Customer, double Quantity)>;

namespace Optimizer.Road.Paper;

/// <summary>
/// The paper's local search on one period: moving a delivery to another vehicle that serves the same customer, and
/// merging two part loads.
/// </summary>
internal sealed class TourImprovement(RoadModel model, int period)
{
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

    private static Stops Changed(Stops tour, int customer, double more) =>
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
        bool moved = false;
        foreach (
            IGrouping<int, Stops> serving in tours
                .SelectMany(tour => tour.Select(stop => (stop.Customer, tour)))
                .ToLookup(stop => stop.Customer, stop => stop.tour)
        )
        {
            foreach (Stops taker in serving.Where(tour => LoadOf(tour) < model.Capacity))
            {
                foreach (
                    Stops giver in serving.Where(tour =>
                        tour != taker && taker.Exists(stop => stop.Customer == serving.Key)
                    )
                )
                {
                    double has = giver.Find(stop => stop.Customer == serving.Key).Quantity,
                        room = model.Capacity - LoadOf(taker);
                    double amount = has <= room ? has : Math.Min(room, has - model.MinDrop);
                    (Stops less, Stops more) = (
                        Changed(giver, serving.Key, -amount),
                        Changed(taker, serving.Key, amount)
                    );
                    if (amount > 0 && CostOf(less) + CostOf(more) < (CostOf(giver) + CostOf(taker)) * (1 - 1e-9))
                    {
                        Replace(giver, less);
                        Replace(taker, more);
                        moved = true;
                    }
                }
            }
        }

        return moved;
    }

    // The greatest savings first. A tour merges once in a pass, since its savings with the others have then changed.
    private bool Merge(List<Stops> tours)
    {
        (Stops Tour, double Load, double Cost)[] light =
        [
            .. tours
                .Select(tour => (tour, Load: LoadOf(tour), CostOf(tour)))
                .Where(tour => tour.Load > 0 && tour.Load < model.Capacity),
        ];
        HashSet<Stops> merged = [];
        foreach (
            (Stops first, Stops second, _) in light
                .SelectMany(one =>
                    light
                        .Where(other => other.Tour != one.Tour && one.Load + other.Load <= model.Capacity)
                        .Select(other =>
                            (
                                one.Tour,
                                other.Tour,
                                Saving: ((one.Cost + other.Cost) * (1 - 1e-9)) - CostOf(Joined(one.Tour, other.Tour))
                            )
                        )
                )
                .Where(pair => pair.Saving > 0)
                .OrderByDescending(pair => pair.Saving)
        )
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
}
