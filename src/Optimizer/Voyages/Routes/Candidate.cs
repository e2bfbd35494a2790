namespace Optimizer.Voyages.Routes;

/// <summary>A voyage that one ship can sail.</summary>
/// <param name="Voyage">Its calls, with fixed quantities, or with expected ones if it has a <paramref name="Stowage"/>.</param>
/// <param name="Timing">Its cost and hours at those quantities.</param>
/// <param name="Stowage">The limits of free quantities; null where they are fixed.</param>
internal sealed record Candidate(Voyage Voyage, VoyageTiming Timing, Stowage? Stowage)
{
    /// <summary>A voyage with its own quantities; null if the ship cannot sail it.</summary>
    public static Candidate? Fixed(VoyageModel model, Vessel ship, Voyage voyage) =>
        VoyageTiming.Of(model, ship, voyage.Stops) is VoyageTiming timing && timing.Latest >= ship.AvailableAt - VoyageModel.Noise && voyage.Fits(model, ship)
            ? new Candidate(voyage, timing, null)
            : null;

    /// <summary>A voyage with free quantities, timed by its expected stays in port; null if the ship cannot sail it.</summary>
    public static Candidate? Free(VoyageModel model, Vessel ship, Voyage voyage) =>
        voyage.Admits(model, ship) && Stowage.Of(model, ship, voyage) is Stowage stowage && stowage.Expected(model, voyage) is Voyage expected
        && VoyageTiming.Of(model, ship, expected.Stops) is VoyageTiming timing && timing.Latest >= ship.AvailableAt - VoyageModel.Noise
            ? new Candidate(expected, timing, stowage)
            : null;

    /// <summary>The most hours by which the expected stays can overstate waiting: what the longest stays would take besides.</summary>
    public double DoubtfulHours(VoyageModel model) =>
        Stowage is null ? 0 : Voyage.Stops.Select((stop, index) => (Stowage.Most[index] - stop.Quantity) * model.Cargoes[stop.Cargo].HoursPerTonne).Sum();

    /// <summary>The most pay less handling at some prices, and the tonnes by stop that earn it.</summary>
    public double Gain(VoyageModel model, double[] prices, Span<double> tonnes)
    {
        if (Stowage is not null)
        {
            return Stowage.BestLoad(model, Voyage.Stops, Voyage.Pickups, Stowage.Most, Stowage.Capacity, prices, tonnes);
        }

        double gain = 0;
        for (int index = 0; index < Voyage.Stops.Length; index++)
        {
            (int cargo, tonnes[index]) = Voyage.Stops[index];
            gain += tonnes[index] * (prices[cargo] - model.Cargoes[cargo].HandlingCost);
        }

        return gain;
    }
}

/// <summary>Voyages in a row for one ship.</summary>
/// <param name="Ship">The ship.</param>
/// <param name="Voyages">At least one.</param>
/// <param name="Cost">All but handling, with waiting as the voyages' quantities make it, less what the ship would cost idle.</param>
internal sealed record CandidateRoute(Vessel Ship, Candidate[] Voyages, double Cost);
