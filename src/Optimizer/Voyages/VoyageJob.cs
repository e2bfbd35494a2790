using Optimizer.Lagrangian;
using Optimizer.Solvers;
using Optimizer.Voyages.Bound;

namespace Optimizer.Voyages;

/// <summary>What one solve is given and what it has found, in the form that all methods share.</summary>
/// <remarks>
/// A step changes what has been found only after <see cref="CountStep"/>, so a work limit can repeat any solve.
/// </remarks>
internal sealed class VoyageJob
{
    private const int MostPriceSteps = 150;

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
        _pins = new PinnedCargoes(scenario);
        Model = new VoyageModel(_pins.Scenario);
        (Options, WarmStart, _observer) = (options, _pins.Restated(warmStart), observer);
        _distances = new(() => new SeaDistances(Model));
        _constraints = new(() => CargoConstraints.Of(Model));
        Best = _reported = new VoyageSchedule(Model);
        Prices = CargoPrices.From(Model, warmStart?.Multipliers ?? Multipliers.None, options.FirstPeriod);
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

    public SeaDistances Distances => _distances.Value;

    /// <summary>All cargo as written.</summary>
    public CargoConstraints Constraints => _constraints.Value;

    public VoyageSchedule Best { get; private set; }

    /// <summary>A proven bound on the objective of any plan that serves all cargo.</summary>
    public double? Bound { get; private set; }

    public double? RestrictedBound { get; set; }

    public long? RoutesGenerated { get; set; }

    public double[]? Prices { get; private set; }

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

    public void Offer(VoyageSchedule schedule) => Best = schedule.IsBetterThan(Best) ? schedule : Best;

    /// <summary>
    /// Called as a step begins. Only then is the best plan the one that the work so far would give again.
    /// </summary>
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

    /// <summary>
    /// What a schedule serves. Cargo that cannot be served has no finite price, and would distort the others'.
    /// </summary>
    public CargoConstraints ConstraintsMetBy(VoyageSchedule schedule) =>
        schedule.TotalUnserved == 0
            ? Constraints
            : new CargoConstraints(
                Model,
                [.. Model.Cargoes.Select((cargo, index) => Math.Max(0, cargo.Quantity - schedule.Unserved[index]))],
                Model.LargestLoad
            );

    /// <summary>Settles the prices by the quick relaxation. Only prices for all cargo prove a bound.</summary>
    public void PriceLots(CargoConstraints constraints) =>
        RaiseBound(new SingleLotPricer(Model, constraints, Distances), constraints);

    /// <summary>
    /// Settles the prices by the close relaxation if the scenario is small enough for it, and otherwise by the quick
    /// one.
    /// </summary>
    public void PriceClosely(CargoConstraints constraints)
    {
        CallSetPricer? pricer = Budget.Spent || IsGoodEnough ? null : CallSetPricer.Of(Model, constraints, Budget);

        // The quick relaxation gives the close one a start, but it would spoil the better start of an earlier plan's
        // prices.
        if (pricer is null || Prices is null)
        {
            PriceLots(constraints);
        }

        if (pricer is not null)
        {
            RaiseBound(pricer, constraints);
        }
    }

    public VoyagePlan ToPlan() => _pins.Restored(VoyagePlanBuilder.Build(this)) with { WarmStarted = _hasWarmPrices };

    private void RaiseBound(IRoutePricer pricer, CargoConstraints constraints)
    {
        if (Budget.Spent)
        {
            return;
        }

        using var search = new BoxstepColumnGeneration(Model, constraints, pricer, Prices, Budget);
        for (int step = 0; step < MostPriceSteps && !search.Converged && !Budget.Spent && !IsGoodEnough; step++)
        {
            Report(SolvePhase.Dual);
            if (!search.Step() || !CountStep())
            {
                return;
            }

            (Prices, Iterations) = (search.Prices, Iterations + 1);
            Bound = constraints == Constraints ? Math.Max(Bound ?? 0, search.Bound) : Bound;
        }
    }
}
