using Optimizer.Tankers.Files;

namespace Optimizer.Tankers.Bound;

/// <summary>How finely a grid divides a site's tank.</summary>
internal enum Resolution
{
    /// <summary>Cheap enough for thousands of iterations.</summary>
    Coarse,

    /// <summary>For proving the bound at good prices.</summary>
    Fine,
}

/// <summary>The states of one site's subproblem: its net intake since period 1, in cells of equal size.</summary>
/// <remarks>
/// On an exact grid some optimum lies on whole cells: every capacity does, and with partial loads, a pipeline or spot
/// purchases so does every stock at which a cost or limit changes. Otherwise cell i stands for all of [i, i + 1), each
/// load moves the state by either neighbouring number of cells, and each cell is charged its least cost. Every real
/// plan then has a path that is no dearer, so the bound holds on any grid.
/// </remarks>
internal sealed class SiteGrid
{
    private const int MostCountedBerths = 64;
    private const double SmallestStep = 1e-9;

    // In cells: how far from a whole number a quantity may lie and still count as on an exact grid, and on another.
    private const double ExactTolerance = 1e-6;
    private const double InexactTolerance = 1e-11;

    // Keeps sums of a few cell numbers within an int.
    private const double LargestCell = 1e8;

    // Roughly the vector operations for each state and period.
    private const double EffortOfFullLoads = 3;
    private const double EffortOfPartialLoads = 12;

    public SiteGrid(Sailings sailings, RelaxedLimits limits, int site, Resolution resolution, BoundTuning tuning)
    {
        Network network = sailings.Network;
        int periods = network.Periods;
        OilStore tank = network.Stores[site];
        double[] loads = [.. network.LiftsTo[site].Select(lane => sailings.MostAboard(network.Lanes[lane])).Distinct()];
        double[] atAnchor =
        [
            .. sailings.WaitingCargoesAt[site].Select(index => network.WaitingCargoes[index].Leg.Quantity),
        ];
        Pipe[] pipes = [.. sailings.PipesFrom[site].Select(pipe => network.Pipes[pipe])];

        // By period: the most that can be pumped out, and the least and most net intake that keep the tank's limits.
        double[] outflow = [.. Enumerable.Range(0, periods).Select(period => pipes.Sum(pipe => pipe.Capacity(period)))];
        double[] unserved = sailings.FirmStock[site];
        double[] least = [.. limits.Floor[site].Zip(unserved, (floor, stock) => floor - stock)];
        double[] most = [.. limits.Top[site].Zip(unserved, (top, stock) => top - stock)];
        bool continuous = network.Partial || tank.SpotSign > 0 || outflow.Any(capacity => capacity > 0);

        IEnumerable<double> pumping = pipes.SelectMany(pipe => pipe.Pipeline.Capacity.Values.Take(periods));
        IEnumerable<double> buying = Enumerable
            .Range(0, periods)
            .Where(period => !tank.TradesWithoutLimit(period))
            .Select(tank.SpotLimit);

        double[] onGrid = continuous
            ? [.. loads, .. least, .. most, .. unserved, .. pumping, .. buying, .. atAnchor]
            : [.. loads, .. atAnchor];

        // A hedged cost has kinks off any grid, so with continuous quantities no grid is exact.
        double exactStep = continuous && network.StockCurves.Covers(site) ? 0 : CommonStep.Of(onGrid);
        if (tank.EndingStock is null)
        {
            double wanted = network.StockCurves.MostSafetyStock(site) - unserved.Min();
            double need = Math.Max(0, Math.Max(least.Max(), wanted));
            UncutIntake = CutOffTop(most, need + atAnchor.Sum(), outflow.Sum(), loads.DefaultIfEmpty(0).Max(), tuning);
        }

        double width = Narrow(least, most, outflow);
        double loadStep = CommonStep.Of(loads);
        Step = ChooseStep(width, exactStep, loadStep, loads, resolution, tuning);
        Exact = Step == exactStep;
        PricesRounding =
            !Exact
            && (
                outflow.Any(capacity => capacity > 0)
                || tank.SpotSign > 0
                || loads.Concat(atAnchor).Any(load => Cells(load).Down != Cells(load).Up)
            );
        Func<double, double> roundLow = Exact ? Math.Ceiling : Math.Floor;
        Low = [.. least.Select(amount => ToCell(roundLow((amount - TankerRules.Tolerance) / Step)))];
        High = [.. most.Select(amount => ToCell(Math.Floor((amount + TankerRules.Tolerance) / Step)))];
        Effort = periods * (1 + (width / Step)) * (network.Partial ? EffortOfPartialLoads : EffortOfFullLoads);
    }

