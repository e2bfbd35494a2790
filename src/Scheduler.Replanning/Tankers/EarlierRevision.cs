using Optimizer.Pins;
using Optimizer.Tankers;
using Optimizer.Tankers.Files;
using Scheduler.Replanning.Kinds;

namespace Scheduler.Replanning.Tankers;

/// <summary>What an earlier revision of the next period has ordered, and which a new one must leave as it is.</summary>
internal sealed class EarlierRevision(TankerLedger ledger)
{
    public List<Sailing> Sailings { get; } = ledger.Sailings.FindAll(sailing => sailing.Departs == ledger.Next);

    public List<Batch> Batches { get; } = ledger.Batches.FindAll(batch => batch.Departs == ledger.Next);

    public List<Hire> Hires { get; } = ledger.Hires.FindAll(hire => hire.Period == ledger.Next);

    public List<Trade> Trades { get; } = ledger.Trades.FindAll(trade => trade.Period == ledger.Next);

    /// <summary>
    /// Whether anything stands. If so, the period's arrivals are taken as done, because the orders may have drawn on
    /// them.
    /// </summary>
    public bool HasOrders => Sailings.Count + Batches.Count + Hires.Count + Trades.Count > 0;

    /// <summary>A pin of this period, less what already stands; null where nothing is left of it.</summary>
    public Pin? Remainder(Pin pin, ICollection<string> warnings)
    {
        double Left(double pinned, double standing, string place) =>
            PinBook.LeftOf(pinned, standing, place, ledger.Next, warnings);
        int? Hired(RentalPin rental, int? pinned, Func<Hire, int> count) =>
            pinned is null
                ? null
                : (int)Left(
                    pinned.Value,
                    Hires
                        .Where(hire => (hire.Harbour, hire.TankerType) == (rental.Harbour, rental.TankerType))
                        .Sum(count),
                    rental.Harbour
                );
        static bool Counts(DispatchPin leg, Sailing left) =>
            (left.Route, left.TankerType) == (leg.Route, leg.TankerType)
            && (leg.Chartered ?? left.Chartered == true) == (left.Chartered == true)
            && (leg.Source is null || leg.Source == (left.Source ?? left.From))
            && (leg.Tank is null || leg.Tank == (left.Tank ?? left.To));
        return pin switch
        {
            DispatchPin leg => leg with
            {
                Tankers = (int)Left(
                    leg.Tankers,
                    Sailings.Where(left => Counts(leg, left)).Sum(left => left.Tankers),
                    leg.Route
                ),
            },
            ShipPin ship when Sailings.Exists(left => left.Route == ship.Route && left.Ships!.Contains(ship.Ship)) =>
                null,
            RentalPin rental => rental with
            {
                Rented = Hired(rental, rental.Rented, hire => hire.Rented),
                Returned = Hired(rental, rental.Returned, hire => hire.Returned),
            },
            PipelinePin flow => flow with
            {
                Quantity = Left(
                    flow.Quantity,
                    Batches
                        .Where(batch => batch.Pipeline == flow.Pipeline && (flow.Grade ?? batch.Grade) == batch.Grade)
                        .Sum(batch => batch.Quantity),
                    flow.Pipeline
                ),
            },
            _ => pin,
        };
    }

    /// <summary>What they cost in this period beyond what the horizon shows of them.</summary>
    /// <param name="horizon">The horizon, whose first period has this one's prices.</param>
    public double Cost(TankerScenario horizon)
    {
        Dictionary<string, TankerType> types = horizon.TankerTypes.ToDictionary(type => type.Id);
        Tank? TankOf(string id) => horizon.AllTanks().FirstOrDefault(tank => tank.Id == id);
        double Of(Sailing sailing)
        {
            (Route? route, TankerType type) = (
                horizon.Routes.FirstOrDefault(each => each.Id == sailing.Route),
                types[sailing.TankerType]
            );
            double fee = (
                sailing.Chartered == true
                    ? route?.Charter.GetValueOrDefault(type.Id) * type.FreightIndexIn(1)
                    : route?.Cost.GetValueOrDefault(type.Id)
            ) ?? 0;
            double oil =
                (horizon.Contracts.FirstOrDefault(contract => contract.Id == sailing.Source)?.Price?[1] ?? 0)
                + (TankOf(sailing.Tank ?? sailing.To)?.CostOf(sailing.Grade) ?? 0);
            return (sailing.Tankers * (fee + (route?.Canal == true ? type.CanalToll : 0))) + (sailing.Quantity * oil);
        }

        return Hires.Sum(hire => hire.Rented * (types.GetValueOrDefault(hire.TankerType)?.RentalCost ?? 0))
            + Batches.Sum(batch => batch.Quantity * horizon.Pipelines.First(pipe => pipe.Id == batch.Pipeline).Toll)
            + Sailings.Sum(Of)
            + Trades.Sum(trade => Math.Abs(trade.Quantity) * (TankOf(trade.Tank)?.Spot?.Cost[1] ?? 0));
    }
}
