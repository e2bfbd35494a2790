using Optimizer.Tankers;
using Optimizer.Tankers.Files;
using Scheduler.Replanning.Documents;
using Scheduler.Replanning.Stocks;

namespace Scheduler.Replanning.Tankers;

/// <summary>
/// A tanker network's sailings, pumping, hires and spot trades. Moorings, like stocks, are sums over them.
/// </summary>
internal sealed class TankerLedger(TankerDocument stored) : StockLedger<TankerScenario>(stored)
{
    /// <summary>
    /// How many periods of liftings are kept beyond the ledger's oldest, for contract windows that reach back further.
    /// </summary>
    private const int LongestWindow = 10_000;

    public TankerDocument Document { get; } = stored;

    public List<TankerMove> Placements => Document.Placements;

    public List<Sailing> Sailings => Document.Sailings;

    public List<Hire> Hires => Document.Hires;

    public List<Batch> Batches => Document.Batches;

    public List<RouteChange> RouteChanges => Document.RouteChanges;

    public List<PipelineLimit> PipelineLimits => Document.PipelineLimits;

    public List<Trade> Trades => Document.Trades;

    public PriceBook Prices { get; } = new(stored.Quotes);

    /// <summary>
    /// Takes some tankers out of a sailing with their share of its load, and returns them as a sailing of their own.
    /// </summary>
    /// <param name="sailing">The sailing.</param>
    /// <param name="tankers">How many.</param>
    /// <param name="first">The ships that go before any other. The rest are taken from the last.</param>
    public static Sailing Split(Sailing sailing, int tankers, IEnumerable<string>? first = null)
    {
        double load = tankers == sailing.Tankers ? sailing.Quantity : sailing.Quantity * tankers / sailing.Tankers;
        HashSet<string> named = [.. first ?? []];
        HashSet<int> taken =
        [
            .. Enumerable
                .Range(0, sailing.Tankers)
                .OrderBy(index => named.Contains(sailing.Ships![index]))
                .TakeLast(tankers),
        ];
        string[]? Of(IReadOnlyList<string>? all, bool isTaken) =>
            all?.Where((_, index) => taken.Contains(index) == isTaken).ToArray();
        Sailing part = sailing with
        {
            Tankers = tankers,
            Quantity = load,
            Ships = Of(sailing.Ships, true),
            Cargoes = Of(sailing.Cargoes, true),
        };
        (sailing.Ships, sailing.Cargoes) = (Of(sailing.Ships, false), Of(sailing.Cargoes, false));
        sailing.Tankers -= tankers;
        sailing.Quantity -= load;
        return part;
    }

    public IEnumerable<string> ShipNames() =>
        [
            .. Placements.SelectMany(placement => placement.Ships ?? []),
            .. Sailings.SelectMany(sailing => sailing.Ships ?? []),
            .. Hires.SelectMany(hire => hire.RentedShips ?? []),
        ];

    public string[] NewCargoes(int count) =>
        [
            .. Enumerable
                .Range(0, count)
                .Select(_ =>
                    FormattableString.Invariant($"cargo-{Document.CargoesNamed = (Document.CargoesNamed ?? 0) + 1}")
                ),
        ];

    /// <summary>What has been ordered from a contract in some periods, both ends included.</summary>
    public double Lifted(string contract, int from, int to) =>
        (
            Document
                .LiftedEarlier.Sites.GetValueOrDefault(contract)
                ?.Sum(lift => lift.Key >= from && lift.Key <= to ? lift.Value : 0)
            ?? 0
        )
        + Sailings.Sum(sailing =>
            sailing.Source == contract && sailing.Departs >= from && sailing.Departs <= to ? sailing.Quantity : 0
        );

    /// <summary>Arrivals and rentals count up; departures and returns count down.</summary>
    public IEnumerable<TankerMove> TankerMoves()
    {
        foreach (Sailing sailing in Sailings.Where(sailing => sailing.Chartered != true))
        {
            yield return new(sailing.Arrives, sailing.To, sailing.TankerType, sailing.Tankers);
            if (sailing.Departs is int departs)
            {
                yield return new(departs, sailing.From, sailing.TankerType, -sailing.Tankers);
            }
        }

        foreach (Hire hire in Hires)
        {
            yield return new(hire.Period, hire.Harbour, hire.TankerType, hire.Rented - hire.Returned);
        }
    }

