namespace Optimizer.Voyages.Paper;

/// <summary>The most that a ship can handle on a voyage whose quantities are free: at each call, and in all.</summary>
/// <param name="MaxTonnes">By call.</param>
/// <param name="Capacity">The most aboard after the last pickup.</param>
internal sealed record LoadLimits(double[] MaxTonnes, double Capacity)
{
    /// <summary>Null where some call could not even get its least.</summary>
    public static LoadLimits? Of(VoyageModel model, IndexedShip ship, Voyage voyage)
    {
        CargoCall[] calls = voyage.Calls;
        IndexedCargo At(int index) => model.Cargoes[calls[index].Cargo];

        // A cargo is aboard on every passage between its call and the crossing from the last pickup to the first
        // delivery.
        double[] most = new double[calls.Length];
        for (int index = 0; index < calls.Length; index++)
        {
            most[index] = At(index).Quantity;
            for (int from = Math.Min(index, voyage.PickupCount - 1); from < Math.Max(index, voyage.PickupCount); from++)
            {
                ref readonly SeaPassage passage = ref model.Between(At(from).Port, At(from + 1).Port);
                most[index] = Math.Min(
                    most[index],
                    Math.Min(ship.WeightLimit(passage), ship.VolumeLimit(passage) / At(index).VolumePerTonne)
                );
            }
        }

        double matched = 0,
            leastVolume = double.PositiveInfinity;
        double[] within = new double[calls.Length];
        for (int index = 0; index < calls.Length; index++)
        {
            double own = 0,
                other = 0;
            for (int peer = 0; peer < calls.Length; peer++)
            {
                own +=
                    At(peer).Product == At(index).Product && At(peer).IsPickup == At(index).IsPickup ? most[peer] : 0;
                other +=
                    At(peer).Product == At(index).Product && At(peer).IsPickup != At(index).IsPickup ? most[peer] : 0;
            }

            within[index] = Math.Min(most[index], other);
            if (within[index] < At(index).MinQuantity - VoyageModel.Epsilon)
            {
                return null;
            }

            matched += At(index).IsPickup ? most[index] * Math.Min(1, other / own) : 0;
            leastVolume = Math.Min(leastVolume, At(index).VolumePerTonne);
        }

        ref readonly SeaPassage crossing = ref model.Between(
            At(voyage.PickupCount - 1).Port,
            At(voyage.PickupCount).Port
        );
        return new LoadLimits(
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
        ReadOnlySpan<CargoCall> calls,
        int pickups,
        ReadOnlySpan<double> most,
        double capacity,
        double[] prices,
        Span<double> tonnes
    )
    {
        tonnes.Clear();
        for (double profit = 0; ; )
        {
            (int Pickup, int Delivery, double Margin) best = (0, 0, 0);
            for (int pickup = 0; pickup < pickups; pickup++)
            {
                IndexedCargo loaded = model.Cargoes[calls[pickup].Cargo];
                for (
                    int delivery = pickups;
                    delivery < calls.Length && tonnes[pickup] < most[pickup] - VoyageModel.Epsilon;
                    delivery++
                )
                {
                    IndexedCargo landed = model.Cargoes[calls[delivery].Cargo];
                    double margin =
                        prices[calls[pickup].Cargo]
                        + prices[calls[delivery].Cargo]
                        - loaded.HandlingCost
                        - landed.HandlingCost;
                    best =
                        margin > best.Margin
                        && landed.Product == loaded.Product
                        && tonnes[delivery] < most[delivery] - VoyageModel.Epsilon
                            ? (pickup, delivery, margin)
                            : best;
                }
            }

            if (best.Margin <= 0 || capacity <= 0)
            {
                return profit;
            }

            double lot = Math.Min(
                capacity,
                Math.Min(most[best.Pickup] - tonnes[best.Pickup], most[best.Delivery] - tonnes[best.Delivery])
            );
            tonnes[best.Pickup] += lot;
            tonnes[best.Delivery] += lot;
            capacity -= lot;
            profit += lot * best.Margin;
        }
    }

    /// <summary>
    /// The voyage as it is expected to be loaded: to a share of its capacity, and on each side in proportion to what
    /// the calls can take.
    /// </summary>
    public Voyage Expected(VoyageModel model, Voyage voyage, double share)
    {
        double loadable = MaxTonnes[..voyage.PickupCount].Sum(),
            landable = MaxTonnes[voyage.PickupCount..].Sum();
        return new Voyage(
            model,
            [
                .. voyage.Calls.Select(
                    (call, index) =>
                        call with
                        {
                            Quantity =
                                share
                                * MaxTonnes[index]
                                * Math.Min(1, Capacity / (index < voyage.PickupCount ? loadable : landable)),
                        }
                ),
            ]
        );
    }
}
