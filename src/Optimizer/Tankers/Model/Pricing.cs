namespace Optimizer.Tankers;

/// <summary>
/// What a set of decisions costs, and which of the limits that may give way it passes. The other rules are taken as
/// kept.
/// </summary>
internal sealed class Pricing
{
    private static readonly string[] CauseNames =
    [
        "sailing",
        "operating",
        "canal",
        "rental",
        "hire",
        "pierage",
        "pipeline",
        "holding",
        "backlog",
    ];

    private static readonly string[] MostSeriousFirst =
    [
        TankerRules.MaxRented,
        TankerRules.MaxStock,
        TankerRules.Pin,
        TankerRules.MinStock,
        TankerRules.EndingStock,
    ];

    private readonly Network _network;
    private readonly double[] _byCause = new double[CauseNames.Length];
    private readonly List<Violation> _violations = [];

    // Arrivals less departures, at [(harbour * types + type) * periods + period].
    private readonly int[] _tankerChange;
    private double _terminal;

    // What the hedge and the churn cost add to the objective.
    private double _steering;

    // The part of the pins' violations that ranks no plan, because the objective weighs it.
    private double _missedOfCutPins;

    public Pricing(Network network, Decisions decisions)
    {
        _network = network;
        _tankerChange = new int[decisions.Rented.Length];
        Stock = [.. network.OilGiven.Select(given => (double[])given.Clone())];
        Hire = [.. network.Types.Select(_ => new int[network.Periods])];
        _byCause[(int)Cause.Operating] = network.CommittedCost;
        PriceSailings(decisions);
        PricePumping(decisions);
        PriceMooring(decisions);
        PriceHire();
        PriceStock();
        PriceTargets(decisions);
    }

    private enum Cause
    {
        Sailing,
        Operating,
        Canal,
        Rental,
        Hire,
        Pierage,
        Pipeline,
        Holding,
        Backlog,
    }

    public double Cost => _byCause.Sum();

    /// <summary>The cost with terminal values, the hedge and the churn cost.</summary>
    public double Objective => Cost + _terminal + _steering;

    public Dictionary<string, double> Breakdown =>
        CauseNames.Index().ToDictionary(cause => cause.Item, cause => _byCause[cause.Index]);

    /// <summary>The limits that give way. <see cref="Insight.ViolationCauses"/> fills in why.</summary>
    public IReadOnlyList<Violation> Violations => _violations;

    /// <summary>
    /// Closing stock at [harbour][period]. At a supply harbour it is minus the quantity loaded in that period.
    /// </summary>
    public double[][] Stock { get; }

    /// <summary>Tankers on hire at [type][period].</summary>
    public int[][] Hire { get; }

    /// <summary>
    /// Whether this is the better plan: less violation, the most serious kind first, and then a lower objective.
    /// </summary>
    public bool Beats(Pricing other)
    {
        foreach (string rule in MostSeriousFirst)
        {
            double own = Total(rule),
                others = other.Total(rule);
            if (Math.Abs(own - others) > (TankerRules.Tolerance / 2) + (1e-9 * own))
            {
                return own < others;
            }
        }

        return Objective < other.Objective * (1 - 1e-12);
    }

    private double Total(string rule) =>
        _violations.Sum(violation => violation.Rule == rule ? violation.Amount : 0)
        - (rule == TankerRules.Pin ? _missedOfCutPins : 0);

