namespace Optimizer.Tankers.Search;

/// <summary>
/// What the search pays for each unit by which a limit gives way. Each is many times the one before, which sets the
/// order in which limits give way.
/// </summary>
internal sealed class ViolationPenalties
{
    public ViolationPenalties(Sailings sailings, ScheduleTuning tuning)
    {
        Network network = sailings.Network;
        double keeping = network.Stores.Max(store =>
            Math.Max(store.HoldingCost, store.BacklogCost + (store.Tank?.TargetStock?.Cost ?? 0))
        );
        double DearestUnit(OilStore store) =>
            Enumerable
                .Range(0, network.Periods)
                .Max(period =>
                    store.Price(period) + store.SpotCost(period) + network.Terminal.ReserveOf(store.Index, period).Price
                )
            + (store.Contract?.ShortfallCost ?? 0)
            + (store.Tank?.Accepts?.Values.DefaultIfEmpty(0).Max() ?? 0);
        Ending =
            tuning.PenaltyStep
            * (
                (tuning.PassagesPerUnit * sailings.UnitCost)
                + (network.Periods * keeping)
                + network.Stores.Max(DearestUnit)
                + network.Targets.FirmUnitPrice(network)
            );
        Floor = tuning.PenaltyStep * Ending;
        PinnedUnit = network.Periods * Floor;
        PinnedTanker = PinnedUnit * sailings.Capacity.DefaultIfEmpty(1).Max();
        Top = tuning.PenaltyStep * (network.Targets.AnyPinned ? PinnedUnit : Floor);
        Hire = Top * sailings.Capacity.DefaultIfEmpty(1).Max();
        Berth = network.WaitingCargoes.Count > 0 ? network.Periods * Hire : Hire;
    }

    /// <summary>For each unit off an ending stock. It is above all that a unit can cost.</summary>
    public double Ending { get; }

    /// <summary>For each unit and period below a floor.</summary>
    public double Floor { get; }

    /// <summary>
    /// For each unit pumped against a pin: as much as the shortage that it could save in every period.
    /// </summary>
    public double PinnedUnit { get; }

    /// <summary>For each tanker by which a pin is missed.</summary>
    public double PinnedTanker { get; }

    /// <summary>For each unit and period above a tank's top.</summary>
    public double Top { get; }

    /// <summary>For each tanker and period.</summary>
    public double Hire { get; }

    /// <summary>
    /// For each tanker at sea that finds no berth: as much as it could overflow a tank in every period.
    /// </summary>
    public double Berth { get; }
}
