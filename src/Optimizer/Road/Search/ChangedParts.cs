namespace Optimizer.Road.Search;

/// <summary>The routes and accounts in which two states may differ.</summary>
internal sealed class ChangedParts
{
    public IndexSet Routes { get; } = new();

    public IndexSet Customers { get; } = new();

    public void Add(ChangedParts other)
    {
        foreach (int route in other.Routes.Items)
        {
            Routes.Add(route);
        }

        foreach (int customer in other.Customers.Items)
        {
            Customers.Add(customer);
        }
    }

    public void Clear()
    {
        Routes.Clear();
        Customers.Clear();
    }
}

/// <summary>
/// Small numbers in the order of their first adding. Clearing takes time only for those that it holds.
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
