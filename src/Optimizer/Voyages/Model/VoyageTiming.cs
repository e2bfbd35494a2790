namespace Optimizer.Voyages;

/// <summary>
/// The cost and times of a voyage on one ship, summarised so that voyages can be joined in constant time.
/// </summary>
/// <remarks>
/// A ship that arrives at hour a ≤ Latest waits max(0, NoWaitArrival − a) in all, and is free at max(a, NoWaitArrival)
/// + BusyHours.
/// </remarks>
/// <param name="FirstPort">The port of its first call.</param>
/// <param name="LastPort">The port of its last call.</param>
/// <param name="Cost">Laden sailing, tolls and every fee but the first. Handling and waiting are not in it.</param>
/// <param name="BusyHours">Hours of sailing and handling.</param>
/// <param name="NoWaitArrival">
/// The first hour of arrival from which no call has to be waited for. It may be after <paramref name="Latest"/>.
/// </param>
/// <param name="Latest">The last hour of arrival from which every window is met.</param>
/// <param name="LongestWait">The longest wait at one later call that even the latest start cannot avoid.</param>
internal readonly record struct VoyageTiming(
    int FirstPort,
    int LastPort,
    double Cost,
    double BusyHours,
    double NoWaitArrival,
    double Latest,
    double LongestWait
)
{
    /// <summary>The waiting after the first call that no start can avoid.</summary>
    public double ForcedWait => Math.Max(0, NoWaitArrival - Latest);

    /// <summary>Null where a leg is missing, or no start meets every window.</summary>
    public static VoyageTiming? Of(VoyageModel model, IndexedShip ship, ReadOnlySpan<CargoCall> calls)
    {
        int first = model.Cargoes[calls[0].Cargo].Port,
            port = first;
        double cost = 0,
            busy = 0,
            noWaitArrival = double.NegativeInfinity,
            latest = double.PositiveInfinity,
            longestWait = 0;
        foreach (CargoCall call in calls)
        {
            IndexedCargo cargo = model.Cargoes[call.Cargo];
            ref readonly SeaPassage passage = ref model.Between(port, cargo.Port);
            busy += passage.Miles * ship.LadenHoursPerMile;
            if (!passage.Exists || noWaitArrival + busy > cargo.Latest + VoyageModel.Epsilon)
            {
                return null;
            }

            cost += ship.LadenCost(passage) + passage.Fee;
            longestWait = Math.Max(longestWait, cargo.Earliest - busy - Math.Max(latest, noWaitArrival));
            noWaitArrival = Math.Max(noWaitArrival, cargo.Earliest - busy);
            latest = Math.Min(latest, cargo.Latest - busy);
            busy += call.Quantity * cargo.HoursPerTonne;
            port = cargo.Port;
        }

        return new VoyageTiming(first, port, cost, busy, noWaitArrival, latest, longestWait);
    }
}
