using System.Runtime.CompilerServices;

namespace Optimizer.Tankers.Search;

/// <summary>The states of a <see cref="SiteReoptimiser"/> at one site: changes in its stock, in whole cells.</summary>
internal sealed class StockChangeGrid
{
    // The most cells by which a closing stock may change.
    private readonly int _reach;

    public StockChangeGrid(SearchSpace space, int site)
    {
        double[] loads = [.. space.Inbound[site].Select(lane => lane.Capacity)];
        double largest = loads.DefaultIfEmpty(1).Max();
        CellsPerUnit = 1 / StepFor(CommonStep.Of(loads), largest, space.Network.Partial, space.Tuning);
        Step = 1 / CellsPerUnit;
        LargestLoad = Cells(largest);
        _reach = (int)(space.Tuning.MostChangeInLoads * LargestLoad) + 1;
        Leeway =
            space.Oil.Has(site)
            && (
                space.Network.Partial
                || space.Sailings.PipesFrom[site].Length > 0
                || space.Network.Stores[site].SpotSign == 0
            )
                ? 0.5
                : 0;
    }

    public double CellsPerUnit { get; }

    /// <summary>The quantity in one cell.</summary>
    public double Step { get; }

    /// <summary>In cells.</summary>
    public int LargestLoad { get; }

    /// <summary>
    /// In cells. Where the oil's flow sets the quantities afterwards, it can close a gap of half a cell.
    /// </summary>
    public double Leeway { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Cells(double quantity) => (int)Math.Round(quantity * CellsPerUnit);

    /// <summary>The changes that break no limit which the stock keeps now.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (int Low, int High) Range(in StockCost tank, double stock)
    {
        bool atEnding = Math.Abs(stock - tank.Ending) <= StockCost.Tolerance;
        double down = atEnding ? 0 : stock - tank.Floor,
            up = atEnding ? 0 : tank.Top - stock;
        return (-Room(down), Room(up));
    }

    // A step that divides every load, unless that makes too many states.
    private static double StepFor(double common, double largest, bool partial, ScheduleTuning tuning)
    {
        double smallest = largest / tuning.MostStatesPerLoad;
        if (common < smallest)
        {
            return smallest;
        }

        return partial ? common / Math.Ceiling(tuning.LeastStatesPerPartialLoad * common / largest) : common;
    }

    // A limit that is already broken is left to its penalty.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Room(double quantity) =>
        quantity < -StockCost.Tolerance
            ? _reach
            : (int)double.MinNative(_reach, ((quantity + StockCost.Tolerance) * CellsPerUnit) + Leeway);
}
