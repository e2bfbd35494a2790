using Optimizer.Tankers;
using Scheduler.Replanning.Documents;
using Scheduler.Replanning.Stocks;

namespace Scheduler.Replanning.Tankers;

/// <summary>A tanker network's sailings, pumping and hires. Moorings, like stocks, are sums over them.</summary>
internal sealed class TankerLedger(TankerDocument stored) : StockLedger<TankerScenario>(stored)
{
    public TankerDocument Document { get; } = stored;

    public List<TankerMove> Placements => Document.Placements;

    public List<Sailing> Sailings => Document.Sailings;

    public List<Hire> Hires => Document.Hires;

    public List<Batch> Batches => Document.Batches;

    public List<RouteChange> RouteChanges => Document.RouteChanges;

    public List<PipelineLimit> PipelineLimits => Document.PipelineLimits;

    /// <summary>
    /// Takes some tankers out of a sailing with their share of its load, and returns them as a sailing of their own.
    /// </summary>
    public static Sailing Split(Sailing sailing, int tankers)
    {
        double load = tankers == sailing.Tankers ? sailing.Quantity : sailing.Quantity * tankers / sailing.Tankers;
        Sailing part = sailing with { Tankers = tankers, Quantity = load };
        sailing.Tankers -= tankers;
        sailing.Quantity -= load;
        return part;
    }

    /// <summary>Arrivals and rentals count up; departures and returns count down.</summary>
    public IEnumerable<TankerMove> TankerMoves()
    {
        foreach (Sailing sailing in Sailings)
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

    /// <summary>Oil delivered less oil loaded or pumped.</summary>
    protected override Inflows InflowsOf(TankerScenario network)
    {
        var oil = new Inflows();
        foreach (Movement movement in Sailings.Concat<Movement>(Batches))
        {
            int loads = (movement as Sailing)?.Tankers ?? 0;
            oil.Add(movement.To, movement.Arrives, new Transfer(movement.Quantity, loads, movement.OrderedAt));
            if (movement.Departs is int departs)
            {
                oil.Add(movement.From, departs, new Transfer(-movement.Quantity, loads, movement.OrderedAt));
            }
        }

        return oil;
    }

    protected override IEnumerable<string> SitesWithBacklog(TankerScenario network) =>
        network.Tanks().Where(tank => tank.MinStock < 0).Select(tank => tank.Id);

    protected override void ForgetMovements(int period)
    {
        Document.Placements = [.. Moored(Oldest), .. Placements.Where(placement => placement.Period > Oldest)];
        Hires.RemoveAll(hire => hire.Period == period);
        Sailings.RemoveAll(sailing => sailing.Arrives == period);
        Batches.RemoveAll(batch => batch.Arrives == period);
        foreach (Movement movement in Sailings.Concat<Movement>(Batches).Where(movement => movement.Departs == period))
        {
            movement.Departs = null;
        }

        RouteChanges.RemoveAll(change => change.To <= period);
        PipelineLimits.RemoveAll(limit => limit.To <= period);
    }
}
