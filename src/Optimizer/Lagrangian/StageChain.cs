using System.Numerics;
using System.Runtime.CompilerServices;

namespace Optimizer.Lagrangian;

/// <summary>
/// One way through a stage: it moves the state by <paramref name="Shift"/> cells. The tag and quantity are the
/// caller's.
/// </summary>
/// <remarks>
/// A ramp may move it by up to <paramref name="Extra"/> cells more, each of which adds <paramref name="Slope"/> to the
/// cost and <paramref name="CellQuantity"/> to the quantity.
/// </remarks>
internal readonly record struct Choice(
    int Shift,
    double Cost,
    int Tag,
    double Quantity,
    int Extra = 0,
    double Slope = 0,
    double CellQuantity = 0
);

/// <summary>
/// A choice on the cheapest path, with the label of its stage, how often it was taken, and the state that it was taken
/// from.
/// </summary>
internal readonly record struct Pick(int Label, int Tag, int Times, double Quantity, int From = 0);

/// <summary>A dynamic programme over one integer state, built stage by stage from state 0.</summary>
/// <remarks>
/// A stage computes value′(s) = min over its choices of value(s − shift) + cost. Every stage keeps its values in one
/// reused arena, so that a solve allocates nothing and can be traced back.
/// </remarks>
internal sealed class StageChain
{
    /// <summary>The tag of a choice that is not reported.</summary>
    public const int Nothing = -1;

    private readonly SlidingMinimum _rampMinima = new();
    private double[] _arena = new double[1024];
    private Stage[] _stages = new Stage[64];
    private Choice[] _choices = new Choice[256];
    private int _stageCount;
    private int _choiceCount;
    private int _firstPending;
    private int _used;

    // The values of the newest stage: state s is at _arena[_origin + s], for s from _low to _high.
    private int _origin;
    private int _low;
    private int _high;

    /// <summary>Whether no state is left within the limits.</summary>
    public bool IsEmpty => _low > _high;

    public void Start()
    {
        _stageCount = _choiceCount = _firstPending = _origin = _low = _high = 0;
        _arena[0] = 0;
        _used = 1;
    }

    /// <summary>Adds a choice to the menu that the next <see cref="TakeOne"/> picks from.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Offer(int shift, double cost, int tag = Nothing, double quantity = 0) =>
        Offer(new Choice(shift, cost, tag, quantity));

    /// <summary>
    /// Adds a choice that may be a ramp. Ramps of one slope share work when they are offered together, shortest first.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Offer(in Choice choice)
    {
        if (_choiceCount == _choices.Length)
        {
            Array.Resize(ref _choices, 2 * _choiceCount);
        }

        _choices[_choiceCount++] = choice;
    }

    /// <summary>
    /// A stage that takes exactly one of the choices offered, and keeps the states from floor to ceiling.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void TakeOne(int floor, int ceiling, int label = 0)
    {
        ReadOnlySpan<Choice> menu = _choices.AsSpan(_firstPending, _choiceCount - _firstPending);
        int least = int.MaxValue / 2,
            most = int.MinValue / 2;
        foreach (ref readonly Choice choice in menu)
        {
            least = Math.Min(least, choice.Shift);
            most = Math.Max(most, choice.Shift + choice.Extra);
        }

        Stage before = Open(Math.Max(floor, _low + least), Math.Min(ceiling, _high + most), label, repeats: false);
        _rampMinima.Forget();
        foreach (ref readonly Choice choice in menu)
        {
            if (choice.Extra == 0)
            {
                RelaxFrom(Values(before), before.Low + choice.Shift, choice.Cost);
            }
            else if (!IsEmpty)
            {
                // Two windows of a power of two cover the ramp between them.
                ReadOnlySpan<double> minima = _rampMinima.Over(
                    Values(before),
                    choice.Extra + 1,
                    choice.Slope,
                    out int width
                );
                int rest = choice.Extra + 1 - width;
                RelaxFrom(minima, before.Low + choice.Shift, choice.Cost);
                RelaxFrom(minima, before.Low + choice.Shift + rest, choice.Cost + (rest * choice.Slope));
            }
        }
    }

    /// <summary>A stage that takes one choice, whose shift is positive, any number of times.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void TakeAny(int shift, double cost, int tag, double quantity, int ceiling, int label = 0)
    {
        Offer(shift, cost, tag, quantity);
        Stage before = Open(_low, ceiling, label, repeats: true);
        RelaxFrom(Values(before), before.Low, 0);
        int length = _high - _low + 1 - shift;
        if (length > 0)
        {
            Span<double> target = _arena.AsSpan(_origin + _low + shift, length),
                source = _arena.AsSpan(_origin + _low, length);
            if (shift >= Vector<double>.Count)
            {
                MinPlus.Relax(target, source, cost);
            }
            else
            {
                MinPlus.RelaxScalar(target, source, cost);
            }
        }
    }

    /// <summary>
    /// A stage that moves the state by any amount from none to <paramref name="cells"/>, whose sign gives the
    /// direction.
    /// </summary>
    public void TakeUpTo(
        int cells,
        double costPerCell,
        int tag,
        double quantityPerCell,
        int floor,
        int ceiling,
        int label = 0
    )
    {
        if (cells != 0)
        {
            Offer(
                cells > 0
                    ? new Choice(0, 0, tag, 0, cells, costPerCell, quantityPerCell)
                    : new Choice(
                        cells,
                        -cells * costPerCell,
                        tag,
                        -cells * quantityPerCell,
                        -cells,
                        -costPerCell,
                        -quantityPerCell
                    )
            );
            TakeOne(floor, ceiling, label);
        }
    }

