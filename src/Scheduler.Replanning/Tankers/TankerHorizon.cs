using Optimizer;
using Optimizer.Pins;
using Optimizer.Tankers;
using Scheduler.Replanning.Kinds;
using Scheduler.Replanning.Stocks;

namespace Scheduler.Replanning.Tankers;

/// <summary>Writes the scenario whose period 1 is a ledger's next period.</summary>
/// <remarks>
/// In a revision, some of that period's decisions already stand. The scenario then opens after them and after the
/// period's arrivals, on which they may have drawn, with only the supply and pipeline capacity that they have left.
/// </remarks>
internal sealed class TankerHorizon
{
    private readonly TankerScenario _network;
    private readonly TankerLedger _ledger;
    private readonly Restrictions _restrictions;
    private readonly DateTimeOffset _ordersFrom;

    private readonly int _first;
    private readonly List<Sailing> _standingSailings;
    private readonly List<Batch> _standingBatches;
    private readonly List<Hire> _standingHires;
    private readonly bool _anyStanding;
    private readonly List<string> _warnings = [];

    public TankerHorizon(TankerScenario network, TankerLedger ledger, DateTimeOffset ordersFrom)
    {
        _network = network;
        _ledger = ledger;
        _restrictions = new Restrictions(network, ledger);
        _ordersFrom = ordersFrom;
        _first = ledger.Next;
        _standingSailings = ledger.Sailings.FindAll(sailing => sailing.Departs == _first);
        _standingBatches = ledger.Batches.FindAll(batch => batch.Departs == _first);
        _standingHires = ledger.Hires.FindAll(hire => hire.Period == _first);
        _anyStanding = _standingSailings.Count + _standingBatches.Count + _standingHires.Count > 0;
    }

    public Horizon Build(TankerPlan? warmStart)
    {
        int firstArrival = _anyStanding ? _first + 1 : _first;
        ILookup<string, TankerMove> moored = _ledger
            .Moored(_first, _anyStanding)
            .Where(tankers => _network.TankerTypes.Any(type => type.Id == tankers.TankerType))
            .ToLookup(tankers => tankers.Harbour);
        Dictionary<string, ExpectedDemand[]> demand = _ledger.DemandAhead(_network);
        StockProjection oil = _ledger.Project(_network);
        TankerScenario scenario = _network with
        {
            Calendar = null,
            Pins = _ledger.Pins.InHorizon(_network, _first, _network.Periods, _warnings, LessWhatStands),
            Harbours =
            [
                .. _network.Harbours.Select(harbour =>
                    WithState(harbour, moored[harbour.Id], demand.GetValueOrDefault(harbour.Id), oil)
                ),
            ],
            Routes = [.. _network.Routes.Select(WithClosures)],
            Pipelines = [.. _network.Pipelines.Select(WithLimits)],
            AtSea =
            [
                .. _ledger
                    .Sailings.Where(sailing => sailing.Arrives >= firstArrival)
                    .Select(sailing => new AtSea(
                        sailing.Route,
                        sailing.TankerType,
                        sailing.Arrives - _first + 1,
                        sailing.Tankers,
                        sailing.Quantity
                    )),
            ],
            InPipeline =
            [
                .. _ledger
                    .Batches.Where(batch => batch.Arrives >= firstArrival)
                    .Select(batch => new InPipeline(batch.Pipeline, batch.Arrives - _first + 1, batch.Quantity)),
            ],
        };
        TankerType[] types = [.. scenario.TankerTypes.Select(type => WithFleet(type, scenario))];

        // A pipeline's ends need no forecast unless they are known to draw oil.
        _warnings.AddRange(
            DemandSources.Warnings(
                [
                    .. _network
                        .Tanks()
                        .Where(tank =>
                            tank.Role == HarbourRole.Customer || demand[tank.Id][0].Basis != DemandBasis.Unknown
                        )
                        .Select(tank => (tank.Id, demand[tank.Id])),
                ],
                _first
            )
        );
        string[] forecasts = DemandSources.ForecastIds(demand);
        return new Horizon(
            scenario with
            {
                TankerTypes = types,
            },
            _anyStanding ? WithoutFirstPeriod(warmStart) : warmStart,
            _warnings,
            forecasts,
            SunkCost(types)
        );
    }

    private static TankerPlan? WithoutFirstPeriod(TankerPlan? plan) =>
        plan is null
            ? null
            : plan with
            {
                Dispatches = [.. plan.Dispatches.Where(dispatch => dispatch.Period > 1)],
                Rentals = [.. plan.Rentals.Where(rental => rental.Period > 1)],
                PipelineFlows = [.. plan.PipelineFlows.Where(flow => flow.Period > 1)],
            };

