namespace Optimizer.Voyages.Bound;

/// <summary>What a voyage earns at some prices if it loads in an interval that no priced cut divides.</summary>
/// <remarks>
/// The cuts that hold the interval pay for visiting their ports. The others pay for each tonne, and so add to the
/// prices of their deliveries. Either way the revenue is linear in the tonnes.
/// </remarks>
internal sealed class IntervalPrices
{
    private readonly CargoConstraints _constraints;
    private readonly double[] _prices;
    private readonly (IntervalCut Cut, double Price)[] _holding;

    private IntervalPrices(
        VoyageModel model,
        CargoConstraints constraints,
        double[] prices,
        (IntervalCut Cut, double Price)[] cuts,
        LoadingInterval interval
    )
    {
        (_constraints, _prices, Interval) = (constraints, prices, interval);
        _holding = [.. cuts.Where(priced => priced.Cut.Interval.Holds(interval.From))];
        double[] earns = [.. model.Cargoes.Select((cargo, index) => prices[index] - cargo.HandlingCost)];
        foreach ((IntervalCut cut, double price) in cuts.Where(priced => !priced.Cut.Interval.Holds(interval.From)))
        {
            Array.ForEach(cut.Deliveries, delivery => earns[delivery] += price / cut.Rounding.LastLoad);
        }

        IEnumerable<PricedLot> LotsFrom(int pickup) =>
            model.Partners[pickup].Select(delivery => new PricedLot(pickup, delivery, earns[pickup] + earns[delivery]));
        Lots =
        [
            .. Enumerable
                .Range(0, model.Cargoes.Length)
                .Where(cargo => model.Cargoes[cargo].IsPickup && model.Cargoes[cargo].Earliest < interval.Until)
                .SelectMany(LotsFrom)
                .Where(lot => lot.Margin > 0)
                .OrderByDescending(lot => lot.Margin),
        ];
    }

    public LoadingInterval Interval { get; }

    /// <summary>The lots that open in time and have a positive margin, the highest first.</summary>
    public PricedLot[] Lots { get; }

    /// <summary>One for each interval, which together cover all time.</summary>
    public static IntervalPrices[] Of(VoyageModel model, CargoConstraints constraints, double[] prices)
    {
        (IntervalCut Cut, double Price)[] cuts = [.. constraints.PricedIntervalCuts(prices)];
        return
        [
            .. LoadingInterval
                .Partition(cuts.Select(priced => priced.Cut.Interval))
                .Select(interval => new IntervalPrices(model, constraints, prices, cuts, interval)),
        ];
    }

    /// <summary>What the cuts pay a ship for visiting some ports, whatever it delivers there.</summary>
    public double PriceOfVisiting(IndexedShip ship, PortSet discharging)
    {
        ulong groups = _constraints.CutsAt(discharging.Ports);
        return _constraints.PriceOf(groups, _prices)
            + _holding.Sum(priced => priced.Price * priced.Cut.CountWithin(ship, groups));
    }
}

/// <summary>Cargo of one grade that is carried from one pickup to one delivery.</summary>
/// <param name="Pickup">The pickup's index.</param>
/// <param name="Delivery">The delivery's index.</param>
/// <param name="Margin">The two prices less the two handling costs, for each tonne.</param>
internal readonly record struct PricedLot(int Pickup, int Delivery, double Margin);
