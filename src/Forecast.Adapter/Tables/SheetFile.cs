using System.Text;
using Optimizer.Files;

namespace Forecast.Adapter.Tables;

/// <summary>Opens a file as sheets. Its content says what it is, because people rename files freely.</summary>
internal static class SheetFile
{
    static SheetFile() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    /// <param name="path">The file.</param>
    /// <param name="source">What faults call it.</param>
    /// <exception cref="BadInputException">It is no table, or is past a limit.</exception>
    public static List<Sheet> Read(string path, string? source = null) =>
        Parse(FileBytes.Read(path, TableLimits.Bytes), source ?? path);

    public static List<Sheet> Parse(ArraySegment<byte> bytes, string source)
    {
        List<Sheet> sheets = ExcelFile.IsOne(bytes)
            ? ExcelFile.Read(bytes, source)
            : [DelimitedText.Read(bytes, source)];
        sheets.RemoveAll(sheet => sheet.Rows.Count == 0);
        return sheets.Count > 0
            ? sheets
            : throw BadInputException.In(source, "The file is empty.", "Save the table again.");
    }

    /// <summary>The one sheet that holds the table.</summary>
    /// <param name="sheets">A file's sheets.</param>
    /// <param name="source">What faults call the file.</param>
    /// <param name="named">The sheet that a person has named, if any.</param>
    /// <param name="usualNames">Names that settle it where several hold such a table.</param>
    /// <param name="fits">Whether a sheet holds such a table.</param>
    /// <param name="notes">Told of the other sheets.</param>
    public static Sheet Choose(
        List<Sheet> sheets,
        string source,
        string? named,
        string[] usualNames,
        Func<Sheet, bool> fits,
        ICollection<string> notes
    )
    {
        static string List(IEnumerable<Sheet> some) => string.Join(", ", some.Select(sheet => sheet.Name));
        if (sheets[0].Name is null)
        {
            return sheets[0];
        }

        if (named is not null)
        {
            return sheets.Find(sheet => Names.Key(sheet.Name!) == Names.Key(named))
                ?? throw BadInputException.In(
                    source,
                    $"It has no sheet called '{named}' with anything on it.",
                    $"Use one of: {List(sheets)}."
                );
        }

        List<Sheet> fitting = sheets.Count == 1 ? sheets : sheets.FindAll(sheet => fits(sheet));
        Sheet chosen =
            fitting.Count <= 1 ? fitting.FirstOrDefault() ?? sheets[0]
            : fitting.FindAll(sheet => usualNames.Contains(Names.Key(sheet.Name!))) is [Sheet usual] ? usual
            : throw BadInputException.In(
                source,
                $"Several sheets hold such a table: {List(fitting)}.",
                "Name one with --sheet."
            );
        if (sheets.Count > 1)
        {
            notes.Add($"Sheet {chosen.Name} was read, and {sheets.Count - 1} other(s) passed over.");
        }

        return chosen;
    }

    public static BadInputException TooLarge(string source, long most, string what) =>
        BadInputException.In(
            source,
            FormattableString.Invariant($"It has more than {most:N0} {what}, which is the limit."),
            "Split it, or delete what lies outside the table."
        );
}
