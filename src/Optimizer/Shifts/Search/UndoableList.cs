using System.Runtime.CompilerServices;

namespace Optimizer.Shifts.Search;

/// <summary>Entries by number, whose changes can be taken back to any mark since the last commit.</summary>
/// <remarks>
/// An entry is copied to the log when it is first edited after a mark, so a trial pays only for what it touches.
/// </remarks>
internal sealed class UndoableList<T>
    where T : struct
{
    private const int FirstSize = 64;

    // Numbers that can be given out again, and those added and removed since the last commit.
    private readonly List<int> _free = [];
    private readonly List<int> _taken = [];
    private readonly List<int> _released = [];
    private T[] _items = new T[FirstSize];

    // By entry, the value of _marks when it was last logged.
    private long[] _loggedAt = new long[FirstSize];
    private (int Id, T Item)[] _log = new (int, T)[FirstSize];
    private int _logged;
    private long _marks = 1;

    /// <summary>One more than the highest number that has been given out.</summary>
    public int Extent { get; private set; }

    /// <summary>For reading. <see cref="Reserve"/> may replace it.</summary>
    public T[] Items => _items;

    public ref readonly T this[int id]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref _items[id];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref T Edit(int id)
    {
        if (_loggedAt[id] != _marks)
        {
            Log(id);
        }

        return ref _items[id];
    }

    /// <summary>Makes room for so many more entries, so that adding them moves none.</summary>
    public void Reserve(int count)
    {
        if (Extent + count > _items.Length)
        {
            Array.Resize(ref _items, 2 * (Extent + count));
            Array.Resize(ref _loggedAt, _items.Length);
        }
    }

    /// <summary>The number of a new entry, which has its default value until it is edited.</summary>
    public int Add()
    {
        int id;
        if (_free.Count > 0)
        {
            id = _free[^1];
            _free.RemoveAt(_free.Count - 1);
        }
        else
        {
            id = Extent++;
            _items[id] = default;
        }

        _taken.Add(id);
        return id;
    }

    /// <summary>Gives an entry its default value. Its number is used again after the next commit.</summary>
    public void Remove(int id)
    {
        Edit(id) = default;
        _released.Add(id);
    }

    public UndoMark Mark()
    {
        _marks++;
        return new UndoMark(_logged, _taken.Count, _released.Count);
    }

    public void Undo(UndoMark mark)
    {
        _marks++;
        for (; _logged > mark.Logged; _logged--)
        {
            _items[_log[_logged - 1].Id] = _log[_logged - 1].Item;
        }

        for (; _taken.Count > mark.Taken; _taken.RemoveAt(_taken.Count - 1))
        {
            _free.Add(_taken[^1]);
        }

        _released.RemoveRange(mark.Released, _released.Count - mark.Released);
    }

    public void Commit()
    {
        _marks++;
        _logged = 0;
        _free.AddRange(_released);
        _released.Clear();
        _taken.Clear();
    }

    public void Clear()
    {
        Commit();
        _free.Clear();
        Extent = 0;
    }

    /// <summary>Becomes the same as another list, which has nothing uncommitted.</summary>
    public void CopyFrom(UndoableList<T> other)
    {
        Clear();
        Reserve(other.Extent);
        Array.Copy(other._items, _items, Extent = other.Extent);
        _free.AddRange(other._free);
    }

    private void Log(int id)
    {
        if (_logged == _log.Length)
        {
            Array.Resize(ref _log, 2 * _logged);
        }

        _loggedAt[id] = _marks;
        ref (int Id, T Item) entry = ref _log[_logged++];
        entry.Id = id;
        entry.Item = _items[id];
    }
}

/// <summary>A point to which an <see cref="UndoableList{T}"/> can go back.</summary>
internal readonly record struct UndoMark(int Logged, int Taken, int Released);