    /// <summary>Drops the states outside the limits.</summary>
    public void Keep(int floor, int ceiling)
    {
        _low = Math.Max(_low, floor);
        _high = Math.Min(_high, ceiling);
    }

    /// <summary>The cost of reaching each state, from the lowest, for the caller to add a nonlinear cost to.</summary>
    public Span<double> Costs(out int lowest)
    {
        lowest = _low;
        return IsEmpty ? [] : _arena.AsSpan(_origin + _low, _high - _low + 1);
    }

    /// <summary>Adds slope · (s − kink) to every state s above the kink.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ChargeAbove(double kink, double slope)
    {
        if (kink < _high && !IsEmpty)
        {
            int first = (int)Math.Max(_low, Math.Ceiling(kink));
            MinPlus.AddLine(_arena.AsSpan(_origin + first, _high - first + 1), slope * (first - kink), slope);
        }
    }

    /// <summary>Adds slope · (kink − s) to every state s below the kink.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ChargeBelow(double kink, double slope)
    {
        if (kink > _low && !IsEmpty)
        {
            int last = (int)Math.Min(_high, Math.Floor(kink));
            MinPlus.AddLine(_arena.AsSpan(_origin + _low, last - _low + 1), slope * (kink - _low), -slope);
        }
    }

    /// <summary>
    /// The cost of the cheapest path, infinite where there is none. Its tagged choices are added to the list, last
    /// stage first.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Trace(List<Pick> picks)
    {
        double best = double.PositiveInfinity;
        int state = 0;
        for (int candidate = _low; candidate <= _high; candidate++)
        {
            if (_arena[_origin + candidate] < best)
            {
                best = _arena[_origin + candidate];
                state = candidate;
            }
        }

        for (int index = _stageCount - 1; index >= 0 && double.IsFinite(best); index--)
        {
            ref readonly Stage stage = ref _stages[index];
            ((int taken, int extra), int times) = stage.Repeats
                ? ((stage.FirstChoice, 0), BestRepeat(stage, state))
                : (BestChoice(stage, state), 1);
            ref readonly Choice choice = ref _choices[taken];
            state -= (times * choice.Shift) + extra;
            if (choice.Tag != Nothing && times > 0)
            {
                picks.Add(
                    new Pick(
                        stage.Label,
                        choice.Tag,
                        times,
                        (times * choice.Quantity) + (extra * choice.CellQuantity),
                        state
                    )
                );
            }
        }

        return best;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (int Taken, int Extra) BestChoice(in Stage stage, int state)
    {
        double best = double.PositiveInfinity;
        (int, int) found = (stage.FirstChoice, 0);
        for (int index = stage.FirstChoice; index < stage.EndChoice; index++)
        {
            ref readonly Choice choice = ref _choices[index];
            int from = state - choice.Shift,
                last = Math.Min(choice.Extra, from - stage.Low);
            for (int extra = Math.Max(0, from - stage.High); extra <= last; extra++)
            {
                double cost = _arena[stage.Origin + from - extra] + choice.Cost + (extra * choice.Slope);
                if (cost < best)
                {
                    (best, found) = (cost, (index, extra));
                }
            }
        }

        return found;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int BestRepeat(in Stage stage, int state)
    {
        Choice choice = _choices[stage.FirstChoice];
        double best = double.PositiveInfinity;
        int taken = 0;
        for (int times = 0, from = state; from >= stage.Low; times++, from -= choice.Shift)
        {
            if (from <= stage.High && _arena[stage.Origin + from] + (times * choice.Cost) < best)
            {
                best = _arena[stage.Origin + from] + (times * choice.Cost);
                taken = times;
            }
        }

        return taken;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<double> Values(in Stage stage) =>
        stage.Low <= stage.High ? _arena.AsSpan(stage.Origin + stage.Low, stage.High - stage.Low + 1) : [];

    /// <summary>
    /// Relaxes the newest values from a source whose first element leads to the state <paramref name="start"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void RelaxFrom(ReadOnlySpan<double> source, int start, double cost)
    {
        int first = Math.Max(_low, start),
            length = Math.Min(_high, start + source.Length - 1) - first + 1;
        if (length > 0)
        {
            MinPlus.Relax(_arena.AsSpan(_origin + first, length), source.Slice(first - start, length), cost);
        }
    }

    /// <summary>Records the newest values as the input of a stage, and makes room for its output.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Stage Open(int low, int high, int label, bool repeats)
    {
        if (_stageCount == _stages.Length)
        {
            Array.Resize(ref _stages, 2 * _stageCount);
        }

        var stage = new Stage(_origin, _low, _high, _firstPending, _choiceCount, label, repeats);
        _stages[_stageCount++] = stage;
        _firstPending = _choiceCount;
        (_low, _high) = IsEmpty || low > high ? (0, -1) : (low, high);
        int length = _high - _low + 1;
        if (_used + length > _arena.Length)
        {
            Array.Resize(ref _arena, checked(_used + length + (_used / 2)));
        }

        _origin = _used - _low;
        _arena.AsSpan(_used, length).Fill(double.PositiveInfinity);
        _used += length;
        return stage;
    }

    private readonly record struct Stage(
        int Origin,
        int Low,
        int High,
        int FirstChoice,
        int EndChoice,
        int Label,
        bool Repeats
    );
}
