using Optimizer.Solvers;

namespace Optimizer.Tankers.Paper;

/// <summary>Makes a plan that keeps every rule out of a relaxed solution, starting from its tankers.</summary>
internal sealed class PlanConstruction(Network network, Departure[] laden, Budget budget) : IDisposable
{
    // A sailing for which no tanker can be found is barred, and the repair tries again without it.
    private const int MostAttempts = 4;

    private readonly TankerFlowProblem _flow = new(network, laden, budget);
    private readonly LoadingProblem _loading = new(network, laden, budget);

    /// <returns>Null where the repair fails.</returns>
    public Decisions? Build(FleetSchedule fleet, double[] pumped) =>
        network.Partial ? WithPartialLoads(fleet) : WithFullLoads(fleet, pumped);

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
        for (int attempt = 0; attempt < MostAttempts; attempt++)
        {
            var repair = new StockRepair(network, laden, fleet.Laden, pumped, most);
            if (!repair.Run() || _flow.Sail(repair.Tankers) is not FleetSchedule sailing)
            {
                return null;
            }

            (fleet, pumped) = (sailing, repair.Pumped);
            if (fleet.Laden.SequenceEqual(repair.Tankers))
            {
                return Filled(
                    fleet,
                    [.. laden.Select((departure, at) => fleet.Laden[at] * departure.Capacity)],
                    pumped
                );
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
                return Filled(fleet, oil.Cargo, oil.Pumped);
            }

            if (
                attempt == MostAttempts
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
