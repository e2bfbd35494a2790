namespace Optimizer.Voyages.Bound;

/// <summary>Solves one ship's subproblem in the <see cref="PortSetRelaxation"/>, at one set of prices.</summary>
/// <remarks>
/// Each stage adds a voyage to the <see cref="RouteLabels"/>. It goes through every trade, and most fail at once
/// because their best lots cannot pay for them. <see cref="LoadSearch"/> finds the loads of the others.
/// </remarks>
internal sealed class ShipLabelling
{
    private readonly PortSetRelaxation _relaxation;
    private readonly VoyageModel _model;
    private readonly IndexedShip _ship;
    private readonly RouteLabels _labels;
    private readonly LabellingEffort _effort;
    private readonly LoadSearch _search;
    private readonly TradeCosts _costs;

    /// <summary>By loading set, its <see cref="TradeCosts.Crossings"/>.</summary>
    private readonly double[][] _crossings;
    private readonly List<CandidateLot> _candidates = [];

    public ShipLabelling(PortSetRelaxation relaxation, IndexedShip ship, RouteLabels labels, LabellingEffort effort)
    {
        (_relaxation, _model, _ship, _labels, _effort) = (relaxation, relaxation.Model, ship, labels, effort);
        _search = new LoadSearch(relaxation, ship, new VoyageExtension(relaxation, ship, labels), effort);
        _costs = new TradeCosts(_model);
        _crossings = [.. relaxation.Loading.Sets.Select(set => TradeCosts.Crossings(relaxation, ship, set))];
    }

    /// <summary>Completes the labels, unless the effort is spent first.</summary>
    public void Run(IntervalPrices[] intervals)
    {
        while (!_effort.IsSpent && _labels.NextStage())
        {
            foreach (IntervalPrices prices in intervals)
            {
                ScanTrades(prices, new LotLimits(_relaxation, _ship, _labels, prices));
            }
        }
    }

    private void ScanTrades(IntervalPrices prices, LotLimits limits)
    {
        int[] LotsWhere(Func<PricedLot, bool> fits) =>
            [.. Enumerable.Range(0, limits.Lots.Length).Where(lot => fits(limits.Lots[lot]))];
        double MostProfit(int[] lots) =>
            _search.MostProfit([.. lots.Select(lot => new CandidateLot(limits.Lots[lot], 0, 0))], _ship.MaxWeight);

        PortSet[] loadingSets = _relaxation.Loading.Sets;
        double[][] arrivals = [.. loadingSets.Select((set, index) => CostsToArrive(limits, set, _crossings[index]))];
        double[] mostByLoading =
        [
            .. loadingSets.Select(set => MostProfit(LotsWhere(lot => set.Holds(_model.Cargoes[lot.Pickup].Port)))),
        ];
        _effort.Scan((long)loadingSets.Length * limits.Lots.Length);
        foreach (PortSet discharging in _relaxation.Discharging.Sets.TakeWhile(_ => !_effort.IsSpent))
        {
            int[] lots = LotsWhere(lot => discharging.Holds(_model.Cargoes[lot.Delivery].Port));
            (double most, double visiting) = (MostProfit(lots), prices.PriceOfVisiting(_ship, discharging));
            double[] discharges = discharging.CostsBetweenEnds(_ship);
            double[] ceilings = [.. discharging.Ports.Select(limits.CeilingAt)];
            _effort.Scan(limits.Lots.Length + loadingSets.Length);
            for (int set = 0; set < loadingSets.Length; set++)
            {
                double needed = LeastNeeded(arrivals[set], discharging.Ports, discharges, ceilings);
                if (visiting + Math.Min(most, mostByLoading[set]) > needed)
                {
                    var trade = new Trade(loadingSets[set], discharging, prices.Interval);
                    _costs.Split(trade, _crossings[set], discharges);
                    SearchTrade(trade, limits, lots, visiting, needed);
                }
            }
        }
    }

    /// <summary>By discharge port, the least net cost with which the ship enters it from a loading set.</summary>
    private double[] CostsToArrive(LotLimits limits, PortSet loading, double[] crossings)
    {
        double[] costs = new double[_model.PortCount];
        Array.Fill(costs, double.PositiveInfinity);
        for (int first = 0; first < loading.Ports.Length; first++)
        {
            double floor = limits.FloorAt(loading.Ports[first]);
            foreach (int port in _relaxation.Discharging.Ports)
            {
                costs[port] = Math.Min(costs[port], floor + crossings[(first * _model.PortCount) + port]);
            }
        }

        return costs;
    }

    /// <summary>
    /// The profit that any voyage on a trade needs, whatever its windows; infinite if none can sail it.
    /// </summary>
    private static double LeastNeeded(double[] arrivals, int[] ports, double[] discharges, double[] ceilings)
    {
        double needed = double.PositiveInfinity;
        for (int first = 0; first < ports.Length; first++)
        {
            for (int last = 0; last < ports.Length; last++)
            {
                double cost = arrivals[ports[first]] + discharges[(first * ports.Length) + last];
                needed = double.IsFinite(cost) ? double.MinNative(needed, cost - ceilings[last]) : needed;
            }
        }

        return needed;
    }

    /// <param name="trade">The trade, whose costs have been split.</param>
    /// <param name="limits">The stage's lots.</param>
    /// <param name="lots">Those of them that go to the trade's discharge ports.</param>
    /// <param name="visiting">What the cuts pay for the trade.</param>
    /// <param name="needed">The least profit that a voyage on it needs.</param>
    private void SearchTrade(in Trade trade, LotLimits limits, int[] lots, double visiting, double needed)
    {
        _candidates.Clear();
        _effort.Scan(lots.Length);
        double leastVolume = double.PositiveInfinity;
        foreach (int lot in lots)
        {
            IndexedCargo pickup = _model.Cargoes[limits.Lots[lot].Pickup];
            if (
                trade.Loading.Holds(pickup.Port)
                && limits.On(trade, _costs, lot) is { Floor: < double.PositiveInfinity } candidate
            )
            {
                _candidates.Add(candidate);
                leastVolume = double.MinNative(leastVolume, pickup.VolumePerTonne);
            }
        }

        double room = _candidates.Count == 0 ? 0 : trade.Capacity(_model, _ship, leastVolume);
        _search.Run(trade, _candidates, room, visiting, needed);
    }
}
