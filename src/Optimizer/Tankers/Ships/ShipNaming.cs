using Optimizer.Pins;

namespace Optimizer.Tankers.Ships;

/// <summary>Says which ship carries out each decision of a plan, which itself only counts tankers by type.</summary>
/// <remarks>
/// Where a harbour has several ships of a type, a pinned one takes the sailing that serves its pin. Of the rest, those
/// that may be returned soonest take the sailings that lead soonest to a return, so that an owned ship is not the one
/// that stands there then.
/// </remarks>
internal sealed class ShipNaming
{
    private const int Never = int.MaxValue;

    private readonly TankerScenario _scenario;
    private readonly TankerPlan _plan;
    private readonly SolveOptions _options;
    private readonly FleetRoster _roster;
    private readonly Dictionary<string, Route> _routes;
    private readonly ILookup<string, ShipPin> _pins;
    private readonly Dictionary<(string Harbour, string Type), List<Ship>> _boundFor = [];

    // By period: the earliest return that a tanker can meet by following the plan from a harbour.
    private readonly Dictionary<(string Harbour, string Type), int[]> _nextReturn = [];
    private readonly List<string> _warnings = [];
    private readonly List<string>[] _sailing;
    private readonly List<string>[] _hired;

    private ShipNaming(TankerScenario scenario, TankerPlan plan, SolveOptions options)
    {
        (_scenario, _plan, _options) = (FleetRoster.Complete(scenario), plan, options);
        _roster = new FleetRoster(FleetRoster.NamesIn(_scenario));
        _routes = scenario.Routes.ToDictionary(route => route.Id);
        _pins = scenario.Pins.OfType<ShipPin>().OrderBy(pin => pin.Period).ToLookup(pin => pin.Ship);
        (_sailing, _hired) = (
            [.. plan.Dispatches.Select(_ => new List<string>())],
            [.. plan.Rentals.Select(_ => new List<string>())]
        );
    }

    /// <summary>The plan with its ships, and with a violation for each pin whose ship does not sail.</summary>
    public static TankerPlan Name(TankerScenario scenario, TankerPlan plan, SolveOptions options)
    {
        var naming = new ShipNaming(scenario, plan, options);
        naming.PlaceOpeningFleet();
        naming.FindNextReturns();
        naming.AssignShips();
        plan = plan with
        {
            Dispatches = [.. plan.Dispatches.Select((leg, index) => leg with { Ships = naming._sailing[index] })],
            Rentals = [.. plan.Rentals.Select((hire, index) => hire with { Ships = naming._hired[index] })],
            Warnings = [.. plan.Warnings, .. naming._warnings],
        };
        Violation[] missed = [.. MissedPins(scenario, plan)];
        return missed.Length == 0
            ? plan
            : plan with
            {
                Violations = [.. plan.Violations.Concat(missed).OrderBy(violation => violation.Period)],
                Status = PlanStatus.Violated,
                LowerBound = null,
                ObjectiveBound = null,
            };
    }

    /// <summary>
    /// Names the ships of a plan that has no names, as the solver leaves it where the scenario names no ship.
    /// </summary>
    public static TankerPlan NameIfUnnamed(TankerScenario horizon, TankerPlan plan, int firstPeriod) =>
        plan.Dispatches.Any(leg => leg.Ships is null) || plan.Rentals.Any(hire => hire.Ships is null)
            ? Name(horizon, plan, new SolveOptions { Rolling = true, FirstPeriod = firstPeriod })
            : plan;

    private static IEnumerable<Violation> MissedPins(TankerScenario scenario, TankerPlan plan) =>
        (
            from pin in scenario.Pins.OfType<ShipPin>()
            from period in Enumerable.Range(1, scenario.Periods)
            where
                pin.Period <= period
                && period <= pin.Last
                && !plan.Dispatches.Any(leg =>
                    (leg.Period, leg.Route) == (period, pin.Route) && leg.Ships!.Contains(pin.Ship)
                )
            let other = plan
                .Dispatches.FirstOrDefault(leg => (leg.Period, leg.Route, leg.Chartered) == (period, pin.Route, false))
                ?.Ships![0]
            select new Violation(
                TankerRules.Pin,
                pin.Ship,
                period,
                1,
                other is null
                    ? $"A pin cannot be kept: no tanker of its type can sail {pin.Route} then."
                    : $"A pin cannot be kept: it is not at the start of {pin.Route} then, and {other} sails."
            )
        ).Distinct();

