using Optimizer.Solvers;

namespace Optimizer.Road.Search;

/// <summary>
/// Fills an empty trial from whatever tours are given, so that every rule but the stock floors holds.
/// </summary>
internal static class RoadConstruction
{
    private const double Sharing = 0.9;

    /// <summary>Valid tours that keep as much of the given ones as they can.</summary>
    public static ModelTour[] Repaired(RoadModel model, IEnumerable<ModelTour> tours, double[] vehiclePrices)
    {
        var trial = new RoadWorkingSolution(model);
        Build(
            trial,
            tours,
            new CustomerInsertion(
                trial,
                new StopCandidateFinder(trial, new RoadMagnitudes(model), vehiclePrices, new SplitMix(0, 0))
            ),
            random: null
        );
        return trial.Current.ToTours();
    }

    /// <summary>Keeps what fits of the tours, and plans anew each customer that they leave short.</summary>
    /// <param name="trial">The empty trial.</param>
    /// <param name="tours">They may break any rule.</param>
    /// <param name="reinsertion">Puts customers in.</param>
    /// <param name="random">
    /// Shuffles the customers; null to take the furthest first, so that nearer ones fill the tours that pass them.
    /// </param>
    public static void Build(
        RoadWorkingSolution trial,
        IEnumerable<ModelTour> tours,
        CustomerInsertion reinsertion,
        SplitMix? random
    )
    {
        RoadModel model = trial.Model;
        Copy(trial, tours);
        foreach (
            int customer in Enumerable
                .Range(0, model.Customers)
                .OrderBy(customer => random?.NextDouble() ?? -model.Geography.From[model.Customers][customer])
        )
        {
            if (
                trial
                    .Current.Accounts[customer]
                    .Delivered.Where(
                        (delivered, period) => delivered < model.MinDelivered[(customer * model.Periods) + period]
                    )
                    .Any()
            )
            {
                trial.Remove(customer);
                reinsertion.Insert(
                    customer,
                    new InsertionWeights(double.PositiveInfinity, model.Split ? Sharing : 0, PriceWeight: 0, Blink: 0)
                );
            }
        }
    }

    /// <summary>Enters each stop with as much of its quantity as fits.</summary>
    private static void Copy(RoadWorkingSolution trial, IEnumerable<ModelTour> tours)
    {
        RoadModel model = trial.Model;
        double gone = 0;
        foreach (
            ModelTour tour in tours
                .OrderBy(tour => tour.Period)
                .Where(tour => trial.Current.Depot[tour.Period].Tours < model.Fleet[tour.Period])
        )
        {
            SearchTour? route = null;
            foreach ((int customer, double wanted) in tour.Stops)
            {
                CustomerDeliveries account = trial.Current.Accounts[customer];
                int cell = (customer * model.Periods) + tour.Period;
                double room = Math.Min(
                    model.MaxDelivered[cell] - account.Delivered[tour.Period],
                    model.Capacity - (route?.Load ?? 0)
                );
                double quantity = Math.Min(
                    Math.Min(wanted, room),
                    (model.Supply?[tour.Period] ?? double.PositiveInfinity) - gone
                );
                bool again = model.Split
                    ? route is not null && account.IndexOf(route.Id) >= 0
                    : account.Count > 0 && account.Visits[^1].Period == tour.Period;
                if (quantity >= model.MinDrop && (quantity > 0 || !model.Split) && !again && !model.Closed[cell])
                {
                    route ??= trial.Open(tour.Period);
                    trial.Insert(customer, route, route.Count, quantity);
                    gone += quantity;
                }
            }
        }
    }
}
