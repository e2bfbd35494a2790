using Optimizer.Solvers;

namespace Optimizer.Tankers.Paper;

/// <summary>Makes a plan that keeps every rule out of a relaxed solution, starting from its tankers.</summary>
/// <remarks>A sailing for which no tanker can be found is ruled out, and the repair tries again without it.</remarks>
internal sealed class PlanConstruction(TankerJob job, Departure[] laden, TankerSurrogateTuning tuning) : IDisposable
{
    private readonly Network _network = job.Network;
    private readonly TankerFlowProblem _flow = new(job.Network, laden, job.Budget);
    private readonly LoadingProblem _loading = new(job.Network, laden, job.Budget);

    /// <returns>Null where the repair fails.</returns>
    public Decisions? Build(FleetSchedule fleet, double[] pumped) =>
        _network.Partial ? WithPartialLoads(fleet) : WithFullLoads(fleet, pumped);

    public void Dispose()
    {
        _flow.Dispose();
        _loading.Dispose();
    }

    private static void Bar(int[] most, int[] wanted, int[] sailing)
    {
        for (int at = 0; at < most.Length; at++)
        {
            most[at] = sailing[at] < wanted[at] ? sailing[at] : most[at];
        }
    }

    private int[] NoLimits() => [.. Enumerable.Repeat(int.MaxValue, laden.Length)];

    private Decisions? WithFullLoads(FleetSchedule fleet, double[] pumped)
    {
        int[] most = NoLimits();
        for (int attempt = 0; attempt < tuning.MostRepairs; attempt++)
        {
            var repair = new StockRepair(_network, laden, fleet.Laden, pumped, most);
            bool repaired = repair.Run(tuning.MostRepairPasses);
            if (job.Options.SelfChecking)
            {
                repair.CheckStocks();
            }

            if (!repaired || _flow.Sail(repair.Tankers) is not FleetSchedule sailing)
            {
                return null;
            }

            (fleet, pumped) = (sailing, repair.Pumped);
            if (fleet.Laden.SequenceEqual(repair.Tankers))
            {
                double[] cargo = [.. laden.Select((departure, at) => fleet.Laden[at] * departure.Capacity)];
                return Filled(fleet, cargo, pumped);
            }

            Bar(most, repair.Tankers, fleet.Laden);
        }

        return null;
    }

    private Decisions? WithPartialLoads(FleetSchedule fleet)
    {
        int[] most = NoLimits();
        for (int attempt = 0; ; attempt++)
        {
            if (_loading.Load(fleet.Laden) is OilSchedule oil)
            {
                Decisions decisions = Filled(fleet, oil.Cargo, oil.Pumped);
                if (job.Options.SelfChecking)
                {
                    double held = _network.CommittedCost + fleet.Cost + oil.Cost;
                    SelfCheck.Equal("the subproblems' cost", held, new Pricing(_network, decisions).Objective);
                }

                return decisions;
            }

            if (
                attempt == tuning.MostRepairs
                || _loading.Reinforce(fleet.Laden, most, _flow.DearestTanker) is not int[] wanted
                || _flow.Sail(wanted) is not FleetSchedule sailing
            )
            {
                return null;
            }

            fleet = sailing;
            Bar(most, wanted, fleet.Laden);
        }
    }

    private Decisions Filled(FleetSchedule fleet, double[] cargo, double[] pumped)
    {
        for (int at = 0; at < laden.Length; at++)
        {
            fleet.Decisions.Quantity[laden[at].Cell] = cargo[at];
        }

        pumped.CopyTo(fleet.Decisions.Pumped, 0);
        return fleet.Decisions;
    }
}
