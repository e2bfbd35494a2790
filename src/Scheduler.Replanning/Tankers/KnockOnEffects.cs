using Optimizer.Tankers;
using Scheduler.Replanning.Stocks;

namespace Scheduler.Replanning.Tankers;

/// <summary>Finds the decisions that counted on a tanker or on oil that a disruption took away.</summary>
/// <remarks>
/// Made before the disruption is applied: a shortage that was there already, from a reading say, withdraws nothing.
/// </remarks>
internal sealed class KnockOnEffects
{
    private readonly TankerScenario _network;
    private readonly TankerLedger _ledger;
    private readonly Dictionary<(string Harbour, int Period), double> _stockBefore;
    private readonly Dictionary<Hire, int> _fleetBefore = new(ReferenceEqualityComparer.Instance);

    public KnockOnEffects(TankerScenario network, TankerLedger ledger)
    {
        _network = network;
        _ledger = ledger;
        _stockBefore = PipelineEndStocks();
        foreach (Hire hire in ledger.Hires.Where(hire => hire.Returned > 0))
        {
            _fleetBefore[hire] = FleetLeftBy(hire);
        }
    }

    /// <summary>
    /// Withdraws as little as it can, oldest period first, until every decision left can be carried out.
    /// </summary>
    public void Withdraw(Withdrawals withdrawals, string disruption)
    {
        for (int period = _ledger.Oldest; period <= _ledger.Next; period++)
        {
            while (
                WithdrawForTankers(period, withdrawals, disruption)
                || WithdrawForHire(period, withdrawals, disruption)
                || WithdrawForOil(period, withdrawals, disruption)
            )
            {
                // Each withdrawal changes the balances, so the period is looked at again.
            }
        }
    }

    private bool WithdrawForTankers(int period, Withdrawals withdrawals, string disruption)
    {
        foreach (TankerMove moored in _ledger.Moored(period, afterMovements: true).Where(moored => moored.Tankers < 0))
        {
            string reason =
                $"After disruption {disruption}, too few {moored.TankerType} are at {moored.Harbour} in period {period}.";
            if (
                _ledger.Hires.FindLast(hire =>
                    hire.Period == period
                    && hire.Harbour == moored.Harbour
                    && hire.TankerType == moored.TankerType
                    && hire.Returned > 0
                )
                is Hire returning
            )
            {
                withdrawals.Take(returning, 0, Math.Min(returning.Returned, -moored.Tankers), reason);
                return true;
            }

            // Empty legs give way before cargoes.
            if (
                Departures(moored.Harbour, period)
                    .Where(sailing => sailing.TankerType == moored.TankerType)
                    .OrderBy(sailing => (sailing.Sailed, sailing.Quantity > 0))
                    .FirstOrDefault()
                is Sailing leaving
            )
            {
                withdrawals.Take(leaving, Math.Min(leaving.Tankers, -moored.Tankers), reason);
                return true;
            }
        }

        return false;
    }

    // When a rental falls through, its return must not give away an owned tanker.
    private bool WithdrawForHire(int period, Withdrawals withdrawals, string disruption)
    {
        foreach (Hire hire in _ledger.Hires.Where(hire => hire.Period == period && hire.Returned > 0))
        {
            int owned = _network.TankerTypes.FirstOrDefault(type => type.Id == hire.TankerType)?.Owned ?? 0;
            int excess = Math.Min(owned, _fleetBefore[hire]) - FleetLeftBy(hire);
            if (excess > 0)
            {
                withdrawals.Take(
                    hire,
                    0,
                    Math.Min(hire.Returned, excess),
                    $"After disruption {disruption}, too few {hire.TankerType} are on hire in period {period}."
                );
                return true;
            }
        }

        return false;
    }

    private bool WithdrawForOil(int period, Withdrawals withdrawals, string disruption)
    {
        StockProjection oil = _ledger.Project(_network);
        foreach (string harbour in PipelineEnds())
        {
            double missing =
                Math.Min(0, _stockBefore.GetValueOrDefault((harbour, period))) - ClosingStock(harbour, period, oil);
            if (missing <= TankerRules.Tolerance)
            {
                continue;
            }

            string reason = $"After disruption {disruption}, too little oil is at {harbour} in period {period}.";
            if (_ledger.Batches.FindLast(batch => batch.From == harbour && batch.Departs == period) is Batch pumped)
            {
                withdrawals.Take(pumped, Math.Min(missing, pumped.Quantity), reason);
                return true;
            }

            if (
                Departures(harbour, period).LastOrDefault(sailing => sailing is { Quantity: > 0, Sailed: false })
                is Sailing loaded
            )
            {
                withdrawals.Take(loaded, 1, reason);
                return true;
            }
        }

        return false;
    }

    private IEnumerable<Sailing> Departures(string harbour, int period) =>
        _ledger.Sailings.Where(sailing => sailing.From == harbour && sailing.Departs == period);

    private IEnumerable<string> PipelineEnds() =>
        _network
            .Harbours.Where(harbour => harbour.Role is HarbourRole.Inlet or HarbourRole.Outlet)
            .Select(harbour => harbour.Id)
            .Order(StringComparer.Ordinal);

    private Dictionary<(string, int), double> PipelineEndStocks()
    {
        StockProjection oil = _ledger.Project(_network);
        return PipelineEnds()
            .SelectMany(harbour =>
                Enumerable.Range(_ledger.Oldest, _ledger.Next - _ledger.Oldest + 1).Select(period => (harbour, period))
            )
            .ToDictionary(cell => cell, cell => ClosingStock(cell.harbour, cell.period, oil));
    }

    private static double ClosingStock(string harbour, int period, StockProjection oil) =>
        oil.In(harbour, period)?.Balance ?? 0;

    /// <summary>
    /// The tankers of a hire's type, moored or at sea, after its period's returns and before its rentals.
    /// </summary>
    private int FleetLeftBy(Hire hire) =>
        _ledger
            .Placements.Where(placement => placement.TankerType == hire.TankerType && placement.Period <= hire.Period)
            .Sum(placement => placement.Tankers)
        + _ledger
            .Sailings.Where(sailing => sailing.TankerType == hire.TankerType && sailing.Departs is null)
            .Sum(sailing => sailing.Tankers)
        + _ledger
            .Hires.Where(other => other.TankerType == hire.TankerType && other.Period <= hire.Period)
            .Sum(other => (other.Period < hire.Period ? other.Rented : 0) - other.Returned);
}