    private Harbour WithState(
        Harbour harbour,
        IEnumerable<TankerMove> moored,
        ExpectedDemand[]? demand,
        StockProjection oil
    )
    {
        harbour = harbour with
        {
            Moored = moored.ToDictionary(tankers => tankers.TankerType, tankers => tankers.Tankers),
        };
        if (demand is null)
        {
            double loaded = _standingSailings
                .Where(sailing => sailing.From == harbour.Id)
                .Sum(sailing => sailing.Quantity);
            return harbour.Supply is Series supply
                ? harbour with
                {
                    Supply = Remaining(period => supply[period], loaded),
                }
                : harbour;
        }

        double opening = _ledger.StockNow(harbour.Id, oil).Opening;
        return harbour with
        {
            Stock = opening + (_anyStanding ? oil.Inflows[harbour.Id, _first] : 0),
            Demand =
                demand[0].Basis == DemandBasis.Unknown ? null : Series.Of(demand.Select(figure => figure.Quantity)),
            StdDev = null,
        };
    }

    private Pin LessWhatStands(Pin pin)
    {
        double Left(double pinned, double standing, string place) =>
            PinBook.LeftOf(pinned, standing, place, _first, _warnings);
        int? Hired(RentalPin rental, int? pinned, Func<Hire, int> count) =>
            pinned is null
                ? null
                : (int)Left(
                    pinned.Value,
                    _standingHires
                        .Where(hire => (hire.Harbour, hire.TankerType) == (rental.Harbour, rental.TankerType))
                        .Sum(count),
                    rental.Harbour
                );
        return pin switch
        {
            DispatchPin leg => leg with
            {
                Tankers = (int)Left(
                    leg.Tankers,
                    _standingSailings
                        .Where(left => (left.Route, left.TankerType) == (leg.Route, leg.TankerType))
                        .Sum(left => left.Tankers),
                    leg.Route
                ),
            },
            RentalPin rental => rental with
            {
                Rented = Hired(rental, rental.Rented, hire => hire.Rented),
                Returned = Hired(rental, rental.Returned, hire => hire.Returned),
            },
            PipelinePin flow => flow with
            {
                Quantity = Left(
                    flow.Quantity,
                    _standingBatches.Where(batch => batch.Pipeline == flow.Pipeline).Sum(batch => batch.Quantity),
                    flow.Pipeline
                ),
            },
            _ => pin,
        };
    }

    private Route WithClosures(Route route) =>
        route with
        {
            Closed =
            [
                .. Periods()
                    .Where(period => _restrictions.IsClosed(route, period, _ordersFrom))
                    .Select(period => period - _first + 1),
            ],
        };

    private Pipeline WithLimits(Pipeline pipe) =>
        pipe with
        {
            Capacity = Remaining(
                period => Math.Min(pipe.Capacity[period], _restrictions.LimitOf(pipe, period, _ordersFrom)),
                _standingBatches.Where(batch => batch.Pipeline == pipe.Id).Sum(batch => batch.Quantity)
            ),
        };

    private TankerType WithFleet(TankerType type, TankerScenario scenario)
    {
        int MooredAt(IEnumerable<Harbour> harbours) =>
            harbours.Sum(harbour => harbour.Moored.GetValueOrDefault(type.Id));
        int fleet =
            MooredAt(scenario.Harbours)
            + scenario.AtSea.Where(leg => leg.TankerType == type.Id).Sum(leg => leg.Tankers);
        if (fleet < type.Owned)
        {
            _warnings.Add(
                $"The network's file has {type.Owned} {type.Id} owned, but only {fleet} are in the fleet; those count as owned."
            );
            return type with { Owned = fleet };
        }

        // A tanker cannot be returned in the period of its rental. Where a revision could do that, it plans as if it
        // owned them.
        int justRented = Math.Min(
            fleet - type.Owned,
            _standingHires.Where(hire => hire.TankerType == type.Id).Sum(hire => hire.Rented)
        );
        bool couldReturnThem =
            MooredAt(scenario.Harbours.Where(harbour => harbour.Role == HarbourRole.Supply))
            > fleet - type.Owned - justRented;
        return couldReturnThem
            ? type with
            {
                Owned = type.Owned + justRented,
                MaxRented = type.MaxRented is int most ? Math.Max(0, most - justRented) : null,
            }
            : type;
    }

    private double SunkCost(TankerType[] planned) =>
        _network
            .TankerTypes.Zip(planned)
            .Sum(types => Math.Max(0, types.Second.Owned - types.First.Owned) * types.First.HireCost)
        + _standingHires.Sum(hire =>
            hire.Rented * (planned.FirstOrDefault(type => type.Id == hire.TankerType)?.RentalCost ?? 0)
        )
        + _standingBatches.Sum(batch =>
            batch.Quantity * _network.Pipelines.First(pipe => pipe.Id == batch.Pipeline).Toll
        )
        + _standingSailings.Sum(sailing =>
        {
            Route route = _network.Routes.First(candidate => candidate.Id == sailing.Route);
            return sailing.Tankers
                * (
                    route.Cost[sailing.TankerType]
                    + (route.Canal ? planned.First(type => type.Id == sailing.TankerType).CanalToll : 0)
                );
        });

    private Series Remaining(Func<int, double> limit, double usedInFirst) =>
        Series.Of(Periods().Select(period => Math.Max(0, limit(period) - (period == _first ? usedInFirst : 0))));

    private IEnumerable<int> Periods() => Enumerable.Range(_first, _network.Periods);
}
