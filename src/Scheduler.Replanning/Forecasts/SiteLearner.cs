using Scheduler.Replanning.Documents;
using static Scheduler.Replanning.Forecasts.LearningTuning;

namespace Scheduler.Replanning.Forecasts;

/// <summary>Runs the filters over one site's use and forecast, and estimates the bias and the errors to come.</summary>
internal sealed class SiteLearner
{
    // A bias is reported as the mean of so many periods, so that on a daily grid each day of the week counts.
    private const int ReportedPeriods = 7;

    private readonly IReadOnlyList<UseSpan> _spans;
    private readonly Func<int, double> _forecast;
    private readonly Vintages? _vintages;
    private readonly bool _corrects;
    private readonly int _horizon;
    private readonly double _usualRevision;
    private readonly ForecastShape _shape;
    private readonly BiasFilter _filter;
    private readonly ErrorsByLead _pastErrors;

    private SiteLearner(
        IReadOnlyList<UseSpan> spans,
        Func<int, double> forecast,
        Vintages? vintages,
        bool corrects,
        int horizon,
        double memory
    )
    {
        (_spans, _forecast, _vintages, _corrects, _horizon) = (spans, forecast, vintages, corrects, horizon);
        int[] periods = [.. spans.SelectMany(span => span.Parts, (_, part) => part.Period)];
        _shape = new ForecastShape([.. periods.Select(forecast)]);
        _usualRevision = vintages is null ? 0 : Median(periods.Select(vintages.RevisedStepInto).Select(Math.Abs));
        _filter = new BiasFilter(spans[0].Middle, Math.Max(1e-6, LeastError * _shape.Ordinary), memory);
        _pastErrors = new ErrorsByLead(Math.Min(horizon, Input.LookBack), memory);
        foreach ((int seen, UseSpan span) in spans.Index())
        {
            if (seen >= LeastSpans)
            {
                RecallPlanAt(span);
            }

            _pastErrors.Add(span with { Used = Observe(span) });
        }
    }

    /// <summary>What lies ahead, by the recent past or by the whole record: whichever expects more to be used.</summary>
    /// <remarks>A shortage costs far more than a surplus, so a fall must show in both, and a rise in either.</remarks>
    /// <param name="spans">What was used; not empty.</param>
    /// <param name="forecast">The last forecast of each period of those, and the present one of all later periods.</param>
    /// <param name="vintages">The earlier forecasts; null where there was only ever one.</param>
    /// <param name="corrects">Whether plans get the correction.</param>
    /// <param name="periods">The first period to plan, and how many there are.</param>
    public static SiteEstimate Learn(
        IReadOnlyList<UseSpan> spans,
        Func<int, double> forecast,
        Vintages? vintages,
        bool corrects,
        (int Next, int Horizon) periods
    )
    {
        SiteEstimate With(double memory) =>
            new SiteLearner(spans, forecast, vintages, corrects, periods.Horizon, memory).LookAhead(periods.Next);
        (SiteEstimate recent, SiteEstimate whole) = (With(ShortMemory), With(LongMemory));
        return (recent.Bias > whole.Bias ? recent : whole) with
        {
            IsSignificant = recent.IsSignificant || whole.IsSignificant,
        };
    }

    private SiteEstimate LookAhead(int next)
    {
        (int first, int unobserved) = (Math.Min(next, (int)_spans[^1].To), UnobservedPeriods(next));
        MoveTo(first + 0.5);
        double[] deviations = DeviationsFrom(first, _horizon + unobserved);
        Dictionary<int, (double Bias, double StdDev)> ahead = [];
        for (int period = first; period < next + _horizon; period++)
        {
            MoveTo(period + 0.5);
            (double use, double stdDev) = _filter.Expect(_shape.VariantsOf(_forecast(period)), noise: 0);
            ahead[period] = (Math.Max(0, use) - _forecast(period), stdDev);
        }

        int[] soon = [.. Enumerable.Range(next, Math.Min(_horizon, ReportedPeriods))];
        (double bias, double forecast) = (soon.Average(period => ahead[period].Bias), soon.Average(_forecast));

        // A period that is forecast to be idle has a bias and a deviation of 0, so significance is judged in a busy
        // one.
        int firstBusy = soon.FirstOrDefault(period => _forecast(period) > 0, next);
        return new SiteEstimate
        {
            Corrections = ahead.ToDictionary(period => period.Key, period => _corrects ? period.Value.Bias : 0),
            Bias = bias,
            BiasShare = forecast > 0 ? bias / forecast : null,
            Fade = _filter.Fade,
            Error = deviations[0],
            Errors = new LearntErrors(
                [
                    .. Enumerable
                        .Range(next, _horizon)
                        .Select(period => deviations[0] * _shape.NoiseOf(_forecast(period))),
                ],
                [.. deviations[unobserved..].Select(deviation => deviation / deviations[0])]
            ),
            IsSignificant = Math.Abs(bias) > DriftDeviations * ahead[firstBusy].StdDev,
            Magnitude = Math.Max(_shape.Ordinary, _spans.Max(span => span.Used / span.Length)),
        };
    }

