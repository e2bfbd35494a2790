using Optimizer.Lagrangian;
using Optimizer.Road.Search;
using Optimizer.Solvers;

namespace Optimizer.Road.Paper;

/// <summary>
/// The method of Yu, Chen and Chu. One unit of work is an iteration of its first relaxation and two of its second.
/// </summary>
internal sealed class RoadSurrogateMethod(RoadJob job)
{
    private const double MostArcs = 1_000_000;

    private readonly RoadModel _model = job.Model;
    private readonly Budget _budget = job.Budget;
    private RoadEvaluation? _best;

    public RoadPlan Solve()
    {
        if (RoadArcs.SizeOf(_model) > MostArcs)
        {
            return ByDefaultMethod(
                FormattableString.Invariant(
                    $"Its model would have {RoadArcs.SizeOf(_model):N0} arcs, and the limit is {MostArcs:N0}."
                )
            );
        }

        var ascent = new RoadSurrogateDual(
            _model,
            job.WarmStart?.Multipliers ?? Multipliers.None,
            job.Options.FirstPeriod
        );
        ArcFlowDual[] bounds = [.. new[] { _model, job.CostModel }.Distinct().Select(model => new ArcFlowDual(model))];
        double lastStep = _budget.Seconds;
        if (ascent.Step() is not double[] firstLoads)
        {
            return ByDefaultMethod("Its model has no way to let a stock fall short, and some must.");
        }

        Offer(ToTours(ascent.Arcs, firstLoads));
        Array.ForEach(bounds, bound => bound.Step(_best!.Objective));
        lastStep = _budget.Seconds - lastStep;

        // A native solve cannot be interrupted, so no step begins that there may be no time to finish.
        while (
            !_budget.Spent
            && _budget.SecondsLeft > lastStep
            && !(ascent.Finished && bounds.All(bound => bound.Finished))
            && !(_best is { Violations.Count: 0 } && _budget.GoodEnough(_best.Objective, bounds[0].Bound ?? 0))
        )
        {
            double began = _budget.Seconds;
            job.Report(
                SolvePhase.Dual,
                ascent.Iterations,
                _best!.Violations.Count == 0 ? _best.Objective : null,
                bounds[0].Bound
            );
            if (Step(ascent, bounds) is ModelTour[] tours && Offer(tours))
            {
                job.Observer?.OnImproved(() => Build(ascent, bounds));
            }

            _budget.Work++;
            lastStep = _budget.Seconds - began;
        }

        return Build(ascent, bounds);
    }

    private ModelTour[]? Step(RoadSurrogateDual ascent, ArcFlowDual[] bounds)
    {
        ModelTour[]? tours = null;
        Workers.For(bounds.Length + 1, job.Budget.Threads, (task, _) =>
        {
            if (task == bounds.Length)
            {
                tours = !ascent.Finished && ascent.Step() is double[] loads ? ToTours(ascent.Arcs, loads) : null;
                return;
            }

            for (int twice = 0; twice < 2 && !bounds[task].Finished; twice++)
            {
                bounds[task].Step(task == 0 ? _best!.Objective : _best!.Cost);
            }
        });
        return tours;
    }

    // Tracing knows nothing of the fleet's size, the least drop or a ban on splitting. What breaks those is put in
    // again.
    private ModelTour[] ToTours(RoadArcs arcs, double[] loads) =>
        RoadConstruction.Repaired(
            _model,
            Enumerable
                .Range(0, _model.Periods)
                .SelectMany(period =>
                    new TourImprovement(_model, period).Improve(
                        new TourTracing(_model, new LoadNetwork(_model, arcs, loads, period)).Trace()
                    )
                ),
            new double[_model.Periods]
        );

    private bool Offer(ModelTour[] tours)
    {
        var evaluation = new RoadEvaluation(job, tours);
        bool better = evaluation.IsBetterThan(_best);
        _best = better ? evaluation : _best;
        return better;
    }

    private RoadPlan Build(RoadSurrogateDual ascent, ArcFlowDual[] bounds) =>
        RoadPlanBuilder.Build(job, _best!, bounds[0].Bound, bounds[^1].Bound, ascent.WarmStarted) with
        {
            Multipliers = ascent.ToMultipliers(job.Options.FirstPeriod),
            Iterations = ascent.Iterations,
        };

    private RoadPlan ByDefaultMethod(string reason)
    {
        RoadPlan plan = new RoadSearchMethod(job).Solve();
        return plan with
        {
            Method = SolveMethods.Lagrangian,
            Warnings = [$"The default method was used in place of the surrogate one. {reason}", .. plan.Warnings],
        };
    }
}
