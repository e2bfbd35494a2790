using System.Runtime.CompilerServices;
using Optimizer.Lagrangian;
using Optimizer.Solvers;

namespace Optimizer.Tankers.Search;

/// <summary>
/// The main move: finds the cheapest arrivals for one site over some periods by dynamic programming, while the other
/// sites stay as they are.
/// </summary>
/// <remarks>
/// The state is the change in the site's stock, so the work does not grow with the tank. Each period of the window adds
/// its <see cref="BerthStages"/> and its pumping, and every period to the horizon's end charges for the stock. Grid and
/// prices are only approximate, so the programme's own value is not used: the schedule prices each proposal exactly.
/// </remarks>
internal sealed class SiteReoptimiser
{
    private readonly SearchSpace _space;
    private readonly LadenSchedule _schedule;
    private readonly BlendedPrices _prices;
    private readonly StageChain _chain = new();
    private readonly BerthStages _berths;
    private readonly SiteProposal _proposal;

    // By store.
    private readonly StockChangeGrid[] _grids;

    public SiteReoptimiser(SearchSpace space, LadenSchedule schedule, BlendedPrices prices, SplitMix random)
    {
        (_space, _schedule, _prices) = (space, schedule, prices);
        _berths = new BerthStages(space, schedule, prices, random, _chain);
        _proposal = new SiteProposal(space);
        _grids = [.. space.Inbound.Select((_, store) => new StockChangeGrid(space, store))];
    }

    /// <summary>
    /// A proposal that holds until the next call. It is empty where the arrivals are already the best.
    /// </summary>
    /// <param name="window">The site and periods.</param>
    /// <param name="perturbed">A period in which one tanker must go, or one drawn at random must come.</param>
    /// <param name="noise">The spread of random errors in the prices, in typical costs of a trip.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SiteProposal Propose(ArrivalWindow window, int? perturbed, double noise)
    {
        int site = window.Site,
            periods = _space.Periods;
        StockChangeGrid grid = _grids[site];
        int[] pipes = _space.Sailings.PipesFrom[site];

        // Pumping and spot trades come after the berths, and can take back up to a load.
        bool trades = _space.Network.Stores[site].SpotSign != 0;
        int margin = pipes.Length > 0 || trades ? grid.LargestLoad : 0;
        _chain.Start();
        for (int period = window.Start; period < periods && !_chain.IsEmpty; period++)
        {
            ref readonly StockCost tank = ref _space.StockCosts[(site * periods) + period];
            double stock = _schedule.Stock(site, period);
            (int low, int high) = grid.Range(tank, stock);
            if (period < window.End)
            {
                // On a fine grid, a new tanker is offered in one period of each stride.
                if (
                    period == perturbed
                    || (period - window.Start) % _space.Stride == 0
                    || _schedule.HasArrivals(_space.Network.Stores[site].Harbour, period)
                )
                {
                    _berths.Add(grid, site, period, low - margin, high + margin, period == perturbed, noise);
                }

                foreach (int pipe in pipes)
                {
                    AddPumping(grid, pipe, period, low - margin, high + margin);
                }
            }

            if (trades)
            {
                AddSpot(grid, site, period, low, high, period < window.End);
            }

            _chain.Keep(low, high);
            ChargeStock(grid, tank, stock);
        }

        _proposal.TraceFrom(_chain);
        return _proposal;
    }

    // Only a limit that is already broken needs its penalty. The range of states keeps the others.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ChargeStock(StockChangeGrid grid, in StockCost tank, double stock)
    {
        double step = grid.Step,
            cellsPerUnit = grid.CellsPerUnit;
        if (tank.Expected is { } expected)
        {
            expected.AddTo(_chain.Costs(out int lowest), stock + (lowest * step), step);
        }
        else
        {
            _chain.ChargeAbove((-stock * cellsPerUnit) + grid.Leeway, tank.Holding * step);
            _chain.ChargeBelow((-stock * cellsPerUnit) - grid.Leeway, tank.Backlog * step);
        }

        if (stock < tank.Floor - StockCost.Tolerance)
        {
            _chain.ChargeBelow((tank.Floor - stock) * cellsPerUnit, _space.Penalties.Floor * step);
        }
        else if (stock > tank.Top + StockCost.Tolerance)
        {
            _chain.ChargeAbove((tank.Top - stock) * cellsPerUnit, _space.Penalties.Top * step);
        }

        if (Math.Abs(stock - tank.Ending) > StockCost.Tolerance)
        {
            _chain.ChargeBelow(((tank.Ending - stock) * cellsPerUnit) - grid.Leeway, _space.Penalties.Ending * step);
            _chain.ChargeAbove(((tank.Ending - stock) * cellsPerUnit) + grid.Leeway, _space.Penalties.Ending * step);
        }
    }

    // Less may be bought in any period. More is offered only within the window, to spare the later periods a stage.
    private void AddSpot(StockChangeGrid grid, int site, int period, int low, int high, bool mayBuyMore)
    {
        int arc = _space.Oil.SpotArc(site, period);
        double price = _schedule.Oil.Cost(arc) * grid.Step,
            load = grid.LargestLoad * grid.Step;
        int less = (int)
            Math.Ceiling((Math.Min(_schedule.Oil.Flow(arc), load) - StockCost.Tolerance) * grid.CellsPerUnit);
        _chain.TakeUpTo(
            mayBuyMore ? grid.Cells(Math.Min(_schedule.Oil.Room(arc), load)) : 0,
            price,
            StageChain.Nothing,
            0,
            low,
            high + less
        );
        _chain.TakeUpTo(-less, -price, StageChain.Nothing, 0, low, high);
    }

    // One stage pumps up to a load more, and one up to a load less. Neither is reported: the oil's flow sets the
    // pumping.
    private void AddPumping(StockChangeGrid grid, int index, int period, int low, int high)
    {
        Pipe pipe = _space.Network.Pipes[index];
        int arc = _space.Oil.PumpArc(index, period);
        if (_space.Oil.TargetArcs.IsPinned(arc))
        {
            return;
        }

        double price = pipe.Toll - _prices.Oil(pipe.To, period + Math.Min(pipe.Lead, _space.Periods)),
            load = grid.LargestLoad * grid.Step;
        int more = grid.Cells(Math.Min(_schedule.Oil.Room(arc), load)),
            less = grid.Cells(Math.Min(_schedule.Oil.Flow(arc), load));
        _chain.TakeUpTo(-more, price * grid.Step, StageChain.Nothing, 0, low, high);
        _chain.TakeUpTo(less, -price * grid.Step, StageChain.Nothing, 0, low, high);
    }
}
