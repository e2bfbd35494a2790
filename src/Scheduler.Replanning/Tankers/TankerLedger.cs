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

    /// <summary>Oil delivered less oil loaded or pumped.</summary>
    public override Inflows InflowsOf(TankerScenario network)
    {
        var oil = new Inflows();
        foreach (Movement movement in Sailings.Concat<Movement>(Batches))
        {
            oil.Add(movement.To, movement.Arrives, movement.Quantity);
            if (movement.Departs is int departs)
            {
                oil.Add(movement.From, departs, -movement.Quantity);
            }
        }

        return oil;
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

    /// <summary>
    /// The disruption that decides whether a route is open in a period; null leaves it to the network's file.
    /// </summary>
    public RouteChange? ChangeOf(string route, int period) =>
        RouteChanges.FindLast(change => change.Route == route && change.From <= period && period <= change.To);

    public double LimitOf(string pipeline, int period) =>
        PipelineLimits
            .FindLast(limit => limit.Pipeline == pipeline && limit.From <= period && period <= limit.To)
            ?.Capacity
        ?? double.PositiveInfinity;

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
