using Scheduler.Contracts;
using Scheduler.Replanning.Kinds;
using Scheduler.Replanning.Stocks;
using static System.FormattableString;

namespace Scheduler.Replanning.Forecasts;

/// <summary>Adds to a horizon each site's forecast report, and a warning for those that have drifted.</summary>
internal static class ForecastReports
{
    public static Horizon AddTo(Horizon horizon, IEnumerable<SiteLesson> lessons)
    {
        SiteForecast[] reports = [.. lessons.Select(lesson => lesson.Report)];
        IEnumerable<string> drifts = reports
            .Where(report => report.Drifted)
            .OrderByDescending(report => Math.Abs(report.BiasPercent ?? double.MaxValue))
            .GroupBy(report => report.Basis == ForecastBases.Corrected, Describe)
            .Select(sites =>
                $"The forecast has drifted at {SiteList.Of([.. sites])}. "
                + (sites.Key ? "The plan corrects for that." : "It is planned for as given, because of trustForecast.")
            );
        return horizon with { Forecasts = reports, Warnings = [.. drifts, .. horizon.Warnings] };
    }

    private static string Describe(SiteForecast report) =>
        report.BiasPercent is double percent
            ? Invariant($"{report.Site} (use is {Math.Abs(percent):0}% {(percent > 0 ? "above" : "below")} it)")
            : Invariant($"{report.Site} (it uses {report.Bias:#,0.##} a period where none was forecast)");
}
