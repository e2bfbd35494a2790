using Optimizer.Insight;

namespace Optimizer;

/// <summary>A moment of a solve: the value of the best plan that kept every rule, and the best bound on it.</summary>
public sealed record ProgressPoint(double Seconds, double? Objective, double? Bound);

/// <summary>Records how a solve converges, and passes each call on to another observer.</summary>
internal sealed class ProgressLog(ISolveObserver<Plan>? next) : ISolveObserver<Plan>
{
    private const int MostPoints = 100;

    private readonly List<ProgressPoint> _points = [];

    /// <summary>Runs a solve, and returns its plan with the record.</summary>
    public static Plan Of(ISolveObserver<Plan>? observer, Func<ISolveObserver<Plan>, Plan> solve)
    {
        var log = new ProgressLog(observer);
        Plan plan = solve(log);
        bool valued = plan.Status != PlanStatus.Violated;
        var last = new ProgressPoint(
            Math.Round(plan.Seconds, 4),
            valued ? plan.Minimised() : null,
            plan.Objective is null ? plan.LowerBound : plan.ObjectiveBound
        );
        return plan with { Progress = valued && plan.Work > 0 ? [.. log._points, last] : [] };
    }

    public void OnProgress(SolveProgress progress)
    {
        next?.OnProgress(progress);
        static double? Finite(double? value) => value is double number && double.IsFinite(number) ? number : null;
        var point = new ProgressPoint(
            Math.Round(progress.Seconds, 4),
            Finite(progress.Objective),
            Finite(progress.Bound)
        );
        if ((point.Objective, point.Bound) == (_points.LastOrDefault()?.Objective, _points.LastOrDefault()?.Bound))
        {
            return;
        }

        _points.Add(point);

        // A full log drops the point whose neighbours are closest in time.
        if (_points.Count == MostPoints)
        {
            _points.RemoveAt(
                Enumerable
                    .Range(1, MostPoints - 2)
                    .MinBy(index => _points[index + 1].Seconds - _points[index - 1].Seconds)
            );
        }
    }

    public void OnImproved(Func<Plan> plan) => next?.OnImproved(plan);
}
