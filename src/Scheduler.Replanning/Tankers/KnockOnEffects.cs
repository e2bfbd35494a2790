using Optimizer.Tankers;
using Optimizer.Tankers.Files;
using Scheduler.Replanning.Stocks;

namespace Scheduler.Replanning.Tankers;

/// <summary>Finds the decisions that counted on a tanker or on oil that a disruption took away.</summary>
/// <remarks>
/// Create it before the disruption is applied. It notes the shortages that are there already, as from a reading, and
/// withdraws nothing for those.
/// </remarks>
internal sealed class KnockOnEffects
{
    private readonly TankerScenario _network;
    private readonly TankerLedger _ledger;
    private readonly Dictionary<(string Tank, int Period), double> _stockBefore;
    private readonly Dictionary<Hire, int> _fleetBefore = new(ReferenceEqualityComparer.Instance);

    public KnockOnEffects(TankerScenario network, TankerLedger ledger)
    {
        _network = network;
        _ledger = ledger;
        _stockBefore = SourceStocks();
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
                withdrawals.Take(
                    returning,
                    0,
                    Math.Min(returning.Returned, -moored.Tankers),
                    reason,
                    Absent(returning.ReturnedShips, period)
                );
                return true;
            }

            // Empty legs give way before cargoes.
            if (
                Departures(moored.Harbour, period)
                    .Where(sailing => sailing.TankerType == moored.TankerType && sailing.Chartered != true)
                    .OrderBy(sailing => (sailing.Sailed, sailing.Quantity > 0, !Absent(sailing.Ships, period).Any()))
                    .FirstOrDefault()
                is Sailing leaving
            )
            {
                withdrawals.Take(
                    leaving,
                    Math.Min(leaving.Tankers, -moored.Tankers),
                    reason,
                    Absent(leaving.Ships, period)
                );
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
        foreach (string tank in SourceTanks())
        {
            double missing =
                Math.Min(0, _stockBefore.GetValueOrDefault((tank, period))) - ClosingStock(tank, period, oil);
            if (missing <= TankerRules.Tolerance)
            {
                continue;
            }

            string reason = $"After disruption {disruption}, too little oil is at {tank} in period {period}.";
            if (
                _ledger.Batches.FindLast(batch => (batch.Source ?? batch.From) == tank && batch.Departs == period)
                is Batch pumped
            )
            {
                withdrawals.Take(pumped, Math.Min(missing, pumped.Quantity), reason);
                return true;
            }

            if (
                _ledger.Sailings.FindLast(sailing =>
                    sailing is { Quantity: > 0, Sailed: false }
                    && (sailing.Source ?? sailing.From, sailing.Departs) == (tank, period)
                )
                is Sailing loaded
            )
            {
                withdrawals.Take(loaded, 1, reason);
                return true;
            }
        }

        return false;
    }

    /// <summary>Those of some ships that are still at sea in a period, or not in the fleet at all.</summary>
    private IEnumerable<string> Absent(IReadOnlyList<string>? ships, int period)
    {
        IEnumerable<string> atSea = _ledger
            .Sailings.Where(sailing => !(sailing.Departs >= period) && sailing.Arrives > period)
            .SelectMany(sailing => sailing.Ships ?? []);
        IEnumerable<string> everThere =
        [
            .. _ledger.Placements.SelectMany(placed => placed.Ships ?? []),
            .. _ledger.Hires.SelectMany(hire => hire.RentedShips ?? []),
            .. _ledger.Sailings.Where(sailing => sailing.Departs is null).SelectMany(sailing => sailing.Ships ?? []),
        ];
        return (ships ?? []).Except(everThere.Except(atSea));
    }

    private IEnumerable<Sailing> Departures(string harbour, int period) =>
        _ledger.Sailings.Where(sailing => sailing.From == harbour && sailing.Departs == period);

    private IEnumerable<string> SourceTanks() =>
        _network
            .Harbours.Where(harbour => harbour.Role != HarbourRole.Customer)
            .SelectMany(harbour => harbour.AllTanks())
            .Select(tank => tank.Id)
            .Order(StringComparer.Ordinal);

    private Dictionary<(string, int), double> SourceStocks()
    {
        StockProjection oil = _ledger.Project(_network);
        return SourceTanks()
            .SelectMany(tank =>
                Enumerable.Range(_ledger.Oldest, _ledger.Next - _ledger.Oldest + 1).Select(period => (tank, period))
            )
            .ToDictionary(cell => cell, cell => ClosingStock(cell.tank, cell.period, oil));
    }

    private static double ClosingStock(string tank, int period, StockProjection oil) =>
        oil.In(tank, period)?.Balance ?? 0;

    /// <summary>
    /// The tankers of a hire's type, moored or at sea, after its period's returns and before its rentals.
    /// </summary>
    private int FleetLeftBy(Hire hire) =>
        _ledger
            .Placements.Where(placement => placement.TankerType == hire.TankerType && placement.Period <= hire.Period)
            .Sum(placement => placement.Tankers)
        + _ledger
            .Sailings.Where(sailing =>
                sailing.TankerType == hire.TankerType && sailing is { Departs: null, Chartered: not true }
            )
            .Sum(sailing => sailing.Tankers)
        + _ledger
            .Hires.Where(other => other.TankerType == hire.TankerType && other.Period <= hire.Period)
            .Sum(other => (other.Period < hire.Period ? other.Rented : 0) - other.Returned);
}
