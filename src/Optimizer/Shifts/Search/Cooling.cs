using Optimizer.Solvers;

namespace Optimizer.Shifts.Search;

/// <summary>Simulated annealing of several chains side by side, of which the worse half now and then joins the better.</summary>
/// <remarks>The number of chains follows the work and never the threads, so every machine finds the same plan.</remarks>
/// <param name="job">The solve.</param>
/// <param name="start">Where each chain begins.</param>
/// <param name="length">The work of the whole cooling, by all chains together.</param>
internal sealed class Cooling(ShiftJob job, Incumbent start, long length)
{
    /// <summary>Two, and twice as many each time that every chain can still have a long cooling.</summary>
    public static int ChainsFor(long length, Incumbent start)
    {
        long each = ShiftTuning.ChainWorkPerStop * Math.Max(1, start.Stops);
        int chains = ShiftTuning.FewestChains;
        while (chains < ShiftTuning.MostChains && length / (2 * chains) >= each)
        {
            chains *= 2;
        }

        return chains;
    }

    /// <summary>Does some of its work. Returns the best schedule, and the work done, which is less if time runs out.</summary>
    public (Incumbent Best, long Done) Run(long work, SplitMix random)
    {
        Chain[] chains =
        [
            .. Enumerable.Range(0, ChainsFor(length, start)).Select(_ => new Chain(job, start, random.NextSeed())),
        ];
        long ofRound = Math.Clamp(length / ShiftTuning.FewestRounds, 1, ShiftTuning.LongestRound * chains.Length),
            done = 0;
        double scale = start.CostOfAStop;
        double growth = Math.Clamp(
            Math.Exp(ShiftTuning.PenaltySweep * ofRound / length),
            ShiftTuning.LeastGrowth,
            ShiftTuning.MostGrowth
        );
        for (int selections = 1; done < work && !job.Budget.OutOfTime; done += ofRound)
        {
            double cooled = Math.Min(1, (double)(done + ofRound) / length);
            double Between(double hot, double cold) => hot * Math.Pow(cold / hot, cooled);
            var round = new Round(
                scale * Between(ShiftTuning.Hot, ShiftTuning.Cold),
                ofRound * SearchEffort.PerWork / chains.Length,
                growth,
                Between(ShiftTuning.LeastPenaltyHot, ShiftTuning.LeastPenaltyCold),
                ShiftTuning.OverloadsHot * (1 - cooled)
            );
            Workers.For(chains.Length, job.Budget.Threads, (chain, _) => chains[chain].Run(round));
            if (cooled * ShiftTuning.Selections >= selections)
            {
                Select(chains);
                selections++;
            }
        }

        Incumbent best = start.Copy();
        Array.ForEach(chains, chain => best.Offer(chain.Best.Schedule));
        return (NeedlessStops.Without(job, best), Math.Min(done, work));
    }

    private static void Select(Chain[] chains)
    {
        double rate = chains.Min(chain => chain.Best.Rate);
        Chain[] ranked = [.. chains.OrderBy(chain => chain.ValueAt(rate))];
        for (int rank = 0; rank < ranked.Length / 2; rank++)
        {
            ranked[^(rank + 1)].Follow(ranked[rank]);
        }
    }
}
