using System.Text.RegularExpressions;
using Forecast.Adapter.Tables;

namespace Forecast.Adapter.Measures;

/// <summary>Finds the unit in a label or a heading.</summary>
internal static partial class UnitSpelling
{
    private const int LongestHeading = 300;
    private const int MostWords = 8;

    /// <summary>A text that is nothing but a unit. Words that are not known give an unknown amount.</summary>
    public static WrittenUnit Parse(string text)
    {
        text = text.Trim().Trim('(', ')', '[', ']', '（', '）');
        string[] words = text.Length > LongestHeading ? [] : [.. WordsIn(text).Select(word => word.Value)];
        string[] parts = PartsOf(words);
        WrittenUnit unit = (words.Length > 0 ? Of(text, parts) : null)
            ?? new(text, new Measure(Dimension.Unknown, 1, Names.Key(text)), []);

        // Where all that follows "per" is understood, only the amount is in doubt.
        return unit.IsUnderstood
            ? unit
            : unit with
            {
                Mentioned = UnitMentions.In(unit.Per.Count > 0 ? parts[..1] : parts),
            };
    }

    /// <summary>The unit in brackets after a heading, or the one that its last words name; null if it has none.</summary>
    /// <param name="heading">The heading.</param>
    /// <param name="isOfColumn">Whether it heads figures, as "Daily use" may. A title such as "Daily report" states no rate.</param>
    public static WrittenUnit? InHeading(string heading, bool isOfColumn = false)
    {
        string before = Names.WithoutUnit(heading);
        WrittenUnit? inWords = InLastWords(before)?.Unit
            ?? (isOfColumn && Daily().IsMatch(before) ? Parse("daily") : null);
        if (InBrackets(heading) is not WrittenUnit inBrackets)
        {
            return inWords;
        }

        // "Use per day (kb)" and "Use in litres (revised)" say part of it outside the brackets.
        return inWords is null ? inBrackets
            : inBrackets.IsRemark && inWords.Amount is not null ? inWords
            : inWords.Amount is null ? inBrackets.Under(inWords)
            : inBrackets;
    }

    /// <summary>What the brackets after a heading say; null if it has none.</summary>
    public static WrittenUnit? InBrackets(string heading) =>
        heading[Names.WithoutUnit(heading).Length..] is { Length: > 0 } brackets ? Parse(brackets) : null;

    /// <summary>A heading without the unit in its brackets or its last words.</summary>
    public static string NameIn(string heading)
    {
        string before = Names.WithoutUnit(heading);
        return InLastWords(before) is { Name.Length: > 0 } found ? found.Name : before;
    }

    /// <summary>The number and the known unit in a text such as "$7.25" or "850 t"; null for any other. A percentage has none.</summary>
    public static (string Number, WrittenUnit Unit)? InFigure(string text) =>
        text.Length is > 1 and < LongestHeading
        && !(char.IsAsciiDigit(text[0]) && char.IsAsciiDigit(text[^1]) && text[^2] != 'm')
        && FigureWithUnit().Match(text) is { Success: true } match
        && Parse(match.Groups["unit"].Value) is { IsUnderstood: true } unit
            ? (match.Groups["number"].Value, unit)
            : null;

    private static (string Name, WrittenUnit Unit)? InLastWords(string heading)
    {
        if (heading.Length > LongestHeading || !heading.Any(char.IsLetter))
        {
            return null;
        }

        heading = Names.Plain(heading).TrimEnd();
        Match[] words = [.. WordsIn(heading).TakeLast(MostWords)];
        foreach ((int index, Match first) in words.Index())
        {
            string name = heading[..first.Index],
                text = heading[first.Index..];
            bool isSetOff = name.TrimEnd() is [.., '_' or ',' or ':'] || (first.Value == "in" && text != "in");
            if (
                Of(text, PartsOf(words[index..].Select(word => word.Value))) is { IsUnderstood: true } unit
                && (isSetOff || IsUnmistakable(unit))
            )
            {
                return (name.TrimEnd(' ', '_', ',', ':', '-'), unit);
            }
        }

        return null;
    }

    // "Tank L", "Tank 1000", "Detroit MI" and "Next week" end in no unit.
    private static bool IsUnmistakable(WrittenUnit unit) =>
        unit.Per.Count > 0
        || unit.Amount?.Dimension switch
        {
            Dimension.Time or Dimension.Multiple => false,
            Dimension.Length => unit.Text is "cm" or "mm" or "km" or { Length: > 3 },
            _ => unit.Text is not [char letter] || !char.IsLetter(letter),
        };

    /// <summary>The words in lower case with abbreviated rates spelt out, split at each "per".</summary>
    private static string[] PartsOf(IEnumerable<string> written)
    {
        // MT is the trade's metric tonne, and Mt is a million of them.
        string joined = string.Join(
            ' ',
            written.Select(word =>
                word == "Mt" ? "megatonnes"
                : UnitWords.Rates.TryGetValue(word.ToLowerInvariant(), out string? rate) ? rate
                : word.ToLowerInvariant()
            )
        );
        joined = PerAnnum().Replace(Padding().Replace(joined, ""), "/ year");
        joined = LetterOfRate().Replace(joined, letter => UnitWords.LettersOfRates[letter.Value]);
        string[] parts = Per().Split(joined);
        return parts is [_, .., "period"] ? parts[..^1] : parts;
    }

    /// <summary>Null where something after a "per" is no unit.</summary>
    private static WrittenUnit? Of(string text, string[] parts)
    {
        Measure?[] measures = Array.ConvertAll(parts, part => UnitWords.MeasureOf(part.Split(' ')));
        Measure?[] per = measures[1..];
        Measure? amount = parts[0].Length == 0 ? null : measures[0] ?? new Measure(Dimension.Unknown, 1, parts[0]);
        return per.Contains(null) ? null : new WrittenUnit(text, amount, [.. per.OfType<Measure>()]);
    }

    private static MatchCollection WordsIn(string text) => Word().Matches(Names.Plain(text));

    [GeneratedRegex(
        """
                10\^[36](?![0-9])                                            # a power of ten
              | \p{L} (?: (?!(?<=\p{Ll}{2})\p{Lu}) \p{L} )* (?:3(?![0-9]))?  # LitresPerDay is three words, and kWh is one
              | [0-9]+(?:,000)?s?
              | [^\s_,.:'’-]
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Word();

    [GeneratedRegex("^(?:average|avg|mean)?[ _.]*daily.", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Daily();

    [GeneratedRegex(
        @"^(?:(?<unit>[$€£])\s?(?<number>-?[0-9][0-9.,'\s]*)|(?<number>-?[0-9](?:[0-9.,'\s]*[0-9])?)\s?(?<unit>[\p{L}$€£].*))\z"
    )]
    private static partial Regex FigureWithUnit();

    // The "in" of "in litres", and the temperature at which a volume is measured.
    [GeneratedRegex("^in (?=.)| (?:at |@ )?[0-9]{2} (?:° |deg )?[cf]$")]
    private static partial Regex Padding();

    [GeneratedRegex(@"\b(?:b|c|ct|p)(?= /)")]
    private static partial Regex LetterOfRate();

    [GeneratedRegex("(?<= )p a$")]
    private static partial Regex PerAnnum();

    [GeneratedRegex("(?:^| )(?:/|per(?! cent$)|a) ")]
    private static partial Regex Per();
}
