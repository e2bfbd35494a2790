namespace Optimizer.Tankers.Bound;

/// <summary>A multiplier's range, its value in a cold start, and its natural size.</summary>
internal readonly record struct PriceRange(double Least, double Most, double Start, double Scale);

/// <summary>The <see cref="PriceRange"/> of each kind of multiplier in <see cref="TankerRelaxation"/>.</summary>
internal sealed class PriceRanges(Sailings sailings, BoundTuning tuning)
{
    /// <inheritdoc cref="PriceLayout.LeastHire"/>
    public double[] LeastHire { get; } =
    [.. sailings.Network.Types.Select((_, type) => -CheapestPeriodOfRental(sailings.Network, type))];

    /// <summary>η. It is below the hire cost only with owned tankers, and above it only under a limit.</summary>
    public PriceRange OfHire(int type, int period)
    {
        TankerType tanker = sailings.Network.Types[type];
        double cost = sailings.Network.HireCost(type, period);
        return new PriceRange(
            tanker.Owned > 0 ? LeastHire[type] : cost,
            tanker.MaxRented is null ? cost : double.PositiveInfinity,
            cost,
            sailings.PeriodCost[type] * tuning.HireScale
        );
    }

    /// <summary>μ.</summary>
    public PriceRange OfMinHire(int type) =>
        new(0, double.PositiveInfinity, 0, sailings.PeriodCost[type] * tuning.MinHireScale);

    /// <summary>π.</summary>
    public PriceRange OfTanker(int port, int type)
    {
        TankerType tanker = sailings.Network.Types[type];
        double start = tanker.RentalCost / 2,
            scale = tuning.TankerScale * sailings.TripCost[type];
        if (!sailings.Network.IsSupply(port))
        {
            return new PriceRange(double.NegativeInfinity, double.PositiveInfinity, start, scale);
        }

        // Here a tanker can always be returned for nothing, or rented. What a minimum hire adds to a rental varies, so
        // the fleet's subproblem keeps that limit.
        double ofMinHire = (tanker.MinHire - 1) * sailings.PeriodCost[type] * tuning.MinHireScale;
        return new PriceRange(
            0,
            tanker is { MinHire: 1, Committed: [] } ? tanker.RentalCost : double.PositiveInfinity,
            start,
            Math.Min(scale, (2 * tanker.RentalCost) + ofMinHire)
        );
    }

    /// <summary>σ.</summary>
    public PriceRange OfLoad(double load) =>
        new(
            double.NegativeInfinity,
            double.PositiveInfinity,
            0,
            load * sailings.OilScale * tuning.OilScale * tuning.LoadScale
        );

    /// <summary>ν.</summary>
    public PriceRange OfOil(OilStore store, int period)
    {
        double infinity = double.PositiveInfinity,
            scale = sailings.OilScale * tuning.OilScale;
        if (!store.HasStock)
        {
            return new PriceRange(0, store.Supply is null ? 0 : infinity, 0, scale);
        }

        // Past the cost of an unlimited trade, trading would gain without end.
        double start = sailings.OilLevel + (store.Role == HarbourRole.Supply ? 0 : sailings.UnitCost);
        double least =
            SourceSubproblem.BuysWithoutLimit(sailings.Network, store) ? 0
            : store.SpotSign < 0 && store.TradesWithoutLimit(period) ? -store.SpotCost(period)
            : -infinity;
        return new PriceRange(
            least,
            store.SpotSign > 0 && store.TradesWithoutLimit(period) ? store.SpotCost(period) : infinity,
            start,
            scale
        );
    }

    /// <summary>ρ.</summary>
    public PriceRange OfLimit(SharedLimit limit)
    {
        double scale = limit.Measure switch
        {
            Measure.Tankers => sailings.TripCost.Average() * tuning.BerthScale,
            Measure.WholeLoads => sailings.OilScale * tuning.LimitScale * limit.Unit,
            _ => sailings.OilScale * tuning.LimitScale,
        };
        return new PriceRange(0, limit.ShortfallCost ?? double.PositiveInfinity, 0, scale);
    }

    /// <summary>κ.</summary>
    public PriceRange OfWaitingCargo(WaitingCargo waiting) =>
        new(
            double.NegativeInfinity,
            double.PositiveInfinity,
            waiting.Leg.Quantity * (sailings.OilLevel + sailings.UnitCost),
            (waiting.Leg.Quantity * sailings.OilScale * tuning.OilScale)
                + (waiting.Leg.Tankers * sailings.TripCost[waiting.Type])
        );

    /// <summary>
    /// The least that a rented tanker costs per period without carrying oil. A hire price below minus this would pay
    /// for renting without end.
    /// </summary>
    private static double CheapestPeriodOfRental(Network network, int type)
    {
        bool[] reached = [.. network.Harbours.Select(harbour => harbour.Role == HarbourRole.Supply)];
        var waiting = new Queue<int>(network.SupplyHarbours);
        double least =
            network.Types[type].OperatingCost
            + network.Harbours.Max(harbour => harbour.Pierage.GetValueOrDefault(network.Types[type].Id));
        while (waiting.TryDequeue(out int harbour))
        {
            least = Math.Min(least, network.Pierage[harbour][type]);
            IEnumerable<Lane> outbound = network.LanesFrom[harbour].Select(lane => network.Lanes[lane]);
            foreach (Lane lane in outbound.Where(lane => lane.Type == type && !lane.Chartered))
            {
                double feePerPeriod = (lane.Fee + lane.Toll) / Math.Min(lane.Lead, network.Periods);
                TankerType tanker = network.Types[type];
                least = Math.Min(
                    least,
                    (lane.Wait > 0 ? Math.Min(tanker.OperatingCost, tanker.Demurrage) : tanker.OperatingCost)
                        + feePerPeriod
                );
                if (!reached[lane.To] && FleetSubproblem.NeedsNoSite(network, lane))
                {
                    reached[lane.To] = true;
                    waiting.Enqueue(lane.To);
                }
            }
        }

        return least;
    }
}
