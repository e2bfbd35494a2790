using Optimizer.Lagrangian;
using Optimizer.Road.Search;
using Optimizer.Solvers;

namespace Optimizer.Road.Surrogate;

/// <summary>
/// The method of Yu, Chen and Chu. One unit of work is an iteration of its first relaxation and two of its second.
/// </summary>
internal sealed class SurrogateMethod(RoadJob job)
{
    private const double MostArcs = 1_000_000;

    private readonly RoadModel _model = job.Model;
    private readonly Budget _budget = job.Budget;
    private RoadPricing? _best;

    public RoadPlan Solve()
    {
        if (ArcSet.SizeOf(_model) > MostArcs)
        {
            return ByDefaultMethod(
                FormattableString.Invariant(
                    $"Its model would have {ArcSet.SizeOf(_model):N0} arcs, and the limit is {MostArcs:N0}."
                )
            );
        }

        var ascent = new SurrogateAscent(
            _model,
            job.WarmStart?.Multipliers ?? Multipliers.None,
            job.Options.FirstPeriod
        );
        ExactRelaxation[] bounds =
        [
            .. new[] { _model, job.CostModel }.Distinct().Select(model => new ExactRelaxation(model)),
        ];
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
            && !(_best is { Breaches.Count: 0 } && _budget.GoodEnough(_best.Objective, bounds[0].Bound ?? 0))
        )
        {
            double began = _budget.Seconds;
            job.Report(
                SolvePhase.Dual,
                ascent.Iterations,
                _best!.Breaches.Count == 0 ? _best.Objective : null,
                bounds[0].Bound
            );
            if (Step(ascent, bounds) is DraftTour[] tours && Offer(tours))
            {
                job.Observer?.OnImproved(() => Build(ascent, bounds));
            }

            _budget.Work++;
            lastStep = _budget.Seconds - began;
        }

        return Build(ascent, bounds);
    }

    private DraftTour[]? Step(SurrogateAscent ascent, ExactRelaxation[] bounds)
    {
        DraftTour[]? tours = null;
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
    private DraftTour[] ToTours(ArcSet arcs, double[] loads) =>
        Construction.Repaired(
            _model,
            Enumerable
                .Range(0, _model.Periods)
                .SelectMany(period =>
                    new TourImprovement(_model, period).Improve(
                        new RouteTracing(_model, new LoadNetwork(_model, arcs, loads, period)).Trace()
                    )
                ),
            new double[_model.Periods]
        );

    private bool Offer(DraftTour[] tours)
    {
        var pricing = new RoadPricing(job, tours);
        bool better = pricing.IsBetterThan(_best);
        _best = better ? pricing : _best;
        return better;
    }

    private RoadPlan Build(SurrogateAscent ascent, ExactRelaxation[] bounds) =>
        RoadPlanBuilder.Build(job, _best!, bounds[0].Bound, bounds[^1].Bound, ascent.WarmStarted) with
        {
            Multipliers = ascent.ToMultipliers(job.Options.FirstPeriod),
            Iterations = ascent.Iterations,
        };

    private RoadPlan ByDefaultMethod(string reason)
    {
        RoadPlan plan = new SearchMethod(job).Solve();
        return plan with
        {
            Method = SolveMethods.Lagrangian,
            Warnings = [$"The default method was used in place of the surrogate one. {reason}", .. plan.Warnings],
        };
    }
}
