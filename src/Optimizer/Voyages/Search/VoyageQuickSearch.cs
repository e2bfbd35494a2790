using Optimizer.Solvers;

namespace Optimizer.Voyages.Search;

/// <summary>
/// A plan in a moment, with no native code: what is left of the warm start, filled up greedily and briefly improved.
/// </summary>
/// <remarks>No limit cuts it short, so it is the same on every machine.</remarks>
internal static class VoyageQuickSearch
{
    /// <summary>Divided by the size of the scenario, so that the time stays level.</summary>
    private const int Effort = 20_000;

    private const int MostSteps = 300;

    public static VoyageSchedule Run(VoyageJob job)
    {
        VoyageModel model = job.Model;
        var random = new SplitMix(job.Options.Seed, stream: 0);
        VoyageSchedule schedule = job.WarmStart is null
            ? new VoyageSchedule(model)
            : Resume(model, job.WarmStart, new CargoRemoval(model, random));
        if (!model.HasServableCargo)
        {
            return schedule;
        }

        new VoyageRecreate(model, random).Apply(schedule, tidy: true);
        int steps = Math.Min(
            MostSteps,
            Effort / (model.Cargoes.Length + (model.Cargoes.Length * model.Cargoes.Length / 100))
        );
        var chain = new VoyageAnnealer(model, random);
        chain.Restart(schedule, new VoyageAnnealingRun(0.01, 0.001, steps, Strict: true, Tidy: true));
        chain.Run(steps, budget: null);
        return chain.Best.IsBetterThan(schedule) ? chain.Best : schedule;
    }

    /// <summary>As much of an earlier plan, from any source, as keeps this scenario's rules.</summary>
    private static VoyageSchedule Resume(VoyageModel model, VoyagePlan plan, CargoRemoval unloading)
    {
        var schedule = new VoyageSchedule(model);
        var cargoes = model.Cargoes.Index().ToDictionary(entry => entry.Item.Id, entry => entry.Index);
        foreach (IndexedShip ship in model.Ships)
        {
            List<List<CargoCall>> voyages =
            [
                [],
            ];
            foreach (
                PortCall earlier in plan.Routes.FirstOrDefault(route => route.Ship == ship.Id)
                    ?.Calls.DistinctBy(call => call.Cargo)
                    ?? []
            )
            {
                if (!cargoes.TryGetValue(earlier.Cargo, out int index) || model.Cargoes[index].Bars(ship))
                {
                    continue;
                }

                IndexedCargo cargo = model.Cargoes[index];
                if (cargo.IsPickup && voyages[^1].Exists(call => !model.Cargoes[call.Cargo].IsPickup))
                {
                    voyages.Add([]);
                }

                CargoCall[] side = [.. voyages[^1].Where(call => model.Cargoes[call.Cargo].IsPickup == cargo.IsPickup)];
                if (
                    side.Length < model.Rules.MaxCallsPerSide
                    && model.PortsWith(side, cargo.Port) <= model.Rules.MaxPortsPerSide
                )
                {
                    voyages[^1].Add(new CargoCall(index, Math.Min(earlier.Quantity, schedule.Unserved[index])));
                }
            }

            schedule.Put(
                unloading.Fit(
                    ship,
                    [
                        .. voyages
                            .Select(calls => unloading.Balanced([.. calls]))
                            .Where(voyage => voyage != Voyage.Empty)
                            .Take(model.Rules.MaxVoyages),
                    ]
                )
            );
        }

        return schedule;
    }
}
