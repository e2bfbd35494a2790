using Optimizer.Lagrangian;
using Optimizer.Pins;
using Optimizer.Solvers;
using Optimizer.Voyages.Bound;

namespace Optimizer.Voyages;

/// <summary>What one solve is given and what it has found, in the form that all methods share.</summary>
/// <remarks>
/// A step changes what has been found only after <see cref="CountStep"/>, so a work limit can repeat any solve.
/// </remarks>
internal sealed class VoyageJob
{
    private readonly PinnedCargoes _pins;
    private readonly ISolveObserver<VoyagePlan>? _observer;
    private readonly Lazy<SeaDistances> _distances;
    private readonly Lazy<CargoConstraints> _constraints;
    private readonly bool _hasWarmPrices;
    private VoyageSchedule _reported;

    public VoyageJob(
        VoyageScenario scenario,
        SolveOptions options,
        VoyagePlan? warmStart,
        ISolveObserver<VoyagePlan>? observer,
        CancellationToken cancellation
    )
    {
        Budget = new Budget(options, cancellation);
        _pins = new PinnedCargoes(InFixedOrder(scenario));
        Model = new VoyageModel(_pins.Scenario);
        (Options, WarmStart, _observer) = (options, _pins.Restated(warmStart), observer);
        _distances = new(() => new SeaDistances(Model));
        _constraints = new(() => CargoConstraints.Of(Model));
        SelfCheck = options.SelfChecking ? new VoyageSelfCheck(Model) : null;
        Best = _reported = new VoyageSchedule(Model);
        Prices = VoyageMultipliers.From(Model, warmStart?.Multipliers ?? Multipliers.None, options.FirstPeriod);
        _hasWarmPrices = Prices is not null;
        if (warmStart is { Routes.Count: > 0 } && !_hasWarmPrices && Model.HasServableCargo)
        {
            Warnings.Add("The earlier plan has no price for any of these cargoes, so the prices start cold.");
        }
    }

    public Budget Budget { get; }

    public VoyageModel Model { get; }

    public SolveOptions Options { get; }

    public VoyagePlan? WarmStart { get; }

    /// <summary>Null unless the options turn the checking mode on.</summary>
    public VoyageSelfCheck? SelfCheck { get; }

    public SeaDistances Distances => _distances.Value;

    /// <summary>The constraints that all cargo is served in full.</summary>
    public CargoConstraints Constraints => _constraints.Value;

    public VoyageSchedule Best { get; private set; }

    /// <summary>A proven bound on the objective of any plan that serves all cargo.</summary>
    public double? Bound { get; private set; }

    /// <summary>
    /// A bound on the objective of any plan that serves all cargo by the paper's generated routes. It is not yet
    /// clamped to the plan's cost.
    /// </summary>
    public double? RestrictedBound { get; set; }

    public long? RoutesGenerated { get; set; }

    /// <summary>The multipliers λ, by row of <see cref="Constraints"/>; null until there are any.</summary>
    public double[]? Prices { get; private set; }

    /// <summary>The steps taken on the bound's prices.</summary>
    public int Iterations { get; private set; }

    public List<string> Warnings { get; } = [];

    public bool IsGoodEnough =>
        Best.TotalUnserved == 0 && Bound is double bound && Budget.GoodEnough(Best.Objective, bound);

    /// <summary>Counts a step as done, unless time ran out before it ended. Its results must then be dropped.</summary>
    public bool CountStep()
    {
        bool inTime = !Budget.OutOfTime;
        Budget.Work += inTime ? 1 : 0;
        return inTime;
    }

    /// <summary>Keeps the schedule if it is the best so far.</summary>
    public void Offer(VoyageSchedule schedule)
    {
        SelfCheck?.Schedule(schedule);
        if (schedule.IsBetterThan(Best))
        {
            Best = schedule;
        }
    }

    /// <summary>Records a step on the prices, with the bound that it proves, if any.</summary>
    public void RecordPrices(double[] prices, double? bound)
    {
        Prices = prices;
        Iterations++;
        if (bound is double proven)
        {
            // No cost is negative, so 0 is always a bound.
            Bound = Math.Max(Bound ?? 0, proven);
        }
    }

    /// <summary>Tells the observer of progress, and of a better plan.</summary>
    /// <remarks>
    /// Call it as a step begins. Only then would a solve limited to the work so far return the same best plan.
    /// </remarks>
    public void Report(SolvePhase phase)
    {
        if (Best != _reported)
        {
            _reported = Best;
            _observer?.OnImproved(ToPlan);
        }

        _observer?.OnProgress(
            new SolveProgress(phase, Budget.Seconds, Iterations, Best.TotalUnserved == 0 ? Best.Objective : null, Bound)
        );
    }

    /// <summary>The constraints with each cargo's quantity cut to what a schedule serves of it.</summary>
    /// <remarks>Cargo that cannot be served has no finite price, and would distort the prices of the rest.</remarks>
    public CargoConstraints ConstraintsMetBy(VoyageSchedule schedule)
    {
        if (schedule.TotalUnserved == 0)
        {
            return Constraints;
        }

        double[] served =
        [
            .. Model.Cargoes.Select((cargo, index) => Math.Max(0, cargo.Quantity - schedule.Unserved[index])),
        ];
        return new CargoConstraints(Model, served, Model.LargestLoad);
    }

    public VoyagePlan ToPlan() => _pins.Restored(VoyagePlanBuilder.Build(this)) with { WarmStarted = _hasWarmPrices };

    // So that the order of a file's lists cannot change a plan.
    private static VoyageScenario InFixedOrder(VoyageScenario scenario)
    {
        static T[] Sorted<T>(IEnumerable<T> entries, Func<T, string> id) =>
            [.. entries.OrderBy(id, StringComparer.Ordinal)];

        return scenario with
        {
            Products = Sorted(scenario.Products, product => product.Id),
            Ports = Sorted(scenario.Ports, port => port.Id),
            Ships = Sorted(scenario.Ships, ship => ship.Id),
            Cargoes = [.. Sorted(scenario.Cargoes, cargo => cargo.Id).OrderBy(cargo => cargo.Earliest)],
            Pins = Sorted(Sorted(scenario.Pins.OfType<CargoPin>(), pin => pin.Ship), pin => pin.Cargo),
        };
    }
}
