namespace Optimizer.Files;

/// <summary>One thing that is wrong with an input.</summary>
/// <param name="File">The file or other source.</param>
/// <param name="Field">Where in it, such as <c>harbours[2].maxStock</c>; empty for the whole file.</param>
/// <param name="Value">The value as written; null where there is none.</param>
/// <param name="Problem">What is wrong, as a sentence.</param>
/// <param name="Fix">What to do about it, as a sentence.</param>
public sealed record InputFault(string File, string Field, string? Value, string Problem, string Fix)
{
    /// <summary>The fault on one line that is safe to print.</summary>
    public override string ToString()
    {
        string place = Field.Length > 0 ? $"{File}: {Field}" : File;
        return Printable.Line($"{place}{(Value is null ? "" : $" = {Value}")}: {Problem} {Fix}".TrimEnd());
    }
}
