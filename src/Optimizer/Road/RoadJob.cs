using Optimizer.Solvers;

namespace Optimizer.Road;

/// <summary>Everything that one solve is given, in the form that the methods share.</summary>
internal sealed class RoadJob
{
    public RoadJob(
        RoadScenario scenario,
        SolveOptions options,
        RoadPlan? warmStart,
        ISolveObserver<RoadPlan>? observer,
        CancellationToken cancellation
    )
    {
        Budget = new Budget(options, cancellation);
        Pins = new PinnedDeliveries(scenario);
        (Scenario, Options, WarmStart, Observer) = (Pins.Scenario, options, warmStart, observer);
        var geography = new Geography(Scenario);
        Stocks = new ProjectedStocks(Pins, geography.Customers);
        Steering = new RoadSteering(Pins, geography, options, warmStart);
        TerminalValues = options.Rolling ? new RoadTerminalValues(Pins, geography) : null;
        Model = new RoadModel(Scenario, geography, Stocks, TerminalValues, Steering);
        CostModel = ObjectiveDiffersFromCost ? new RoadModel(Scenario, geography, Stocks, null) : Model;
    }

    public Budget Budget { get; }

    /// <summary>With a dummy customer for each pinned delivery.</summary>
    public RoadScenario Scenario { get; }

    public PinnedDeliveries Pins { get; }

    public RoadSteering Steering { get; }

    /// <summary>Whether what is minimised is more than the cost.</summary>
    public bool ObjectiveDiffersFromCost => TerminalValues is not null || Steering.Any;

    /// <summary>The models to bound: that of the objective, and then that of the cost alone if it differs.</summary>
    public RoadModel[] ModelsToBound => ObjectiveDiffersFromCost ? [Model, CostModel] : [Model];

    public SolveOptions Options { get; }

    public RoadPlan? WarmStart { get; }

    public ISolveObserver<RoadPlan>? Observer { get; }

    public ProjectedStocks Stocks { get; }

    /// <summary>Null unless the plan is a rolling one.</summary>
    public RoadTerminalValues? TerminalValues { get; }

    /// <summary>What is minimised.</summary>
    public RoadModel Model { get; }

    /// <summary>The same without terminal values, hedge or churn cost.</summary>
    public RoadModel CostModel { get; }

    /// <summary>
    /// The warm start's tours, without periods and customers that this scenario lacks. They may break any other rule.
    /// </summary>
    public ModelTour[] EarlierTours()
    {
        Dictionary<string, int> numbers = Model.Geography.NumbersById();
        ModelTour ToModelTour(Tour tour)
        {
            (int, double) ToStop(Delivery stop) =>
                (numbers[Pins.RecipientOf(stop.Customer, tour.Period)], Model.Grid.Nearest(stop.Quantity));

            IEnumerable<Delivery> known = tour.Stops.Where(stop => numbers.ContainsKey(stop.Customer));
            return new ModelTour(tour.Period - 1, [.. known.Select(ToStop)]);
        }

        IReadOnlyList<Tour> tours = WarmStart?.Tours ?? [];
        return [.. tours.Where(tour => tour.Period >= 1 && tour.Period <= Model.Periods).Select(ToModelTour)];
    }

    public void Report(SolvePhase phase, int iterations, double? objective, double? bound) =>
        Observer?.OnProgress(new SolveProgress(phase, Budget.Seconds, iterations, objective, bound));
}
