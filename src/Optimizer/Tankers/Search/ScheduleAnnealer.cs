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
/// <param name="Heat">The first temperature, in typical costs of a trip.</param>
/// <param name="Stiffness">The least surcharge on passing a hard limit, as a multiple of the graphs' own.</param>
internal readonly record struct AnnealingRun(int[] Sites, int Start, int End, int Moves, double Heat, double Stiffness);

/// <summary>
/// Simulated annealing on a schedule of its own. A move is one replanning of a site, and then some small changes there.
/// </summary>
internal sealed class ScheduleAnnealer
{
    private const int SmallPerMove = 15;
    private const int ShortestWindow = 3;
    private const int LongestWindow = 16;
    private const double ShakenShare = 0.4;
    private const double FocusedShare = 0.7;

    // In typical costs of a trip.
    private const double LastHeat = 0.01;
    private const double MostNoise = 0.25;
    private const double PriceReach = 0.5;

    // Late is a share of the run. The rates are of a surcharge's logarithm, per whole run.
    private const double Late = 0.6;
    private const double EarlyRise = 8;
    private const double LateRise = 30;
    private const double Fall = 4;
    private const int MostStiffenings = 300;

    private readonly SearchSpace _space;
    private readonly LadenSchedule _schedule;
    private readonly SplitMix _random;
    private readonly BlendedPrices _tariff;
    private readonly SiteReoptimiser _replanner;
    private readonly SmallMoves _smallMoves;
    private readonly List<SailingChange> _move = [];
    private readonly List<int> _forbidden = [];
    private readonly double _tripCost;

    public ScheduleAnnealer(SearchSpace space, SplitMix random)
    {
        (_space, _random) = (space, random);
        _schedule = new LadenSchedule(space);
        _tariff = new BlendedPrices(space, _schedule);
        _replanner = new SiteReoptimiser(space, _schedule, _tariff, random);
        _smallMoves = new SmallMoves(space, _schedule, random);
        _tripCost = space.Sailings.TripCost.DefaultIfEmpty(1).Average();
    }

    /// <summary>What turns the schedule that the last run started from into the best one that it saw.</summary>
    public List<SailingChange> Result { get; } = [];

    public Rank Best { get; private set; }

    public ReadOnlySpan<double> BestState => _schedule.UndoLog.Saved;

    /// <summary>False where time ran out, which leaves no result.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Run(LadenSchedule start, AnnealingRun anneal, DualPrices dualPrices, Budget budget)
    {
        _tariff.Restart(dualPrices);
        _schedule.UndoLog.Load(start.UndoLog.Values);
        _schedule.UndoLog.Save();
        Best = _schedule.Rank;
        double temperature = anneal.Heat * _tripCost,
            cooling = Math.Pow(Math.Min(1, LastHeat / anneal.Heat), 1.0 / anneal.Moves);
        Func<bool> outOfTime = () => budget.OutOfTime;
        int interval = Math.Max(Math.Min(20, 1 + (anneal.Moves / 20)), anneal.Moves / MostStiffenings);
        for (int move = 0; move < anneal.Moves; move++, temperature *= cooling)
        {
            if (budget.OutOfTime || (move % interval == 0 && !Stiffen(anneal, move, interval, outOfTime)))
            {
                return false;
            }

            ArrivalWindow focus =
                move >= Late * anneal.Moves && !_schedule.Rank.IsPlan && _random.Chance(FocusedShare)
                    ? NearForbidden()
                    : new ArrivalWindow(anneal.Sites[_random.Next(anneal.Sites.Length)], anneal.Start, anneal.End);
            Replan(focus.Site, focus.Start + _random.Next(focus.End - focus.Start), temperature);
            for (int small = 0; small < SmallPerMove; small++)
            {
                _move.Clear();
                _smallMoves.Propose(focus.Site, focus.Start + _random.Next(focus.End - focus.Start), _move);
                Conclude(_move.Count > 0 && _schedule.Try(CollectionsMarshal.AsSpan(_move), Threshold(temperature)));
            }
        }

        // Values under rising surcharges do not compare, so with no plan seen the last state is the best.
        if (!Best.IsPlan)
        {
            Best = _schedule.Rank;
            _schedule.UndoLog.Save();
        }

        CollectResult(start);
        return true;
    }

