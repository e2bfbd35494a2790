using System.Runtime.CompilerServices;
using Optimizer.Lagrangian;
using Optimizer.Solvers;

namespace Optimizer.Tankers.Bound;

/// <summary>
/// The sites' choices over many iterations. Those of one iteration swing wildly, but their mean nearly keeps every
/// priced limit.
/// </summary>
internal sealed class PrimalAverage(Sailings sailings, int seed)
{
    // With more tankers a period than this, rounding the mean disturbs a tank less than a single choice strays from the
    // mean.
    private const double BusyHarbour = 3;

    private readonly double[] _sums = new double[sailings.Objective.Length];
    private readonly List<Pick>[] _drawn = [.. sailings.Sites.Select(_ => new List<Pick>())];
    private readonly SplitMix _random = new(seed, -1);
    private double _weight;
    private int _iterations;

    /// <summary>Adds an iteration. Later ones weigh more, because their prices are better.</summary>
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

    /// <summary>Whole tankers by sailing that add up to about the mean: each site's mean, rounded.</summary>
    /// <remarks>
    /// Among many sites the errors of single choices cancel, so a quiet site takes those of an iteration drawn at
    /// random, which need no repair.
    /// </remarks>
    public int[] Rounded()
    {
        int[] tankers = new int[_sums.Length];
        int periods = sailings.Network.Periods;
        foreach ((int index, int site) in sailings.Sites.Index())
        {
            if (
                sailings.Sites.Length <= Sailings.FewSites
                || sailings.LadenTo[site].Sum(lane => new ArraySegment<double>(_sums, lane * periods, periods).Sum())
                    > BusyHarbour * periods * _weight
            )
            {
                Round(site, tankers);
                continue;
            }

            foreach (Pick pick in _drawn[index].Where(pick => pick.Tag >= 0))
            {
                tankers[pick.Tag] += pick.Times;
            }
        }

        return tankers;
    }

    // What rounding leaves over is carried forward, so the site's intake stays within half a load of the mean.
    private void Round(int site, int[] tankers)
    {
        Network network = sailings.Network;
        int[] lanes = sailings.LadenTo[site];
        double[] owed = new double[lanes.Length],
            loads = [.. lanes.Select(lane => sailings.Capacity[network.Lanes[lane].Type])];
        double missing = 0;
        for (int arrival = 0; arrival < network.Periods; arrival++)
        {
            int Sailing(int index) => (lanes[index] * network.Periods) + arrival - network.Lanes[lanes[index]].Lead;
            int[] used =
            [
                .. Enumerable
                    .Range(0, lanes.Length)
                    .Where(index => network.Lanes[lanes[index]].Lead <= arrival && _sums[Sailing(index)] > 0),
            ];
            foreach (int index in used)
            {
                owed[index] += _sums[Sailing(index)] / _weight;
                missing += _sums[Sailing(index)] / _weight * loads[index];
            }

            for (int berths = network.BerthsLeft(site, arrival); berths > 0 && used.Length > 0; berths--)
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