    private static double Median(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Order()];
        return sorted[sorted.Length / 2];
    }

    // How many periods' errors are already in the stock unmeasured: those since the last span, and at least half the
    // usual time between readings. It is capped, in case readings have stopped.
    private int UnobservedPeriods(int next)
    {
        int usual = (int)Math.Round(Median(_spans.Select(span => span.Length)));
        return Math.Clamp((int)Math.Round(next - _spans[^1].To), usual / 2, Math.Max(usual, _horizon / 2));
    }

    private double[] DeviationsFrom(int first, int periods)
    {
        ForecastVariants[] forecast =
        [
            .. Enumerable.Range(first, periods).Select(period => _shape.VariantsOf(_forecast(period))),
        ];
        double[] variances = _filter.VariancesAhead(forecast);

        // A bias that is left in the forecast is part of its error.
        Func<ForecastVariants, int, double> expected = _filter.Predictor(periods);
        double left = 0;
        for (int lead = 0; lead < periods && !_corrects; lead++)
        {
            left += expected(forecast[lead], lead) - forecast[lead].Given;
            variances[lead] += left * left;
        }

        return [.. _pastErrors.Blend(variances).Select(Math.Sqrt)];
    }

    // Rebuilds the forecast that a plan at the span's start would have had, so that its errors over this span and later
    // ones can be measured.
    private void RecallPlanAt(UseSpan span)
    {
        int origin = (int)span.From;
        MoveTo(origin + 0.5);
        Func<ForecastVariants, int, double> expected = _filter.Predictor(Math.Min(_horizon, Input.LookBack) + 2);
        double Known(int period) => _vintages?.AsOf(origin, period) ?? _forecast(period);
        _pastErrors.Open(
            span.From,
            period =>
                _corrects ? Math.Max(0, expected(_shape.VariantsOf(Known(period)), period - origin)) : Known(period),
            period => _forecast(period) - Known(period)
        );
    }

    /// <returns>The span's use, as the filter took it.</returns>
    private double Observe(UseSpan span)
    {
        MoveTo(span.Middle);
        ForecastVariants forecast = span.Parts.Aggregate(default(ForecastVariants), (sum, part) =>
            sum.Plus(part.Share, _shape.VariantsOf(_forecast(part.Period)))
        );
        double noise = span.Sum(period => Math.Pow(_shape.NoiseOf(_forecast(period)), 2));

        // An empty tank shows only that at least so much was wanted.
        return span.RanEmpty && _filter.Expect(forecast, noise).Use is double expected && expected >= span.Used
            ? expected
            : _filter.Observe(span.Used, forecast, noise);
    }

    // Advances the filter. An unusually large revision on the way is taken off the bias, since a planner who has
    // corrected the forecast must not be corrected again.
    private void MoveTo(double moment)
    {
        for (int period = (int)_filter.Moment + 1; period <= moment && _vintages is not null; period++)
        {
            if (_vintages.RevisedStepInto(period) is double step && Math.Abs(step) > UnusualRevision * _usualRevision)
            {
                double revised = _forecast(period);
                _filter.Revise(
                    step,
                    _shape.VariantsOf(revised).Levelled - _shape.VariantsOf(Math.Max(0, revised - step)).Levelled
                );
            }
        }

        _filter.AdvanceTo(moment);
    }
}
