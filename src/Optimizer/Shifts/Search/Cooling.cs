using Optimizer.Solvers;

namespace Optimizer.Shifts.Search;

/// <summary>
/// One run of simulated annealing from hot to cold, by several chains side by side. At intervals the worse half of the
/// chains restart from copies of the better half.
/// </summary>
/// <remarks>
/// The number of chains depends on the work and never on the threads, so every machine finds the same plan.
/// </remarks>
/// <param name="job">The solve.</param>
/// <param name="start">Where each chain begins.</param>
/// <param name="length">The work of the whole cooling, by all chains together.</param>
internal sealed class Cooling(ShiftJob job, ShiftIncumbent start, long length)
{
    /// <summary>
    /// The number of chains. It doubles for as long as each chain still gets
    /// <see cref="ShiftTuning.ChainWorkPerStop"/>.
    /// </summary>
    public static int ChainsFor(long length, ShiftIncumbent start)
    {
        long each = ShiftTuning.ChainWorkPerStop * Math.Max(1, start.Stops);
        int chains = ShiftTuning.FewestChains;
        while (chains < ShiftTuning.MostChains && length / (2 * chains) >= each)
        {
            chains *= 2;
        }

        return chains;
    }

    /// <summary>
    /// Runs the first <paramref name="work"/> of its length. Returns the best schedule and the work done, which is less
    /// if time runs out.
    /// </summary>
    public (ShiftIncumbent Best, long Done) Run(long work, SplitMix random)
    {
        Chain[] chains =
        [
            .. Enumerable.Range(0, ChainsFor(length, start)).Select(_ => new Chain(job, start, random.NextSeed())),
        ];
        long roundWork = Math.Clamp(length / ShiftTuning.FewestRounds, 1, ShiftTuning.LongestRound * chains.Length),
            done = 0;
        double scale = start.CostOfAStop;
        double growth = Math.Clamp(
            Math.Exp(ShiftTuning.PenaltySweep * roundWork / length),
            ShiftTuning.LeastGrowth,
            ShiftTuning.MostGrowth
        );
        for (int selections = 1; done < work && !job.Budget.OutOfTime; done += roundWork)
        {
            double progress = Math.Min(1, (double)(done + roundWork) / length);
            double Interpolated(double hot, double cold) => hot * Math.Pow(cold / hot, progress);
            var round = new CoolingRound(
                scale * Interpolated(ShiftTuning.InitialTemperature, ShiftTuning.FinalTemperature),
                roundWork * ShiftEffort.PerWork / chains.Length,
                growth,
                Interpolated(ShiftTuning.InitialLeastPenalty, ShiftTuning.FinalLeastPenalty),
                ShiftTuning.InitialOverloadedShare * (1 - progress)
            );
            Workers.For(chains.Length, job.Budget.Threads, (chain, _) => chains[chain].Run(round));
            if (progress * ShiftTuning.Selections >= selections)
            {
                ReplaceWorseHalf(chains);
                selections++;
            }
        }

        ShiftIncumbent best = start.Copy();
        Array.ForEach(chains, chain => best.Offer(chain.Best.Schedule));
        return (NeedlessStops.Without(job, best), Math.Min(done, work));
    }

    /// <summary>Replaces the worst chain by the best, the second worst by the second best, and so on.</summary>
    private static void ReplaceWorseHalf(Chain[] chains)
    {
        double rate = chains.Min(chain => chain.Best.Rate);
        Chain[] ranked = [.. chains.OrderBy(chain => chain.ValueAt(rate))];
        for (int rank = 0; rank < ranked.Length / 2; rank++)
        {
            ranked[^(rank + 1)].CopyFrom(ranked[rank]);
        }
    }
}
