using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Optimizer.Solvers;

namespace Optimizer.Tankers.Rotations;

/// <summary>One run of annealing, on the liftings that leave from period <paramref name="Start"/> to <paramref name="End"/>.</summary>
/// <param name="Start">The first period.</param>
/// <param name="End">The last.</param>
/// <param name="Horizon">The first period that is not planned.</param>
/// <param name="Steps">How many liftings may be timed.</param>
/// <param name="Temperature">The first temperature, in money.</param>
/// <param name="ShortageWeight">The share of its price that shortage costs at first.</param>
/// <param name="Seed">Of its random choices, so that it goes the same way on any thread.</param>
internal readonly record struct RotationRun(
    int Start,
    int End,
    int Horizon,
    long Steps,
    double Temperature,
    double ShortageWeight,
    ulong Seed
);

/// <summary>Simulated annealing on a rotation.</summary>
/// <remarks>
/// It passes over the rotation from front to back with the timetable up to each place, so a move times only what
/// follows it. The timing stops where the timetable's fingerprint is the same as before the move, or where the move is
/// too dear to be accepted.
/// </remarks>
internal sealed class RotationAnnealer
{
    // A smaller relative gain is rounding noise.
    private const double Tolerance = 1e-10;

    // In places, so that a short rotation has moves too.
    private const int LeastReach = 4;

    private readonly RotationModel _model;
    private readonly RotationTuning _tuning;
    private readonly SplitMix _random = new(0, 0);
    private readonly RotationMoves _moves;
    private readonly FleetTimetable _settled;
    private readonly FleetTimetable _trial;
    private readonly List<Lifting> _liftings = [];
    private readonly List<Lifting> _changed = [];
    private readonly double _laterSaving;
    private double _cost;

    // It includes _closing, the timetable's closing cost.
    private double _shortage;
    private double _closing;
    private long _steps;

    public RotationAnnealer(RotationModel model, RotationTuning tuning)
    {
        (_model, _tuning, _laterSaving) = (model, tuning, tuning.LaterSaving * model.TripCost);
        _moves = new RotationMoves(model, tuning, _random);
        (_settled, _trial) = (new FleetTimetable(model), new FleetTimetable(model));
    }

    /// <summary>The best rotation that the last run saw, timed.</summary>
    public List<Lifting> Best { get; } = [];

    /// <summary>Its cost and shortage.</summary>
    public double BestValue { get; private set; }

    /// <summary>False where time ran out. The start may be this annealer's own <see cref="Best"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Run(List<Lifting> start, RotationRun run, Budget budget)
    {
        _random.Restart(run.Seed);
        Load(start, run.Horizon);
        double last = Math.Min(run.Temperature, _tuning.LastTemperature * _model.TripCost),
            frozen = Math.Clamp(
                _tuning.FrozenTemperature * _model.DryPeriodCost * run.ShortageWeight,
                last,
                run.Temperature
            );
        for (_steps = 0; _steps < run.Steps; )
        {
            double progress = (double)_steps / run.Steps,
                temperature = progress < _tuning.HotShare
                    ? run.Temperature * Math.Pow(frozen / run.Temperature, progress / _tuning.HotShare)
                    : frozen * Math.Pow(last / frozen, (progress - _tuning.HotShare) / (1 - _tuning.HotShare)),
                weight = Math.Pow(run.ShortageWeight, Math.Max(0, 1 - (progress / _tuning.LenientUntil)));
            if (!Pass(run, temperature, weight, budget))
            {
                return false;
            }
        }

        // The running totals have gathered rounding errors.
        Load(Best, run.Horizon);
        return true;
    }

