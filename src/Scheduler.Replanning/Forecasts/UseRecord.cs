using Scheduler.Replanning.Stocks;

namespace Scheduler.Replanning.Forecasts;

/// <summary>Finds what a site has used, from its readings and its actuals.</summary>
internal static class UseRecord
{
    private const double Empty = 1e-4;

    // In periods. A shorter span shows little but the gauge's error, and a longer one hides what actuals show.
    private const double Shortest = 0.5;
    private const double LongestBesideActuals = 1.5;

    /// <summary>The spans in order of time. They do not overlap, and may leave gaps.</summary>
    /// <param name="site">The site.</param>
    /// <param name="stocks">The ledger's stocks.</param>
    /// <param name="next">The first period that is not closed.</param>
    /// <param name="actuals">What is reported to have been used, by period.</param>
    public static List<UseSpan> Of(string site, StockProjection stocks, int next, Dictionary<int, double> actuals)
    {
        List<UseSpan> read = WithoutGains(BetweenReadings(site, stocks, next));
        read.RemoveAll(span =>
            span.Length > LongestBesideActuals
            && span.Parts.All(part => part.Share < 1 || actuals.ContainsKey(part.Period))
            && span.Parts.Any(part => actuals.ContainsKey(part.Period))
        );
        HashSet<int> covered = [.. read.SelectMany(span => span.Parts, (_, part) => part.Period)];
        return
        [
            .. actuals
                .Where(actual => !covered.Contains(actual.Key))
                .Select(actual => new UseSpan(actual.Key, actual.Key + 1, actual.Value))
                .Concat(read)
                .OrderBy(span => span.From),
        ];
    }

    private static List<UseSpan> BetweenReadings(string site, StockProjection stocks, int next)
    {
        List<UseSpan> spans = [];
        double? from = null;

        // The level at the last reading, plus the inflows since.
        double available = 0;
        foreach (TankPeriod step in stocks.CourseOf(site, next))
        {
            ReadingAllowance? within = step.Allowance;
            double moment = step.Period + (within?.Level.Taken.Elapsed ?? 0),
                level = within?.Level.Stock ?? step.Opening,
                moved = within?.Moved ?? 0;
            if (step.Measured && (from is null || moment - from >= Shortest))
            {
                if (from is double start)
                {
                    spans.Add(
                        new UseSpan(start, moment, available + moved - level)
                        {
                            RanEmpty = stocks.StopsAtEmpty(site) && Math.Abs(level) < Empty,
                        }
                    );
                }

                (from, available) = (moment, level - moved);
            }

            available += stocks.Inflows[site, step.Period];
        }

        return spans;
    }

    // Removes negative use. It comes of a wrong reading, or of a load that arrived in another period than was thought.
    // A neighbouring span is then too large by as much, so the two are joined. With no such neighbour, someone else
    // filled the tank, and the span is dropped.
    private static List<UseSpan> WithoutGains(List<UseSpan> spans)
    {
        for (int index = 0; index < spans.Count; index++)
        {
            if (spans[index].Used >= -Empty)
            {
                continue;
            }

            double JointUse(int first) =>
                first >= 0 && first + 1 < spans.Count && spans[first].To == spans[first + 1].From
                    ? spans[first].Used + spans[first + 1].Used
                    : double.NegativeInfinity;
            int pair = JointUse(index - 1) >= JointUse(index) ? index - 1 : index;
            if (JointUse(pair) >= 0)
            {
                spans[pair] = spans[pair].Joined(spans[pair + 1]);
                spans.RemoveAt(pair + 1);
                index = pair;
            }
            else
            {
                spans.RemoveAt(index--);
            }
        }

        return spans;
    }
}
