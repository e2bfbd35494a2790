using Optimizer.Lagrangian;
using Optimizer.Road.Search;
using Optimizer.Solvers;
using static System.FormattableString;

namespace Optimizer.Road.Paper;

/// <summary>The method of Yu, Chen and Chu (2008): two Lagrangian relaxations of an arc-flow model.</summary>
/// <remarks>
/// <para>
/// Each arc has a load q and a number of vehicles x in each period, and Z(q, x) is their cost. Both relaxations price
/// the rows g(q, x) ≤ 0 that link the two, so that L(λ) = min Z(q, x) + λ · g(q, x), over the rows of the inventory
/// problem in q and those of the routing problem in x (<see cref="ArcSubproblems"/>).
/// </para>
/// <para>
/// <see cref="RoadSurrogateDual"/> has a product q · x in g and only approximates the minimum, so its value is no
/// bound. Its loads are traced into tours and improved by descent, and the best plan is kept. <see cref="ArcFlowDual"/>
/// has a linear g and an exact minimum, and gives the bound. One unit of work is an iteration of the first and two of
/// the second.
/// </para>
/// </remarks>
internal sealed class RoadSurrogateMethod(RoadJob job)
{
    private readonly RoadSurrogateTuning _tuning = RoadSurrogateTuning.Default;
    private readonly RoadModel _model = job.Model;
    private readonly Budget _budget = job.Budget;
    private readonly bool _selfChecking = job.Options.SelfChecking;
    private RoadEvaluation? _best;

    public RoadPlan Solve()
    {
        double arcs = RoadArcs.CellsOf(_model, _tuning);
        if (arcs > _tuning.MaxArcs)
        {
            return ByDefaultMethod(
                Invariant($"Its model would have {arcs:N0} arcs, and the limit is {_tuning.MaxArcs:N0}.")
            );
        }

        Multipliers earlier = job.WarmStart?.Multipliers ?? Multipliers.None;
        var surrogate = new RoadSurrogateDual(_model, earlier, job.Options.FirstPeriod, _tuning, _selfChecking);

        // The first bounds the objective and the last the cost alone. There is one where those are the same.
        ArcFlowDual[] duals = [.. job.ModelsToBound.Select(model => new ArcFlowDual(model, _tuning, _selfChecking))];
        double began = _budget.Seconds;
        if (surrogate.Step() is not double[] firstLoads)
        {
            return ByDefaultMethod("Its model has no way to let a stock fall short, and some must.");
        }

        KeepIfBetter(ToTours(surrogate.Arcs, firstLoads));
        Array.ForEach(duals, dual => dual.Step(_best!.Objective));
        double stepSeconds = _budget.Seconds - began;

        // A native solve cannot be interrupted, so no step begins that there may be no time to finish.
        while (!_budget.Spent && _budget.SecondsLeft > stepSeconds && !Finished(surrogate, duals))
        {
            began = _budget.Seconds;
            job.Report(SolvePhase.Dual, surrogate.Iterations, _best!.FeasibleObjective, duals[0].Bound);
            if (Step(surrogate, duals) is ModelTour[] tours && KeepIfBetter(tours))
            {
                job.Observer?.OnImproved(() => BuildPlan(surrogate, duals));
            }

            _budget.Work++;
            stepSeconds = _budget.Seconds - began;
        }

        return BuildPlan(surrogate, duals);
    }

    private bool Finished(RoadSurrogateDual surrogate, ArcFlowDual[] duals) =>
        (surrogate.Finished && duals.All(dual => dual.Finished))
        || (_best?.FeasibleObjective is double objective && _budget.GoodEnough(objective, duals[0].Bound ?? 0));

    /// <summary>Advances the relaxations side by side. Returns the surrogate's tours, if it took a step.</summary>
    private ModelTour[]? Step(RoadSurrogateDual surrogate, ArcFlowDual[] duals)
    {
        ModelTour[]? tours = null;
        Workers.For(duals.Length + 1, _budget.Threads, (task, _) =>
        {
            if (task < duals.Length)
            {
                double upperBound = task == 0 ? _best!.Objective : _best!.Cost;
                for (
                    int iteration = 0;
                    iteration < _tuning.BoundIterationsPerWork && !duals[task].Finished;
                    iteration++
                )
                {
                    duals[task].Step(upperBound);
                }
            }
            else if (!surrogate.Finished && surrogate.Step() is double[] loads)
            {
                tours = ToTours(surrogate.Arcs, loads);
            }
        });
        return tours;
    }

    // Tracing ignores the fleet's size, the least drop and a ban on splits, so its tours are repaired.
    private ModelTour[] ToTours(RoadArcs arcs, double[] loads)
    {
        IEnumerable<ModelTour> ToursIn(int period)
        {
            var tracing = new TourTracing(_model, new LoadNetwork(_model, arcs, loads, period));
            return new TourImprovement(_model, period).Improve(tracing.Trace());
        }

        IEnumerable<ModelTour> traced = Enumerable.Range(0, _model.Periods).SelectMany(ToursIn);
        return RoadConstruction.Repair(_model, traced, vehiclePrices: new double[_model.Periods], _selfChecking);
    }

    private bool KeepIfBetter(ModelTour[] tours)
    {
        var evaluation = new RoadEvaluation(job, tours);
        if (!evaluation.IsBetterThan(_best))
        {
            return false;
        }

        _best = evaluation;
        return true;
    }

    private RoadPlan BuildPlan(RoadSurrogateDual surrogate, ArcFlowDual[] duals) =>
        RoadPlanBuilder.Build(job, _best!, duals[0].Bound, duals[^1].Bound, surrogate.WarmStarted) with
        {
            Multipliers = surrogate.ToMultipliers(job.Options.FirstPeriod),
            Iterations = surrogate.Iterations,
        };

    private RoadPlan ByDefaultMethod(string reason)
    {
        RoadPlan plan = RoadSearchMethod.Solve(job);
        return plan with
        {
            Method = SolveMethods.Lagrangian,
            Warnings = [$"The default method was used in place of the surrogate one. {reason}", .. plan.Warnings],
        };
    }
}