    /// <summary>The quantity in one cell.</summary>
    public double Step { get; }

    public bool Exact { get; }

    /// <summary>
    /// Whether a move in cells can differ from the quantity moved, so that the difference needs a price.
    /// </summary>
    public bool PricesRounding { get; }

    /// <summary>The lowest state as each period closes.</summary>
    public int[] Low { get; }

    /// <summary>The highest state as each period closes.</summary>
    public int[] High { get; }

    /// <summary>
    /// Where the grid leaves out the top of a tank that is far larger than it needs to be, the most that could really
    /// be delivered; otherwise 0.
    /// </summary>
    public double UncutIntake { get; }

    /// <summary>Roughly the vector operations in one solve.</summary>
    public double Effort { get; }

    /// <summary>
    /// Whether the relaxation keeps a harbour's berth limit. Dropping a very high one is safe and saves a stage per
    /// berth.
    /// </summary>
    public static bool CountsBerths(Network network, int harbour) =>
        network.Harbours[harbour].BerthLimit()?.Values.Take(network.Periods).Max() <= MostCountedBerths;

    /// <summary>The whole numbers of cells next to a quantity; equal where it lies on the grid.</summary>
    public (int Down, int Up) Cells(double quantity)
    {
        double cells = quantity / Step,
            whole = Math.Round(cells);
        return Math.Abs(cells - whole) <= (Exact ? ExactTolerance : InexactTolerance)
            ? (ToCell(whole), ToCell(whole))
            : (ToCell(Math.Floor(cells)), ToCell(Math.Ceiling(cells)));
    }

    private static int ToCell(double cells) => (int)Math.Clamp(cells, -LargestCell, LargestCell);

    // Lowers the top of a vast tank to its need plus one load, and returns UncutIntake. Above that, dropping the last
    // load breaks no limit. It saves money too unless a load has a negative price, which SiteSubproblem accounts for.
    private static double CutOffTop(double[] most, double need, double outflow, double largestLoad, BoundTuning tuning)
    {
        double useful = need + outflow + largestLoad,
            possible = most.Max() + outflow;
        if (most.Max() <= Math.Max(tuning.VastTankInNeeds * useful, tuning.VastTankInLoads * largestLoad))
        {
            return 0;
        }

        // Dropping a load lowers later stocks only, so it cannot pass a top either.
        for (int period = 0; period < most.Length; period++)
        {
            most[period] = Math.Min(most[period], useful);
        }

        return possible;
    }

    /// <summary>
    /// Tightens the limits, given that net intake falls only by pumping. Returns the widest span that any period
    /// covers.
    /// </summary>
    private static double Narrow(double[] least, double[] most, double[] outflow)
    {
        for (int period = most.Length - 2; period >= 0; period--)
        {
            most[period] = Math.Min(most[period], most[period + 1] + outflow[period + 1]);
        }

        double width = 0,
            before = 0;
        for (int period = 0; period < least.Length; period++)
        {
            width = Math.Max(width, most[period] + outflow[period] - before + outflow[period]);
            before = least[period] = Math.Max(least[period], before - outflow[period]);
        }

        return width;
    }

    private static double ChooseStep(
        double width,
        double exactStep,
        double loadStep,
        double[] loads,
        Resolution resolution,
        BoundTuning tuning
    )
    {
        bool fine = resolution == Resolution.Fine;
        double largest = loads.DefaultIfEmpty(0).Max();
        double mostCells = fine ? tuning.MostFineCells : tuning.MostCoarseCells;
        double smallest = Math.Max(width / mostCells, Math.Max(largest / tuning.MostCellsPerLoad, SmallestStep));
        if (exactStep >= smallest)
        {
            return exactStep;
        }

        if (!fine)
        {
            double ofLoad = loads.DefaultIfEmpty(width).Min() / tuning.LeastCellsPerLoad;
            smallest = Math.Max(smallest, Math.Min(width / tuning.InexactCoarseCells, ofLoad));
        }

        // A step that divides every load spares the loads any rounding.
        return loadStep >= smallest ? loadStep / Math.Floor(loadStep / smallest) : smallest;
    }
}
