using Forecast.Adapter.Workbooks;
using Microsoft.Extensions.Configuration;
using Optimizer;
using Optimizer.Files;
using Optimizer.Kinds;
using Optimizer.Voyages;
using Quartz;
using Scheduler.Replanning.Calendars;
using Scheduler.Replanning.Networks;

namespace Scheduler.Worker.Settings;

/// <summary>
/// One entry of <c>Scheduler:Networks</c>, as it is written. docs/operations.md gives each key's meaning.
/// </summary>
internal sealed class NetworkOptions
{
    private const double MostHours = 1e7;
    private const double MostSeconds = 1e8;

    public string? File { get; init; }

    [Number(0, 1e6)]
    public double? Gap { get; init; }

    [Number(0, 1e15, Whole = true)]
    public double? WorkLimit { get; init; }

    [OneOf(typeof(SolveMethods), nameof(SolveMethods.All))]
    public string Method { get; init; } = SolveMethods.Lagrangian;

    public bool HalfParcels { get; init; }

    public bool ExactWaiting { get; init; }

    [Number(0, MostHours)]
    public double? MaxCallWaitHours { get; init; }

    [Number(0, MostHours)]
    public double? MaxVoyageWaitHours { get; init; }

    [Number(0, MostHours)]
    public double? MaxIdleHours { get; init; }

    public TablesOptions Tables { get; init; } = new();

    [Number(0.001, 1e6)]
    public double? TimeLimitSeconds { get; init; }

    [Number(int.MinValue, int.MaxValue, Whole = true)]
    public double Seed { get; init; }

    [OneOf(typeof(Policies), nameof(Policies.Live))]
    public string Policy { get; init; } = Policies.Warm;

    [Number(0, 1)]
    public double? ForecastError { get; init; }

    [ChurnPrice]
    public string? ChurnCost { get; init; }

    [Number(0, InputLimits.Periods, Whole = true)]
    public double FirmPeriods { get; init; }

    [Number(0, MostSeconds)]
    public double LeadSeconds { get; init; }

    public string? Cron { get; init; }

    public string? ReplanEvery { get; init; }

    [Number(0, MostSeconds)]
    public double WaitForInputsSeconds { get; init; }

    public bool Shadow { get; init; }

    public HoldOptions HoldWhen { get; init; } = new();

    [Number(0, MostSeconds)]
    public double HoldNoticeSeconds { get; init; } = NetworkSettings.DefaultHoldNotice.TotalSeconds;

    [Number(0, 1e6)]
    public double MaxIssuedAheadDays { get; init; } = NetworkSettings.DefaultMaxIssuedAhead.TotalDays;

    /// <summary>Whether a cron expression has the five fields of crontab, and not Quartz's six or seven.</summary>
    public static bool IsCrontab(string cron) => cron.Split(' ', StringSplitOptions.RemoveEmptyEntries).Length == 5;

    /// <param name="entry">Where it stands in the settings.</param>
    /// <param name="faults">Gets the faults that no key's own rule finds.</param>
    public NetworkSettings ToSettings(IConfigurationSection entry, FaultList faults)
    {
        if (File is null)
        {
            faults.Add(entry.GetSection(nameof(File)), "This setting is missing.", "Name a scenario with a calendar.");
        }

        TimeSpan? timeLimit = TimeLimitSeconds is double seconds ? TimeSpan.FromSeconds(seconds) : null;
        var settings = new NetworkSettings
        {
            File = File ?? "",
            Reader = NetworkWorkbook.ReadAny,
            Tables = Tables.ToSettings(entry.GetSection(nameof(Tables)), faults),
            Gap = Gap,
            WorkLimit = (long?)WorkLimit,
            TimeLimit = NetworkSettings.TimeLimitOf(timeLimit, Gap, (long?)WorkLimit),
            Seed = (int)Seed,
            Method = Method,
            Routes = new RouteOptions
            {
                HalfParcels = HalfParcels,
                ExactWaiting = ExactWaiting,
                MaxCallWait = MaxCallWaitHours,
                MaxVoyageWait = MaxVoyageWaitHours,
                MaxIdle = MaxIdleHours,
            },
            Policy = Policy,
            ForecastError = ForecastError,
            ChurnCost = ChurnPrice.Parse(ChurnCost ?? "") ?? default,
            FirmPeriods = (int)FirmPeriods,
            Lead = TimeSpan.FromSeconds(LeadSeconds),
            Cron = Cron is null ? null : ReadCron(Cron, entry.GetSection(nameof(Cron)), faults),
            WaitForInputs = TimeSpan.FromSeconds(WaitForInputsSeconds),
            ReplanEvery = ReplanEvery,
            Shadow = Shadow,
            HoldNotice = TimeSpan.FromSeconds(HoldNoticeSeconds),
            MaxIssuedAhead = TimeSpan.FromDays(MaxIssuedAheadDays),
            HoldWhen = new HoldLimits(
                HoldWhen.CostJumpPercent,
                HoldWhen.ForecastJumpPercent,
                (int?)HoldWhen.RentalsJump,
                HoldWhen.Violation
            ),
        };
        if (ProblemKinds.FaultOf(new SolveOptions { Method = Method, Routes = settings.Routes }) is string unused)
        {
            faults.Add(entry.GetSection(nameof(Method)), unused, "");
        }

        return settings;
    }

    // Quartz reads the expression on a clock with no zone, and the timetable places the result in the calendar's.
    private static CronFiring? ReadCron(string text, IConfigurationSection entry, FaultList faults)
    {
        try
        {
            CronExpression parsed = IsCrontab(text)
                ? CronExpression.Parse(text, CronFormat.Unix)
                : CronExpression.Parse(text);
            CronExpression cron = parsed.WithTimeZone(TimeZoneInfo.Utc);
            return notBefore =>
                cron.GetNextValidTimeAfter(new DateTimeOffset(notBefore, TimeSpan.Zero).AddTicks(-1))?.UtcDateTime;
        }
        catch (FormatException error)
        {
            faults.Add(
                entry,
                $"This is not a cron expression: {error.Message}",
                "Write six fields, seconds first, such as 0 0 6 * * ?"
            );
            return null;
        }
    }
}
