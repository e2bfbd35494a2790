namespace Optimizer.Shifts;

/// <summary>A driver's rules and costs, by the minute.</summary>
internal sealed class DriverTerms(Driver driver, WindowList windows)
{
    public WindowList Windows { get; } = windows;

    public int MaxDriving { get; } = driver.MaxDrivingMinutes;

    /// <summary>The most minutes of a shift, without its layover.</summary>
    public int MaxPaid { get; } = driver.MaxShiftMinutes ?? int.MaxValue;

    public int Rest { get; } = driver.RestMinutes;

    public bool TakesLayovers { get; } = driver.LayoverMinutes is not null;

    /// <summary>The shortest wait that is a layover. No wait reaches it for a driver who takes none.</summary>
    public int Layover { get; } = driver.LayoverMinutes ?? int.MaxValue;

    public double LayoverCost { get; } = driver.LayoverCost;

    public double CostPerMinute { get; } = driver.CostPerHour / 60;
}

/// <summary>A trailer in the model's units.</summary>
internal sealed class TrailerTerms(Trailer trailer, WindowList windows, double unitsPerQuantity)
{
    /// <summary>Keeps a quantity that is whole but for rounding from losing a unit.</summary>
    private const double RoundingTolerance = 1e-7;

    public WindowList Windows { get; } = windows;

    public int Capacity { get; } = (int)((trailer.Capacity + RoundingTolerance) * unitsPerQuantity);

    public int Load { get; } = (int)((trailer.Load + RoundingTolerance) * unitsPerQuantity);

    public double CostPerDistance { get; } = trailer.CostPerDistance;
}

/// <summary>The windows of a driver or a trailer, without any that lies within another.</summary>
internal sealed class WindowList
{
    private readonly int[] _starts;
    private readonly int[] _ends;

    /// <param name="windows">By start, and then the longest first.</param>
    public WindowList(IEnumerable<TimeWindow> windows)
    {
        List<TimeWindow> kept = [];
        foreach (TimeWindow window in windows.Where(window => window.From < window.To))
        {
            kept.AddRange(kept is [.., TimeWindow last] && window.To <= last.To ? [] : [window]);
        }

        (_starts, _ends) = ([.. kept.Select(window => window.From)], [.. kept.Select(window => window.To)]);
    }

    public int Count => _starts.Length;

    public (int From, int To) this[int index] => (_starts[index], _ends[index]);

    /// <summary>
    /// The window that holds a stretch of time, or else the one that it overruns least. The list must not be empty.
    /// </summary>
    public (int From, int To) Nearest(int from, int to)
    {
        if (_starts.Length == 1)
        {
            return this[0];
        }

        int found = Array.BinarySearch(_starts, from);
        int before = Math.Clamp(found < 0 ? ~found - 1 : found, 0, _starts.Length - 2);
        return this[to - _ends[before] <= _starts[before + 1] - from ? before : before + 1];
    }
}
