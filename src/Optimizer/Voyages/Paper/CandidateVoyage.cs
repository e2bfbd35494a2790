namespace Optimizer.Voyages.Paper;

/// <summary>A voyage that one ship can sail.</summary>
/// <param name="Voyage">
/// Its calls, with fixed quantities, or with expected ones if it has a <paramref name="LoadLimits"/>.
/// </param>
/// <param name="Timing">Its cost and hours at those quantities.</param>
/// <param name="LoadLimits">The limits of free quantities; null where they are fixed.</param>
internal sealed record CandidateVoyage(Voyage Voyage, VoyageTiming Timing, LoadLimits? LoadLimits)
{
    /// <summary>Among orders of the same calls, a larger figure means more freedom in the quantities.</summary>
    public double QuantityFreedom { get; } = LoadLimits is null ? 0 : Voyage.Weight + LoadLimits.MaxTonnes.Sum();

    /// <summary>A voyage with its own quantities; null if the ship cannot sail it.</summary>
    public static CandidateVoyage? WithFixedQuantities(VoyageModel model, IndexedShip ship, Voyage voyage) =>
        CanSail(model, ship, voyage, out VoyageTiming timing) && voyage.Fits(model, ship)
            ? new CandidateVoyage(voyage, timing, null)
            : null;

    /// <summary>
    /// A voyage with free quantities, timed by its expected stays in port; null if the ship cannot sail it.
    /// </summary>
    /// <remarks>
    /// It is expected to sail full, or part loaded if only that meets its windows.
    /// </remarks>
    public static CandidateVoyage? WithFreeQuantities(VoyageModel model, IndexedShip ship, Voyage voyage)
    {
        if (
            !voyage.Admits(model, ship)
            || !CanSail(model, ship, voyage, out _)
            || LoadLimits.Of(model, ship, voyage) is not LoadLimits loadLimits
        )
        {
            return null;
        }

        foreach (double share in (ReadOnlySpan<double>)[1, PathFlowTuning.Default.PartLoadShare])
        {
            if (
                loadLimits.Expected(model, voyage, share) is Voyage expected
                && CanSail(model, ship, expected, out VoyageTiming timing)
            )
            {
                return new CandidateVoyage(expected, timing, loadLimits);
            }
        }

        return null;
    }

    /// <summary>
    /// The most hours by which the expected quantities can overstate waiting: the further handling time if every call
    /// took its most. It is 0 for fixed quantities.
    /// </summary>
    public double MaxWaitingError(VoyageModel model)
    {
        double hours = 0;
        for (int index = 0; LoadLimits is not null && index < Voyage.Calls.Length; index++)
        {
            CargoCall call = Voyage.Calls[index];
            hours += (LoadLimits.MaxTonnes[index] - call.Quantity) * model.Cargoes[call.Cargo].HoursPerTonne;
        }

        return hours;
    }

    /// <summary>The most by which its estimated waiting can cost more than its exact waiting.</summary>
    public double MaxWaitingCostError(VoyageModel model, IndexedShip ship) =>
        MaxWaitingError(model) * ship.WaitingCostPerHour;

    /// <summary>
    /// The cargo revenue less handling of its best load at some prices, whose tonnes by call it writes.
    /// </summary>
    public double Profit(VoyageModel model, double[] prices, Span<double> tonnes)
    {
        if (LoadLimits is not null)
        {
            return LoadLimits.BestLoad(
                model,
                Voyage.Calls,
                Voyage.PickupCount,
                LoadLimits.MaxTonnes,
                LoadLimits.Capacity,
                prices,
                tonnes
            );
        }

        double profit = 0;
        for (int index = 0; index < Voyage.Calls.Length; index++)
        {
            (int cargo, tonnes[index]) = Voyage.Calls[index];
            profit += tonnes[index] * (prices[cargo] - model.Cargoes[cargo].HandlingCost);
        }

        return profit;
    }

    private static bool CanSail(VoyageModel model, IndexedShip ship, Voyage voyage, out VoyageTiming timing)
    {
        VoyageTiming? found = VoyageTiming.Of(model, ship, voyage.Calls);
        timing = found.GetValueOrDefault();
        return found?.Latest >= ship.AvailableAt - VoyageModel.Epsilon;
    }
}

/// <summary>Voyages in a row for one ship.</summary>
/// <param name="Ship">The ship.</param>
/// <param name="Voyages">At least one.</param>
/// <param name="Cost">
/// Its cost without handling, and with the waiting at the voyages' quantities, less the ship's idle cost.
/// </param>
internal sealed record CandidateRoute(IndexedShip Ship, CandidateVoyage[] Voyages, double Cost)
{
    /// <summary>Its voyages, with their fixed or expected quantities.</summary>
    public Voyage[] Sailed() => [.. Voyages.Select(candidate => candidate.Voyage)];
}
