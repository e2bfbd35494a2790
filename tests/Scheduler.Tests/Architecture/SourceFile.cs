using System.Text.RegularExpressions;
using Scheduler.Tests.Support;

namespace Scheduler.Tests.Architecture;

/// <summary>A C# or Razor file of the product.</summary>
/// <param name="Path">From src/, with forward slashes.</param>
/// <param name="Code">Its text without the lines that are comments.</param>
internal sealed partial record SourceFile(string Path, string Code)
{
    public static IReadOnlyList<SourceFile> All { get; } =
    [
        .. Directory
            .EnumerateFiles(Checkout.PathOf("src"), "*", SearchOption.AllDirectories)
            .Where(file => System.IO.Path.GetExtension(file) is ".cs" or ".razor")
            .Select(file => new SourceFile(
                System.IO.Path.GetRelativePath(Checkout.PathOf("src"), file).Replace('\\', '/'),
                CommentLine().Replace(File.ReadAllText(file), "")
            ))
            .Where(file => file.Folder is not ("obj" or "bin")),
    ];

    public string Project => Path.Split('/')[0];

    /// <summary>The folder directly under its project, or its own name if it is in none.</summary>
    public string Folder => Path.Split('/')[1];

    public IEnumerable<string> DeclaredTypes => Declaration().Matches(Code).Select(match => match.Groups[1].Value);

    [GeneratedRegex(@"^\s*//.*$", RegexOptions.Multiline)]
    private static partial Regex CommentLine();

    [GeneratedRegex(
        @"^(?:public|internal)[a-z ]* (?:class|record|struct|interface|enum) ([A-Z]\w*)",
        RegexOptions.Multiline
    )]
    private static partial Regex Declaration();
}
