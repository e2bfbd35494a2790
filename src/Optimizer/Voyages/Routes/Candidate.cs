namespace Optimizer.Voyages.Routes;

/// <summary>A voyage that one ship can sail.</summary>
/// <param name="Voyage">
/// Its calls, with fixed quantities, or with expected ones if it has a <paramref name="Stowage"/>.
/// </param>
/// <param name="Timing">Its cost and hours at those quantities.</param>
/// <param name="Stowage">The limits of free quantities; null where they are fixed.</param>
internal sealed record Candidate(Voyage Voyage, VoyageTiming Timing, Stowage? Stowage)
{
    /// <summary>Among orders of the same calls, a larger figure means more freedom in the quantities.</summary>
    public double Room { get; } = Stowage is null ? 0 : Voyage.Weight + Stowage.Most.Sum();

    /// <summary>A voyage with its own quantities; null if the ship cannot sail it.</summary>
    public static Candidate? Fixed(VoyageModel model, Vessel ship, Voyage voyage) =>
        CanSail(model, ship, voyage, out VoyageTiming timing) && voyage.Fits(model, ship)
            ? new Candidate(voyage, timing, null)
            : null;

    /// <summary>
    /// A voyage with free quantities, timed by its expected stays in port; null if the ship cannot sail it.
    /// </summary>
    /// <remarks>
    /// It is expected to sail full, or else with the first smaller share at which it meets its windows.
    /// </remarks>
    public static Candidate? Free(VoyageModel model, Vessel ship, Voyage voyage)
    {
        if (
            !voyage.Admits(model, ship)
            || !CanSail(model, ship, voyage, out _)
            || Stowage.Of(model, ship, voyage) is not Stowage stowage
        )
        {
            return null;
        }

        foreach (double share in (ReadOnlySpan<double>)[1, 0.5])
        {
            if (
                stowage.Expected(model, voyage, share) is Voyage expected
                && CanSail(model, ship, expected, out VoyageTiming timing)
            )
            {
                return new Candidate(expected, timing, stowage);
            }
        }

        return null;
    }

    /// <summary>
    /// The most hours by which the expected stays can overstate waiting: what the longest stays would take besides.
    /// </summary>
    public double DoubtfulHours(VoyageModel model) =>
        Stowage is null
            ? 0
            : Voyage
                .Stops.Select(
                    (stop, index) => (Stowage.Most[index] - stop.Quantity) * model.Cargoes[stop.Cargo].HoursPerTonne
                )
                .Sum();

    /// <summary>The most pay less handling at some prices, and the tonnes by stop that earn it.</summary>
    public double Gain(VoyageModel model, double[] prices, Span<double> tonnes)
    {
        if (Stowage is not null)
        {
            return Stowage.BestLoad(
                model,
                Voyage.Stops,
                Voyage.Pickups,
                Stowage.Most,
                Stowage.Capacity,
                prices,
                tonnes
            );
        }

        double gain = 0;
        for (int index = 0; index < Voyage.Stops.Length; index++)
        {
            (int cargo, tonnes[index]) = Voyage.Stops[index];
            gain += tonnes[index] * (prices[cargo] - model.Cargoes[cargo].HandlingCost);
        }

        return gain;
    }

    private static bool CanSail(VoyageModel model, Vessel ship, Voyage voyage, out VoyageTiming timing)
    {
        VoyageTiming? found = VoyageTiming.Of(model, ship, voyage.Stops);
        timing = found.GetValueOrDefault();
        return found?.Latest >= ship.AvailableAt - VoyageModel.Noise;
    }
}

/// <summary>Voyages in a row for one ship.</summary>
/// <param name="Ship">The ship.</param>
/// <param name="Voyages">At least one.</param>
/// <param name="Cost">
/// All but handling, with waiting as the voyages' quantities make it, less what the ship would cost idle.
/// </param>
internal sealed record CandidateRoute(Vessel Ship, Candidate[] Voyages, double Cost);
