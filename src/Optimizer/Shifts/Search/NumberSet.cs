using System.Runtime.CompilerServices;

namespace Optimizer.Shifts.Search;

/// <summary>
/// A set of small numbers, listed in the order of their first adding. It is cleared in constant time.
/// </summary>
internal sealed class NumberSet
{
    // A number is a member if it was added in the present generation. Clearing begins a new one.
    private long[] _addedIn = new long[64];
    private int[] _members = new int[64];
    private long _generation = 1;

    public int Count { get; private set; }

    public int this[int index] => _members[index];

    /// <summary>Its members, until the next is added.</summary>
    public ReadOnlySpan<int> Members => _members.AsSpan(0, Count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Contains(int number) => number < _addedIn.Length && _addedIn[number] == _generation;

    /// <summary>False if it was there already.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Add(int number)
    {
        if (number >= _addedIn.Length)
        {
            Grow(number);
        }

        if (_addedIn[number] == _generation)
        {
            return false;
        }

        _addedIn[number] = _generation;
        _members[Count++] = number;
        return true;
    }

    public void Clear() => (Count, _generation) = (0, _generation + 1);

    private void Grow(int number)
    {
        Array.Resize(ref _addedIn, 2 * number);
        Array.Resize(ref _members, 2 * number);
    }
}
