using Optimizer.Solvers;

namespace Optimizer.Road.Bound.Cuts;

/// <summary>Finds broken inequalities on how often vehicles enter a set of customers.</summary>
/// <remarks>
/// <para>With k[S,t] the entries into the set S in period t, which is half the legs across its border:</para>
/// <code>
/// subtour      k[S,t] ≥ y[i,t]  for any i in S
/// fractional   k[S,t] ≥ Σ(S) q[i,t]
/// rounded      Σ(a ≤ t ≤ b) k[S,t] ≥ ⌈Σ(S) max(0, Least[i,b] − Most[i,a−1])⌉
/// </code>
/// <para>
/// They hold because each tour comes from the depot with at most one load. The last counts the whole vehicles for what
/// S must get in a window even if its tanks were as full as they can be before.
/// </para>
/// </remarks>
internal sealed class CapacityCuts(EdgeRelaxation relaxation, Budget budget)
{
    private readonly CuttingPlaneTuning _tuning = CuttingPlaneTuning.Default;

    /// <summary>See <see cref="CuttingPlaneTuning.OperationsPerWork"/>.</summary>
    public long Operations { get; private set; }

    private IEnumerable<int> Customers => Enumerable.Range(0, relaxation.Customers);

    public List<EdgeRow> BrokenBy(EdgeSolution solution)
    {
        Window[] windows =
        [
            .. Window
                .All(relaxation.Periods)
                .Where(window => window.First == 0 || window.Length <= _tuning.LongestWindow),
        ];
        int roundedPerWindow = (int)Math.Ceiling((double)_tuning.RoundedCuts / windows.Length);
        List<EdgeRow> cuts = [];
        foreach (Window window in windows.TakeWhile(_ => !budget.OutOfTime))
        {
            var support = new SupportGraph(relaxation, window, solution);
            if (window.Length == 1)
            {
                cuts.AddRange(Subtour(support, window, solution));
                cuts.AddRange(Fractional(support, window, solution));
            }

            cuts.AddRange(Rounded(support, window, roundedPerWindow));
            Operations += support.Operations;
        }

        return cuts;
    }

    private IEnumerable<EdgeRow> Subtour(SupportGraph support, Window period, EdgeSolution solution)
    {
        int VisitOf(int customer) => relaxation.Visit[relaxation.Cell(customer, period.First)];

        double[] noLoads = new double[relaxation.Customers];
        return support
            .ShortSets(noLoads, (first, _) => solution.Values[VisitOf(first)], _tuning.SubtourCutsPerPeriod)
            .Select(set => Entries(set, period, 0, [(VisitOf(set[0]), -1)]));
    }

    private IEnumerable<EdgeRow> Fractional(SupportGraph support, Window period, EdgeSolution solution)
    {
        int QuantityOf(int customer) => relaxation.Quantity[relaxation.Cell(customer, period.First)];

        double[] loads = [.. Customers.Select(customer => solution.Values[QuantityOf(customer)])];
        return support
            .ShortSets(loads, (_, load) => load, _tuning.FractionalCutsPerPeriod)
            .Select(set => Entries(set, period, 0, set.Select(customer => (QuantityOf(customer), -1.0))));
    }

    private IEnumerable<EdgeRow> Rounded(SupportGraph support, Window window, int most)
    {
        double[] needs = [.. Customers.Select(customer => relaxation.Need(customer, window))];
        return support
            .ShortSets(needs, (_, need) => EdgeRelaxation.Deliveries(need, 1), most)
            .Select(set =>
                Entries(set, window, EdgeRelaxation.Deliveries(set.Sum(customer => needs[customer]), 1), [])
            );
    }

    /// <summary>The row Σ(window) k[set] + terms ≥ least, in the sparsest of three equal forms.</summary>
    /// <remarks>k = z(S) − x(within S) = (x(across) + w(S)) / 2 = n + (x(across) − w(outside S)) / 2.</remarks>
    private EdgeRow Entries(int[] set, Window window, double least, IEnumerable<(int Column, double Value)> terms)
    {
        bool[] members = new bool[relaxation.Customers];
        Array.ForEach(set, customer => members[customer] = true);
        IEnumerable<(int, double)> Each(IEnumerable<int> customers, int[] columns, double value) =>
            from customer in customers
            from period in window.Periods
            select (columns[relaxation.Cell(customer, period)], value);

        if (set.Length <= _tuning.SmallSetShare * relaxation.Customers)
        {
            var within = new EdgeTerms(members, window, Within: -1, Across: 0);
            return EdgeRow.AtLeast(least, [.. terms, .. Each(set, relaxation.Stops, 1)], within);
        }

        IEnumerable<(int, double)> atDepot =
            2 * set.Length <= relaxation.Customers
                ? Each(set, relaxation.DepotLegs, 0.5)
                : Each(Customers.Except(set), relaxation.DepotLegs, -0.5)
                    .Concat(window.Periods.Select(period => (relaxation.Tours[period], 1.0)));
        return EdgeRow.AtLeast(least, [.. terms, .. atDepot], new EdgeTerms(members, window, Within: 0, Across: 0.5));
    }
}
