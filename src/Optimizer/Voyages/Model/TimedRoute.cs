namespace Optimizer.Voyages;

/// <summary>
/// One ship's voyages, feasible and immutable. Each call starts as early as it can, which minimises waiting.
/// </summary>
/// <remarks>
/// It keeps a summary of every prefix and suffix, so that a change to one voyage is priced without visiting the others.
/// </remarks>
internal sealed class TimedRoute
{
    private TimedRoute(IndexedShip ship, Voyage[] voyages, ShipState[] before, RouteSuffix[] suffixes, double cost)
    {
        Ship = ship;
        Voyages = voyages;
        StateBefore = before;
        SuffixFrom = suffixes;
        Cost = cost;
    }

    public IndexedShip Ship { get; }

    public Voyage[] Voyages { get; }

    /// <summary>At [v], the ship after voyages 0 to v − 1. The last entry is its state before it sails home.</summary>
    public ShipState[] StateBefore { get; }

    /// <summary>At [v], the summary of voyage v, all later ones and the sailing home.</summary>
    public RouteSuffix[] SuffixFrom { get; }

    /// <summary>Its share of the objective, without handling, which depends only on the tonnes served.</summary>
    public double Cost { get; }

    public static TimedRoute Idle(VoyageModel model, IndexedShip ship) =>
        new(ship, [], [ShipState.AtStart(ship)], [], model.IdleCost(ship));

    /// <summary>
    /// Null if a rule is broken. The caller checks the number of voyages, and of calls and ports on a side.
    /// </summary>
    /// <param name="model">The scenario.</param>
    /// <param name="ship">The ship.</param>
    /// <param name="voyages">Its voyages, none of them empty.</param>
    /// <param name="atFault">The voyage at which the first rule breaks.</param>
    public static TimedRoute? Of(VoyageModel model, IndexedShip ship, Voyage[] voyages, out int atFault)
    {
        atFault = 0;
        if (voyages.Length == 0)
        {
            return Idle(model, ship);
        }

        var before = new ShipState[voyages.Length + 1];
        Span<VoyageTiming> timings = stackalloc VoyageTiming[voyages.Length];
        before[0] = ShipState.AtStart(ship);
        for (; atFault < voyages.Length; atFault++)
        {
            Voyage voyage = voyages[atFault];
            if (
                !voyage.Fits(model, ship)
                || RepeatsCargo(voyages, atFault)
                || VoyageTiming.Of(model, ship, voyage.Calls) is not VoyageTiming timing
                || before[atFault].After(model, ship, timing) is not ShipState after
            )
            {
                return null;
            }

            (timings[atFault], before[atFault + 1]) = (timing, after);
        }

        atFault--;
        double homeward = model.ReturnCost(ship, before[^1].Port);
        if (!double.IsFinite(homeward))
        {
            return null;
        }

        RouteSuffix[] suffixes = SuffixesOf(model, ship, timings, homeward);
        return new TimedRoute(ship, voyages, before, suffixes, before[^1].Cost + homeward);
    }

    /// <summary>The calls of a ship's voyages, each with the earliest hour at which it can start.</summary>
    public static IEnumerable<(CargoCall Call, double Start)> TimedCalls(
        VoyageModel model,
        IndexedShip ship,
        Voyage[] voyages
    )
    {
        (int port, double time) = (ship.StartPort, ship.AvailableAt);
        foreach (Voyage voyage in voyages)
        {
            double hoursPerMile = ship.BallastHoursPerMile;
            foreach (CargoCall call in voyage.Calls)
            {
                IndexedCargo cargo = model.Cargoes[call.Cargo];
                double start = Math.Max(cargo.Earliest, time + (model.Between(port, cargo.Port).Miles * hoursPerMile));
                yield return (call, start);
                port = cargo.Port;
                time = start + (call.Quantity * cargo.HoursPerTonne);
                hoursPerMile = ship.LadenHoursPerMile;
            }
        }
    }

    private static bool RepeatsCargo(Voyage[] voyages, int index)
    {
        for (int earlier = 0; earlier < index; earlier++)
        {
            if (voyages[earlier].SharesCargoWith(voyages[index]))
            {
                return true;
            }
        }

        return false;
    }

    private static RouteSuffix[] SuffixesOf(
        VoyageModel model,
        IndexedShip ship,
        ReadOnlySpan<VoyageTiming> timings,
        double homeward
    )
    {
        var suffixes = new RouteSuffix[timings.Length];
        suffixes[^1] = new RouteSuffix(
            timings[^1].FirstPort,
            timings[^1].NoWaitArrival,
            timings[^1].Latest,
            timings[^1].Cost + homeward
        );
        for (int index = timings.Length - 2; index >= 0; index--)
        {
            (VoyageTiming timing, RouteSuffix next) = (timings[index], suffixes[index + 1]);
            ref readonly SeaPassage ballast = ref model.Between(timing.LastPort, next.Port);
            double hours = timing.BusyHours + (ballast.Miles * ship.BallastHoursPerMile);
            suffixes[index] = new RouteSuffix(
                timing.FirstPort,
                Math.Max(timing.NoWaitArrival, next.NoWaitArrival - hours),
                Math.Min(timing.Latest, next.Latest - hours),
                timing.Cost + ship.BallastCost(ballast) + ballast.Fee + next.Cost
            );
        }

        return suffixes;
    }
}

/// <summary>
/// The rest of a route, from the arrival at <paramref name="Port"/> for one of its voyages. The hours and the cost are
/// defined as in <see cref="VoyageTiming"/>, and the cost includes the ballast legs that follow.
/// </summary>
internal readonly record struct RouteSuffix(int Port, double NoWaitArrival, double Latest, double Cost);
