using Optimizer.Files;
using Optimizer.Tankers.Files;

namespace Optimizer.Tankers;

/// <summary>
/// The limits that tanks share, beside the tankers and the sources' stocks: berths, the terms of contracts, a supply
/// that several sources share, and a pipeline that several grades share.
/// </summary>
internal sealed class SharedLimits
{
    private readonly Network _network;
    private readonly int _periods;
    private readonly List<SharedLimit> _all = [];

    // By the first source, the number of sources and the bound, which most limits share with those of other periods.
    private readonly Dictionary<(int, int, double), WholeLoadCut[]> _cuts = [];

    // At [store * periods + period], [harbour * periods + period] and [pipe * periods + period].
    private readonly SharedLimit[][] _ofLift;
    private readonly SharedLimit?[] _ofArrival;
    private readonly SharedLimit?[] _ofPumping;

    public SharedLimits(Network network)
    {
        (_network, _periods) = (network, network.Periods);
        _ofLift = [.. Enumerable.Repeat<SharedLimit[]>([], network.Stores.Length * _periods)];
        _ofArrival = new SharedLimit?[network.Harbours.Length * _periods];
        _ofPumping = new SharedLimit?[network.Pipes.Length * _periods];
        foreach (OilStore store in network.Stores.Where(store => store.Contract is not null))
        {
            AddContract(store, store.Contract!);
        }

        foreach ((int index, Harbour harbour) in network.Harbours.Index())
        {
            AddHarbour(index, harbour);
        }

        foreach (
            IGrouping<Pipeline, int> grades in Enumerable
                .Range(0, network.Pipes.Length)
                .GroupBy(pipe => network.Pipes[pipe].Pipeline)
                .Where(grades => grades.Count() > 1)
        )
        {
            AddPipeline(grades.Key, [.. grades]);
        }

        Any = _all.Count > 0;
        if (!network.Partial)
        {
            _all.FindAll(limit => limit is { Measure: Measure.Quantity, IsMinimum: false, Sources.Length: > 0 })
                .Concat(OwnSupplies())
                .ToList()
                .ForEach(AddWholeLoads);
        }
    }

    public IReadOnlyList<SharedLimit> All => _all;

    /// <summary>Whether there are any beside the implied ones.</summary>
    public bool Any { get; }

    /// <summary>Those that count what leaves a source in a period.</summary>
    public SharedLimit[] OfLift(int source, int period) => _ofLift[(source * _periods) + period];

    /// <summary>
    /// The berths of a harbour, where several tanks or tankers at anchor compete for them. A tank alone keeps to them
    /// by itself.
    /// </summary>
    public SharedLimit? OfArrival(int harbour, int period) =>
        period < _periods ? _ofArrival[(harbour * _periods) + period] : null;

    /// <summary>The capacity of a pipeline that has several grades.</summary>
    public SharedLimit? OfPumping(int pipe, int period) => _ofPumping[(pipe * _periods) + period];

    private SharedLimit Add(SharedLimit limit)
    {
        _all.Add(limit = limit with { Index = _all.Count });
        foreach (int source in limit.Sources)
        {
            for (int cell = (source * _periods) + limit.First; cell <= (source * _periods) + limit.Last; cell++)
            {
                _ofLift[cell] = [.. _ofLift[cell], limit];
            }
        }

        return limit;
    }

    private void AddEachPeriod(string constraint, string place, Series? most, Measure measure, int[] sources)
    {
        for (int period = 0; period < _periods; period++)
        {
            if (most?[period + 1] is <= InputLimits.Quantity and double bound)
            {
                Add(new SharedLimit(constraint, place, period, period, measure, bound) { Sources = sources });
            }
        }
    }

