namespace Optimizer.Voyages.Search;

/// <summary>
/// Voyages that the search has met, each valued at the lowest penalised cost of a schedule that it was added with.
/// </summary>
internal sealed class VoyagePool(int capacity)
{
    private Dictionary<Voyage, double> _values = new(new SameCalls());

    /// <summary>Adds the voyages that an accepted step has made.</summary>
    public void AddChanges(VoyageSchedule before, VoyageSchedule after, double value)
    {
        for (int ship = 0; ship < after.Routes.Length; ship++)
        {
            foreach (Voyage voyage in after.Routes[ship] == before.Routes[ship] ? [] : after.Routes[ship].Voyages)
            {
                Add(voyage, value);
            }
        }
    }

    public void Add(VoyagePool other)
    {
        foreach ((Voyage voyage, double value) in other._values)
        {
            Add(voyage, value);
        }
    }

    /// <summary>The voyages of some schedules, and then those of the best values, with none twice.</summary>
    public Voyage[] Best(int count, IEnumerable<VoyageSchedule> schedules) =>
        [
            .. schedules
                .SelectMany(schedule => schedule.Routes)
                .SelectMany(route => route.Voyages)
                .Concat(_values.OrderBy(entry => entry.Value).Take(count).Select(entry => entry.Key))
                .Distinct(_values.Comparer),
        ];

    private void Add(Voyage voyage, double value)
    {
        _values[voyage] = Math.Min(value, _values.GetValueOrDefault(voyage, value));
        if (_values.Count > capacity)
        {
            _values = new Dictionary<Voyage, double>(
                _values.OrderBy(entry => entry.Value).Take(capacity / 2),
                _values.Comparer
            );
        }
    }

    /// <summary>Equal calls in equal order, to the kilogram.</summary>
    private sealed class SameCalls : IEqualityComparer<Voyage>
    {
        public bool Equals(Voyage? one, Voyage? other) => one!.Calls.AsSpan().SequenceEqual(other!.Calls, Calls);

        public int GetHashCode(Voyage voyage)
        {
            var hash = default(HashCode);
            foreach (CargoCall call in voyage.Calls)
            {
                hash.Add(Key(call));
            }

            return hash.ToHashCode();
        }

        private static EqualityComparer<CargoCall> Calls { get; } =
            EqualityComparer<CargoCall>.Create((one, other) => Key(one) == Key(other));

        private static (int, long) Key(CargoCall call) => (call.Cargo, (long)Math.Round(call.Quantity * 1000));
    }
}
