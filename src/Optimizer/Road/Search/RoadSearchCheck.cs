using Optimizer.Road.Checking;
using Optimizer.Solvers;

namespace Optimizer.Road.Search;

/// <summary>
/// The search's checking mode. It recomputes what the search keeps up or predicts from the stops and their quantities
/// alone, and throws at a difference. It changes nothing and draws no random number.
/// </summary>
internal sealed class RoadSearchCheck(RoadModel model)
{
    private double _distanceBeforeMove;

    /// <summary>Checks every running total of a solution that has been evaluated. It may be overloaded.</summary>
    public void Totals(RoadSolution solution) => RecomputeTotals(solution);

    /// <summary>Checks the totals of a solution that has been accepted, and that it keeps the model's rules.</summary>
    public void Solution(RoadSolution solution) => RecomputeTotals(solution).RequireRulesKept();

    /// <summary>Checks a stop's predicted cost of driving and carrying, for no quantity and for a full load.</summary>
    public void Candidate(
        RoadSolution solution,
        int customer,
        int tourId,
        int position,
        double fixedCost,
        double unitCost
    )
    {
        (int period, (int, double)[] stops) = solution.ToModelTour(solution.Tours[tourId]);
        double before = model.CostOf(period, stops);
        foreach (double quantity in (ReadOnlySpan<double>)[0, model.Capacity])
        {
            double after = model.CostOf(period, [.. stops[..position], (customer, quantity), .. stops[position..]]);
            SelfCheck.Equal("a tour's cost with one more stop", before + fixedCost + (unitCost * quantity), after);
        }
    }

    /// <summary>
    /// Checks that an insertion's labels before and after a period differ by the cost of the stops made.
    /// </summary>
    public void Insertion(
        RoadSolution solution,
        int customer,
        int period,
        List<(StopCandidate Stop, double Quantity)> stops,
        in InsertionWeights weights,
        (double Delivered, double Cost) before,
        (double Delivered, double Cost) after
    )
    {
        int cell = (customer * model.Periods) + period;
        double cost = model.BelowTargetCost[cell] * Math.Max(0, model.TargetDelivered[cell] - after.Delivered);
        cost += stops.Count > 0 ? model.VisitCost?[cell] ?? 0 : 0;
        foreach ((StopCandidate stop, double quantity) in stops)
        {
            cost += stop.FixedCost + (stop.UnitCost * quantity);
            cost += quantity > stop.Slack ? weights.OverloadPrice * (quantity - stop.Slack) : 0;
        }

        // Periods are made from the last to the first, so this one's is the first delivery so far.
        Exactly(
            "an insertion's quantity",
            after.Delivered - before.Delivered,
            solution.Customers[customer].Delivered[period]
        );
        SelfCheck.Equal("an insertion's cost", after.Cost, before.Cost + cost, Math.Max(1, Math.Abs(before.Cost)));
    }

    public double ChurnCost(RoadSolution solution) =>
        model.VisitCost is null ? 0 : new RecomputedTours(model, solution.ToModelTours()).ChurnCost;

    public void BeforeMove(RoadSolution solution) => _distanceBeforeMove = DistanceOf(solution);

    /// <summary>Checks a move's price. That of a reversal is exact only where distances are symmetric.</summary>
    public void AfterMove(RoadSolution solution, string move, double addedDistance, bool reverses)
    {
        if (model.Geography.Symmetric || !reverses)
        {
            SelfCheck.Equal($"the distance after {move}", _distanceBeforeMove + addedDistance, DistanceOf(solution));
        }
    }

    // Quantities are whole numbers of steps, so their sums carry no rounding.
    private static void Exactly(string what, double incremental, double recomputed) =>
        SelfCheck.Equal($"the error in {what}", incremental - recomputed, 0);

    private RecomputedTours RecomputeTotals(RoadSolution solution)
    {
        ModelTour[] tours = solution.ToModelTours();
        var recomputed = new RecomputedTours(model, tours);
        double slackBonus = 0;
        foreach ((SearchTour tour, ModelTour plain) in solution.Tours.Where(tour => tour.Count > 0).Zip(tours))
        {
            double load = plain.Stops.Sum(stop => stop.Quantity);
            double cost = model.CostOf(plain.Period, [.. plain.Stops.Select(stop => (stop.Customer, 0.0))]);
            Exactly("a tour's load", tour.Load, load);
            SelfCheck.Equal("a tour's cost", tour.Cost, cost);
            slackBonus += cost * Math.Pow(1 - (load / model.Capacity), 2);
        }

        for (int period = 0; period < model.Periods; period++)
        {
            DepotPeriod depot = solution.Depot[period];
            Exactly("a period's tours", depot.TourCount, recomputed.TourCount[period]);
            Exactly("a period's load", depot.Load, recomputed.Load[period]);
            Exactly("a period's flow", depot.Flow, solution.Tours.Sum(tour => tour.Period == period ? tour.Flow : 0));
        }

        for (int cell = 0; cell < model.Cells; cell++)
        {
            (int customer, int period) = Math.DivRem(cell, model.Periods);
            Exactly(
                "a cumulative delivery",
                solution.Customers[customer].Delivered[period],
                recomputed.Delivered[cell]
            );
        }

        Exactly("the visits", solution.Customers.Sum(customer => customer.Count), tours.Sum(tour => tour.Stops.Length));
        Exactly("the shortage", solution.Shortage, recomputed.Shortage);
        SelfCheck.Equal("the cost", solution.Cost, recomputed.Cost, recomputed.Scale);
        SelfCheck.Equal("the slack bonus", solution.SlackBonus, slackBonus, recomputed.Scale);
        return recomputed;
    }

    private double DistanceOf(RoadSolution solution)
    {
        double distance = 0;
        foreach (SearchTour tour in solution.Tours)
        {
            int here = model.Depot;
            foreach (int next in tour.Stops.Take(tour.Count).Append(model.Depot))
            {
                distance += model.Geography.From[here][next];
                here = next;
            }
        }

        return distance;
    }
}
