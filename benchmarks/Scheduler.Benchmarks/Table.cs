namespace Scheduler.Benchmarks;

/// <summary>A Markdown table under a heading.</summary>
internal sealed class Table(string heading, params string[] columns)
{
    private readonly List<string[]> _rows = [];

    public void Add(params string[] cells) =>
        _rows.Add(
            cells.Length == columns.Length
                ? cells
                : throw new ArgumentException($"\"{heading}\" has {columns.Length} columns.", nameof(cells))
        );

    /// <param name="method">How the figures were taken.</param>
    public void Print(string method)
    {
        Console.WriteLine(
            $"\n### {heading}\n\n{method}\n\n| {string.Join(" | ", columns)} |\n|{string.Concat(columns.Select(_ => "---|"))}"
        );
        foreach (string[] row in _rows)
        {
            Console.WriteLine($"| {string.Join(" | ", row)} |");
        }
    }
}
