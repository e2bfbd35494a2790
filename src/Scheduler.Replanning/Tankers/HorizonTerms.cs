using Optimizer;
using Optimizer.Files;
using Optimizer.Tankers;
using Optimizer.Tankers.Files;
using Scheduler.Replanning.Documents;

namespace Scheduler.Replanning.Tankers;

/// <summary>
/// Shifts each series of the network's file to the horizon. Quotes and limits from messages replace the file's figures,
/// and what an earlier revision has ordered is taken off the first period's capacities.
/// </summary>
internal sealed class HorizonTerms(
    TankerScenario network,
    TankerLedger ledger,
    EarlierRevision standing,
    DateTimeOffset ordersFrom
)
{
    private readonly Restrictions _restrictions = new(network, ledger);
    private readonly int _first = ledger.Next;

    public Route Of(Route route) =>
        route with
        {
            Closed =
            [
                .. Periods()
                    .Where(period => _restrictions.IsClosed(route, period, ordersFrom))
                    .Select(period => period - _first + 1),
            ],
        };

    public Pipeline Of(Pipeline pipe) =>
        pipe with
        {
            Capacity = Remaining(
                period => Math.Min(pipe.Capacity[period], _restrictions.LimitOf(pipe, period, ordersFrom)),
                standing.Batches.Where(batch => batch.Pipeline == pipe.Id).Sum(batch => batch.Quantity)
            ),
        };

    public TankerType Of(TankerType type) =>
        type with
        {
            FreightIndex = Quoted(QuotedItems.TankerType, type.Id, type.FreightIndex, 1),
        };

    public Harbour Of(Harbour harbour)
    {
        Series? berths = harbour.BerthLimit();
        bool IsShut(int period) => !harbour.Loads() && _restrictions.IsShut(harbour.Id, period);
        int taken =
            berths is null || !standing.HasOrders
                ? 0
                : ledger.Sailings.Sum(sailing =>
                    sailing.Quantity > 0
                    && (harbour.Loads() ? (sailing.From, sailing.Departs) : (sailing.To, sailing.Arrives))
                        == (harbour.Id, _first)
                        ? sailing.Tankers
                        : 0
                );
        return harbour
            .WithTanks(Of)
            .WithBerths(
                taken > 0 || Periods().Any(IsShut)
                    ? Remaining(period => IsShut(period) ? 0 : berths?[period] ?? InputLimits.WholeNumber, taken)
                    : Ahead(berths)
            ) with
        {
            Supply = harbour.Role == HarbourRole.Supply ? Loadable(harbour.Id, harbour.Supply) : null,
        };
    }

    public Contract Of(Contract contract) =>
        contract with
        {
            Price = Quoted(QuotedItems.Contract, contract.Id, contract.Price, 0),
            Limit = Loadable(contract.Id, contract.Limit),
            Windows =
            [
                .. contract
                    .Windows.Where(window => window.To >= _first && window.From < (long)_first + network.Periods)
                    .Select(window => Of(window, contract)),
            ],
        };

    public IEnumerable<ReturnLimit> ReturnLimits() =>
        network
            .ReturnLimits.Where(limit => !(limit.Until < _first))
            .Select(limit => limit with { Until = limit.Until - _first + 1 });

    private Tank Of(Tank tank) =>
        tank with
        {
            MinStock = Ahead(tank.MinStock)!,
            MaxStock = Ahead(tank.MaxStock)!,

            // An ending stock moves with the horizon, so it must give way to a limit that holds at its end.
            EndingStock = tank.EndingStock is double ending
                ? Math.Clamp(
                    ending,
                    tank.MinStock[_first + network.Periods - 1],
                    tank.MaxStock[_first + network.Periods - 1]
                )
                : null,
            Production = tank.Production is Series made
                ? Series.Of(Periods().Select(period => _restrictions.Production(tank.Id, period, made[period])))
                : null,
            Spot = tank.Spot is SpotTerms spot
                ? new SpotTerms
                {
                    Cost = Quoted(QuotedItems.Tank, tank.Id, spot.Cost, 0)!,
                    Limit = spot.Limit is Series limit
                        ? Remaining(
                            period => limit[period],
                            standing.Trades.Sum(trade => trade.Tank == tank.Id ? Math.Abs(trade.Quantity) : 0)
                        )
                        : null,
                }
                : null,
        };

    private LiftingWindow Of(LiftingWindow window, Contract contract) =>
        Booked(window, contract) with
        {
            From = Math.Max(window.From, _first) - _first + 1,
            To = window.To - _first + 1,
        };

    /// <summary>A window in its own periods, with all that has been ordered in it.</summary>
    /// <remarks>What the seller cannot deliver is not owed: a cut takes the minimum down to what can still be lifted.</remarks>
    public LiftingWindow Booked(LiftingWindow window, Contract contract)
    {
        double lifted = window.Lifted + ledger.Lifted(contract.Id, window.From, window.To);
        int from = Math.Max(window.From, _first);
        bool isCut = ledger.Document.SupplyLimits.Exists(limit =>
            limit.Source == contract.Id && limit.From <= window.To && limit.To >= window.From
        );
        double possible =
            isCut && window.To - from < InputLimits.Periods
                ? lifted
                    + Enumerable
                        .Range(from, Math.Max(0, window.To - from + 1))
                        .Sum(period => Limit(contract.Id, contract.Limit, period))
                : window.Min;
        return window with { Lifted = lifted, Min = Math.Min(window.Min, possible) };
    }

    // double.MaxValue is how a scenario's series says that a period has no limit.
    private double Limit(string source, Series? inFile, int period) =>
        Math.Min(
            inFile?[period] ?? double.MaxValue,
            _restrictions.LoadingLimit(source, period, DateTimeOffset.MaxValue)?.Capacity ?? double.MaxValue
        );

    private Series? Loadable(string source, Series? inFile) =>
        inFile is null && Periods().All(period => Limit(source, null, period) == double.MaxValue)
            ? null
            : Remaining(
                period => Limit(source, inFile, period),
                standing.Sailings.Sum(sailing =>
                    sailing.From == source || sailing.Source == source ? sailing.Quantity : 0
                )
            );

    private Series? Quoted(string sort, string item, Series? inFile, double otherwise) =>
        Periods().Any(period => ledger.Prices.Of(sort, item, period) is not null)
            ? Series.Of(
                Periods().Select(period => ledger.Prices.Of(sort, item, period) ?? inFile?[period] ?? otherwise)
            )
            : Ahead(inFile);

    private Series? Ahead(Series? series) =>
        series is { IsList: true } ? Series.Of(Periods().Select(period => series[period])) : series;

    private Series Remaining(Func<int, double> limit, double usedInFirst) =>
        Series.Of(Periods().Select(period => Math.Max(0, limit(period) - (period == _first ? usedInFirst : 0))));

    private IEnumerable<int> Periods() => Enumerable.Range(_first, network.Periods);
}
