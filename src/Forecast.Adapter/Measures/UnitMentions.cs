namespace Forecast.Adapter.Measures;

/// <summary>
/// Picks out the units in a text that is not understood as a whole, such as "m3 per working day". They are too doubtful
/// to convert by, since "LT forecast" is not in litres. But they show where the figures cannot be taken as they are.
/// </summary>
internal static class UnitMentions
{
    // As in "thousands of metric tons".
    private const int MostWordsInUnit = 4;

    private static readonly string[] RunningTotals = ["cumulative", "cumulated", "accumulated", "cum", "ytd", "mtd"];

    /// <param name="parts">The text in lower case with a space between words, split at each "per".</param>
    public static List<Measure> In(string[] parts) =>
        [.. parts.SelectMany((part, index) => InPart(part.Split(' '), followsPer: index > 0))];

    private static IEnumerable<Measure> InPart(string[] words, bool followsPer)
    {
        if (words.Intersect(RunningTotals).Any())
        {
            yield return new Measure(Dimension.RunningTotal, 1);
        }

        // A time makes a rate in "per working day" and "m3 d-1", and none in "next week".
        bool timeIsRate = followsPer;
        for (int at = 0; at < words.Length; )
        {
            (Measure? measure, int length) = LongestAt(words, at);
            bool followsNumber = at > 0 && words[at - 1].Length > 0 && words[at - 1].All(char.IsAsciiDigit);
            if (measure is { IsOfGoods: true } && followsNumber)
            {
                // "100 kg" is a unit of its own, and so is "10³ m³", which has lost its raised digit by now.
                yield return new Measure(Dimension.Goods, 1, words[at - 1] + words[at]);
            }
            else if (measure is not null && !followsNumber && IsMeant(measure, words[at], at, timeIsRate))
            {
                yield return measure;
                timeIsRate |= measure.IsOfGoods;
            }

            at += length;
        }
    }

    private static (Measure? Measure, int Words) LongestAt(string[] words, int at)
    {
        for (int length = Math.Min(MostWordsInUnit, words.Length - at); length > 0; length--)
        {
            if (UnitWords.MeasureOf(words[at..(at + length)]) is Measure measure)
            {
                return (measure, length);
            }
        }

        return (null, 1);
    }

    // "Days of cover" names a unit. "Week 12", "tank L", "tank 1000" and "not in stock" name none.
    private static bool IsMeant(Measure measure, string word, int at, bool timeIsRate) =>
        measure.Dimension switch
        {
            Dimension.Time => timeIsRate || word.EndsWith('s'),
            Dimension.Angle => measure.Name.Length > 0,
            Dimension.Multiple => word.Length > 2 && word.All(char.IsLetter),
            _ => word != "in" && (at == 0 || word is not [char letter] || !char.IsLetter(letter)),
        };
}
