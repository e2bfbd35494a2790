using System.Collections.ObjectModel;

namespace Scheduler.Contracts;

/// <summary>
/// A list that equals another with the same names, so that a record which holds one keeps its equality by value.
/// </summary>
internal sealed class NameList(IEnumerable<string> names) : ReadOnlyCollection<string>([.. names])
{
    public static NameList? Of(IEnumerable<string>? names) => names is null ? null : new NameList(names);

    public override bool Equals(object? obj) => obj is NameList other && this.SequenceEqual(other);

    public override int GetHashCode() => Count;

    public override string ToString() => string.Join(", ", this);
}
