namespace Optimizer.Road.Search;

/// <summary>
/// A set of small indices, listed in the order of their first adding. Clearing takes time only for those that it holds.
/// </summary>
internal sealed class IndexSet
{
    private int[] _items = new int[16];
    private bool[] _held = new bool[16];

    public int Count { get; private set; }

    public Span<int> Items => _items.AsSpan(0, Count);

    public bool Contains(int index) => index < _held.Length && _held[index];

    public bool Add(int index)
    {
        if (index >= _held.Length)
        {
            Array.Resize(ref _held, 2 * index);
            Array.Resize(ref _items, 2 * index);
        }

        if (_held[index])
        {
            return false;
        }

        _held[index] = true;
        _items[Count++] = index;
        return true;
    }

    public void Clear()
    {
        foreach (int index in Items)
        {
            _held[index] = false;
        }

        Count = 0;
    }
}
