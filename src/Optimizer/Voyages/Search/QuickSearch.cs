using Optimizer.Solvers;

namespace Optimizer.Voyages.Search;

/// <summary>
/// A plan in a moment, with no native code: what is left of the warm start, filled up greedily and briefly improved.
/// </summary>
/// <remarks>No limit cuts it short, so it is the same on every machine.</remarks>
internal static class QuickSearch
{
    /// <summary>Divided by the size of the scenario, so that the time stays level.</summary>
    private const int Effort = 20_000;

    private const int MostSteps = 300;

    public static Schedule Run(VoyageJob job)
    {
        VoyageModel model = job.Model;
        var random = new SplitMix(job.Options.Seed, stream: 0);
        Schedule schedule = job.WarmStart is null
            ? new Schedule(model)
            : Resume(model, job.WarmStart, new Unloading(model, random));
        if (!model.HasWork)
        {
            return schedule;
        }

        new Recreate(model, random).Apply(schedule, tidy: true);
        int steps = Math.Min(
            MostSteps,
            Effort / (model.Cargoes.Length + (model.Cargoes.Length * model.Cargoes.Length / 100))
        );
        var chain = new Chain(model, random);
        chain.Restart(schedule, new Annealing(0.01, 0.001, steps, Strict: true, Tidy: true));
        chain.Run(steps, budget: null);
        return chain.Best.IsBetterThan(schedule) ? chain.Best : schedule;
    }

    /// <summary>As much of an earlier plan, from any source, as keeps this scenario's rules.</summary>
    private static Schedule Resume(VoyageModel model, VoyagePlan plan, Unloading unloading)
    {
        var schedule = new Schedule(model);
        var cargoes = model.Cargoes.Index().ToDictionary(entry => entry.Item.Id, entry => entry.Index);
        foreach (Vessel ship in model.Ships)
        {
            List<List<Stop>> voyages =
            [
                [],
            ];
            foreach (
                PortCall call in plan.Routes.FirstOrDefault(route => route.Ship == ship.Id)
                    ?.Calls.DistinctBy(call => call.Cargo)
                    ?? []
            )
            {
                if (!cargoes.TryGetValue(call.Cargo, out int index) || model.Cargoes[index].Bars(ship))
                {
                    continue;
                }

                Requirement cargo = model.Cargoes[index];
                if (cargo.IsPickup && voyages[^1].Exists(stop => !model.Cargoes[stop.Cargo].IsPickup))
                {
                    voyages.Add([]);
                }

                Stop[] side = [.. voyages[^1].Where(stop => model.Cargoes[stop.Cargo].IsPickup == cargo.IsPickup)];
                if (
                    side.Length < model.Rules.MaxCallsPerSide
                    && model.PortsWith(side, cargo.Port) <= model.Rules.MaxPortsPerSide
                )
                {
                    voyages[^1].Add(new Stop(index, Math.Min(call.Quantity, schedule.Open[index])));
                }
            }

            schedule.Put(
                unloading.Fit(
                    ship,
                    [
                        .. voyages
                            .Select(stops => unloading.Balanced([.. stops]))
                            .Where(voyage => voyage != Voyage.Empty)
                            .Take(model.Rules.MaxVoyages),
                    ]
                )
            );
        }

        return schedule;
    }
}
