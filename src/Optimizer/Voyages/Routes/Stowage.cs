namespace Optimizer.Voyages.Routes;

/// <summary>The most that a ship can handle on a voyage whose quantities are free: at each call, and in all.</summary>
/// <param name="Most">By stop.</param>
/// <param name="Capacity">The most aboard after the last pickup.</param>
internal sealed record Stowage(double[] Most, double Capacity)
{
    /// <summary>Null where some call could not even get its least.</summary>
    public static Stowage? Of(VoyageModel model, Vessel ship, Voyage voyage)
    {
        Stop[] stops = voyage.Stops;
        Requirement At(int index) => model.Cargoes[stops[index].Cargo];

        // A cargo is aboard on every passage between its call and the crossing from the last pickup to the first
        // delivery.
        double[] most = new double[stops.Length];
        for (int index = 0; index < stops.Length; index++)
        {
            most[index] = At(index).Quantity;
            for (int from = Math.Min(index, voyage.Pickups - 1); from < Math.Max(index, voyage.Pickups); from++)
            {
                ref readonly Passage passage = ref model.Between(At(from).Port, At(from + 1).Port);
                most[index] = Math.Min(
                    most[index],
                    Math.Min(ship.WeightLimit(passage), ship.VolumeLimit(passage) / At(index).VolumePerTonne)
                );
            }
        }

        double matched = 0,
            leastVolume = double.PositiveInfinity;
        double[] within = new double[stops.Length];
        for (int index = 0; index < stops.Length; index++)
        {
            double own = 0,
                other = 0;
            for (int peer = 0; peer < stops.Length; peer++)
            {
                own +=
                    At(peer).Product == At(index).Product && At(peer).IsPickup == At(index).IsPickup ? most[peer] : 0;
                other +=
                    At(peer).Product == At(index).Product && At(peer).IsPickup != At(index).IsPickup ? most[peer] : 0;
            }

            within[index] = Math.Min(most[index], other);
            if (within[index] < At(index).Least - VoyageModel.Noise)
            {
                return null;
            }

            matched += At(index).IsPickup ? most[index] * Math.Min(1, other / own) : 0;
            leastVolume = Math.Min(leastVolume, At(index).VolumePerTonne);
        }

        ref readonly Passage crossing = ref model.Between(At(voyage.Pickups - 1).Port, At(voyage.Pickups).Port);
        return new Stowage(
            within,
            Math.Min(matched, Math.Min(ship.WeightLimit(crossing), ship.VolumeLimit(crossing) / leastVolume))
        );
    }

    /// <summary>
    /// The most pay less handling within some limits, taking the best pair of a pickup and a delivery first.
    /// </summary>
    /// <remarks>
    /// That is exact, because each grade's pay is concave in its tonnes. Least quantities are left out, which can only
    /// raise it.
    /// </remarks>
    public static double BestLoad(
        VoyageModel model,
        ReadOnlySpan<Stop> stops,
        int pickups,
        ReadOnlySpan<double> most,
        double capacity,
        double[] prices,
        Span<double> tonnes
    )
    {
        tonnes.Clear();
        for (double gain = 0; ; )
        {
            (int Pickup, int Delivery, double Margin) best = (0, 0, 0);
            for (int pickup = 0; pickup < pickups; pickup++)
            {
                Requirement loaded = model.Cargoes[stops[pickup].Cargo];
                for (
                    int delivery = pickups;
                    delivery < stops.Length && tonnes[pickup] < most[pickup] - VoyageModel.Noise;
                    delivery++
                )
                {
                    Requirement landed = model.Cargoes[stops[delivery].Cargo];
                    double margin =
                        prices[stops[pickup].Cargo]
                        + prices[stops[delivery].Cargo]
                        - loaded.HandlingCost
                        - landed.HandlingCost;
                    best =
                        margin > best.Margin
                        && landed.Product == loaded.Product
                        && tonnes[delivery] < most[delivery] - VoyageModel.Noise
                            ? (pickup, delivery, margin)
                            : best;
                }
            }

            if (best.Margin <= 0 || capacity <= 0)
            {
                return gain;
            }

            double lot = Math.Min(
                capacity,
                Math.Min(most[best.Pickup] - tonnes[best.Pickup], most[best.Delivery] - tonnes[best.Delivery])
            );
            tonnes[best.Pickup] += lot;
            tonnes[best.Delivery] += lot;
            capacity -= lot;
            gain += lot * best.Margin;
        }
    }

    /// <summary>
    /// The voyage as it is expected to be loaded: to a share of its capacity, and on each side in proportion to what
    /// the calls can take.
    /// </summary>
    public Voyage Expected(VoyageModel model, Voyage voyage, double share)
    {
        double loadable = Most[..voyage.Pickups].Sum(),
            landable = Most[voyage.Pickups..].Sum();
        return new Voyage(
            model,
            [
                .. voyage.Stops.Select(
                    (stop, index) =>
                        stop with
                        {
                            Quantity =
                                share
                                * Most[index]
                                * Math.Min(1, Capacity / (index < voyage.Pickups ? loadable : landable)),
                        }
                ),
            ]
        );
    }
}
