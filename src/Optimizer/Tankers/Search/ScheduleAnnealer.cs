using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Optimizer.Solvers;
using Optimizer.Tankers.Bound;

namespace Optimizer.Tankers.Search;

/// <summary>
/// One run of annealing, on the arrivals at some sites from period <paramref name="Start"/> up to
/// <paramref name="End"/>.
/// </summary>
/// <param name="Sites">The sites that moves begin at.</param>
/// <param name="Start">The first period.</param>
/// <param name="End">The period after the last.</param>
/// <param name="Moves">How many moves are tried.</param>
/// <param name="Temperature">The first temperature, in typical costs of a trip.</param>
/// <param name="LeastSurcharge">The least surcharge on passing a hard limit, as a multiple of the graphs' own.</param>
/// <param name="Seed">Of its random choices, so that it goes the same way on any thread.</param>
/// <param name="RepairsOnly">
/// Whether every move is made near a hard violation while there is one. Otherwise only late moves are.
/// </param>
internal readonly record struct ScheduleAnnealingRun(
    int[] Sites,
    int Start,
    int End,
    int Moves,
    double Temperature,
    double LeastSurcharge,
    ulong Seed,
    bool RepairsOnly = false
);

/// <summary>Simulated annealing on a copy of a schedule.</summary>
/// <remarks>
/// A move picks a site, reoptimises its arrivals over a few periods (<see cref="SiteReoptimiser"/>), and then tries
/// some <see cref="SmallMoves"/> there. Each proposal is priced exactly by the schedule's flows, and is accepted if it
/// raises the value by at most −T · ln(u), with u uniform: the Metropolis rule, drawn first so that the flows can give
/// up early. The temperature T falls geometrically.
/// <para>
/// The hard limits that sites share may be passed, at their multiplier plus a surcharge, so that sites can trade what
/// is limited. A surcharge rises while it is paid. Only a state that passes none of them can be the best.
/// </para>
/// </remarks>
internal sealed class ScheduleAnnealer
{
    private readonly SearchSpace _space;
    private readonly ScheduleTuning _tuning;
    private readonly LadenSchedule _schedule;
    private readonly SplitMix _random = new(0, 0);
    private readonly BlendedPrices _prices;
    private readonly SiteReoptimiser _reoptimiser;
    private readonly SmallMoves _smallMoves;
    private readonly List<SailingChange> _move = [];
    private readonly List<int> _hardViolations = [];
    private readonly double _tripCost;

    public ScheduleAnnealer(SearchSpace space, bool selfChecking)
    {
        (_space, _tuning) = (space, space.Tuning);
        _schedule = new LadenSchedule(space, selfChecking);
        _prices = new BlendedPrices(space, _schedule);
        _reoptimiser = new SiteReoptimiser(space, _schedule, _prices, _random);
        _smallMoves = new SmallMoves(space, _schedule, _random);
        _tripCost = space.Sailings.TripCost.DefaultIfEmpty(1).Average();
    }

    /// <summary>What turns the schedule that the last run started from into the best one that it saw.</summary>
    public List<SailingChange> Result { get; } = [];

    public ScheduleScore Best { get; private set; }

    public ReadOnlySpan<double> BestState => _schedule.UndoLog.Saved;

    /// <summary>False where time ran out, which leaves no result.</summary>
    /// <remarks>Where the JIT inlines this loop into its caller, a solve takes about 1% longer.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public bool Run(LadenSchedule start, ScheduleAnnealingRun run, DualPrices dualPrices, Budget budget)
    {
        _random.Restart(run.Seed);
        _prices.Restart(dualPrices);
        _schedule.Load(start.UndoLog.Values);
        KeepAsBest();
        double temperature = run.Temperature * _tripCost,
            cooling = Math.Pow(Math.Min(1, _tuning.LastTemperature / run.Temperature), 1.0 / run.Moves),
            lateMove = run.RepairsOnly ? 0 : _tuning.LateShare * run.Moves,
            focusedShare = run.RepairsOnly ? 1 : _tuning.FocusedShare;
        Func<bool> outOfTime = () => budget.OutOfTime;
        int smallMoves = _tuning.SmallMoves,
            usualInterval = Math.Min(_tuning.SurchargeInterval, 1 + (run.Moves / _tuning.SurchargeInterval)),
            interval = Math.Max(usualInterval, run.Moves / _tuning.MostSurchargeUpdates);
        for (int move = 0; move < run.Moves; move++, temperature *= cooling)
        {
            if (budget.OutOfTime || (move % interval == 0 && !UpdateSurcharges(run, move, interval, outOfTime)))
            {
                return false;
            }

            if (_space.Network.WaitingCargoes.Count > 0)
            {
                _move.Clear();
                _smallMoves.ProposeWait(_move);
                TryMove(temperature);
            }

            if (run.Sites.Length == 0)
            {
                continue;
            }

            bool focused = move >= lateMove && !_schedule.Score.IsPlan && _random.Chance(focusedShare);
            ArrivalWindow focus = focused
                ? NearHardViolation()
                : new ArrivalWindow(run.Sites[_random.Next(run.Sites.Length)], run.Start, run.End);
            Reoptimise(focus.Site, focus.Start + _random.Next(focus.End - focus.Start), temperature);
            for (int small = 0; small < smallMoves; small++)
            {
                _move.Clear();
                _smallMoves.Propose(focus.Site, focus.Start + _random.Next(focus.End - focus.Start), _move);
                if (_move.Count > 0)
                {
                    TryMove(temperature);
                }
            }
        }

        // Values under rising surcharges do not compare, so if every state had a hard violation the last one counts as
        // the best.
        if (!Best.IsPlan)
        {
            KeepAsBest();
        }

        CollectResult(start);
        return true;
    }