    private void Load(List<Lifting> rotation, int horizon)
    {
        _liftings.Clear();
        _settled.Restart(horizon);
        (_cost, _shortage) = (0, 0);
        foreach (Lifting entry in rotation)
        {
            Lifting lifting = entry;
            if (_settled.Add(ref lifting))
            {
                _liftings.Add(lifting);
                (_cost, _shortage) = (_cost + lifting.Cost, _shortage + lifting.Shortage);
            }
        }

        _closing = _settled.ClosingCost();
        _shortage += _closing;
        KeepAsBest();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Pass(RotationRun run, double temperature, double weight, Budget budget)
    {
        int reach = Math.Max(LeastReach, (int)(_tuning.MoveReach * _model.RoundTrip * _liftings.Count / run.Horizon));
        double settledShortage = 0;
        _settled.Restart(run.Horizon);
        for (int place = 0; _steps++ < run.Steps; place++)
        {
            bool inWindow = place == _liftings.Count || _liftings[place].Period >= run.Start;
            for (int move = 0; inWindow && move < _tuning.MovesPerPlace; move++, _steps++)
            {
                int replaced = _moves.Draw(CollectionsMarshal.AsSpan(_liftings)[place..], reach, _changed);
                if (replaced != RotationMoves.None)
                {
                    double allowed = -temperature * Math.Log(1 - _random.NextDouble());
                    Try(place, place + replaced, allowed, weight, _shortage - settledShortage);
                }
            }

            if (place == _liftings.Count || _liftings[place].Period > run.End)
            {
                break;
            }

            Lifting lifting = _liftings[place];
            _settled.Add(ref lifting);
            settledShortage += lifting.Shortage;
        }

        return !budget.OutOfTime;
    }

    /// <summary>Puts the changed liftings in place of some, if that raises the value by no more than is allowed.</summary>
    /// <param name="first">The first that is replaced.</param>
    /// <param name="next">The first that is not.</param>
    /// <param name="allowed">The most by which the value may rise.</param>
    /// <param name="weight">The weight of shortage in the value.</param>
    /// <param name="laterShortage">The shortage from the first on, which is the most that the move can end.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Try(int first, int next, double allowed, double weight, double laterShortage)
    {
        ReadOnlySpan<Lifting> liftings = CollectionsMarshal.AsSpan(_liftings);
        Span<Lifting> changed = CollectionsMarshal.AsSpan(_changed);
        double addedCost = 0,
            newShortage = 0,
            oldShortage = 0,
            limit = allowed + (weight * laterShortage) + _laterSaving;
        int kept = 0;
        _trial.CopyFrom(_settled);
        foreach (ref Lifting lifting in changed)
        {
            _steps++;
            if (_trial.Add(ref lifting))
            {
                (addedCost, newShortage) = (addedCost + lifting.Cost, newShortage + lifting.Shortage);
                changed[kept++] = lifting;
            }

            if (weight * newShortage > limit + _laterSaving)
            {
                return;
            }
        }

        CollectionsMarshal.SetCount(_changed, kept);
        foreach (ref readonly Lifting lifting in liftings[first..next])
        {
            (addedCost, oldShortage) = (addedCost - lifting.Cost, oldShortage + lifting.Shortage);
        }

        for (; next < liftings.Length && !Rejoins(liftings, next); next++, _steps++)
        {
            if (addedCost + (weight * newShortage) > limit)
            {
                return;
            }

            Lifting lifting = liftings[next];
            (addedCost, oldShortage) = (addedCost - lifting.Cost, oldShortage + lifting.Shortage);
            if (_trial.Add(ref lifting))
            {
                (addedCost, newShortage) = (addedCost + lifting.Cost, newShortage + lifting.Shortage);
                _changed.Add(lifting);
            }
        }

        double closing = Rejoins(liftings, next) ? _closing : _trial.ClosingCost(),
            addedShortage = newShortage - oldShortage + closing - _closing;
        if (addedCost + (weight * addedShortage) <= allowed)
        {
            _liftings.RemoveRange(first, next - first);
            _liftings.InsertRange(first, CollectionsMarshal.AsSpan(_changed));
            (_cost, _shortage, _closing) = (_cost + addedCost, _shortage + addedShortage, closing);
            if (_cost + _shortage < BestValue - (Tolerance * Math.Abs(BestValue)))
            {
                KeepAsBest();
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Rejoins(ReadOnlySpan<Lifting> liftings, int next) =>
        _trial.Fingerprint == (next > 0 ? liftings[next - 1].Fingerprint : 0);

    private void KeepAsBest()
    {
        BestValue = _cost + _shortage;
        Best.Clear();
        Best.AddRange(_liftings);
    }
}
