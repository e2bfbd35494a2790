using Optimizer.Solvers;

namespace Optimizer.Road;

/// <summary>Everything that one solve is given, in the form that both methods share.</summary>
internal sealed class RoadJob
{
    public RoadJob(RoadScenario scenario, SolveOptions options, RoadPlan? warmStart, ISolveObserver<RoadPlan>? observer, CancellationToken cancellation)
    {
        Budget = new Budget(options, cancellation);
        (Scenario, Options, WarmStart, Observer) = (scenario, options, warmStart, observer);
        var geography = new Geography(scenario);
        Tanks = new Tanks(scenario, geography.Customers);
        Ending = options.Rolling ? new EndingValues(scenario, geography) : null;
        Model = new RoadModel(scenario, geography, Tanks, Ending);
        CostModel = options.Rolling ? new RoadModel(scenario, geography, Tanks, null) : Model;
    }

    public Budget Budget { get; }

    public RoadScenario Scenario { get; }

    public SolveOptions Options { get; }

    public RoadPlan? WarmStart { get; }

    public ISolveObserver<RoadPlan>? Observer { get; }

    public Tanks Tanks { get; }

    /// <summary>Null unless the plan is a rolling one.</summary>
    public EndingValues? Ending { get; }

    /// <summary>What is minimised.</summary>
    public RoadModel Model { get; }

    /// <summary>The same without the ending values.</summary>
    public RoadModel CostModel { get; }

    public int Threads => Math.Max(1, Options.Threads ?? Environment.ProcessorCount);

    /// <summary>The warm start's tours, without periods and customers that this scenario lacks. They may break any other rule.</summary>
    public DraftTour[] EarlierTours()
    {
        Dictionary<string, int> numbers = Model.Geography.Customers.Index().ToDictionary(customer => customer.Item.Id, customer => customer.Index);
        return [.. (WarmStart?.Tours ?? []).Where(tour => tour.Period >= 1 && tour.Period <= Model.Periods).Select(tour => new DraftTour(
            tour.Period - 1, [.. tour.Stops.Where(stop => numbers.ContainsKey(stop.Customer)).Select(stop => (numbers[stop.Customer], Model.Grid.Nearest(stop.Quantity)))]))];
    }

    public void Report(SolvePhase phase, int iterations, double? objective, double? bound) =>
        Observer?.OnProgress(new SolveProgress(phase, Budget.Seconds, iterations, objective, bound));
}
