using Optimizer.Solvers;

namespace Optimizer.Road.Search;

/// <summary>
/// Builds a first solution from whatever tours are given, so that every rule but the stock floors holds.
/// </summary>
internal static class RoadConstruction
{
    /// <summary>Valid tours that keep as much of the given ones as they can.</summary>
    public static ModelTour[] Repair(
        RoadModel model,
        IEnumerable<ModelTour> tours,
        double[] vehiclePrices,
        bool selfChecking
    )
    {
        RoadSearchTuning tuning = RoadSearchTuning.Default;
        var working = new RoadWorkingSolution(model, selfChecking);
        var finder = new StopCandidateFinder(
            working,
            new RoadMagnitudes(model),
            vehiclePrices,
            new SplitMix(0, 0),
            tuning
        );
        Build(working, tours, new CustomerInsertion(working, finder, tuning), shuffle: null, tuning);
        if (selfChecking)
        {
            // Accepting holds the solution to the rules.
            working.Evaluate();
            working.Accept();
        }

        return working.Current.ToModelTours();
    }

    /// <summary>Keeps what fits of the tours, and inserts anew each customer that they leave short.</summary>
    /// <param name="working">An empty solution.</param>
    /// <param name="tours">They may break any rule.</param>
    /// <param name="insertion">Puts customers in.</param>
    /// <param name="shuffle">
    /// Shuffles the customers; null to take the furthest first, so that nearer ones fill the tours that pass them.
    /// </param>
    /// <param name="tuning">The search's tuning.</param>
    public static void Build(
        RoadWorkingSolution working,
        IEnumerable<ModelTour> tours,
        CustomerInsertion insertion,
        SplitMix? shuffle,
        RoadSearchTuning tuning
    )
    {
        RoadModel model = working.Model;
        CopyWhatFits(working, tours);
        var weights = new InsertionWeights(
            OverloadPrice: double.PositiveInfinity,
            Sharing: model.Split ? tuning.ConstructionSharing : 0,
            ShadowPriceWeight: 0,
            BlinkChance: 0
        );
        double SortKey(int customer) => shuffle?.NextDouble() ?? -model.Geography.From[model.Depot][customer];
        foreach (int customer in Enumerable.Range(0, model.Customers).OrderBy(SortKey))
        {
            if (IsShort(working, customer))
            {
                working.Remove(customer);
                insertion.Insert(customer, weights);
            }
        }
    }

    private static bool IsShort(RoadWorkingSolution working, int customer)
    {
        RoadModel model = working.Model;
        double[] delivered = working.Current.Customers[customer].Delivered;
        return Enumerable
            .Range(0, model.Periods)
            .Any(period => delivered[period] < model.MinDelivered[(customer * model.Periods) + period]);
    }

    /// <summary>Enters each stop, period by period, with as much of its quantity as fits.</summary>
    private static void CopyWhatFits(RoadWorkingSolution working, IEnumerable<ModelTour> tours)
    {
        RoadModel model = working.Model;
        double shipped = 0;
        foreach ((int period, (int Customer, double Quantity)[] stops) in tours.OrderBy(tour => tour.Period))
        {
            if (working.Current.Depot[period].TourCount >= model.Fleet[period])
            {
                continue;
            }

            SearchTour? tour = null;
            foreach ((int customer, double wanted) in stops)
            {
                CustomerDeliveries deliveries = working.Current.Customers[customer];
                int cell = (customer * model.Periods) + period;
                double inTank = model.MaxDelivered[cell] - deliveries.Delivered[period];
                double onVehicle = model.Capacity - (tour?.Load ?? 0);
                double atDepot = (model.Supply?[period] ?? double.PositiveInfinity) - shipped;
                double quantity = Math.Min(Math.Min(wanted, Math.Min(inTank, onVehicle)), atDepot);
                bool repeated = model.Split
                    ? tour is not null && deliveries.IndexOf(tour.Id) >= 0
                    : deliveries.Count > 0 && deliveries.Visits[^1].Period == period;
                if (quantity >= model.MinDrop && (quantity > 0 || !model.Split) && !repeated && !model.Closed[cell])
                {
                    tour ??= working.OpenTour(period);
                    working.Insert(customer, tour, tour.Count, quantity);
                    shipped += quantity;
                }
            }
        }
    }
}
