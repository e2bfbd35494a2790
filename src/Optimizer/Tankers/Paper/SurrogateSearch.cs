using Optimizer.Lagrangian;
using Optimizer.Tankers.Mip;

namespace Optimizer.Tankers.Paper;

/// <summary>The surrogate subgradient iterations, and the best plan built along the way.</summary>
/// <remarks>
/// An iteration solves the relaxed problem approximately, repairs its solution into a plan, and raises λ along the
/// mismatch g. The plan is kept if it breaks no rule and is cheaper than the best.
/// </remarks>
internal sealed class SurrogateSearch : IDisposable
{
    private readonly TankerSurrogateTuning _tuning;
    private readonly Network _network;
    private readonly Departure[] _laden;
    private readonly InventoryProblem _inventory;
    private readonly TankerFlowProblem _flow;
    private readonly PlanConstruction _construction;
    private readonly LoadPrices _prices;
    private readonly AdaptiveStep _step;
    private readonly Decisions? _earlier;
    private readonly int _firstPeriod;
    private (OilSchedule Oil, FleetSchedule Fleet)? _relaxed;
    private bool _stuck;

    /// <param name="job">The solve.</param>
    /// <param name="bound">The linear relaxation's optimum.</param>
    /// <param name="tuning">The limits on its effort.</param>
    public SurrogateSearch(TankerJob job, double bound, TankerSurrogateTuning tuning)
    {
        (_network, _firstPeriod, _tuning) = (job.Network, job.Options.FirstPeriod, tuning);
        _laden = [.. Departure.All(_network).Where(departure => departure.Lane.Laden)];
        _inventory = new InventoryProblem(_network, _laden, job.Budget);
        _flow = new TankerFlowProblem(_network, _laden, job.Budget);
        _construction = new PlanConstruction(job, _laden, tuning);
        _prices = new LoadPrices(_network, _laden, _flow.DearestTanker);
        _step = new AdaptiveStep(Math.Max(bound, 1));
        WarmStarted =
            job.WarmStart is not null && _prices.StartFrom(job.WarmStart.Multipliers, _firstPeriod, tuning.WarmShare);
        _earlier = WarmStarted ? Decisions.From(_network, job.WarmStart!) : null;
    }

    public bool WarmStarted { get; }

    public int Iterations { get; private set; }

    public bool Finished => _stuck || Iterations >= _tuning.MostIterations || _step.Stalled >= _tuning.MostStalled;

    /// <summary>The cheapest plan so far that keeps every rule.</summary>
    public (Decisions Decisions, double Objective)? Best { get; private set; }

    public Multipliers Multipliers => _prices.Export(_firstPeriod);

    /// <summary>Relaxes, builds a plan and moves the prices.</summary>
    /// <param name="onRelaxed">Called between the first two.</param>
    /// <exception cref="OperationCanceledException">Time ran out. Nothing that is reported has changed.</exception>
    public void Iterate(Action onRelaxed)
    {
        if (Relax() is not (OilSchedule oil, FleetSchedule fleet))
        {
            _stuck = true;
            return;
        }

        onRelaxed();
        Decisions?[] candidates =
        [
            Iterations == 0 ? RepairEarlierPlan() : null,
            _construction.Build(fleet, oil.Pumped),
        ];
        foreach (Decisions decisions in candidates.OfType<Decisions>())
        {
            var pricing = new Pricing(_network, decisions);
            if (pricing.Violations.Count == 0 && (Best is not { } best || pricing.Objective < best.Objective))
            {
                Best = (decisions, pricing.Objective);
            }
        }

        double[] mismatch = _prices.Mismatch(oil.Cargo, fleet.Laden);
        double normSquared = mismatch.Sum(amount => amount * amount);
        _prices.Move(_step.Next(Value(oil, fleet), normSquared), mismatch);

        // With no mismatch the prices cannot move, and every further iteration would be this one again.
        _stuck = normSquared == 0;
        _relaxed = (oil, fleet);
        Iterations++;
    }

    public void Dispose()
    {
        _inventory.Dispose();
        _flow.Dispose();
        _construction.Dispose();
    }

    private int[] EarlierTankers() => [.. _laden.Select(departure => _earlier?.Tankers[departure.Cell] ?? 0)];

    private Decisions? RepairEarlierPlan()
    {
        if (_earlier is null || _flow.Sail(EarlierTankers()) is not FleetSchedule fleet)
        {
            return null;
        }

        double Capacity(int cell) => _network.Pipes[cell / _network.Periods].Capacity(cell % _network.Periods);
        double[] pumped = [.. _earlier.Pumped.Select((quantity, cell) => OilRows.Tidy(quantity, Capacity(cell)))];
        return _construction.Build(fleet, pumped);
    }

    /// <summary>
    /// The relaxed objective (24). It is no bound, because the relaxed problem is solved only approximately.
    /// </summary>
    private double Value(OilSchedule oil, FleetSchedule fleet) =>
        _network.CommittedCost + oil.Cost + fleet.Cost + _prices.Penalty(_prices.Mismatch(oil.Cargo, fleet.Laden));

    // Convergence asks for a solution that beats the last one at the new prices, so the two subproblems alternate until
    // it does.
    private (OilSchedule, FleetSchedule)? Relax()
    {
        double toBeat = _relaxed is var (lastOil, lastFleet) ? Value(lastOil, lastFleet) : double.PositiveInfinity;
        int[] tankers = _relaxed?.Fleet.Laden ?? EarlierTankers();
        for (int round = 1; ; round++)
        {
            if (
                _inventory.Solve(_prices.Values, tankers) is not OilSchedule oil
                || _flow.Solve(_prices.Values, oil.Cargo) is not FleetSchedule fleet
            )
            {
                return null;
            }

            if (Value(oil, fleet) < toBeat || fleet.Laden.SequenceEqual(tankers) || round == _tuning.MostAlternations)
            {
                return (oil, fleet);
            }

            tankers = fleet.Laden;
        }
    }
}
