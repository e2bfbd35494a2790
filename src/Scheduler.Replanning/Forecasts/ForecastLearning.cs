using Optimizer;
using Optimizer.Files;
using Optimizer.Insight;
using Scheduler.Contracts;
using Scheduler.Replanning.Documents;
using Scheduler.Replanning.Stocks;

namespace Scheduler.Replanning.Forecasts;

/// <summary>
/// Learns from a ledger's past what each site will use, and stores that as corrections beside the forecasts. Everything
/// is computed again from the readings each time, so late news and retractions need no handling here.
/// </summary>
/// <param name="stored">The ledger's document.</param>
/// <param name="demand">Its forecasts.</param>
/// <param name="stocks">Its stocks.</param>
/// <param name="calendar">The network's calendar.</param>
/// <param name="horizon">The periods of a plan.</param>
internal sealed class ForecastLearning(
    StockDocument stored,
    DemandBook demand,
    StockProjection stocks,
    PeriodCalendar calendar,
    int horizon
)
{
    private const int SignificantDigits = 5;

    private readonly int _next = stored.Next;
    private readonly Dictionary<int, DateTimeOffset> _starts = [];

    /// <summary>What is learnt of a site; null for nothing.</summary>
    /// <param name="site">The site, as the network's file has it.</param>
    /// <param name="adaptive">
    /// Whether to correct a forecast and learn its errors. Otherwise only a customer with no forecast at all gets one.
    /// </param>
    public SiteLesson? Learn(Site site, bool adaptive)
    {
        ExpectedDemand[] ahead = demand.Stated(site.Id, site.Demand, _next, horizon);
        bool isUnknown = ahead[0].Basis == DemandBasis.Unknown,
            hasNoForecast = isUnknown || (adaptive && ahead.All(figure => figure.Basis == DemandBasis.LastKnown)),
            followsOwnUse = hasNoForecast && !site.TrustsForecast && (site.IsCustomer || !isUnknown);
        if (!adaptive || followsOwnUse || isUnknown)
        {
            stored.Vintages.Sites.Remove(site.Id);
        }

        Dictionary<int, double> actuals = adaptive && !isUnknown ? ActualsOf(site.Id) : [];
        demand.Unlearn(site.Id, period => period >= _next || actuals.ContainsKey(period));
        if (!followsOwnUse && (!adaptive || isUnknown))
        {
            return null;
        }

        double? Stated(int period) =>
            period >= _next
                ? ahead[Math.Min(period - _next, horizon - 1)].Quantity
                : demand.Entry(site.Id, period)?.Quantity;
        List<UseSpan> spans = UseRecord.Of(site.Id, stocks, _next, actuals);
        SiteLesson? lesson = followsOwnUse
            ? FromOwnUse(site, spans, isUnknown ? 1 : LearningTuning.LeastSpans, Stated)
            : FromForecast(site, spans, ahead, period => actuals.ContainsKey(period) ? null : Stated(period));
        foreach ((int period, LearntDemand learnt) in lesson?.Changes ?? [])
        {
            if (!actuals.ContainsKey(period))
            {
                stored.Learnt.Of(site.Id)[period] = learnt;
            }
        }

        return lesson;
    }

    // Rounds to the significant digits of a magnitude, which keeps the store and the events small. Adding 0.0 turns −0
    // into 0.
    private static double Rounded(double value, double magnitude)
    {
        int decimals = SignificantDigits - 1 - (int)Math.Floor(Math.Log10(Math.Max(1e-6, magnitude)));
        return Math.Round(value, Math.Max(0, decimals)) + 0.0;
    }

    // With too few measured spans, as when a tank is read rarely or no longer, the use that was last planned for stands
    // in for them.
    private SiteLesson? FromOwnUse(Site site, List<UseSpan> measured, int least, Func<int, double?> stated)
    {
        List<UseSpan> spans =
            measured.Count >= least
                ? measured
                :
                [
                    .. from learnt in stored.Learnt.Sites.GetValueOrDefault(site.Id) ?? []
                    where learnt.Value.OwnUse is true
                    select new UseSpan(learnt.Key, learnt.Key + 1, demand.Drawn(site.Id, learnt.Key)),
                ];
        if (spans.Count == 0)
        {
            return null;
        }

        var own = new OwnUse(
            spans,
            calendar.MeanSeconds <= TimeSpan.SecondsPerDay ? period => (int)StartOf(period).DayOfWeek : null
        );
        SiteEstimate estimate = SiteLearner.Learn(
            spans,
            own.In,
            null,
            measured.Count >= LearningTuning.LeastSpans,
            (_next, horizon)
        );
        return LessonOf(
            site,
            own.IsWeekly ? ForecastBases.OwnWeeklyUse : ForecastBases.OwnUse,
            measured.Count,
            estimate,
            period => own.In(period) - (stated(period) ?? 0)
        );
    }

    private SiteLesson FromForecast(Site site, List<UseSpan> spans, ExpectedDemand[] ahead, Func<int, double?> stated)
    {
        var vintages = new Vintages(stored.Vintages.Of(site.Id));
        vintages.Record(_next, ahead.Select(figure => figure.Quantity));

        // Where an actual has taken a forecast's place, only a vintage knows what that was.
        double?[] forecast =
        [
            .. Enumerable
                .Range(stored.Oldest, _next + horizon - stored.Oldest)
                .Select(period => period < _next ? vintages.AsOf(period, period) ?? stated(period) : stated(period)),
        ];
        spans.RemoveAll(span => span.Parts.Any(part => forecast[part.Period - stored.Oldest] is null));
        if (spans.Count < LearningTuning.LeastSpans)
        {
            return new SiteLesson(new SiteForecast(site.Id, ForecastBases.AsGiven) { Observations = spans.Count });
        }

        SiteEstimate estimate = SiteLearner.Learn(
            spans,
            period => forecast[Math.Min(period - stored.Oldest, forecast.Length - 1)] ?? 0,
            vintages.AnyRevised() ? vintages : null,
            !site.TrustsForecast,
            (_next, horizon)
        );
        return LessonOf(
            site,
            site.TrustsForecast ? ForecastBases.AsGiven : ForecastBases.Corrected,
            spans.Count,
            estimate,
            null
        );
    }

    // For a site that is planned for its own use, ownUse gives that use less the stated demand. Otherwise it is null.
    private SiteLesson LessonOf(Site site, string basis, int spans, SiteEstimate estimate, Func<int, double>? ownUse)
    {
        double Short(double quantity) => Rounded(quantity, estimate.Magnitude);
        Dictionary<int, LearntDemand> changes = estimate.Corrections.ToDictionary(
            change => change.Key,
            change => new LearntDemand(
                Short(change.Value + (ownUse?.Invoke(change.Key) ?? 0)),
                ownUse is null ? null : true
            )
        );
        bool knowsErrors = spans >= LearningTuning.LeastSpans;
        var report = new SiteForecast(site.Id, basis)
        {
            Observations = spans,
            Correction = Short(changes.Sum(change => change.Key >= _next ? change.Value.Change : 0)),
            Error = knowsErrors ? Short(estimate.Error) : null,
        };
        return new SiteLesson(
            ownUse is not null
                ? report
                : report with
                {
                    Bias = Short(estimate.Bias),
                    BiasPercent = estimate.BiasShare is double share ? Math.Round(100 * share, 1) + 0.0 : null,
                    Fade = Math.Round(estimate.Fade, 2),
                    Drifted = estimate.HasDrifted,
                }
        )
        {
            Changes = changes,
            Errors = knowsErrors ? estimate.Errors : null,
        };
    }

    // A figure that is issued after its period has ended says what was used, unless it only repeats the forecast.
    private Dictionary<int, double> ActualsOf(string site)
    {
        var vintages = new Vintages(stored.Vintages.Sites.GetValueOrDefault(site) ?? []);
        return (demand.Sites.GetValueOrDefault(site) ?? [])
            .Where(entry =>
                entry.Key < _next
                && entry.Value.IssuedAt >= StartOf(entry.Key + 1)
                && (entry.Value.Quantity == 0 || entry.Value.Quantity != vintages.AsOf(entry.Key, entry.Key))
            )
            .ToDictionary(entry => entry.Key, entry => entry.Value.Quantity);
    }

    private DateTimeOffset StartOf(int period) =>
        _starts.TryGetValue(period, out DateTimeOffset start) ? start : _starts[period] = calendar.StartOf(period);
}
