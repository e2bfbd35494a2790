namespace Optimizer.Voyages.Bound;

/// <summary>Where a voyage loads, where it discharges, and when it loads.</summary>
internal readonly record struct Trade(PortSet Loading, PortSet Discharging, LoadingInterval Interval)
{
    /// <summary>
    /// An upper bound on the tonnes that a ship carries on it, if no grade takes less volume than this.
    /// </summary>
    public double Capacity(VoyageModel model, IndexedShip ship, double volumePerTonne)
    {
        double most = 0;
        foreach (int from in Loading.Ports)
        {
            foreach (int to in Discharging.Ports)
            {
                ref readonly SeaPassage crossing = ref model.Between(from, to);
                most = Math.Max(
                    most,
                    Math.Min(ship.WeightLimit(crossing), ship.VolumeLimit(crossing) / volumePerTonne)
                );
            }
        }

        return Math.Min(most, Math.Min(Loading.Capacity, Discharging.Capacity));
    }
}

/// <summary>A voyage of the port-set relaxation.</summary>
/// <param name="Discharging">The ports of its deliveries. Some may have no call.</param>
/// <param name="Calls">Those that handle something.</param>
/// <param name="LoadingHour">As <see cref="LoadingInterval"/> defines it.</param>
internal sealed record RelaxedVoyage(PortSet Discharging, CargoCall[] Calls, double LoadingHour);
