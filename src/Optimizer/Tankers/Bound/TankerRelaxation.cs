using System.Runtime.CompilerServices;
using Optimizer.Lagrangian;
using Optimizer.Solvers;

namespace Optimizer.Tankers.Bound;

/// <summary>The Lagrangian dual function L(λ): with all that sites share priced, each site is solved alone.</summary>
/// <remarks>
/// For tanker type k, source s (a supply harbour or an outlet) and period t, λ = (π, η, ν, σ, μ, ρ, κ) prices these
/// constraints:
/// <code>
/// π[k,s,t]   tankers that leave s laden = empty tankers that are there, or rented there, for them
/// η[k,t]     tankers moored or at sea − owned[k] = h[k,t], the number on hire
/// ν[s,t]     the balance of a source's tank; for a supply harbour's own oil, loaded ≤ supply, with ν ≥ 0
/// σ[s,ℓ,t]   loads of size ℓ that leave a small source tank = those that its own programme gives out
/// μ[k,t]     the minimum hire: see MinHirePrices
/// ρ[r]       each of the SharedLimits, with 0 ≤ ρ, and for a minimum ρ ≤ its shortfall cost
/// κ[a]       a waiting cargo discharges exactly once
///
/// L(λ) = the committed cost
///   + Σ k,t       η · (underWay − owned) + min over 0 ≤ h ≤ maxRented of (hireCost − η) · h     FleetSubproblem
///   + Σ k,i,t     tankersGiven · F[k,i,t]                                                       FleetSubproblem
///   + Σ site      min of Σ (P · y + ν[source] · q) + Σ (toll − ν[outlet]) · p + Σ stock cost    SiteSubproblem
///   + Σ outlet,t  min over its stock x of (stock cost + (ν[t] − ν[t+1]) · x) − ν[t] · oilGiven  SourceSubproblem
///     or, for a tank with σ, min of Σ (stock cost + ν · pumped in − (ν · ℓ + σ) · loads)       SourceTankSubproblem
///   + Σ outlet,t  min of Σ (P · y + ν[t] · q) over its sailings that end after the horizon      SourceSubproblem
///   − Σ supply,t  ν · supply                                                                    SourceSubproblem
///   + Σ minimum ρ · bound − Σ maximum ρ · bound                                                SourceSubproblem
///   + Σ k,t μ · committed + Σ a κ
/// </code>
/// Here y tankers carry q on a laden sailing, p is pumped, and underWay counts the opening fleet that is still at sea.
/// F is an empty tanker's cost-to-go from harbour i, and P = the sailing's objective + Σ η over its passage + π at its
/// departure + F at its arrival. A charter's P is its objective alone. Each sailing also pays its
/// <see cref="CargoPrices"/>, and a tank its spot trades. Rentals and returns add nothing, because at a supply harbour
/// π lies between 0 and a rental's price.
/// <para>
/// L(λ) is a true lower bound at any λ in the allowed ranges, by weak duality: each minimum is exact, or is taken over
/// more solutions at no higher cost (see <see cref="SiteGrid"/> and <see cref="RelaxedLimits"/>). Leaving out the
/// <see cref="DecisionTargets"/> drops only constraints and costs that are never negative. A site keeps whole tankers,
/// which is why the bound can pass that of the linear relaxation.
/// </para>
/// </remarks>
internal sealed class TankerRelaxation
{
    private readonly Sailings _sailings;
    private readonly PriceLayout _layout;
    private readonly RelaxedLimits _limits;
    private readonly Budget _budget;
    private readonly FleetSubproblem[] _fleets;
    private readonly CargoPrices _cargo;
    private readonly SourceSubproblem _sources;
    private readonly SiteSubproblem[] _coarse;
    private readonly SiteSubproblem[] _fine;
    private readonly SourceTankSubproblem[] _coarseTanks;
    private readonly SourceTankSubproblem[] _fineTanks;
    private readonly StageChain?[] _chains;
    private readonly int[] _heaviestFirst;
    private readonly double[] _siteValues;
    private readonly double[] _fleetValues;
    private readonly int _siteThreads;
    private readonly int _fleetThreads;
    private readonly Action<int, int> _priceFleet;
    private readonly Action<int, int> _solveSite;
    private readonly Action<int, int> _completeFleet;
    private double[] _prices = [];
    private SourceTankSubproblem[] _tanks = [];

