using Optimizer.Solvers;

namespace Optimizer.Voyages.Search;

/// <summary>
/// A first schedule, with no native code: what is still feasible of the warm start, filled up by greedy insertion and
/// annealed briefly.
/// </summary>
/// <remarks>No limit cuts it short, so it is the same on every machine.</remarks>
internal static class VoyageQuickSearch
{
    public static VoyageSchedule Run(VoyageJob job)
    {
        VoyageSearchTuning tuning = VoyageSearchTuning.Default;
        VoyageModel model = job.Model;
        var random = new SplitMix(job.Options.Seed, stream: 0);
        VoyageSchedule schedule = job.WarmStart is null
            ? new VoyageSchedule(model)
            : FeasiblePartOf(job.WarmStart, model, new CargoRemoval(model, random, tuning));
        if (!model.HasServableCargo)
        {
            return schedule;
        }

        new VoyageRecreate(model, random, tuning, job.SelfCheck).Apply(schedule, coarseSplits: true);
        int cargoes = model.Cargoes.Length;
        int effortPerStep = cargoes + (cargoes * cargoes / tuning.QuickQuadraticFrom);
        int steps = Math.Min(tuning.QuickMaxSteps, tuning.QuickEffort / effortPerStep);
        var run = new VoyageAnnealingRun(
            tuning.QuickInitialTemperature,
            tuning.QuickFinalTemperature,
            steps,
            FixedPenalty: true,
            CoarseSplits: true
        );
        var annealer = new VoyageAnnealer(model, random, tuning, job.SelfCheck);
        annealer.Restart(schedule, run);
        annealer.Run(steps, budget: null);
        return annealer.Best.IsBetterThan(schedule) ? annealer.Best : schedule;
    }

    /// <summary>As much of an earlier plan, from any source, as keeps this scenario's rules.</summary>
    private static VoyageSchedule FeasiblePartOf(VoyagePlan plan, VoyageModel model, CargoRemoval removal)
    {
        var schedule = new VoyageSchedule(model);
        var cargoes = model.Cargoes.Index().ToDictionary(entry => entry.Item.Id, entry => entry.Index);
        foreach (IndexedShip ship in model.Ships)
        {
            IEnumerable<PortCall> earlier = plan.Routes.FirstOrDefault(route => route.Ship == ship.Id)?.Calls ?? [];
            List<CargoCall> calls = [];
            foreach (PortCall call in earlier.DistinctBy(call => call.Cargo))
            {
                if (cargoes.TryGetValue(call.Cargo, out int cargo) && !model.Cargoes[cargo].Bars(ship))
                {
                    calls.Add(new CargoCall(cargo, Math.Min(call.Quantity, schedule.Unserved[cargo])));
                }
            }

            IEnumerable<Voyage> voyages = SplitIntoVoyages(model, calls)
                .Select(voyage => removal.Balanced([.. voyage]))
                .Where(voyage => voyage != Voyage.Empty)
                .Take(model.Rules.MaxVoyages);
            schedule.Put(removal.MakeFeasible(ship, [.. voyages]));
        }

        return schedule;
    }

    /// <summary>
    /// Begins a voyage at each pickup after a delivery, and leaves out calls for which a side has no room.
    /// </summary>
    private static List<List<CargoCall>> SplitIntoVoyages(VoyageModel model, List<CargoCall> calls)
    {
        List<CargoCall> voyage = [];
        List<List<CargoCall>> voyages = [voyage];
        foreach (CargoCall call in calls)
        {
            IndexedCargo cargo = model.Cargoes[call.Cargo];
            if (cargo.IsPickup && voyage.Exists(other => !model.Cargoes[other.Cargo].IsPickup))
            {
                voyage = [];
                voyages.Add(voyage);
            }

            CargoCall[] side = [.. voyage.Where(other => model.Cargoes[other.Cargo].IsPickup == cargo.IsPickup)];
            if (
                side.Length < model.Rules.MaxCallsPerSide
                && model.PortsWith(side, cargo.Port) <= model.Rules.MaxPortsPerSide
            )
            {
                voyage.Add(call);
            }
        }

        return voyages;
    }
}
