using Cause = Optimizer.Tankers.CostTotals.Cause;

namespace Optimizer.Tankers;

/// <summary>
/// Evaluates a set of decisions: their cost, their objective and their violations. It tests only the limits that may
/// give way, and takes the other rules as kept.
/// </summary>
internal sealed class Pricing
{
    // Two plans tie where their violations, or their objectives, differ by no more than this share.
    private const double ViolationTolerance = 1e-9;
    private const double ObjectiveTolerance = 1e-12;

    private static readonly string[] MostSeriousFirst =
    [
        TankerRules.Berths,
        TankerRules.MaxRented,
        TankerRules.MaxStock,
        TankerRules.Pin,
        TankerRules.MinStock,
        TankerRules.EndingStock,
    ];

    private readonly Network _network;
    private readonly CostTotals _costs = new();
    private readonly List<Violation> _violations = [];

    // By harbour, type and period: arrivals less departures, until PriceMooring sums them into the tankers moored.
    private readonly int[] _tankers;
    private double _terminal;

    // What the hedge and the churn cost add to the objective.
    private double _steering;

    // The violations of pins that no plan can keep. The objective has their cost, so Beats leaves them out.
    private double _missedOfUnreachablePins;

    // The tankers that are missing for pins on named ships. Those are declared by name, once the plan has names.
    private double _missedOfShipPins;

    public Pricing(Network network, Decisions decisions)
    {
        _network = network;
        _tankers = new int[decisions.Rented.Length];
        Stock = [.. network.OilGiven.Select(given => (double[])given.Clone())];
        Hire = [.. network.Types.Select(_ => new int[network.Periods])];
        _costs.Add(Cause.Operating, network.CommittedCost);
        MooredAtEnd = new int[network.Harbours.Length * network.Types.Length];
        Berthed = [.. network.BerthsTaken.Select(taken => (int[])taken.Clone())];
        Used = new double[network.Limits.All.Count];
        PriceSailings(decisions);
        PriceWaits(decisions);
        PricePumping(decisions);
        PriceSpot(decisions);
        PriceShortfalls();
        PriceMooring(decisions);
        PriceHire();
        PriceStock();
        PriceTargets(decisions);
    }

    public double Cost => _costs.Sum;

    /// <summary>The cost with terminal values, the hedge and the churn cost.</summary>
    public double Objective => Cost + _terminal + _steering;

    public Dictionary<string, double> Breakdown => _costs.Breakdown;

    /// <summary>The limits that give way. <see cref="Insight.ViolationCauses"/> fills in why.</summary>
    public IReadOnlyList<Violation> Violations => _violations;

    public bool KeepsEveryRule => _violations.Count == 0 && _missedOfShipPins == 0;

    /// <summary>
    /// Closing stock at [store][period]. Where there is no tank it is minus the quantity loaded in that period.
    /// </summary>
    public double[][] Stock { get; }

    /// <summary>The tankers now at sea that discharge, at [harbour][period].</summary>
    public int[][] Berthed { get; }

    /// <summary>What the sailings use of each of <see cref="SharedLimits.OfLift"/>, by its index.</summary>
    public double[] Used { get; }

    /// <summary>The tankers in harbour as the last period closes, at [harbour * types + type].</summary>
    public int[] MooredAtEnd { get; }

    /// <summary>Tankers on hire at [type][period].</summary>
    public int[][] Hire { get; }

    /// <summary>The tankers of a type that are moored at a harbour as each period closes.</summary>
    public ReadOnlySpan<int> Moored(int harbour, int type) =>
        _tankers.AsSpan(_network.FleetCell(harbour, type, 0), _network.Periods);

    /// <summary>
    /// Whether this is the better plan: less violation, the most serious kind first, and then a lower objective.
    /// </summary>
    public bool Beats(Pricing other)
    {
        foreach (string rule in MostSeriousFirst)
        {
            double own = Total(rule),
                others = other.Total(rule);
            if (Math.Abs(own - others) > (TankerRules.Tolerance / 2) + (ViolationTolerance * own))
            {
                return own < others;
            }
        }

        return Objective < other.Objective * (1 - ObjectiveTolerance);
    }

    private double Total(string rule) =>
        _violations.Sum(violation => violation.Rule == rule ? violation.Amount : 0)
        - (rule == TankerRules.Pin ? _missedOfUnreachablePins - _missedOfShipPins : 0);