    public TankerRelaxation(
        Sailings sailings,
        PriceLayout layout,
        RelaxedLimits limits,
        Budget budget,
        BoundTuning tuning
    )
    {
        int threads = budget.Threads;
        (_sailings, _layout, _limits, _budget) = (sailings, layout, limits, budget);
        Network network = sailings.Network;
        _fleets =
        [
            .. Enumerable.Range(0, network.Types.Length).Select(type => new FleetSubproblem(sailings, layout, type)),
        ];
        _cargo = new CargoPrices(sailings, layout);
        _sources = new SourceSubproblem(sailings, layout, limits, _cargo, _fleets);
        SiteSubproblem Subproblem(int site, Resolution resolution) =>
            new(sailings, layout, _cargo, _fleets, site, new SiteGrid(sailings, limits, site, resolution, tuning));
        Sites = _coarse = [.. sailings.Sites.Select(site => Subproblem(site, Resolution.Coarse))];
        _fine = [.. _coarse.Select(site => site.Grid.Exact ? site : Subproblem(site.Site, Resolution.Fine))];
        SourceTankSubproblem[] SourceTanks(double cells) =>
            [
                .. sailings
                    .Sources.Where(layout.PricesLoads)
                    .Select(source => new SourceTankSubproblem(
                        sailings,
                        layout,
                        limits,
                        network.Stores[source],
                        cells
                    )),
            ];
        (_coarseTanks, _fineTanks) = (SourceTanks(tuning.SourceTankCells), SourceTanks(tuning.MostCoarseCells));
        _heaviestFirst = [.. Enumerable.Range(0, _coarse.Length).OrderByDescending(site => _coarse[site].Grid.Effort)];
        _chains = new StageChain?[Math.Max(1, Math.Min(threads, _coarse.Length + _coarseTanks.Length))];
        _siteValues = new double[_coarse.Length];
        _fleetValues = new double[_fleets.Length];
        Subgradient = new double[layout.Count];
        _siteThreads = _coarse.Sum(site => site.Grid.Effort) > tuning.ParallelSiteEffort ? threads : 1;
        _fleetThreads = sailings.Count > tuning.ParallelFleetSailings ? threads : 1;
        _priceFleet = (type, _) => _fleetValues[type] = _fleets[type].Evaluate(_prices, _limits.Hire[type]);
        _completeFleet = (type, _) => _fleets[type].CompleteSubgradient(_prices, _limits.Hire[type], Subgradient);
        _solveSite = SolveSite;
    }

    /// <summary>At the prices last evaluated.</summary>
    public double[] Subgradient { get; }

    /// <summary>The subproblems of the last evaluation, in the order of <see cref="Sailings.Sites"/>.</summary>
    public SiteSubproblem[] Sites { get; private set; }

    /// <summary>Whether the fine grids can prove more than the coarse ones.</summary>
    public bool HasFinerGrid =>
        _fine.Zip(_coarse).Any(site => site.First.Grid.Step < site.Second.Grid.Step)
        || _fineTanks.Zip(_coarseTanks).Any(tank => tank.First.Step < tank.Second.Step);

    /// <summary>
    /// Moves the prices into their allowed ranges and returns L(λ) there; null where time ran out.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double? Evaluate(double[] prices, Resolution resolution)
    {
        (Sites, _tanks) = resolution == Resolution.Fine ? (_fine, _fineTanks) : (_coarse, _coarseTanks);
        double value = _sailings.Network.CommittedCost + PriceFleets(prices);
        _cargo.Update(prices);
        Workers.For(
            Sites.Length + _tanks.Length,
            resolution == Resolution.Fine ? _chains.Length : _siteThreads,
            _solveSite
        );
        Array.Clear(Subgradient);
        for (int site = 0; site < Sites.Length; site++)
        {
            value += _siteValues[site];
            AddToSubgradient(Sites[site].Picks);
        }

        for (int index = 0; index < _sailings.Network.WaitingCargoes.Count; index++)
        {
            Subgradient[_layout.WaitingCargo(index)] += 1;
        }

        foreach (SourceTankSubproblem tank in _tanks)
        {
            value += tank.AddTo(Subgradient);
        }

        value += _sources.Evaluate(prices, Subgradient);
        Workers.For(_fleets.Length, _fleetThreads, _completeFleet);
        return double.IsNaN(value) && _budget.OutOfTime ? null : value;
    }