    /// <summary>The tankers in each harbour as a period opens, or once its movements are made.</summary>
    public List<TankerMove> Moored(int period, bool afterMovements = false) =>
        [
            .. Placements
                .Where(placement => placement.Period <= period)
                .Concat(TankerMoves().Where(move => move.Period < period || (afterMovements && move.Period == period)))
                .GroupBy(move => (move.Harbour, move.TankerType))
                .Select(moves => new TankerMove(
                    period,
                    moves.Key.Harbour,
                    moves.Key.TankerType,
                    moves.Sum(move => move.Tankers)
                ))
                .Where(moored => moored.Tankers != 0),
        ];

    /// <summary>Oil delivered, produced or bought, less oil loaded, pumped or sold.</summary>
    protected override Inflows InflowsOf(TankerScenario network)
    {
        var oil = new Inflows();
        foreach (Movement movement in Sailings.Concat<Movement>(Batches))
        {
            int loads = (movement as Sailing)?.Tankers ?? 0;
            oil.Add(
                movement.Tank ?? movement.To,
                movement.Arrives,
                new Transfer(movement.Quantity, loads, movement.OrderedAt)
            );
            if (movement.Departs is int departs)
            {
                oil.Add(
                    movement.Source ?? movement.From,
                    departs,
                    new Transfer(-movement.Quantity, loads, movement.OrderedAt)
                );
            }
        }

        Trades.ForEach(trade => oil.Add(trade.Tank, trade.Period, new Transfer(trade.Quantity, 0, trade.OrderedAt)));
        var restrictions = new Restrictions(network, this);
        foreach (Tank tank in network.AllTanks().Where(tank => tank.Production is not null))
        {
            for (int period = Oldest; period <= Next; period++)
            {
                double inFile = period < Next ? Document.Produced.Find(tank.Id, period) : tank.Production![period];
                oil.Add(tank.Id, period, new Transfer(restrictions.Production(tank.Id, period, inFile), 0, null));
            }
        }

        return oil;
    }

    protected override IEnumerable<string> SitesWithBacklog(TankerScenario network) =>
        network.AllTanks().Where(tank => tank.MinStock.Values.Any(floor => floor < 0)).Select(tank => tank.Id);

    protected override void ForgetMovements(int period)
    {
        foreach (Sailing sailing in Sailings.Where(sailing => sailing.Departs == period && sailing.Source is not null))
        {
            SortedDictionary<int, double> lifts = Document.LiftedEarlier.Of(sailing.Source!);
            lifts[period] = lifts.GetValueOrDefault(period) + sailing.Quantity;
        }

        foreach (string ship in Hires.Where(hire => hire.Period == period).SelectMany(hire => hire.ReturnedShips ?? []))
        {
            Document.EarliestReturns.Remove(ship);
        }

        Document.Placements =
        [
            .. ShipBook.Moored(this, Oldest),
            .. Placements.Where(placement => placement.Period > Oldest),
        ];
        Hires.RemoveAll(hire => hire.Period == period);
        Sailings.RemoveAll(sailing => sailing.Arrives == period);
        Batches.RemoveAll(batch => batch.Arrives == period);
        foreach (Movement movement in Sailings.Concat<Movement>(Batches).Where(movement => movement.Departs == period))
        {
            movement.Departs = null;
        }

        RouteChanges.RemoveAll(change => change.To <= period);
        PipelineLimits.RemoveAll(limit => limit.To <= period);
        Document.HarbourChanges.RemoveAll(change => change.To <= period);
        Document.SupplyLimits.RemoveAll(limit => limit.To <= period);
        Document.WaitOrders.RemoveAll(order => order.Period <= period);
        Trades.RemoveAll(trade => trade.Period <= period);
        Prices.Forget(period);
        Document.Produced.Forget(period);

        // A window that the file gains later still finds what was lifted in it.
        Document.LiftedEarlier.Forget(period - LongestWindow);
    }
}
