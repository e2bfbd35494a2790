using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Optimizer.Solvers;
using Optimizer.Tankers.Decomposition.Dual;

namespace Optimizer.Tankers.Decomposition.Primal;

/// <summary>One run of annealing, on the arrivals at some sites from period <paramref name="Start"/> up to <paramref name="End"/>.</summary>
/// <param name="Sites">The sites that moves begin at.</param>
/// <param name="Start">The first period.</param>
/// <param name="End">The period after the last.</param>
/// <param name="Moves">How many moves are tried.</param>
/// <param name="Heat">The first temperature, in typical costs of a trip.</param>
internal readonly record struct Anneal(int[] Sites, int Start, int End, int Moves, double Heat, double Stiffness);

/// <summary>Simulated annealing on a schedule of its own.</summary>
/// <remarks>A move that fails by a little may stand if other sites then take up the tankers or oil that it freed, or give up what it took.</remarks>
internal sealed class Annealer
{
    private static readonly double LastHeat = Tune.Get("cold", 0.01);
    private static readonly int SmallPerMove = (int)Tune.Get("small", 15);
    private static readonly int Adapt = (int)Tune.Get("adapt", 300);
    private static readonly double Up = Tune.Get("up", 8);
    private static readonly double Down = Tune.Get("down", 4);
    private static readonly double Final = Tune.Get("final", 30);
    private static readonly double Soften = Tune.Get("soften", 0.1);
    private static readonly double Focus = Tune.Get("focus", 0.7);
    private static readonly double Idle = Tune.Get("idle", 5);
    private static readonly double Late = Tune.Get("late", 0.6);
    private static readonly double Noise = Tune.Get("noise", 0.15);
    private static readonly double ShakeShare = Tune.Get("shake", 0.4);
    private static readonly double WeightLow = Tune.Get("wlo", 0.6);
    private static readonly double WeightHigh = Tune.Get("whi", 1);
    private static readonly double Reach = Tune.Get("reach", 0.5);
    private static readonly int Shortest = (int)Tune.Get("wmin", 3);
    private static readonly int Longest = (int)Tune.Get("wmax", 16);

    private readonly SearchSpace _space;
    private readonly Schedule _schedule;
    private readonly SplitMix _random;
    private readonly Tariff _tariff;
    private readonly Replanner _replanner;
    private readonly SmallMoves _smallMoves;
    private readonly List<Change> _move = [];
    private readonly List<int> _forbidden = [];
    private readonly double _tripCost;
    private Rank _best;

    public Annealer(SearchSpace space, SplitMix random)
    {
        (_space, _random) = (space, random);
        _schedule = new Schedule(space);
        _tariff = new Tariff(space, _schedule);
        _replanner = new Replanner(space, _schedule, _tariff, random);
        _smallMoves = new SmallMoves(space, _schedule, random);
        _tripCost = space.Sailings.TripCost.DefaultIfEmpty(1).Average();
    }

    /// <summary>What turns the schedule that the last run started from into the best one that it saw.</summary>
    public List<Change> Result { get; } = [];

    public Rank Best => _best;

    public ReadOnlySpan<double> BestState => _schedule.Ledger.Saved;

    /// <summary>False where time ran out, which leaves no result.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Run(Schedule start, Anneal anneal, Guide guide, Budget budget)
    {
        _tariff.Restart(guide);
        _schedule.Ledger.Load(start.Ledger.Values);
        _schedule.Ledger.Save();
        _best = _schedule.Rank;
        double temperature = anneal.Heat * _tripCost, cooling = Math.Pow(Math.Min(1, LastHeat / anneal.Heat), 1.0 / anneal.Moves);
        Func<bool> outOfTime = () => budget.OutOfTime;
        int interval = Math.Max(Math.Min(20, 1 + (anneal.Moves / 20)), anneal.Moves / Adapt);
        for (int move = 0; move < anneal.Moves; move++, temperature *= cooling)
        {
            if (budget.OutOfTime || (move % interval == 0 && !Stiffen(anneal, move, interval, outOfTime)))
            {
                return false;
            }

            Window focus = move >= Late * anneal.Moves && !_schedule.Rank.IsPlan && _random.Chance(Focus) ? NearForbidden() : new Window(anneal.Sites[_random.Next(anneal.Sites.Length)], anneal.Start, anneal.End);
            Replan(focus.Site, focus.Start + _random.Next(focus.End - focus.Start), temperature);
            for (int small = 0; small < SmallPerMove; small++)
            {
                _move.Clear();
                _smallMoves.Propose(focus.Site, focus.Start + _random.Next(focus.End - focus.Start), _move);
                Conclude(_move.Count > 0 && _schedule.Try(CollectionsMarshal.AsSpan(_move), Threshold(temperature)));
            }
        }

        // Values under rising surcharges do not compare, so with no plan seen the last state is the best.
        if (!_best.IsPlan)
        {
            _best = _schedule.Rank;
            _schedule.Ledger.Save();
        }

        if (Tune.Get("log", 0) > 1) { _schedule.ListForbidden(_forbidden); Console.Error.WriteLine($"  end {anneal.Moves} {_schedule.Rank.Tier} {_schedule.Value:F0} best {_best.Value:F0} {string.Join(" ", _forbidden.Select(f => $"{f / _space.Periods}:{f % _space.Periods}"))}"); } // STAT
        CollectResult(start);
        return true;
    }