    /// <summary>
    /// Moves the multipliers into their allowed ranges, and returns them with each laden sailing's P.
    /// </summary>
    public DualPrices PricesAt(double[] prices)
    {
        PriceFleets(prices);
        Network network = _sailings.Network;
        int periods = network.Periods;
        _cargo.Update(prices);
        double[] tanker = new double[_sailings.Count],
            laden = new double[_sailings.Count];
        foreach ((int index, Lane lane) in network.Lanes.Index().Where(lane => lane.Item.Laden))
        {
            for (int period = 0, at = index * periods; period < periods; period++, at++)
            {
                tanker[at] = lane.Chartered
                    ? _sailings.Objective[at]
                    : _fleets[lane.Type]
                        .Price(at, lane.From, lane.To, period, period + Math.Min(lane.Lead, periods - period));
                laden[at] = tanker[at] + _cargo.OfFullLoad(prices, lane, period);
            }
        }

        return new DualPrices(_layout, [.. prices], tanker, laden);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double PriceFleets(double[] prices)
    {
        _prices = prices;
        for (int index = 0; index < prices.Length; index++)
        {
            prices[index] = double.MinNative(
                _layout.Most[index],
                double.MaxNative(_layout.Least[index], prices[index])
            );
        }

        Workers.For(_fleets.Length, _fleetThreads, _priceFleet);
        return _fleetValues.Sum();
    }

    // A site that is skipped for lack of time makes the whole sum NaN.
    private void SolveSite(int order, int worker)
    {
        if (order >= Sites.Length)
        {
            _tanks[order - Sites.Length].Solve(_prices, _chains[worker] ??= new StageChain());
            return;
        }

        int site = _heaviestFirst[order];
        _siteValues[site] = _budget.OutOfTime
            ? double.NaN
            : Sites[site].Solve(_prices, _chains[worker] ??= new StageChain());
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddToSubgradient(List<Pick> picks)
    {
        Network network = _sailings.Network;
        var waits = new WaitTags(_sailings);
        foreach (Pick pick in picks)
        {
            (int index, int period) = Math.DivRem(
                pick.Tag >= 0 ? pick.Tag : SiteSubproblem.PumpTag(pick.Tag),
                network.Periods
            );
            if (waits.IsWait(pick.Tag))
            {
                (int wait, int waitingCargo) = waits.Read(pick.Tag);
                AddWait(waitingCargo, wait);
            }
            else if (pick.Tag >= 0)
            {
                Lane lane = network.Lanes[index];
                _cargo.AddUse(lane, period, pick.Times, pick.Quantity, Subgradient);
                if (!lane.Chartered)
                {
                    _fleets[lane.Type].AddLaden(lane, period, pick.Times, Subgradient);
                }
            }
            else
            {
                AddPumping(index, period, pick.Quantity);
            }
        }
    }

    private void AddWait(int index, int wait)
    {
        WaitingCargo waiting = _sailings.Network.WaitingCargoes[index];
        Subgradient[_layout.WaitingCargo(index)] -= 1;
        _fleets[waiting.Type]
            .AddWaiting(waiting.Harbour, waiting.Arrival, waiting.Arrival + wait, waiting.FleetTankers);
        if (_sailings.Network.Limits.OfArrival(waiting.Harbour, waiting.Arrival + wait) is { } berths)
        {
            Subgradient[_layout.Of(berths)] += waiting.Leg.Tankers;
        }
    }

    private void AddPumping(int index, int period, double quantity)
    {
        Network network = _sailings.Network;
        Pipe pipe = network.Pipes[index];
        if (pipe.Lead < network.Periods - period)
        {
            Subgradient[_layout.Oil(pipe.To) + period + pipe.Lead] -= quantity;
        }

        if (network.Limits.OfPumping(index, period) is { } shared)
        {
            Subgradient[_layout.Of(shared)] += quantity;
        }
    }
}
