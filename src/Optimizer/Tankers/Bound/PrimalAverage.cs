using System.Runtime.CompilerServices;
using Optimizer.Lagrangian;
using Optimizer.Solvers;

namespace Optimizer.Tankers.Bound;

/// <summary>
/// The weighted average of the sites' solutions over the iterations. One iteration's solution may break the priced
/// constraints by far, but the average nearly keeps them, which makes it a good first schedule.
/// </summary>
internal sealed class PrimalAverage(Sailings sailings, int seed, BoundTuning tuning)
{
    // By sailing and by wait: Σ weight · tankers over the iterations.

    private readonly double[] _sums = new double[
        sailings.Count
            + (
                sailings.Network.WaitingCargoes.Count
                * (1 + sailings.Network.WaitingCargoes.Select(waiting => waiting.MostWait).DefaultIfEmpty(0).Max())
            )
    ];
    private readonly WaitTags _waits = new(sailings);

    // By site: the solution of one iteration, drawn with probability in proportion to its weight.
    private readonly List<Pick>[] _drawn = [.. sailings.Sites.Select(_ => new List<Pick>())];
    private readonly SplitMix _random = new(seed, -1);
    private double _weight;
    private int _iterations;

    /// <summary>Adds an iteration. The nth weighs n², because later prices are better.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(SiteSubproblem[] sites)
    {
        double weight = (double)++_iterations * _iterations;
        _weight += weight;
        for (int site = 0; site < sites.Length; site++)
        {
            foreach (Pick pick in sites[site].Picks)
            {
                if (pick.Tag >= 0)
                {
                    _sums[pick.Tag] += weight * pick.Times;
                }
            }

            if (_random.Chance(weight / _weight))
            {
                _drawn[site].Clear();
                _drawn[site].AddRange(sites[site].Picks);
            }
        }
    }

    /// <summary>
    /// Whole tankers by sailing that add up to about the mean: each site's mean, rounded. Each waiting cargo's most
    /// frequent wait follows them.
    /// </summary>
    /// <remarks>
    /// Among many sites the errors of single choices cancel, so a quiet site takes those of an iteration drawn at
    /// random, which need no repair.
    /// </remarks>
    public int[] Rounded()
    {
        int[] tankers = new int[sailings.Count + sailings.Network.WaitingCargoes.Count];
        int periods = sailings.Network.Periods;
        foreach ((int index, int site) in sailings.Sites.Index())
        {
            double Summed(int lane) => new ArraySegment<double>(_sums, lane * periods, periods).Sum();
            if (
                !sailings.HasManySites
                || sailings.Network.LiftsTo[site].Sum(Summed) > tuning.BusySite * periods * _weight
            )
            {
                Round(site, tankers);
                continue;
            }

            foreach (Pick pick in _drawn[index].Where(pick => pick.Tag >= 0 && !_waits.IsWait(pick.Tag)))
            {
                tankers[pick.Tag] += pick.Times;
            }
        }

        foreach ((int index, WaitingCargo waiting) in sailings.Network.WaitingCargoes.Index())
        {
            tankers[sailings.Count + index] = Enumerable
                .Range(0, waiting.MostWait + 1)
                .MaxBy(wait => _sums[_waits.Of(index, wait)]);
        }

        return tankers;
    }

    // What rounding leaves over is carried forward, so the site's intake stays within half a load of the mean.
    private void Round(int site, int[] tankers)
    {
        Network network = sailings.Network;
        int[] lanes = sailings.Network.LiftsTo[site];
        double[] owed = new double[lanes.Length],
            loads = [.. lanes.Select(lane => sailings.MostAboard(network.Lanes[lane]))];
        double missing = 0;
        for (int arrival = 0; arrival < network.Periods; arrival++)
        {
            int Sailing(int index) => (lanes[index] * network.Periods) + arrival - network.Lanes[lanes[index]].Lead;
            bool IsUsed(int index) => network.Lanes[lanes[index]].Lead <= arrival && _sums[Sailing(index)] > 0;
            int[] used = [.. Enumerable.Range(0, lanes.Length).Where(IsUsed)];
            foreach (int index in used)
            {
                owed[index] += _sums[Sailing(index)] / _weight;
                missing += _sums[Sailing(index)] / _weight * loads[index];
            }

            for (
                int berths = network.BerthsLeft(network.Stores[site].Harbour, arrival);
                berths > 0 && used.Length > 0;
                berths--
            )
            {
                int next = used.MaxBy(index => owed[index]);
                if (missing < loads[next] / 2)
                {
                    break;
                }

                tankers[Sailing(next)]++;
                owed[next]--;
                missing -= loads[next];
            }
        }
    }
}
