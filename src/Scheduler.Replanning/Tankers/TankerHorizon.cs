using Optimizer;
using Optimizer.Pins;
using Optimizer.Tankers;
using Optimizer.Tankers.Files;
using Scheduler.Replanning.Kinds;
using Scheduler.Replanning.Stocks;

namespace Scheduler.Replanning.Tankers;

/// <summary>Writes the scenario whose period 1 is a ledger's next period.</summary>
/// <remarks>
/// In a revision, some of that period's decisions already stand. The scenario then opens after them and after the
/// period's arrivals, on which they may have drawn, with only the supply, berths and capacity that they have left.
/// </remarks>
internal sealed class TankerHorizon(TankerScenario network, TankerLedger ledger, DateTimeOffset ordersFrom)
{
    private readonly int _first = ledger.Next;
    private readonly EarlierRevision _standing = new(ledger);
    private readonly List<string> _warnings = [];

    public Horizon Build(TankerPlan? warmStart)
    {
        CargoFitting.Apply(ledger, network, _warnings);
        List<TankerMove> moored = ShipBook
            .Moored(ledger, _first, _standing.HasOrders)
            .FindAll(tankers => network.TankerTypes.Any(type => type.Id == tankers.TankerType));
        ILookup<string, TankerMove> byHarbour = moored.ToLookup(tankers => tankers.Harbour);
        List<(Sailing Sailing, AtSea Entry)> atSea = SailingsAtSea.Of(network, ledger);
        Dictionary<string, ExpectedDemand[]> demand = ledger.DemandAhead(network);
        StockProjection oil = ledger.Project(network);
        var terms = new HorizonTerms(network, ledger, _standing, ordersFrom);
        TankerScenario scenario = network with
        {
            Calendar = null,
            Harbours =
            [
                .. network.Harbours.Select(harbour =>
                    WithShips(terms.Of(harbour), byHarbour[harbour.Id])
                        .WithTanks(tank => WithStock(tank, demand[tank.Id], oil))
                ),
            ],
            Contracts = [.. network.Contracts.Select(terms.Of)],
            Routes = [.. network.Routes.Select(terms.Of)],
            Pipelines = [.. network.Pipelines.Select(terms.Of)],
            AtSea = atSea.ConvertAll(sailing => sailing.Entry),
            InPipeline =
            [
                .. ledger
                    .Batches.Where(batch => batch.Arrives >= (_standing.HasOrders ? _first + 1 : _first))
                    .Select(batch => new InPipeline(batch.Pipeline, batch.Arrives - _first + 1, batch.Quantity)
                    {
                        Grade = batch.Grade,
                    }),
            ],
        };
        scenario = WithFleetAndPins(scenario, moored, terms);

        // Only a customer needs a forecast, unless another tank is known to draw oil.
        IEnumerable<Tank> drawing = network.Harbours.SelectMany(harbour =>
            harbour
                .AllTanks()
                .Where(tank => harbour.Role == HarbourRole.Customer || demand[tank.Id][0].Basis != DemandBasis.Unknown)
        );
        _warnings.AddRange(DemandSources.Warnings([.. drawing.Select(tank => (tank.Id, demand[tank.Id]))], _first));
        return new Horizon(
            scenario,
            warmStart is null ? null : CarriedOn(warmStart, atSea),
            _warnings,
            DemandSources.ForecastIds(demand),
            _standing.Cost(scenario)
        );
    }

    private TankerScenario WithFleetAndPins(TankerScenario scenario, List<TankerMove> moored, HorizonTerms terms)
    {
        var fleet = new HorizonFleet(scenario, ledger, moored);
        TankerType[] types = [.. network.TankerTypes.Select(type => fleet.WithShips(terms.Of(type), _warnings))];
        return scenario with
        {
            TankerTypes = types,
            ReturnLimits =
            [
                .. terms.ReturnLimits(),
                .. types
                    .Where((_, index) => network.TankerTypes[index].TellsShipsApart())
                    .SelectMany(fleet.ReturnLimits),
            ],
            Pins = ledger.Pins.InHorizon(
                network with
                {
                    TankerTypes = types,
                    Pins = FilePins(types),
                },
                _first,
                network.Periods,
                _warnings,
                pin => _standing.Remainder(pin, _warnings)
            ),
        };
    }

    private static Harbour WithShips(Harbour harbour, IEnumerable<TankerMove> moored) =>
        harbour with
        {
            Moored = moored.ToDictionary(tankers => tankers.TankerType, tankers => tankers.Tankers),
            Ships = [.. moored.SelectMany(tankers => tankers.Ships!)],
        };

    // A ship that the file pins may have left the fleet.
    private Pin[] FilePins(TankerType[] types) =>
        [.. network.Pins.Where(pin => pin is not ShipPin ship || types.Any(type => type.Ships.Contains(ship.Ship)))];

    /// <summary>What is left of the last plan, with the waits that stand.</summary>
    private TankerPlan CarriedOn(TankerPlan plan, List<(Sailing Sailing, AtSea Entry)> atSea)
    {
        int kept = _standing.HasOrders ? 2 : 1;
        return plan with
        {
            Dispatches =
            [
                .. plan
                    .Dispatches.Where(dispatch => dispatch.Period >= kept)
                    .Select(dispatch => dispatch with { Ships = null }),
            ],
            Rentals =
            [
                .. plan.Rentals.Where(rental => rental.Period >= kept).Select(rental => rental with { Ships = null }),
            ],
            PipelineFlows = [.. plan.PipelineFlows.Where(flow => flow.Period >= kept)],
            Spot = [.. plan.Spot.Where(trade => trade.Period >= kept)],
            Anchorings =
            [
                .. from leg in atSea
                let wait = leg.Sailing.Arrives - (_first + leg.Entry.Arrives - 1)
                where leg.Entry.Id is not null && wait > 0
                select new Anchoring(leg.Entry.Id!, wait),
            ],
        };
    }

    // In a revision the stock opens after the period's inflows, except for its production, which the solver adds
    // itself.
    private Tank WithStock(Tank tank, ExpectedDemand[] demand, StockProjection oil) =>
        tank with
        {
            Stock =
                ledger.StockNow(tank.Id, oil).Opening
                + (_standing.HasOrders ? oil.Inflows[tank.Id, _first] - (tank.Production?[1] ?? 0) : 0),
            Demand =
                demand[0].Basis == DemandBasis.Unknown ? null : Series.Of(demand.Select(figure => figure.Quantity)),
            StdDev = null,
        };
}
