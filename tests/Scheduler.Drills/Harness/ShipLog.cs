using Optimizer.Tankers;
using Optimizer.Tankers.Files;
using Scheduler.Contracts;

namespace Scheduler.Drills.Harness;

/// <summary>Follows each ship and cargo of a tanker network by name, from its file and its events alone.</summary>
internal sealed class ShipLog
{
    private readonly TankerScenario _network;
    private readonly List<string> _faults = [];
    private readonly List<Charter> _hires = [];
    private readonly HashSet<string> _cargoes = [];
    private readonly Dictionary<string, string> _divertedAtSea = [];

    public ShipLog(TankerScenario network, IEnumerable<SchedulerEvent> events)
    {
        _network = network;
        foreach (SchedulerEvent item in events)
        {
            Take(item);
        }
    }

    /// <summary>One for each ship of each dispatch that stands.</summary>
    public List<Leg> Legs { get; } = [];

    /// <summary>
    /// Where each ship that an order names is, or is bound for. Those that were returned are left out.
    /// </summary>
    public Dictionary<string, string> Whereabouts { get; } = [];

    /// <summary>Every order that lacks its names, or whose ship is not there for it.</summary>
    public List<string> Faults()
    {
        List<string> faults = [.. _faults];
        Dictionary<string, (string? Harbour, int From)> places = [];
        foreach (Harbour harbour in _network.Harbours)
        {
            harbour.Ships.ToList().ForEach(ship => places[ship] = (harbour.Id, 0));
        }

        foreach (AtSea leg in _network.AtSea)
        {
            leg.Ships?.ToList()
                .ForEach(ship =>
                    places[ship] = (
                        _divertedAtSea.GetValueOrDefault(leg.Id ?? "")
                            ?? _network.Routes.Single(route => route.Id == leg.Route).To,
                        0
                    )
                );
        }

        // Within a period a ship is rented before it sails or is returned.
        IEnumerable<(int Period, string Ship, string? From, string? To, int Arrives)> moves =
        [
            .. _hires
                .Where(hire => hire.Rented)
                .Select(hire =>
                    (hire.Order.Period, hire.Ship, (string?)null, (string?)hire.Order.Harbour, hire.Order.Period)
                ),
            .. _hires
                .Where(hire => !hire.Rented)
                .Select(hire => (hire.Order.Period, hire.Ship, (string?)hire.Order.Harbour, (string?)null, 0)),
            .. Legs.Select(leg =>
                (
                    leg.Order.Period,
                    leg.Ship,
                    leg.Order.Chartered ? null : leg.Order.From,
                    leg.Order.Chartered ? null : leg.To,
                    leg.Order.Period + 1
                )
            ),
        ];
        foreach ((int period, string ship, string? from, string? to, int arrives) in moves.OrderBy(move => move.Period))
        {
            if (
                places.TryGetValue(ship, out (string? Harbour, int From) place)
                && (from is null || place.Harbour != from || place.From > period)
            )
            {
                faults.Add(
                    $"{ship} is ordered at {from ?? "its first hire"} in period {period}, but is at {place.Harbour ?? "no harbour"} from period {place.From}."
                );
            }

            places[ship] = (to, arrives);
        }

        Whereabouts.Clear();
        places
            .Where(ship => ship.Value.Harbour is not null)
            .ToList()
            .ForEach(ship => Whereabouts[ship.Key] = ship.Value.Harbour!);
        return faults;
    }

    /// <summary>
    /// The orders as a plan with ships' names. A diverted ship sails by the shortest route from its origin to its new
    /// harbour, and a cargo's wait is what remains of its time.
    /// </summary>
    public TankerPlan AsPlan(IReadOnlyList<SchedulerEvent> events)
    {
        Dispatch Of(Leg leg)
        {
            DispatchEvent order = leg.Order;
            Route route =
                leg.To == order.To
                    ? _network.Routes.Single(each => each.Id == order.Route)
                    : _network
                        .Routes.Where(each =>
                            (each.From, each.To) == (order.From, leg.To)
                            && each.TankerTypes().Contains(order.TankerType)
                        )
                        .MinBy(each => each.LeadTime)!;
            return new Dispatch(order.Period, route.Id, order.TankerType, 1, order.Quantity / order.Tankers)
            {
                Source = order.Source,
                Tank = leg.Tank,
                Wait = leg.Arrives - order.Period - route.LeadTime,
                Chartered = order.Chartered,
                Ships = [leg.Ship],
            };
        }

        HashSet<string> withdrawn = [.. events.OfType<DecisionWithdrawnEvent>().Select(notice => notice.Decision)];
        SchedulerEvent[] standing = [.. events.Where(item => !withdrawn.Contains(item.Id))];
        return new TankerPlan
        {
            Dispatches = [.. Legs.Select(Of)],
            Rentals =
            [
                .. _hires.Select(hire => new Rental(
                    hire.Order.Period,
                    hire.Order.Harbour,
                    hire.Order.TankerType,
                    hire.Rented ? 1 : 0,
                    hire.Rented ? 0 : 1
                )
                {
                    Ships = [hire.Ship],
                }),
            ],
            PipelineFlows =
            [
                .. standing
                    .OfType<PipelineFlowEvent>()
                    .Select(flow => new PipelineFlow(flow.Period, flow.Pipeline, flow.Quantity) { Grade = flow.Grade }),
            ],
            Spot =
            [
                .. standing
                    .OfType<SpotTradeEvent>()
                    .Select(trade => new SpotTrade(trade.Period, trade.Tank, trade.Quantity)),
            ],
            Anchorings =
            [
                .. standing
                    .OfType<AnchoringEvent>()
                    .Where(order => _network.AtSea.Any(leg => leg.Id == order.Decision))
                    .GroupBy(order => order.Decision, (id, orders) => new Anchoring(id, orders.Last().Wait)),
            ],
        };
    }