    private List<Ship> BoundFor(string harbour, string type) =>
        _boundFor.TryGetValue((harbour, type), out List<Ship>? ships) ? ships : _boundFor[(harbour, type)] = [];

    private int NextReturn(string harbour, string type, long period) =>
        period <= _scenario.Periods && _nextReturn.TryGetValue((harbour, type), out int[]? returns)
            ? returns[period]
            : Never;

    private long ArrivalOf(Dispatch leg) => (long)leg.Period + _routes[leg.Route].LeadTime + leg.Wait;

    private void PlaceOpeningFleet()
    {
        Dictionary<string, (string Type, int Returnable)> fleet = _scenario
            .TankerTypes.SelectMany(FleetRoster.EarliestReturns, (type, ship) =>
                (ship.Key, (type.Id, ship.Value ?? Never))
            )
            .ToDictionary();
        ILookup<string?, int> waits = _plan.Anchorings.ToLookup(
            string? (anchoring) => anchoring.AtSea,
            anchoring => anchoring.Wait
        );
        IEnumerable<(string Name, string Harbour, long From)> places =
        [
            .. from harbour in _scenario.Harbours from ship in harbour.Ships select (ship, harbour.Id, 1L),
            .. from leg in _scenario.AtSea
            where !leg.Chartered
            from ship in leg.Ships!
            select (ship, _routes[leg.Route].To, (long)leg.Arrives + waits[leg.Id].FirstOrDefault()),
        ];
        foreach ((string name, string harbour, long from) in places)
        {
            BoundFor(harbour, fleet[name].Type)
                .Add(new Ship(name) { From = from, Returnable = fleet[name].Returnable });
        }
    }

    // A backward pass: a tanker can meet a return in its harbour, or any that follows one of the sailings from there.
    private void FindNextReturns()
    {
        ILookup<int, Dispatch> dispatches = _plan.Dispatches.Where(leg => !leg.Chartered).ToLookup(leg => leg.Period);
        ILookup<int, Rental> returns = _plan.Rentals.Where(hire => hire.Returned > 0).ToLookup(hire => hire.Period);
        for (int period = _scenario.Periods; period >= 1; period--)
        {
            foreach (Dispatch leg in dispatches[period])
            {
                NoteReturn(
                    _routes[leg.Route].From,
                    leg.TankerType,
                    period,
                    NextReturn(_routes[leg.Route].To, leg.TankerType, ArrivalOf(leg))
                );
            }

            foreach (Rental hire in returns[period])
            {
                NoteReturn(hire.Harbour, hire.TankerType, period, period);
            }
        }
    }

    private void AssignShips()
    {
        ILookup<int, (int Index, Dispatch Item)> dispatches = _plan.Dispatches.Index().ToLookup(leg => leg.Item.Period);
        ILookup<int, (int Index, Rental Item)> rentals = _plan.Rentals.Index().ToLookup(hire => hire.Item.Period);
        for (int period = 1; period <= _scenario.Periods; period++)
        {
            foreach ((int index, Rental hire) in rentals[period])
            {
                Hire(hire, _hired[index]);
            }

            foreach ((int index, Dispatch leg) in dispatches[period].Where(leg => leg.Item.Chartered))
            {
                _sailing[index]
                    .AddRange(
                        Enumerable.Range(0, leg.Tankers).Select(_ => NewName($"charter-{leg.TankerType}", period))
                    );
            }

            foreach (
                IGrouping<(string, string), (int Index, Dispatch Item)> leaving in dispatches[period]
                    .Where(leg => !leg.Item.Chartered)
                    .GroupBy(leg => (_routes[leg.Item.Route].From, leg.Item.TankerType))
            )
            {
                Sail(leaving.Key.Item1, leaving.Key.Item2, period, [.. leaving]);
            }
        }
    }

    private string NewName(string stem, int period) => _roster.NewName(stem, _options.FirstPeriod + period - 1);

