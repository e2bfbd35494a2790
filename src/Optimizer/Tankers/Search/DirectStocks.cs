using System.Runtime.CompilerServices;
using Optimizer.Flows;

namespace Optimizer.Tankers.Search;

/// <summary>
/// The part of a <see cref="LadenSchedule"/> for the tanks that the oil's flow leaves out. They get only full loads, so
/// their stocks follow directly from the sailings.
/// </summary>
/// <remarks>It is a struct so that the schedule's hot loops reach it with no further indirection.</remarks>
internal readonly struct DirectStocks(SearchSpace space, UndoLog log)
{
    private readonly double[] _state = log.Values;
    private readonly int _periods = space.Periods;

    // The change in deliveries that is not yet settled, at [store * periods + period].
    private readonly double[] _intake = new double[space.StockCosts.Length];
    private readonly List<int> _touchedTanks = [];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Stock(int tank, int period) => _state[space.StocksAt + (tank * _periods) + period];

    /// <summary>Sets and charges the stocks of a schedule that sends nothing.</summary>
    public void Begin()
    {
        foreach (int tank in space.Sailings.Sites)
        {
            if (space.Oil.Has(tank))
            {
                continue;
            }

            for (int period = 0, cell = tank * _periods; period < _periods; period++, cell++)
            {
                double stock = space.Sailings.UnservedStock[tank][period];
                log.Set(space.StocksAt + cell, stock);
                log.Add(
                    IncrementalFlow.ValueEntry,
                    space.StockCosts[cell].At(stock, space.Penalties, out double violation)
                );
                log.Add(IncrementalFlow.SoftViolationEntry, violation);
            }
        }
    }

    /// <summary>Notes a change in a delivery, which takes effect at the next <see cref="Settle"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Deliver(int tank, int period, double quantity)
    {
        _intake[(tank * _periods) + period] += quantity;
        if (!_touchedTanks.Contains(tank))
        {
            _touchedTanks.Add(tank);
        }
    }

    /// <summary>Updates the stocks and their costs.</summary>
    /// <remarks>All of a move's changes go in one pass, because most of them cancel after a few periods.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Settle()
    {
        double cost = 0,
            violation = 0,
            noise = space.OilTolerance;
        foreach (int store in _touchedTanks)
        {
            double rise = 0;
            for (int cell = store * _periods, end = cell + _periods; cell < end; cell++)
            {
                rise += _intake[cell];
                _intake[cell] = 0;
                if (Math.Abs(rise) > noise)
                {
                    ref readonly StockCost tank = ref space.StockCosts[cell];
                    double stock = _state[space.StocksAt + cell];
                    cost +=
                        tank.At(stock + rise, space.Penalties, out double after)
                        - tank.At(stock, space.Penalties, out double before);
                    violation += after - before;
                    log.Set(space.StocksAt + cell, stock + rise);
                }
            }
        }

        _touchedTanks.Clear();
        log.Add(IncrementalFlow.ValueEntry, cost);
        log.Add(IncrementalFlow.SoftViolationEntry, violation);
    }
}