    // A hard limit starts cheap to pass, so that sites can trade what it rations. It grows dearer while it is passed, and steeply so late in the run.
    private bool Stiffen(Anneal anneal, int move, int interval, Func<bool> stop)
    {
        double progress = (double)move / anneal.Moves, share = (double)interval / anneal.Moves;
        (double inUse, double idle) = move == 0 && _best.IsPlan
            ? (0, 0)
            : (Math.Exp(share * (progress < Late ? Up : Final)), Math.Exp(share * (progress < Late ? -Down * (1 - (progress / Late)) : Idle)));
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
        Window window = WindowAround(site, period);
        double reach = _schedule.Rank.Tier > 0 && _random.Chance(0.5) ? double.PositiveInfinity : Reach;
        _tariff.Set(WeightLow + ((WeightHigh - WeightLow) * _random.NextDouble()), reach);
        _replanner.Propose(window, _random.Chance(ShakeShare) ? period : -1, Noise);
        while (_replanner.NextPart(_move))
        {
            bool ok = _schedule.Try(CollectionsMarshal.AsSpan(_move), Threshold(temperature));
            Conclude(ok);
        }
    }

    /// <summary>A site and periods in which a move could end one of the breaches that keep the schedule from being a plan.</summary>
    private Window NearForbidden()
    {
        _schedule.ListForbidden(_forbidden);
        (int harbour, int period) = Math.DivRem(_forbidden.Count > 0 ? _forbidden[_random.Next(_forbidden.Count)] : 0, _space.Periods);
        LadenLane[] lanes = harbour == _space.Outbound.Length ? [] : _space.Outbound[harbour].Length > 0 ? _space.Outbound[harbour] : _space.Inbound[harbour];
        lanes = lanes.Length > 0 && _random.Chance(0.8) ? lanes : _space.Inbound[_space.Sites[_random.Next(_space.Sites.Length)]];
        LadenLane lane = lanes[_random.Next(lanes.Length)];
        int arrival = Math.Min(period + (lane.To == harbour ? 0 : lane.Lead), _space.Periods - 1);
        return new Window(lane.To, Math.Max(0, arrival - 2), arrival + 1);
    }

    private Window WindowAround(int site, int period)
    {
        int length = Shortest + _random.Next(Longest - Shortest + 1), start = period - _random.Next(length);
        return new Window(site, Math.Max(0, start), Math.Min(_space.Periods, start + length));
    }

    private double Threshold(double temperature) => _schedule.Value - (temperature * Math.Log(1 - _random.NextDouble()));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Conclude(bool accepted)
    {
        if (!accepted)
        {
            _schedule.Ledger.UndoTo(0);
            return;
        }

        _schedule.Ledger.Commit();
        _tariff.Note(_move);
        if (_schedule.Rank.IsPlan && _schedule.Rank.Beats(_best))
        {
            _best = _schedule.Rank;
            _schedule.Ledger.Save();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CollectResult(Schedule start)
    {
        Result.Clear();
        int sailings = _space.Sailings.Objective.Length;
        ReadOnlySpan<double> before = start.Ledger.Values.AsSpan(_space.CountsAt, sailings), after = _schedule.Ledger.Saved.Slice(_space.CountsAt, sailings);
        for (int sailing = 0; sailing < sailings; sailing++)
        {
            if (after[sailing] != before[sailing])
            {
                Result.Add(new Change(sailing, (int)(after[sailing] - before[sailing])));
            }
        }
    }
}