    private void PriceSailings(Decisions decisions)
    {
        int periods = _network.Periods;
        for (int at = 0; at < decisions.Tankers.Length; at++)
        {
            if (decisions.Tankers[at] is not (> 0 and int tankers))
            {
                continue;
            }

            Lane lane = _network.Lanes[at / periods];
            int period = at % periods;
            _costs.Add(lane.Chartered ? Cause.Charter : Cause.Sailing, tankers * _network.Fee(lane, period));
            _costs.Add(Cause.Canal, tankers * lane.Toll);
            int inFleet = lane.Chartered ? 0 : tankers;
            _costs.Add(
                Cause.Operating,
                inFleet * _network.Types[lane.Type].OperatingCost * Math.Min(lane.Passage, periods - period)
            );
            _costs.Add(Cause.Demurrage, tankers * _network.Demurrage(lane.Type, period + lane.Passage, lane.Wait));
            _terminal += tankers * _network.Terminal.OfSailing(lane, period);
            _steering += tankers * _network.Targets.OfNewSailing(lane, period);
            _tankers[_network.FleetCell(lane.From, lane.Type, period)] -= inFleet;
            if (lane.Lead < periods - period)
            {
                _tankers[_network.FleetCell(lane.To, lane.Type, period + lane.Lead)] += inFleet;
            }

            if (lane.Laden)
            {
                PriceCargo(lane, period, tankers, decisions.Quantity[at]);
            }
        }
    }

    private void PriceCargo(Lane lane, int period, int tankers, double quantity)
    {
        _costs.Add(Cause.Purchase, quantity * _network.Stores[lane.Source].Price(period));
        _costs.Add(Cause.Quality, quantity * lane.QualityCost);
        Stock[lane.Source][period] -= quantity;
        if (lane.Lead < _network.Periods - period)
        {
            Stock[lane.Tank][period + lane.Lead] += quantity;
        }

        foreach (SharedLimit limit in _network.Limits.OfLift(lane.Source, period))
        {
            Used[limit.Index] += limit.Use(lane.Load, tankers, quantity);
        }
    }

    private void PriceWaits(Decisions decisions)
    {
        foreach (
            (WaitingCargo waiting, int wait) in _network
                .WaitingCargoes.Zip(decisions.Waits)
                .Where(each => each.Second > 0)
        )
        {
            _costs.Add(Cause.Demurrage, waiting.Leg.Tankers * _network.Demurrage(waiting.Type, waiting.Arrival, wait));
            _terminal += _network.Terminal.OfWaiting(waiting, wait);
            Discharge(waiting, waiting.Arrival, -1);
            Discharge(waiting, waiting.Arrival + wait, 1);
        }
    }

    private void Discharge(WaitingCargo waiting, int period, int sign)
    {
        if (period < _network.Periods)
        {
            Stock[waiting.Tank][period] += sign * waiting.Leg.Quantity;
            Berthed[waiting.Harbour][period] += sign * waiting.Leg.Tankers;
            _tankers[_network.FleetCell(waiting.Harbour, waiting.Type, period)] += sign * waiting.FleetTankers;
        }
    }

    private void PriceSpot(Decisions decisions)
    {
        foreach (OilStore store in _network.Stores.Where(store => store.SpotSign != 0))
        {
            for (int period = 0, at = store.Index * _network.Periods; period < _network.Periods; period++, at++)
            {
                _costs.Add(Cause.Spot, decisions.Spot[at] * store.SpotCost(period));
                Stock[store.Index][period] += store.SpotSign * decisions.Spot[at];
            }
        }
    }

    private void PriceShortfalls()
    {
        foreach (SharedLimit limit in _network.Limits.All.Where(limit => limit.IsMinimum))
        {
            double cost = limit.ShortfallCost!.Value * Math.Max(0, limit.Bound - Used[limit.Index]);
            _terminal += limit.EndsLater ? cost : 0;
            _costs.Add(Cause.Shortfall, limit.EndsLater ? 0 : cost);
        }
    }

    private void PricePumping(Decisions decisions)
    {
        for (int at = 0; at < decisions.Pumped.Length; at++)
        {
            Pipe pipe = _network.Pipes[at / _network.Periods];
            int period = at % _network.Periods;
            _costs.Add(Cause.Pipeline, decisions.Pumped[at] * pipe.Toll);
            Stock[pipe.From][period] -= decisions.Pumped[at];
            if (pipe.Lead < _network.Periods - period)
            {
                Stock[pipe.To][period + pipe.Lead] += decisions.Pumped[at];
            }
        }
    }

