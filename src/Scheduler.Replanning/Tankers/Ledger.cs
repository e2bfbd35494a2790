using Scheduler.Replanning.Inputs;

namespace Scheduler.Replanning.Tankers;

/// <summary>
/// A tanker network's recent past as movements, in absolute periods. Stocks and moorings are sums over it.
/// </summary>
/// <remarks>
/// Late news edits a movement or adds a reading, and the sums are taken again. So nothing is corrected twice, and
/// a delivery counts once, in the period in which it finally arrives.
/// </remarks>
internal sealed class Ledger
{
    /// <summary>The oldest period that is kept.</summary>
    public int Oldest { get; set; }

    /// <summary>The first period that is not closed.</summary>
    public int Next { get; set; }

    /// <summary>
    /// Tankers that appear or vanish as a period opens: the first moorings, and changes of the network's file.
    /// </summary>
    public List<TankerMove> Placements { get; set; } = [];

    public List<Sailing> Sailings { get; init; } = [];

    public List<Hire> Hires { get; init; } = [];

    public List<Batch> Batches { get; init; } = [];

    /// <summary>In order of issue; the last that covers a period holds.</summary>
    public List<RouteChange> RouteChanges { get; init; } = [];

    /// <summary>In order of issue; the last that covers a period holds.</summary>
    public List<PipelineLimit> PipelineLimits { get; init; } = [];

    public DemandBook Demand { get; init; } = new();

    public StockBook Stocks { get; init; } = new();

    public PinBook Pins { get; init; } = new();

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
    public Dictionary<(string Harbour, int Period), double> OilMoves()
    {
        Dictionary<(string, int), double> oil = [];
        foreach (Movement movement in Sailings.Concat<Movement>(Batches))
        {
            oil[(movement.To, movement.Arrives)] =
                oil.GetValueOrDefault((movement.To, movement.Arrives)) + movement.Quantity;
            if (movement.Departs is int departs)
            {
                oil[(movement.From, departs)] = oil.GetValueOrDefault((movement.From, departs)) - movement.Quantity;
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

    /// <summary>A tank's stock as a period opens, or null before the tank existed.</summary>
    public double? OpeningStock(string harbour, int period, Dictionary<(string, int), double> oilMoves) =>
        Stocks.Opening(harbour, period, past =>
            oilMoves.GetValueOrDefault((harbour, past)) - Demand.Drawn(harbour, past)
        );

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

    /// <summary>
    /// Folds the oldest period into the opening of the one after it, which keeps the ledger's size level.
    /// </summary>
    public void ForgetOldest()
    {
        int period = Oldest++;
        Dictionary<(string, int), double> oil = OilMoves();
        Stocks.Forget(period, harbour => oil.GetValueOrDefault((harbour, period)) - Demand.Drawn(harbour, period));
        Demand.Forget(period);
        Placements = [.. Moored(Oldest), .. Placements.Where(placement => placement.Period > Oldest)];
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