    private bool UpdateSurcharges(ScheduleAnnealingRun run, int move, int interval, Func<bool> stop)
    {
        // A run starts with every surcharge at its least. With a soft violation half the runs keep them instead,
        // because a hard violation at a low surcharge would be a cheap way to avoid the soft one's penalty.
        bool reset = move == 0 && (Best.IsFeasible || (Best.IsPlan && _random.Chance(0.5)));
        double progress = (double)move / run.Moves,
            share = (double)interval / run.Moves,
            rise = progress < _tuning.LateShare ? _tuning.EarlyRise : _tuning.LateRise;
        double inUse = reset ? 0 : Math.Exp(share * rise);
        double idle = reset ? 0 : Math.Exp(-share * _tuning.IdleFall * Math.Max(0, 1 - (progress / _tuning.LateShare)));
        if (!_schedule.ScaleSurcharges(inUse, idle, run.LeastSurcharge, stop))
        {
            return false;
        }

        _move.Clear();
        _schedule.ImproveShares(thorough: true);
        Accept();
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Reoptimise(int site, int period, double temperature)
    {
        period = _smallMoves.NearestArrival(site, period);
        ArrivalWindow window = WindowAround(site, period);

        // With a violation, half the proposals see the marginal costs in full, penalties included.
        bool unclamped = !_schedule.Score.IsFeasible && _random.Chance(0.5);
        double weight = _tuning.LeastMarginalWeight + ((1 - _tuning.LeastMarginalWeight) * _random.NextDouble());
        _prices.Set(weight, unclamped ? double.PositiveInfinity : _tuning.PriceReach);
        int? perturbed = _random.Chance(_tuning.PerturbedShare) ? period : null;
        SiteProposal proposal = _reoptimiser.Propose(window, perturbed, _tuning.MostNoise * _random.NextDouble());
        while (proposal.NextPart(_move))
        {
            TryMove(temperature);
        }
    }

    /// <summary>A site and periods in which a move could end a hard violation that is drawn at random.</summary>
    private ArrivalWindow NearHardViolation()
    {
        _schedule.ListHardViolations(_hardViolations);
        int place = _hardViolations.Count > 0 ? _hardViolations[_random.Next(_hardViolations.Count)] : 0;
        (int[] stores, int period, int? type) = ViolationPlaces.Read(_space.Network, place);
        int store = stores.Length > 1 ? stores[_random.Next(stores.Length)] : stores.FirstOrDefault(Lane.NoStore);
        LadenLane[] lanes =
            store == Lane.NoStore ? []
            : _space.Outbound[store].Length > 0 ? _space.Outbound[store]
            : _space.Inbound[store];
        LadenLane lane;
        if (lanes.Length == 0 || !_random.Chance(_tuning.AtViolationShare))
        {
            lane = _space.DrawLane(_space.ReachableSites[_random.Next(_space.ReachableSites.Length)], _random);
        }
        else
        {
            LadenLane? used = _random.Chance(_tuning.InUseShare) ? DrawInUse(lanes, store, period, type) : null;
            lane = used ?? lanes[_random.Next(lanes.Length)];
        }

        int arrival = Math.Min(period + (lane.Tank == store ? 0 : lane.Lead), _space.Periods - 1);
        return new ArrivalWindow(
            lane.Tank,
            Math.Max(0, arrival - (_space.Stride * _tuning.FocusedPeriodsBefore)),
            arrival + 1
        );
    }

    /// <summary>One of a store's lanes on which a tanker loads or discharges there in a period, each as likely as another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private LadenLane? DrawInUse(LadenLane[] lanes, int store, int period, int? type)
    {
        LadenLane? drawn = null;
        int seen = 0;
        foreach (ref readonly LadenLane lane in lanes.AsSpan())
        {
            int departure = period - (lane.Tank == store ? lane.Lead : 0);
            if (
                departure >= 0
                && (type ?? lane.Type) == lane.Type
                && _schedule.Tankers(lane.First + departure) > 0
                && _random.Next(++seen) == 0
            )
            {
                drawn = lane;
            }
        }

        return drawn;
    }

    private ArrivalWindow WindowAround(int site, int period)
    {
        int length =
                _space.Stride
                * (_tuning.ShortestWindow + _random.Next(_tuning.LongestWindow - _tuning.ShortestWindow + 1)),
            start = period - _random.Next(length);
        return new ArrivalWindow(site, Math.Max(0, start), Math.Min(_space.Periods, start + length));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TryMove(double temperature)
    {
        double limit = _schedule.Value - (temperature * Math.Log(1 - _random.NextDouble()));
        if (_schedule.Try(CollectionsMarshal.AsSpan(_move), limit))
        {
            _schedule.ImproveShares(thorough: false);
            Accept();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Accept()
    {
        _schedule.UndoLog.Commit();
        _prices.Note(_move);
        if (_schedule.Score.IsPlan && _schedule.Score.Beats(Best))
        {
            KeepAsBest();
        }
    }

    private void KeepAsBest()
    {
        Best = _schedule.Score;
        _schedule.UndoLog.Save();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CollectResult(LadenSchedule start)
    {
        Result.Clear();
        int sailings = _space.Decided;
        ReadOnlySpan<double> before = start.UndoLog.Values.AsSpan(_space.CountsAt, sailings),
            after = _schedule.UndoLog.Saved.Slice(_space.CountsAt, sailings);
        for (int sailing = 0; sailing < sailings; sailing++)
        {
            if (after[sailing] != before[sailing])
            {
                Result.Add(new SailingChange(sailing, (int)(after[sailing] - before[sailing])));
            }
        }
    }
}
