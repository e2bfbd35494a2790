using System.Runtime.CompilerServices;

namespace Optimizer.Flows;

/// <summary>
/// The whole state of a search in one array, with a log that undoes a trial and a copy that holds the best state seen.
/// </summary>
internal sealed class UndoLog(int size)
{
    /// <summary>Once more than one entry in this many has changed, a save copies the whole array.</summary>
    private const int FullCopyDivisor = 4;

    private readonly double[] _saved = new double[size];
    private readonly List<int> _changedSinceSave = [];
    private Entry[] _log = new Entry[1024];
    private bool _allChanged = true;

    /// <summary>Read freely; write only through <see cref="Set"/> and <see cref="Add"/>.</summary>
    public double[] Values { get; } = new double[size];

    /// <summary>The point in the log that <see cref="UndoTo"/> returns to.</summary>
    public int Mark { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set(int index, double value)
    {
        if (Mark == _log.Length)
        {
            Array.Resize(ref _log, 2 * Mark);
        }

        _log[Mark++] = new Entry(index, Values[index]);
        Values[index] = value;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int index, double amount) => Set(index, Values[index] + amount);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void UndoTo(int mark)
    {
        for (int at = Mark - 1; at >= mark; at--)
        {
            Values[_log[at].Index] = _log[at].Value;
        }

        Mark = mark;
    }

    /// <summary>Makes every change so far permanent.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Commit()
    {
        _allChanged |= _changedSinceSave.Count + Mark > size / FullCopyDivisor;
        for (int at = 0; at < Mark && !_allChanged; at++)
        {
            _changedSinceSave.Add(_log[at].Index);
        }

        Mark = 0;
    }

    /// <summary>Keeps the committed state, in time proportional to what has changed since it was last kept.</summary>
    public void Save()
    {
        if (_allChanged)
        {
            Values.CopyTo(_saved, 0);
        }
        else
        {
            foreach (int index in _changedSinceSave)
            {
                _saved[index] = Values[index];
            }
        }

        _changedSinceSave.Clear();
        _allChanged = false;
    }

    /// <summary>The state as of the last <see cref="Save"/>.</summary>
    public ReadOnlySpan<double> Saved => _saved;

    /// <summary>Replaces the whole state.</summary>
    public void Load(ReadOnlySpan<double> values)
    {
        values.CopyTo(Values);
        Mark = 0;
        _allChanged = true;
    }

    private readonly record struct Entry(int Index, double Value);
}
