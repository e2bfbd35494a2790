namespace Scheduler.Replanning.Forecasts;

/// <summary>A forecast from a site's own use: its mean rate, by the day of the week where the days clearly differ.</summary>
internal sealed class OwnUse
{
    private const int Days = 7;

    // The F statistic from which the days get rates of their own. Chance passes it in one record of twenty after two
    // weeks, and in one of five hundred after two months.
    private const double LeastVarianceRatio = 4;

    private const int FittingRounds = 50;

    // A last span at this many times the highest earlier rate is left out.
    private const double DoubtfulMultiple = 4;

    private readonly Func<int, int>? _dayOf;
    private readonly double[] _rates;

    /// <param name="spans">What was used; not empty.</param>
    /// <param name="dayOf">A period's day of the week, from 0; null where periods are longer than a day.</param>
    public OwnUse(IReadOnlyList<UseSpan> spans, Func<int, int>? dayOf)
    {
        // A span that ended with an empty tank understates demand, so it counts only if there is no other.
        UseSpan[] whole = [.. spans.Where(span => !span.RanEmpty)];
        whole =
            whole.Length == 0 ? [.. spans]
            : EndsInDoubt(whole) ? whole[..^1]
            : whole;
        double mean = Math.Max(0, whole.Sum(span => span.Used) / whole.Sum(span => span.Length));
        _rates = [mean];
        if (dayOf is null || whole.Length < 2 * Days || mean == 0)
        {
            return;
        }

        double[][] shares =
        [
            .. whole.Select(span =>
                Enumerable.Range(0, Days).Select(day => span.Sum(period => dayOf(period) == day ? 1 : 0)).ToArray()
            ),
        ];
        double[] byDay = Fit(whole, shares, mean);
        double Misfit(double[] rates) =>
            whole.Zip(shares, (span, share) => Math.Pow(span.Used - Dot(share, rates), 2) / span.Length).Sum();
        (double flat, double left) = (Misfit([.. Enumerable.Repeat(mean, Days)]), Misfit(byDay));
        if ((flat - left) / (Days - 1) > (LeastVarianceRatio * left / (whole.Length - Days)) + (1e-12 * mean * mean))
        {
            (_rates, _dayOf) = (byDay, dayOf);
        }
    }

    public bool IsWeekly => _dayOf is not null;

    public double In(int period) => _rates[_dayOf?.Invoke(period) ?? 0];

    // A use far above any before it may be a mistyped reading, which only the next can tell.
    private static bool EndsInDoubt(UseSpan[] spans) =>
        spans.Length > LearningTuning.LeastSpans
        && spans[^1].Used / spans[^1].Length > DoubtfulMultiple * spans[..^1].Max(span => span.Used / span.Length);

    // Fits a rate to each day of the week by expectation-maximisation. A span may cover parts of several days, and each
    // round shares its use among them by their rates so far.
    private static double[] Fit(UseSpan[] spans, double[][] shares, double mean)
    {
        double[] rates = [.. Enumerable.Repeat(mean, Days)];
        for (int round = 0; round < FittingRounds; round++)
        {
            (double[] used, double[] time) = (new double[Days], new double[Days]);
            foreach ((UseSpan span, double[] share) in spans.Zip(shares))
            {
                double expected = Dot(share, rates);
                for (int day = 0; day < Days; day++)
                {
                    used[day] += expected > 0 ? Math.Max(0, span.Used) * share[day] * rates[day] / expected : 0;
                    time[day] += share[day];
                }
            }

            rates = [.. used.Zip(time, (quantity, length) => length > 0 ? quantity / length : mean)];
        }

        return rates;
    }

    private static double Dot(double[] shares, double[] rates)
    {
        double sum = 0;
        for (int day = 0; day < Days; day++)
        {
            sum += shares[day] * rates[day];
        }

        return sum;
    }
}
