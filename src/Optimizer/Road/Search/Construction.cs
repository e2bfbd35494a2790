using Optimizer.Solvers;

namespace Optimizer.Road.Search;

/// <summary>
/// Fills an empty trial from whatever tours are given, so that every rule but the stock floors holds.
/// </summary>
internal static class Construction
{
    private const double Sharing = 0.9;

    /// <summary>Valid tours that keep as much of the given ones as they can.</summary>
    public static DraftTour[] Repaired(RoadModel model, IEnumerable<DraftTour> tours, double[] vehiclePrices)
    {
        var trial = new Trial(model);
        Build(
            trial,
            tours,
            new Reinsertion(trial, new OfferFinder(trial, new Scales(model), vehiclePrices, new SplitMix(0, 0))),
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
    public static void Build(Trial trial, IEnumerable<DraftTour> tours, Reinsertion reinsertion, SplitMix? random)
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
                    .Delivered.Where((delivered, period) => delivered < model.Need[(customer * model.Periods) + period])
                    .Any()
            )
            {
                trial.Remove(customer);
                reinsertion.Insert(
                    customer,
                    new Outlook(double.PositiveInfinity, model.Split ? Sharing : 0, PriceWeight: 0, Blink: 0)
                );
            }
        }
    }

    /// <summary>Enters each stop with as much of its quantity as fits.</summary>
    private static void Copy(Trial trial, IEnumerable<DraftTour> tours)
    {
        RoadModel model = trial.Model;
        double gone = 0;
        foreach (
            DraftTour tour in tours
                .OrderBy(tour => tour.Period)
                .Where(tour => trial.Current.Depot[tour.Period].Tours < model.Fleet[tour.Period])
        )
        {
            Route? route = null;
            foreach ((int customer, double wanted) in tour.Stops)
            {
                Account account = trial.Current.Accounts[customer];
                int cell = (customer * model.Periods) + tour.Period;
                double room = Math.Min(
                    model.Room[cell] - account.Delivered[tour.Period],
                    model.Capacity - (route?.Load ?? 0)
                );
                double quantity = Math.Min(
                    Math.Min(wanted, room),
                    (model.Supply?[tour.Period] ?? double.PositiveInfinity) - gone
                );
                bool again = model.Split
                    ? route is not null && account.IndexOf(route.Id) >= 0
                    : account.Count > 0 && account.Visits[^1].Period == tour.Period;
                if (quantity >= model.MinDrop && (quantity > 0 || !model.Split) && !again && !model.Shut[cell])
                {
                    route ??= trial.Open(tour.Period);
                    trial.Insert(customer, route, route.Count, quantity);
                    gone += quantity;
                }
            }
        }
    }
}