    private void AddContract(OilStore store, Contract contract)
    {
        AddEachPeriod(SharedLimit.ContractLimit, contract.Id, contract.Limit, Measure.Quantity, [store.Index]);
        List<int> layerEnds = [];

        // In order of their start, each window takes the first layer that is free. Ties do not go by the file's order.
        IEnumerable<LiftingWindow> windows = contract
            .Windows.Where(window => window.To >= 1 && window.From <= _periods)
            .OrderBy(window => Math.Max(1, window.From))
            .ThenBy(window => ((long)window.To - window.From, window.From, window.Min, window.Max));
        foreach (LiftingWindow window in windows)
        {
            int first = Math.Max(1, window.From) - 1,
                last = Math.Min(window.To, _periods) - 1,
                layer = layerEnds.FindIndex(end => end < first);
            if (layer < 0)
            {
                layer = layerEnds.Count;
                layerEnds.Add(last);
            }

            layerEnds[layer] = last;
            var most = new SharedLimit(SharedLimit.WindowMax, contract.Id, first, last, Measure.Quantity, 0)
            {
                Sources = [store.Index],
                Layer = layer,
            };
            if (window.Max is <= InputLimits.Quantity and double max)
            {
                Add(most with { Bound = Math.Max(0, max - window.Lifted) });
            }

            // A rolling plan owes its share of a window that outlasts it, or it would put the whole minimum off.
            bool endsLater = window.To > _periods;
            double share = !endsLater ? 1
                : _network.Terminal.Any ? (last - first + 1.0) / (window.To - first)
                : 0,
                owed = share * (window.Min - window.Lifted);
            if (owed > 0 && contract.ShortfallCost > 0)
            {
                Add(
                    most with
                    {
                        Constraint = SharedLimit.WindowMin,
                        Bound = owed,
                        ShortfallCost = contract.ShortfallCost,
                        EndsLater = endsLater,
                    }
                );
            }
        }
    }

    private void AddHarbour(int index, Harbour harbour)
    {
        int[] stores = _network.StoresAt[index];
        if (harbour.Role == HarbourRole.Supply)
        {
            AddEachPeriod(SharedLimit.Berths, harbour.Id, harbour.BerthLimit(), Measure.Tankers, stores);
            AddEachPeriod(
                SharedLimit.Supply,
                harbour.Id,
                _network.Stores[stores[0]].Supply is null ? harbour.Supply : null,
                Measure.Quantity,
                stores
            );
        }
        else if (
            harbour.BerthLimit() is not null
            && !harbour.Loads()
            && (stores.Length > 1 || _network.WaitingCargoes.Any(waiting => waiting.Harbour == index))
        )
        {
            for (int period = 0; period < _periods; period++)
            {
                _ofArrival[(index * _periods) + period] = Add(
                    new SharedLimit(
                        SharedLimit.Berths,
                        harbour.Id,
                        period,
                        period,
                        Measure.Tankers,
                        _network.BerthsAtMost(index, period)
                    )
                );
            }
        }
    }

    private void AddPipeline(Pipeline pipeline, int[] pipes)
    {
        for (int period = 0; period < _periods; period++)
        {
            if (pipeline.Capacity[period + 1] is <= InputLimits.Quantity and double capacity)
            {
                SharedLimit limit = Add(
                    new SharedLimit(SharedLimit.Pipeline, pipeline.Id, period, period, Measure.Quantity, capacity)
                );
                Array.ForEach(pipes, pipe => _ofPumping[(pipe * _periods) + period] = limit);
            }
        }
    }

    // The supply of a harbour's own oil is kept by its store and is no shared limit. It is listed here only to derive
    // its whole-load cuts.
    private IEnumerable<SharedLimit> OwnSupplies() =>
        from store in _network.Stores
        where store.Supply is not null
        from period in Enumerable.Range(0, _periods)
        select new SharedLimit(
            SharedLimit.OwnSupply,
            store.Id,
            period,
            period,
            Measure.Quantity,
            store.SupplyLimit(period)
        )
        {
            Sources = [store.Index],
        };

    private void AddWholeLoads(SharedLimit limit)
    {
        (int, int, double) key = (limit.Sources[0], limit.Sources.Length, limit.Bound);
        if (!_cuts.TryGetValue(key, out WholeLoadCut[]? cuts))
        {
            cuts = _cuts[key] = WholeLoadCuts.Of(
                [.. limit.Sources.SelectMany(source => _network.LoadsFrom[source]).Distinct().Order()],
                limit.Bound
            );
        }

        foreach (WholeLoadCut cut in cuts)
        {
            Add(
                limit with
                {
                    Measure = Measure.WholeLoads,
                    Cut = cut,
                    Unit = limit.Bound / cut.Most,
                    Bound = cut.Most,
                }
            );
        }
    }
}
