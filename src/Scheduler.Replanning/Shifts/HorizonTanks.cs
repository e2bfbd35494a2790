using Optimizer;
using Optimizer.Shifts;
using Scheduler.Replanning.Stocks;

namespace Scheduler.Replanning.Shifts;

/// <summary>The tanks as the next horizon has them.</summary>
/// <remarks>
/// A tank that has been read within the period goes on from that moment: it opens at the level read, uses nothing until
/// then, and has only those drops on the road that the level does not show yet.
/// </remarks>
internal sealed class HorizonTanks(ShiftScenario network, ShiftLedger ledger, StockProjection stocks)
{
    private const int Day = ShiftClock.MinutesPerDay;

    private readonly CalendarMinutes _minutes = ledger.Minutes;
    private readonly DateTimeOffset _opens = ledger.Minutes.Calendar.StartOf(ledger.Next);
    private readonly int _opening = ledger.Minutes.StartOf(ledger.Next);

    public ShiftCustomer WithState(ShiftCustomer tank, ExpectedDemand[] demand)
    {
        TankPeriod now = ledger.StockNow(tank.Id, stocks);
        double used = now.Allowance?.Used ?? 0;
        return tank with
        {
            Stock = now.Allowance?.Level.Stock ?? now.Opening,
            Demand = Series.Of(
                demand.Select((figure, offset) => Math.Max(0, figure.Quantity - (offset == 0 ? used : 0)))
            ),
            UsePattern = PatternOf(tank, now.Allowance?.Level.Taken.At),
            StdDev = null,
        };
    }

    /// <summary>A tank's drops by published shifts that its stock does not count yet. A reading shows the earliest first.</summary>
    public IEnumerable<DueDrop> StillToCome(ShiftCustomer tank)
    {
        ReadingAllowance? reading = ledger.StockNow(tank.Id, stocks).Allowance;
        (double shown, int read) = (
            reading?.Moved ?? 0,
            reading is null ? 0 : _minutes.Of(reading.Level.Taken.At) - _opening
        );
        IEnumerable<Transfer> drops = Enumerable
            .Range(ledger.Next, network.Periods)
            .SelectMany(period => stocks.Inflows.TransfersOf(tank.Id, period));
        foreach (Transfer drop in drops.OrderBy(drop => drop.At))
        {
            double left = drop.Quantity - Math.Max(0, shown);
            shown -= drop.Quantity;
            if (left > ShiftRules.Tolerance)
            {
                yield return new DueDrop(tank.Id, Math.Max(read, _minutes.Of(drop.At!.Value) - _opening), left);
            }
        }
    }

    // A pattern of use counts from midnight of its scenario's first day, so it is rotated to the horizon's. For a tank
    // that has been read, it is written out over the whole horizon, with zeros before the reading.
    private double[]? PatternOf(ShiftCustomer tank, DateTimeOffset? read)
    {
        if (tank.UsePattern is null && read is null)
        {
            return null;
        }

        IReadOnlyList<double> pattern = tank.UsePattern ?? [1];
        long passed = (long)(_opens.Date - _minutes.Calendar.StartOf(1).Date).TotalMinutes / network.StepMinutes;
        int days = 2 + ((_minutes.StartOf(ledger.Next + network.Periods) - _opening) / Day);
        int whole = 1 + (days * Day / network.StepMinutes);
        double readAt = read is DateTimeOffset moment
            ? (_minutes.InZone(moment).DateTime - _opens.Date).TotalMinutes / network.StepMinutes
            : 0;
        return
        [
            .. Enumerable
                .Range(0, read is null ? Math.Min(pattern.Count, whole) : whole)
                .Select(step => pattern[(int)((passed + step) % pattern.Count)] * Math.Clamp(step + 1 - readAt, 0, 1)),
        ];
    }
}