    private void PriceMooring(Decisions decisions)
    {
        for (int harbour = 0; harbour < _network.Harbours.Length; harbour++)
        {
            for (int type = 0; type < _network.Types.Length; type++)
            {
                int moored = 0;
                for (
                    int period = 0, at = _network.FleetCell(harbour, type, 0);
                    period < _network.Periods;
                    period++, at++
                )
                {
                    int hired = decisions.Rented[at] - decisions.Returned[at];
                    Hire[type][period] += hired;
                    moored += _network.TankersGiven[harbour][type][period] + _tankers[at] + hired;
                    _tankers[at] = moored;
                    _costs.Add(Cause.Rental, decisions.Rented[at] * _network.Types[type].RentalCost);
                    _costs.Add(Cause.Pierage, moored * _network.Pierage[harbour][type]);
                }

                MooredAtEnd[(harbour * _network.Types.Length) + type] = moored;
                _terminal += moored * _network.Terminal.OfMoored(harbour, type);
            }
        }
    }

    private void PriceHire()
    {
        foreach ((int type, TankerType tanker) in _network.Types.Index())
        {
            for (int period = 0, onHire = _network.OpeningHire[type]; period < _network.Periods; period++)
            {
                Hire[type][period] = onHire += Hire[type][period];
                _costs.Add(Cause.Hire, onHire * _network.HireCost(type, period));
                Note(TankerRules.MaxRented, tanker.Id, period, onHire - tanker.MaxRented);
            }
        }
    }

    private void PriceStock()
    {
        foreach ((int index, OilStore tank) in _network.Stores.Index().Where(at => at.Item.HasStock))
        {
            double stock = 0;
            for (int period = 0; period < _network.Periods; period++)
            {
                Stock[index][period] = stock += Stock[index][period];
                _costs.Add(Cause.Holding, Math.Max(stock, 0) * tank.HoldingCost);
                _costs.Add(Cause.Backlog, Math.Max(-stock, 0) * tank.BacklogCost);
                if (_network.StockCurves.Curve(index, period) is { } expected)
                {
                    double backlog = _network.BacklogPrice(index, period);
                    _steering += expected.At(stock) - (stock > 0 ? stock * tank.HoldingCost : -stock * backlog);
                }

                Note(TankerRules.MinStock, tank.Id, period, tank.Floor(period) - stock);
                Note(TankerRules.MaxStock, tank.Id, period, stock - tank.Top(period));
                if (index == _network.StoresAt[tank.Harbour][0])
                {
                    Note(
                        TankerRules.Berths,
                        _network.Harbours[tank.Harbour].Id,
                        period,
                        Berthed[tank.Harbour][period] - _network.Berths(tank.Harbour, period)
                    );
                }
            }

            double offEnding = Math.Abs(stock - (tank.EndingStock ?? stock));
            Note(TankerRules.EndingStock, tank.Id, _network.Periods - 1, offEnding);
            _terminal += Math.Max(-stock, 0) * _network.Terminal.OfBacklog(index);
            _terminal += _network.Terminal.ReserveOf(index, _network.Periods - 1).CostAt(stock);
        }
    }

    // The misses at one place in one period add up to one violation.
    private void PriceTargets(Decisions decisions)
    {
        var outcomes = new TargetOutcomes(_network, decisions);
        OrderedDictionary<(string Place, int Period), double> missed = [];
        void Miss(string place, int period, double amount) =>
            missed[(place, period)] = missed.GetValueOrDefault((place, period)) + amount;
        foreach (TargetOutcome outcome in outcomes.All)
        {
            DecisionTarget target = outcome.Target;
            _steering += target.CostAt(outcome.Planned);
            _missedOfUnreachablePins += target.Unreachable > 0 ? outcome.Miss : 0;
            if (target.OrMore)
            {
                _missedOfShipPins += outcome.Miss;
            }
            else if (target.IsOfPin)
            {
                Miss(outcome.Place, outcome.Period, outcome.Miss);
            }
        }

        foreach (LanesPin pin in _network.Targets.LanesPins)
        {
            double miss = pin.Miss(outcomes.Sailed(pin));
            _missedOfShipPins += pin.OrMore ? miss : 0;
            Miss(pin.Route, pin.Period, pin.OrMore ? 0 : miss);
        }

        foreach (((string place, int period), double amount) in missed)
        {
            Note(TankerRules.Pin, place, period, amount);
        }
    }

    private void Note(string rule, string place, int period, double? amount)
    {
        if (amount > TankerRules.Tolerance)
        {
            _violations.Add(new Violation(rule, place, period + 1, amount.Value, string.Empty));
        }
    }
}