    // A hard limit starts cheap to pass, so that sites can trade what it rations. It grows dearer while it is passed,
    // and steeply so late in the run.
    private bool Stiffen(AnnealingRun anneal, int move, int interval, Func<bool> stop)
    {
        double progress = (double)move / anneal.Moves,
            share = (double)interval / anneal.Moves;

        // Where a limit gives way, the surcharges may be all that keeps its penalty from buying phantom tankers, so
        // half the runs keep them.
        bool soften = move == 0 && (Best.Tier == 0 || (Best.IsPlan && _random.Chance(0.5)));
        double inUse = soften ? 0 : Math.Exp(share * (progress < Late ? EarlyRise : LateRise));
        double idle = soften ? 0 : Math.Exp(-share * Fall * Math.Max(0, 1 - (progress / Late)));
        if (!_schedule.ScaleSurcharges(inUse, idle, anneal.Stiffness, stop))
        {
            return false;
        }

        _move.Clear();
        Conclude(accepted: true);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Replan(int site, int period, double temperature)
    {
        ArrivalWindow window = WindowAround(site, period);
        double reach = _schedule.Rank.Tier > 0 && _random.Chance(0.5) ? double.PositiveInfinity : PriceReach;
        _tariff.Set(weight: 0.6 + (0.4 * _random.NextDouble()), reach);
        _replanner.Propose(window, _random.Chance(ShakenShare) ? period : -1, MostNoise * _random.NextDouble());
        while (_replanner.NextPart(_move))
        {
            Conclude(_schedule.Try(CollectionsMarshal.AsSpan(_move), Threshold(temperature)));
        }
    }

    /// <summary>
    /// A site and periods in which a move could end one of the breaches that keep the schedule from being a plan.
    /// </summary>
    private ArrivalWindow NearForbidden()
    {
        _schedule.ListForbidden(_forbidden);
        (int harbour, int period) = Math.DivRem(
            _forbidden.Count > 0 ? _forbidden[_random.Next(_forbidden.Count)] : 0,
            _space.Periods
        );
        LadenLane[] lanes =
            harbour == _space.Outbound.Length ? []
            : _space.Outbound[harbour].Length > 0 ? _space.Outbound[harbour]
            : _space.Inbound[harbour];
        lanes =
            lanes.Length > 0 && _random.Chance(0.8)
                ? lanes
                : _space.Inbound[_space.ReachableSites[_random.Next(_space.ReachableSites.Length)]];
        LadenLane lane = lanes[_random.Next(lanes.Length)];
        int arrival = Math.Min(period + (lane.To == harbour ? 0 : lane.Lead), _space.Periods - 1);
        return new ArrivalWindow(lane.To, Math.Max(0, arrival - 2), arrival + 1);
    }

    private ArrivalWindow WindowAround(int site, int period)
    {
        int length = ShortestWindow + _random.Next(LongestWindow - ShortestWindow + 1),
            start = period - _random.Next(length);
        return new ArrivalWindow(site, Math.Max(0, start), Math.Min(_space.Periods, start + length));
    }

    private double Threshold(double temperature) =>
        _schedule.Value - (temperature * Math.Log(1 - _random.NextDouble()));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Conclude(bool accepted)
    {
        if (!accepted)
        {
            _schedule.UndoLog.UndoTo(0);
            return;
        }

        _schedule.UndoLog.Commit();
        _tariff.Note(_move);
        if (_schedule.Rank.IsPlan && _schedule.Rank.Beats(Best))
        {
            Best = _schedule.Rank;
            _schedule.UndoLog.Save();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CollectResult(LadenSchedule start)
    {
        Result.Clear();
        int sailings = _space.Sailings.Objective.Length;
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
