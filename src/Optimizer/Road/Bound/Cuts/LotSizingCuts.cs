using Optimizer.Solvers;

namespace Optimizer.Road.Bound.Cuts;

/// <summary>Finds broken inequalities that tie one customer's quantities to its visits.</summary>
/// <remarks>
/// <para>With [a, b] any window, and P any set of periods up to b or from a:</para>
/// <code>
/// visits   Σ(a ≤ t ≤ b) y[t] ≥ ⌈(Least[b] − Most[a−1]) / the largest delivery⌉
/// demand   Σ(P) q[t] ≤ Σ(P) (Least[b] − Least[t−1]) · y[t] + X[b] − Least[b]
/// room     Σ(P) q[t] ≤ Σ(P) (Most[t] − Most[a−1]) · y[t] + Most[a−1] − X[a−1]
/// </code>
/// <para>
/// The second is the (l, S) inequality of lot sizing: the first visit in P finds X at its least or above, so whatever
/// comes from then on beyond the need up to b is left over at b. It holds for the soft minimum too, once the amount
/// below that is added to X[b]. The third mirrors it: the last visit in P cannot take X above its most.
/// </para>
/// </remarks>
internal sealed class LotSizingCuts(EdgeRelaxation relaxation)
{
    private readonly CuttingPlaneTuning _tuning = CuttingPlaneTuning.Default;

    /// <summary>The rows of the first sort. They are few and sparse, so they are not searched for.</summary>
    public IEnumerable<EdgeRow> VisitRows()
    {
        for (int customer = 0; customer < relaxation.Customers; customer++)
        {
            foreach (Window window in Window.All(relaxation.Periods))
            {
                // A row is implied by that of a shorter window with as many visits.
                double visits = FewestVisits(customer, window);
                if (
                    visits > FewestVisits(customer, window with { First = window.First + 1 })
                    && visits > FewestVisits(customer, window with { Last = window.Last - 1 })
                )
                {
                    IEnumerable<int> open = CellsOf(customer, window).Where(cell => relaxation.Largest[cell] > 0);
                    yield return EdgeRow.AtLeast(visits, open.Select(cell => (relaxation.Visit[cell], 1.0)));
                }
            }
        }
    }

    /// <param name="values">A solution, by column.</param>
    public List<EdgeRow> BrokenBy(double[] values)
    {
        List<EdgeRow> cuts = [];
        for (int cell = 0; cell < relaxation.Least.Length; cell++)
        {
            (int customer, int period) = Math.DivRem(cell, relaxation.Periods);
            int[] soFar = [.. CellsOf(customer, new Window(0, period))];
            int[] later = [.. CellsOf(customer, new Window(period + 1, relaxation.Periods - 1))];
            double[] least = relaxation.Least,
                most = relaxation.Most;
            (double floor, double target, double top) = (least[cell], relaxation.Target[cell], most[cell]);
            (int delivered, int belowTarget) = (relaxation.Delivered[cell], relaxation.BelowTarget[cell]);
            Try(soFar, each => floor - relaxation.Before(least, each), floor, [(delivered, 1)]);
            Try(later, each => most[each] - top, -top, [(delivered, -1)]);
            if (belowTarget != LinearModel.None)
            {
                Try(soFar, each => target - relaxation.Before(least, each), target, [(delivered, 1), (belowTarget, 1)]);
            }
        }

        return cuts;

        // The row is terms + Σ(P) (size · y − q) ≥ limit, where P holds the cells that make its left side smaller.
        void Try(int[] cells, Func<int, double> size, double limit, List<(int Column, double Value)> terms)
        {
            foreach (int cell in cells)
            {
                if (size(cell) * values[relaxation.Visit[cell]] < values[relaxation.Quantity[cell]])
                {
                    terms.AddRange((relaxation.Visit[cell], size(cell)), (relaxation.Quantity[cell], -1));
                }
            }

            double violation = limit - terms.Sum(term => term.Value * values[term.Column]);
            double oneVisit = cells.Select(cell => relaxation.Largest[cell]).DefaultIfEmpty().Max();
            if (oneVisit > 0 && violation > _tuning.MinViolation * oneVisit)
            {
                cuts.Add(EdgeRow.AtLeast(limit, terms));
            }
        }
    }

    private IEnumerable<int> CellsOf(int customer, Window window) =>
        window.Periods.Select(period => relaxation.Cell(customer, period));

    private double FewestVisits(int customer, Window window) =>
        window.Length == 0
            ? 0
            : EdgeRelaxation.Deliveries(
                relaxation.Need(customer, window),
                CellsOf(customer, window).Max(cell => relaxation.Largest[cell])
            );
}
