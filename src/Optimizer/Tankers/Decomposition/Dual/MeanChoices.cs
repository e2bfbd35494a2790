using System.Runtime.CompilerServices;
using Optimizer.Lagrangian;

namespace Optimizer.Tankers.Decomposition.Dual;

/// <summary>The mean of the sites' choices over many iterations. Single choices swing wildly, but their mean nearly keeps every priced limit.</summary>
internal sealed class MeanChoices(Sailings sailings)
{
    private readonly double[] _sums = new double[sailings.Objective.Length];
    private double _weight;
    private int _iterations;

    /// <summary>Adds an iteration. Later ones weigh more, because their prices are better.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(SiteProgramme[] sites)
    {
        double weight = Math.Pow(++_iterations, Tune.Get("mpow", 2));
        _weight += weight;
        foreach (SiteProgramme site in sites)
        {
            foreach (Pick pick in site.Picks)
            {
                if (pick.Tag >= 0)
                {
                    _sums[pick.Tag] += weight * pick.Times;
                }
            }
        }
    }

    /// <summary>Whole tankers by sailing. What rounding leaves over is carried to the site's next sailing, so its intake stays within half a load of the mean.</summary>
    public int[] Rounded()
    {
        Network network = sailings.Network;
        int[] tankers = new int[_sums.Length];
        double[] owed = new double[network.Lanes.Length];
        foreach (int site in sailings.Sinks.Where(_ => _weight > 0))
        {
            int[] lanes = sailings.LadenTo[site];
            double missing = 0;
            for (int arrival = 0; arrival < network.Periods; arrival++)
            {
                foreach (int lane in lanes)
                {
                    double mean = Sailing(lane, arrival) is >= 0 and int sailing ? _sums[sailing] / _weight : 0;
                    owed[lane] += mean;
                    missing += mean * sailings.Capacity[network.Lanes[lane].Type];
                }

                for (int berths = network.BerthsLeft(site, arrival); berths > 0 && MostOwed(lanes, owed, arrival) is >= 0 and int lane; berths--)
                {
                    double load = sailings.Capacity[network.Lanes[lane].Type];
                    if (missing < load / 2)
                    {
                        break;
                    }

                    tankers[Sailing(lane, arrival)]++;
                    owed[lane]--;
                    missing -= load;
                }
            }
        }

        return tankers;
    }

    private int Sailing(int lane, int arrival) =>
        arrival - sailings.Network.Lanes[lane].Lead is >= 0 and int departure ? (lane * sailings.Network.Periods) + departure : -1;

    private int MostOwed(int[] lanes, double[] owed, int arrival)
    {
        int most = -1;
        foreach (int lane in lanes)
        {
            most = Sailing(lane, arrival) is >= 0 and int sailing && _sums[sailing] > 0 && (most < 0 || owed[lane] > owed[most]) ? lane : most;
        }

        return most;
    }
}