    private void NoteReturn(string harbour, string type, int period, int returned)
    {
        if (returned < NextReturn(harbour, type, period))
        {
            _nextReturn.TryAdd((harbour, type), [.. Enumerable.Repeat(Never, _scenario.Periods + 1)]);
            _nextReturn[(harbour, type)].AsSpan(0, period + 1).Fill(returned);
        }
    }

    private void Hire(Rental hire, List<string> names)
    {
        List<Ship> here = BoundFor(hire.Harbour, hire.TankerType);
        int minimum = _scenario.TankerTypes.First(type => type.Id == hire.TankerType).MinHire;
        names.AddRange(Enumerable.Range(0, hire.Rented).Select(_ => NewName(hire.TankerType, hire.Period)));
        here.AddRange(names.Select(name => new Ship(name) { From = hire.Period, Returnable = hire.Period + minimum }));
        HashSet<Ship> returned =
        [
            .. here.Where(ship => ship.From <= hire.Period)
                .OrderBy(ship =>
                    (ship.Returnable > hire.Period, NextPin(ship, hire.Period) is not null, ship.Returnable)
                )
                .Take(hire.Returned),
        ];
        here.RemoveAll(returned.Contains);
        foreach (Ship ship in returned)
        {
            names.Add(ship.Name);
            if (ship.Returnable > hire.Period)
            {
                Exchange(ship, hire);
            }
        }
    }

    // The rules count tankers by type, so a plan may return one at a harbour whose only ship cannot be returned. A ship
    // that can be then takes over that one's hire terms.
    private void Exchange(Ship ship, Rental hire)
    {
        if (
            _boundFor
                .Where(pool => pool.Key.Type == hire.TankerType)
                .SelectMany(pool => pool.Value)
                .FirstOrDefault(other => other.Returnable <= hire.Period)
            is Ship free
        )
        {
            free.Returnable = ship.Returnable;
            if (!_options.Rolling)
            {
                _warnings.Add(
                    FormattableString.Invariant(
                        $"Only {ship.Name} is at {hire.Harbour} for the return in period {hire.Period}, but it is {free.Name} that may be returned. They must change places, or returnLimits must rule the return out."
                    )
                );
            }
        }
    }

    private ShipPin? NextPin(Ship ship, int period) => _pins[ship.Name].FirstOrDefault(pin => pin.Last >= period);

    /// <summary>Shares the ships that are in a harbour among its departures and staying there.</summary>
    private void Sail(string harbour, string type, int period, (int Index, Dispatch Item)[] leaving)
    {
        List<Ship> here = BoundFor(harbour, type),
            present = [.. here.Where(ship => ship.From <= period).OrderBy(ship => ship.Returnable)];
        here.RemoveAll(ship => ship.From <= period);
        List<Way> ways =
        [
            .. leaving.Select(leg => new Way(
                leg.Item.Route,
                _routes[leg.Item.Route].To,
                ArrivalOf(leg.Item),
                _sailing[leg.Index],
                leg.Item.Tankers
            )),
            new Way(null, harbour, period + 1, [], present.Count - leaving.Sum(leg => leg.Item.Tankers)),
        ];
        ways = [.. ways.OrderBy(way => (NextReturn(way.To, type, way.Arrives), way.Route is not null))];
        bool Serves(Way way, ShipPin pin) =>
            pin.Period <= period
                ? way.Route == pin.Route
                : way.To == _routes[pin.Route].From && way.Arrives <= pin.Period;
        foreach (Ship ship in present.OrderBy(ship => NextPin(ship, period)?.Period ?? Never))
        {
            ShipPin? pin = NextPin(ship, period);
            Way way = ways.Find(way => way.HasRoom && pin is not null && Serves(way, pin))
                ?? ways.First(way => way.HasRoom);
            way.Ships.Add(ship.Name);
            ship.From = way.Arrives;
            BoundFor(way.To, type).Add(ship);
        }
    }

    private sealed class Ship(string name)
    {
        public string Name => name;

        /// <summary>The period from which it is free in its harbour.</summary>
        public long From { get; set; }

        /// <summary>The first period in which it may be returned.</summary>
        public int Returnable { get; set; }
    }

    /// <summary>A sailing, or with no route a stay in the harbour, for so many ships.</summary>
    private sealed record Way(string? Route, string To, long Arrives, List<string> Ships, int Tankers)
    {
        public bool HasRoom => Ships.Count < Tankers;
    }
}
