namespace Optimizer.Tankers.Bound;

/// <summary>How finely a grid divides a site's tank.</summary>
internal enum Resolution
{
    /// <summary>Cheap enough for thousands of iterations.</summary>
    Coarse,

    /// <summary>For proving the bound at good prices.</summary>
    Fine,
}

/// <summary>The states of one site's programme: its net intake since period 1, in cells of equal size.</summary>
/// <remarks>
/// On an exact grid some optimum lies on whole cells: every capacity does, and with partial loads or a pipeline so does
/// every stock at which a cost or limit changes. Otherwise cell i stands for all of [i, i + 1), each load moves the
/// state by either neighbouring number of cells, and each cell is charged its least cost. Every real plan then has a
/// path that is no dearer, so the bound holds on any grid.
/// </remarks>
internal sealed class SiteGrid
{
    private const int MostCountedBerths = 64;

    public SiteGrid(Sailings sailings, RelaxedLimits limits, int harbour, Resolution resolution)
    {
        Network network = sailings.Network;
        int periods = network.Periods;
        double[] loads =
        [
            .. sailings.LadenTo[harbour].Select(lane => sailings.Capacity[network.Lanes[lane].Type]).Distinct(),
        ];
        double[] outflow =
        [
            .. Enumerable
                .Range(0, periods)
                .Select(period => sailings.PipesFrom[harbour].Sum(pipe => network.Pipes[pipe].Capacity(period))),
        ];
        double[] unserved = sailings.UnservedStock[harbour];
        double[] least = [.. limits.Floor[harbour].Zip(unserved, (floor, stock) => floor - stock)];
        double[] most = [.. limits.Top[harbour].Zip(unserved, (top, stock) => top - stock)];
        bool continuous = network.Partial || outflow.Any(capacity => capacity > 0);

        // A hedged cost bends between any cells that could be chosen.
        double exactStep =
            continuous && network.Hedge.Covers(harbour)
                ? 0
                : CommonStep.Of(
                    !continuous
                        ? loads
                        :
                        [
                            .. loads,
                            .. least,
                            .. most,
                            .. unserved,
                            .. sailings
                                .PipesFrom[harbour]
                                .SelectMany(pipe => network.Pipes[pipe].Pipeline.Capacity.Values.Take(periods)),
                        ]
                );

        double wanted = network.Hedge.MostSafetyStock(harbour) - unserved.Min();
        Surplus = CutOffSurplus(
            least,
            most,
            wanted,
            outflow,
            loads.DefaultIfEmpty(0).Max(),
            network.Harbours[harbour].EndingStock is not null
        );
        double width = Narrow(least, most, outflow);
        double loadStep = CommonStep.Of(loads);
        Step = ChooseStep(width, exactStep, loadStep, loads, resolution);
        Exact = Step == exactStep;
        PricesRounding =
            !Exact && (outflow.Any(capacity => capacity > 0) || loads.Any(load => Cells(load).Down != Cells(load).Up));
        Low =
        [
            .. least.Select(amount =>
                ToCell(
                    Exact
                        ? Math.Ceiling((amount - TankerRules.Tolerance) / Step)
                        : Math.Floor((amount - TankerRules.Tolerance) / Step)
                )
            ),
        ];
        High = [.. most.Select(amount => ToCell(Math.Floor((amount + TankerRules.Tolerance) / Step)))];
        Effort = periods * (1 + (width / Step)) * (network.Partial ? 12 : 3);
    }

    /// <summary>The quantity in one cell.</summary>
    public double Step { get; }

    public bool Exact { get; }

    /// <summary>Whether rounding to cells could make oil from nothing, which must then be paid for.</summary>
    public bool PricesRounding { get; }

    /// <summary>The lowest state as each period closes.</summary>
    public int[] Low { get; }

    /// <summary>The highest state as each period closes.</summary>
    public int[] High { get; }

    /// <summary>
    /// Where the top of a vast tank was cut off as useless, the most that could really be delivered; otherwise 0.
    /// </summary>
    public double Surplus { get; }

    /// <summary>Roughly the vector operations in one solve.</summary>
    public double Effort { get; }

    /// <summary>
    /// Whether the relaxation keeps a harbour's berth limit. Dropping a very high one is safe and saves a stage per
    /// berth.
    /// </summary>
    public static bool CountsBerths(Harbour harbour) => harbour.Berths <= MostCountedBerths;

    /// <summary>The whole numbers of cells next to a quantity; equal where it lies on the grid.</summary>
    public (int Down, int Up) Cells(double quantity)
    {
        double cells = quantity / Step,
            whole = Math.Round(cells);
        return Math.Abs(cells - whole) <= (Exact ? 1e-6 : 1e-11)
            ? (ToCell(whole), ToCell(whole))
            : (ToCell(Math.Floor(cells)), ToCell(Math.Ceiling(cells)));
    }

    private static int ToCell(double cells) => (int)Math.Clamp(cells, -1e8, 1e8);

    // Past all need plus one load, dropping the last load breaks no limit. SiteSubproblem accounts for loads that pay
    // for themselves.
    private static double CutOffSurplus(
        double[] least,
        double[] most,
        double wanted,
        double[] outflow,
        double largestLoad,
        bool fixedEnding
    )
    {
        double need = Math.Max(0, Math.Max(least.Max(), wanted)),
            useful = need + outflow.Sum() + largestLoad,
            possible = most.Max() + outflow.Sum();
        if (fixedEnding || most.Max() <= Math.Max(2 * useful, 16 * largestLoad))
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
    /// Applies that intake falls only by pumping, and returns the widest span that any period covers.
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
        Resolution resolution
    )
    {
        bool fine = resolution == Resolution.Fine;
        double largest = loads.DefaultIfEmpty(0).Max();
        double smallest = Math.Max(width / (fine ? 16384 : 2560), Math.Max(largest / 65536, 1e-9));
        if (exactStep >= smallest)
        {
            return exactStep;
        }

        smallest = Math.Max(smallest, fine ? 0 : Math.Min(width / 640, loads.DefaultIfEmpty(width).Min() / 8));
        return loadStep >= smallest ? loadStep / Math.Floor(loadStep / smallest) : smallest;
    }
}