    private int Row(int harbour, int type) => ((harbour * _network.Types.Length) + type) * _network.Periods;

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
            _byCause[(int)Cause.Sailing] += tankers * lane.Fee;
            _byCause[(int)Cause.Canal] += tankers * lane.Toll;
            _byCause[(int)Cause.Operating] +=
                tankers * _network.Types[lane.Type].OperatingCost * Math.Min(lane.Lead, periods - period);
            _terminal += tankers * _network.Terminal.OfSailing(lane, period);
            _steering += tankers * _network.Targets.OfNewSailing(lane, period);
            _tankerChange[Row(lane.From, lane.Type) + period] -= tankers;
            Stock[lane.From][period] -= decisions.Quantity[at];
            if (lane.Lead < periods - period)
            {
                _tankerChange[Row(lane.To, lane.Type) + period + lane.Lead] += tankers;
                Stock[lane.To][period + lane.Lead] += decisions.Quantity[at];
            }
        }
    }

    private void PricePumping(Decisions decisions)
    {
        for (int at = 0; at < decisions.Pumped.Length; at++)
        {
            Pipe pipe = _network.Pipes[at / _network.Periods];
            int period = at % _network.Periods;
            _byCause[(int)Cause.Pipeline] += decisions.Pumped[at] * pipe.Toll;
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
                for (int period = 0, at = Row(harbour, type); period < _network.Periods; period++, at++)
                {
                    int hired = decisions.Rented[at] - decisions.Returned[at];
                    Hire[type][period] += hired;
                    moored += _network.TankersGiven[harbour][type][period] + _tankerChange[at] + hired;
                    _byCause[(int)Cause.Rental] += decisions.Rented[at] * _network.Types[type].RentalCost;
                    _byCause[(int)Cause.Pierage] += moored * _network.Pierage[harbour][type];
                }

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
                _byCause[(int)Cause.Hire] += onHire * tanker.HireCost;
                Note(TankerRules.MaxRented, tanker.Id, period, onHire - tanker.MaxRented);
            }
        }
    }

    private void PriceStock()
    {
        foreach ((int index, Harbour harbour) in _network.Harbours.Index().Where(at => !_network.IsSupply(at.Index)))
        {
            double stock = 0;
            for (int period = 0; period < _network.Periods; period++)
            {
                Stock[index][period] = stock += Stock[index][period];
                _byCause[(int)Cause.Holding] += Math.Max(stock, 0) * harbour.HoldingCost;
                _byCause[(int)Cause.Backlog] += Math.Max(-stock, 0) * harbour.BacklogCost;
                if (_network.Hedge.Curve(index, period) is { } expected)
                {
                    double backlog =
                        harbour.BacklogCost + (period == _network.Periods - 1 ? _network.Terminal.OfBacklog(index) : 0);
                    _steering += expected.At(stock) - (stock > 0 ? stock * harbour.HoldingCost : -stock * backlog);
                }

                Note(TankerRules.MinStock, harbour.Id, period, harbour.MinStock - stock);
                Note(TankerRules.MaxStock, harbour.Id, period, stock - harbour.MaxStock);
                Note(TankerRules.Berths, harbour.Id, period, _network.BerthsTaken[index][period] - harbour.Berths);
            }

            double offEnding = Math.Abs(stock - (harbour.EndingStock ?? stock));
            Note(TankerRules.EndingStock, harbour.Id, _network.Periods - 1, offEnding);
            _terminal += Math.Max(-stock, 0) * _network.Terminal.OfBacklog(index);
        }
    }

    private void PriceTargets(Decisions decisions)
    {
        int periods = _network.Periods;
        OrderedDictionary<(string Place, int Period), double> missed = [];
        void Price(SortedDictionary<int, DecisionTarget> targets, Func<int, double> amountAt, Func<int, string> placeOf)
        {
            foreach ((int cell, DecisionTarget target) in targets)
            {
                _steering += target.CostAt(amountAt(cell));
                _missedOfCutPins += target.Cut > 0 ? target.Distance(amountAt(cell) - target.Cut) : 0;
                if (target.IsOfPin)
                {
                    (string, int) where = (placeOf(cell / periods), cell % periods);
                    missed[where] = missed.GetValueOrDefault(where) + target.Distance(amountAt(cell) - target.Cut);
                }
            }
        }

        Price(_network.Targets.Sailings, cell => decisions.Tankers[cell], lane => _network.Lanes[lane].Route);
        string HarbourOf(int row) => _network.Harbours[row / _network.Types.Length].Id;
        Price(_network.Targets.Rented, cell => decisions.Rented[cell], HarbourOf);
        Price(_network.Targets.Returned, cell => decisions.Returned[cell], HarbourOf);
        Price(_network.Targets.Pumped, cell => decisions.Pumped[cell], pipe => _network.Pipes[pipe].Pipeline.Id);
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