    private void Require(bool holds, SchedulerEvent item, string fault) =>
        _faults.AddRange(holds ? [] : [$"Event {item.Sequence} ({item.Type}) {fault}."]);

    private void Take(SchedulerEvent item)
    {
        switch (item)
        {
            case DispatchEvent order:
                Require(order.Ships?.Distinct().Count() == order.Tankers, item, "does not name each ship");
                Require(
                    (order.Cargoes?.Count(_cargoes.Add) ?? 0) == (order.Quantity > 0 ? order.Tankers : 0),
                    item,
                    "has no new id for each cargo"
                );
                Legs.AddRange(
                    (order.Ships ?? []).Select(
                        (ship, index) =>
                            new Leg(order, order.Cargoes?.ElementAtOrDefault(index))
                            {
                                Ship = ship,
                                To = order.To,
                                Tank = order.Tank,
                                Arrives = order.Arrives,
                            }
                    )
                );
                break;
            case RentalEvent order:
                Require(
                    order.Ships?.Distinct().Count() == order.Rented + order.Returned,
                    item,
                    "does not name each ship"
                );
                _hires.AddRange(
                    (order.Ships ?? []).Select(
                        (ship, index) => new Charter(order, index < order.Rented) { Ship = ship }
                    )
                );
                break;
            case AnchoringEvent order:
                LegsOf(item, order.Decision, order.Ships, order.Cargoes).ForEach(leg => leg.Arrives = order.Arrives);
                break;
            case DiversionEvent notice:
                _divertedAtSea[notice.Decision] = notice.To;
                LegsOf(item, notice.Decision, notice.Ships, notice.Cargoes)
                    .ForEach(leg => (leg.To, leg.Tank, leg.Arrives) = (notice.To, notice.Tank, notice.Arrives));
                break;
            case ShipSubstitutedEvent notice:
                Leg? leg = Legs.Find(each => (each.Order.Id, each.Ship) == (notice.Decision, notice.Ship));
                Charter? hire = _hires.Find(each =>
                    (each.Order.Id, each.Ship, each.Rented) == (notice.Decision, notice.Ship, false)
                );
                Require(leg is not null || hire is not null, item, "replaces a ship that its order does not have");
                leg?.Ship = notice.Substitute;
                hire?.Ship = notice.Substitute;
                break;
            case DecisionWithdrawnEvent notice:
                bool Goes(SchedulerEvent order, string ship) =>
                    order.Id == notice.Decision && notice.Ships?.Contains(ship) == true;
                Legs.RemoveAll(each => Goes(each.Order, each.Ship));
                _hires.RemoveAll(each => Goes(each.Order, each.Ship));
                Require(
                    notice.Tankers is not null
                        || !(
                            Legs.Exists(each => each.Order.Id == notice.Decision)
                            || _hires.Exists(each => each.Order.Id == notice.Decision)
                        ),
                    item,
                    "does not name each ship"
                );
                break;
        }
    }

    private List<Leg> LegsOf(
        SchedulerEvent item,
        string decision,
        IReadOnlyList<string>? ships,
        IReadOnlyList<string>? cargoes
    )
    {
        List<Leg> legs = Legs.FindAll(leg => leg.Order.Id == decision && cargoes?.Contains(leg.Cargo) == true);
        Require(
            _network.AtSea.Any(leg => leg.Id == decision)
                || (legs.Count > 0 && legs.Select(leg => leg.Ship).Order().SequenceEqual((ships ?? []).Order())),
            item,
            "names a ship or a cargo that is not of its dispatch"
        );
        return legs;
    }

    /// <summary>One ship's part of a dispatch, as later events have left it.</summary>
    internal sealed record Leg(DispatchEvent Order, string? Cargo)
    {
        public required string Ship { get; set; }

        public required string To { get; set; }

        public string? Tank { get; set; }

        public int Arrives { get; set; }
    }

    /// <summary>One ship that is rented, or else returned.</summary>
    private sealed record Charter(RentalEvent Order, bool Rented)
    {
        public required string Ship { get; set; }
    }
}
