namespace Optimizer.Voyages.Paper;

/// <summary>The most that a ship can handle on a voyage whose quantities are free: at each call, and in all.</summary>
/// <param name="MaxTonnes">By call.</param>
/// <param name="Capacity">The most aboard after the last pickup.</param>
internal sealed record LoadLimits(double[] MaxTonnes, double Capacity)
{
    /// <summary>Null where some call cannot handle even its minimum quantity.</summary>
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

        // A grade is loaded only as far as it can be delivered, and the reverse.
        double matched = 0,
            leastVolume = double.PositiveInfinity;
        double[] maxTonnes = new double[calls.Length];
        for (int index = 0; index < calls.Length; index++)
        {
            double sameSide = 0,
                otherSide = 0;
            for (int peer = 0; peer < calls.Length; peer++)
            {
                bool sameGrade = At(peer).Product == At(index).Product;
                sameSide += sameGrade && At(peer).IsPickup == At(index).IsPickup ? most[peer] : 0;
                otherSide += sameGrade && At(peer).IsPickup != At(index).IsPickup ? most[peer] : 0;
            }

            maxTonnes[index] = Math.Min(most[index], otherSide);
            if (maxTonnes[index] < At(index).MinQuantity - VoyageModel.Epsilon)
            {
                return null;
            }

            matched += At(index).IsPickup ? most[index] * Math.Min(1, otherSide / sameSide) : 0;
            leastVolume = Math.Min(leastVolume, At(index).VolumePerTonne);
        }

        ref readonly SeaPassage crossing = ref model.Between(
            At(voyage.PickupCount - 1).Port,
            At(voyage.PickupCount).Port
        );
        return new LoadLimits(
            maxTonnes,
            Math.Min(matched, Math.Min(ship.WeightLimit(crossing), ship.VolumeLimit(crossing) / leastVolume))
        );
    }

    /// <summary>
    /// The most revenue less handling within some limits, and its tonnes by call. It fills the pair of a pickup and a
    /// delivery with the highest margin first.
    /// </summary>
    /// <remarks>
    /// Greedy is exact, because each grade's profit is concave in its tonnes. Minimum quantities are left out, which
    /// can only raise the result.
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
                    IndexedCargo discharged = model.Cargoes[calls[delivery].Cargo];
                    double margin =
                        prices[calls[pickup].Cargo]
                        + prices[calls[delivery].Cargo]
                        - loaded.HandlingCost
                        - discharged.HandlingCost;
                    if (
                        margin > best.Margin
                        && discharged.Product == loaded.Product
                        && tonnes[delivery] < most[delivery] - VoyageModel.Epsilon
                    )
                    {
                        best = (pickup, delivery, margin);
                    }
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
        double loadable = MaxTonnes[..voyage.PickupCount].Sum();
        double dischargeable = MaxTonnes[voyage.PickupCount..].Sum();
        var calls = new CargoCall[voyage.Calls.Length];
        for (int index = 0; index < calls.Length; index++)
        {
            double sideTonnes = index < voyage.PickupCount ? loadable : dischargeable;
            double tonnes = share * MaxTonnes[index] * Math.Min(1, Capacity / sideTonnes);
            calls[index] = new CargoCall(voyage.Calls[index].Cargo, tonnes);
        }

        return new Voyage(model, calls);
    }
}
