using System.Collections;

namespace Optimizer;

/// <summary>Names that compare by value, as the records of a plan do.</summary>
internal sealed record NameList(string[] Names) : IReadOnlyList<string>
{
    public int Count => Names.Length;

    public string this[int index] => Names[index];

    public static NameList? Of(IEnumerable<string>? names) => names is null ? null : new NameList([.. names]);

    public bool Equals(NameList? other) => other is not null && Names.AsSpan().SequenceEqual(other.Names);

    public override int GetHashCode() => Count;

    public override string ToString() => string.Join(", ", Names);

    public IEnumerator<string> GetEnumerator() => Names.AsEnumerable().GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
