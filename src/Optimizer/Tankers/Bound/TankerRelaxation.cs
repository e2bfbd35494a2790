using System.Runtime.CompilerServices;
using Optimizer.Lagrangian;
using Optimizer.Solvers;

namespace Optimizer.Tankers.Bound;

/// <summary>
/// The dual function: with everything that sites share priced, each site is solved alone. Its value is a lower bound at
/// any prices.
/// </summary>
internal sealed class TankerRelaxation
{
    // Below this many vector operations, waking a thread costs more than it saves.
    private const double WorthSharing = 100_000;

    private readonly Sailings _sailings;
    private readonly PriceLayout _layout;
    private readonly RelaxedLimits _limits;
    private readonly Budget _budget;
    private readonly FleetSubproblem[] _fleets;
    private readonly SourceSubproblem _sources;
    private readonly SiteSubproblem[] _coarse;
    private readonly SiteSubproblem[] _fine;
    private readonly StageChain?[] _chains;
    private readonly int[] _heaviestFirst;
    private readonly double[] _siteValues;
    private readonly double[] _fleetValues;
    private readonly int _siteThreads;
    private readonly int _fleetThreads;
    private readonly Action<int, int> _priceFleet;
    private readonly Action<int, int> _solveSite;
    private readonly Action<int, int> _followFleet;
    private double[] _prices = [];

    public TankerRelaxation(Sailings sailings, PriceLayout layout, RelaxedLimits limits, Budget budget, int threads)
    {
        (_sailings, _layout, _limits, _budget) = (sailings, layout, limits, budget);
        Network network = sailings.Network;
        _fleets =
        [
            .. Enumerable.Range(0, network.Types.Length).Select(type => new FleetSubproblem(sailings, layout, type)),
        ];
        _sources = new SourceSubproblem(sailings, layout, limits, _fleets);
        SiteSubproblem Programme(int harbour, Resolution resolution) =>
            new(sailings, layout, _fleets, harbour, new SiteGrid(sailings, limits, harbour, resolution));
        Sites = _coarse = [.. sailings.Sites.Select(harbour => Programme(harbour, Resolution.Coarse))];
        _fine =
        [
            .. _coarse.Select(
                (site, index) => site.Grid.Exact ? site : Programme(sailings.Sites[index], Resolution.Fine)
            ),
        ];
        _heaviestFirst = [.. Enumerable.Range(0, _coarse.Length).OrderByDescending(site => _coarse[site].Grid.Effort)];
        _chains = new StageChain?[Math.Max(1, Math.Min(threads, _coarse.Length))];
        _siteValues = new double[_coarse.Length];
        _fleetValues = new double[_fleets.Length];
        Subgradient = new double[layout.Count];
        _siteThreads = _coarse.Sum(site => site.Grid.Effort) > WorthSharing ? threads : 1;
        _fleetThreads = sailings.Objective.Length > WorthSharing / 4 ? threads : 1;
        _priceFleet = (type, _) => _fleetValues[type] = _fleets[type].Evaluate(_prices, _limits.Hire[type]);
        _followFleet = (type, _) => _fleets[type].Follow(_prices, _limits.Hire[type], Subgradient);
        _solveSite = SolveSite;
    }

    /// <summary>At the prices last evaluated.</summary>
    public double[] Subgradient { get; }

    /// <summary>The programmes of the last evaluation, in the order of <see cref="Sailings.Sites"/>.</summary>
    public SiteSubproblem[] Sites { get; private set; }

    /// <summary>Whether the fine grids can prove more than the coarse ones.</summary>
    public bool HasFinerGrid => _fine.Zip(_coarse).Any(site => site.First.Grid.Step < site.Second.Grid.Step);

    /// <summary>
    /// Moves the prices into their allowed ranges and returns the dual value there, or NaN where time ran out.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Evaluate(double[] prices, Resolution resolution)
    {
        Sites = resolution == Resolution.Fine ? _fine : _coarse;
        double value = _sailings.Network.CommittedCost + PriceFleets(prices);
        Workers.For(Sites.Length, resolution == Resolution.Fine ? _chains.Length : _siteThreads, _solveSite);
        Array.Clear(Subgradient);
        for (int site = 0; site < Sites.Length; site++)
        {
            value += _siteValues[site];
            AddToSubgradient(Sites[site].Picks);
        }

        value += _sources.Evaluate(prices, Subgradient);
        Workers.For(_fleets.Length, _fleetThreads, _followFleet);
        return value;
    }

    /// <summary>The prices of every laden sailing, for the search to steer by.</summary>
    public DualPrices PricesAt(double[] prices)
    {
        PriceFleets(prices);
        Network network = _sailings.Network;
        int periods = network.Periods;
        double[] tanker = new double[_sailings.Objective.Length];
        foreach ((int index, Lane lane) in network.Lanes.Index().Where(lane => lane.Item.Laden))
        {
            for (int period = 0, at = index * periods; period < periods; period++, at++)
            {
                tanker[at] = _fleets[lane.Type]
                    .Price(at, lane.From, lane.To, period, period + Math.Min(lane.Lead, periods - period));
            }
        }

        return new DualPrices(_layout, [.. prices], tanker);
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

    private void SolveSite(int order, int worker)
    {
        int site = _heaviestFirst[order];
        _siteValues[site] = _budget.OutOfTime
            ? double.NaN
            : Sites[site].Solve(_prices, _chains[worker] ??= new StageChain());
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddToSubgradient(List<Pick> picks)
    {
        Network network = _sailings.Network;
        foreach (Pick pick in picks)
        {
            (int index, int period) = Math.DivRem(
                pick.Tag >= 0 ? pick.Tag : SiteSubproblem.PumpTag(pick.Tag),
                network.Periods
            );
            if (pick.Tag >= 0)
            {
                Lane lane = network.Lanes[index];
                Subgradient[_layout.Oil(lane.From) + period] += pick.Quantity;
                _fleets[lane.Type].Sail(lane, period, pick.Times, Subgradient);
            }
            else if (network.Pipes[index].Lead < network.Periods - period)
            {
                Subgradient[_layout.Oil(network.Pipes[index].To) + period + network.Pipes[index].Lead] -= pick.Quantity;
            }
        }
    }
}
