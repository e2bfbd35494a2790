using System.Numerics;
using System.Runtime.CompilerServices;

namespace Optimizer.Lagrangian;

/// <summary>One way through a stage: it moves the state by <paramref name="Shift"/> cells. The tag and quantity are the caller's.</summary>
internal readonly record struct Choice(int Shift, double Cost, int Tag, double Quantity);

/// <summary>A choice on the cheapest path, how often it was taken, and the label of its stage.</summary>
internal readonly record struct Pick(int Label, int Tag, int Times, double Quantity);

/// <summary>A cheapest-path programme over one integer state, built stage by stage from state 0.</summary>
/// <remarks>Every stage keeps its values in one reused arena, so that a solve allocates nothing and can be traced back.</remarks>
internal sealed class StageChain
{
    /// <summary>The tag of a choice that is not reported.</summary>
    public const int Nothing = -1;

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
    public void Offer(int shift, double cost, int tag = Nothing, double quantity = 0)
    {
        if (_choiceCount == _choices.Length)
        {
            Array.Resize(ref _choices, 2 * _choiceCount);
        }

        _choices[_choiceCount++] = new Choice(shift, cost, tag, quantity);
    }

    /// <summary>A stage that takes exactly one of the choices offered, and keeps the states from floor to ceiling.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void TakeOne(int floor, int ceiling, int label = 0)
    {
        ReadOnlySpan<Choice> menu = _choices.AsSpan(_firstPending, _choiceCount - _firstPending);
        int least = int.MaxValue / 2, most = int.MinValue / 2;
        foreach (ref readonly Choice choice in menu)
        {
            least = Math.Min(least, choice.Shift);
            most = Math.Max(most, choice.Shift);
        }

        Stage before = Open(Math.Max(floor, _low + least), Math.Min(ceiling, _high + most), label, repeats: false);
        foreach (ref readonly Choice choice in menu)
        {
            RelaxFrom(before, choice.Shift, choice.Cost);
        }
    }

    /// <summary>A stage that takes one choice, whose shift is positive, any number of times.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void TakeAny(int shift, double cost, int tag, double quantity, int ceiling)
    {
        Offer(shift, cost, tag, quantity);
        RelaxFrom(Open(_low, ceiling, 0, repeats: true), 0, 0);
        int length = _high - _low + 1 - shift;
        if (length > 0)
        {
            Span<double> target = _arena.AsSpan(_origin + _low + shift, length), source = _arena.AsSpan(_origin + _low, length);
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

    /// <summary>Stages that together move the state by any amount from none to <paramref name="cells"/>, whose sign gives the direction.</summary>
    public void TakeUpTo(int cells, double costPerCell, int tag, double quantityPerCell, int floor, int ceiling)
    {
        int direction = Math.Sign(cells), left = Math.Abs(cells);
        for (int size = 1; left > 0; size *= 2)
        {
            int part = Math.Min(size, left);
            left -= part;
            Offer(0, 0);
            Offer(direction * part, part * costPerCell, tag, part * quantityPerCell);
            TakeOne(direction > 0 ? floor - left : floor, direction < 0 ? ceiling + left : ceiling);
        }
    }

    /// <summary>Drops the states outside the limits.</summary>
    public void Keep(int floor, int ceiling)
    {
        _low = Math.Max(_low, floor);
        _high = Math.Min(_high, ceiling);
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

    /// <summary>The cost of the cheapest path, infinite where there is none. Its tagged choices are added to the list, last stage first.</summary>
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
            (int taken, int times) = stage.Repeats ? (stage.FirstChoice, BestRepeat(stage, state)) : (BestChoice(stage, state), 1);
            ref readonly Choice choice = ref _choices[taken];
            state -= times * choice.Shift;
            if (choice.Tag != Nothing && times > 0)
            {
                picks.Add(new Pick(stage.Label, choice.Tag, times, times * choice.Quantity));
            }
        }

        return best;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int BestChoice(in Stage stage, int state)
    {
        double best = double.PositiveInfinity;
        int taken = stage.FirstChoice;
        for (int index = stage.FirstChoice; index < stage.EndChoice; index++)
        {
            int from = state - _choices[index].Shift;
            if (from >= stage.Low && from <= stage.High && _arena[stage.Origin + from] + _choices[index].Cost < best)
            {
                best = _arena[stage.Origin + from] + _choices[index].Cost;
                taken = index;
            }
        }

        return taken;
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
    private void RelaxFrom(in Stage before, int shift, double cost)
    {
        int first = Math.Max(_low, before.Low + shift), length = Math.Min(_high, before.High + shift) - first + 1;
        if (length > 0)
        {
            MinPlus.Relax(_arena.AsSpan(_origin + first, length), _arena.AsSpan(before.Origin + first - shift, length), cost);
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

    private readonly record struct Stage(int Origin, int Low, int High, int FirstChoice, int EndChoice, int Label, bool Repeats);
}
