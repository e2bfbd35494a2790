using System.Globalization;
using Microsoft.Extensions.Configuration;
using Optimizer;
using Optimizer.Files;
using Scheduler.Contracts;
using Scheduler.Drills.Harness;
using Scheduler.Replanning.Calendars;
using Scheduler.Tests.Support;
using Scheduler.Worker.Settings;

namespace Scheduler.Tests.Cycles;

public sealed class CalendarTests
{
    [Theory]
    [InlineData(
        "2026-03-28",
        "P1D",
        "Europe/Berlin",
        "2026-03-28T00:00+01:00 2026-03-29T00:00+01:00 2026-03-30T00:00+02:00"
    )]
    [InlineData(
        "2026-10-24",
        "P1D",
        "Europe/Berlin",
        "2026-10-24T00:00+02:00 2026-10-25T00:00+02:00 2026-10-26T00:00+01:00"
    )]
    [InlineData(
        "2026-03-28T02:30:00",
        "P1D",
        "Europe/Berlin",
        "2026-03-28T02:30+01:00 2026-03-29T03:30+02:00 2026-03-30T02:30+02:00"
    )]
    [InlineData(
        "2026-10-24T02:30:00",
        "P1D",
        "Europe/Berlin",
        "2026-10-24T02:30+02:00 2026-10-25T02:30+02:00 2026-10-26T02:30+01:00"
    )]
    [InlineData(
        "2026-09-05",
        "P1D",
        "America/Santiago",
        "2026-09-05T00:00-04:00 2026-09-06T01:00-03:00 2026-09-07T00:00-03:00"
    )]
    [InlineData(
        "2026-03-02",
        "P1W",
        "America/New_York",
        "2026-03-02T00:00-05:00 2026-03-09T00:00-04:00 2026-03-16T00:00-04:00"
    )]
    [InlineData(
        "2026-03-30",
        "P1W",
        "Australia/Lord_Howe",
        "2026-03-30T00:00+11:00 2026-04-06T00:00+10:30 2026-04-13T00:00+10:30"
    )]
    [InlineData(
        "2028-01-31",
        "P1M",
        "Europe/London",
        "2028-01-31T00:00+00:00 2028-02-29T00:00+00:00 2028-03-31T00:00+01:00 2028-04-30T00:00+01:00"
    )]
    [InlineData(
        "2026-10-01",
        "P1M",
        "America/Chicago",
        "2026-10-01T00:00-05:00 2026-11-01T00:00-05:00 2026-12-01T00:00-06:00 2027-01-01T00:00-06:00"
    )]
    public async Task WakingEveryHalfHour_CommitsEachPeriodOnce_AtItsStart(
        string start,
        string step,
        string zone,
        string expected
    )
    {
        // Thai counts years from another era, so any use of the host's culture would show.
        CultureInfo.CurrentCulture = new CultureInfo("th-TH");
        DateTimeOffset[] starts =
        [
            .. expected.Split(' ').Select(text => DateTimeOffset.Parse(text, CultureInfo.InvariantCulture)),
        ];
        await using Rig rig = await Rig.StartAsync(
            Networks.Shuttle() with
            {
                Calendar = new CalendarDefinition(start, step, zone),
            },
            settings => settings with { WorkLimit = 5 }
        );
        List<DateTimeOffset> committedAt = [];
        for (; rig.Clock.GetUtcNow() <= starts[^1].AddHours(12); rig.Clock.Advance(TimeSpan.FromMinutes(30)))
        {
            await rig.WakeAsync();
            committedAt.AddRange(rig.Events.Plans.Skip(committedAt.Count).Select(_ => rig.Clock.GetUtcNow()));
        }

        Assert.Equal(starts, committedAt);
        Assert.Equal(
            starts.Select(moment => (moment, moment.Offset)),
            rig.Events.Plans.Select(plan => (plan.PeriodStart, plan.PeriodStart.Offset))
        );
        Assert.Empty(rig.Events.All.OfType<PeriodMissedEvent>());
    }

    [Theory]
    [InlineData(
        "2026-03-28",
        "0 30 2 * * ?",
        0,
        "2026-03-28T02:30+01:00 2026-03-29T03:00+02:00 2026-03-30T02:30+02:00"
    )]
    [InlineData("2026-10-24", "30 2 * * *", 0, "2026-10-24T02:30+02:00 2026-10-25T02:30+02:00 2026-10-26T02:30+01:00")]
    [InlineData("2026-06-01", "0 0 0 * * ?", 0, "2026-06-01T00:00+02:00 2026-06-02T00:00+02:00")]
    [InlineData("2026-06-01", "0 0 18 * * ?", 43_200, "2026-05-31T18:00+02:00 2026-06-01T18:00+02:00")]
    public void Cron_FallsDueAtItsFirstFiringFromTheLeadOn_InTheCalendarsZone(
        string start,
        string cron,
        int leadSeconds,
        string expected
    )
    {
        var settings = new DaemonSettings(
            new ConfigurationBuilder()
                .AddInMemoryCollection(
                    new Dictionary<string, string?>
                    {
                        ["Scheduler:Networks:0:File"] = "unread.json",
                        ["Scheduler:Networks:0:Cron"] = cron,
                        ["Scheduler:Networks:0:LeadSeconds"] = $"{leadSeconds}",
                    }
                )
                .Build()
        );
        var calendar = new CalendarDefinition(start, "P1D", "Europe/Berlin");
        var timetable = new Timetable(new PeriodCalendar(calendar), settings.Networks[0], new WakeUps(calendar, null));

        Assert.All(expected.Split(' ').Index(), due =>
            Assert.Equal(DateTimeOffset.Parse(due.Item, CultureInfo.InvariantCulture), timetable.DueAt(due.Index + 1))
        );
    }

    [Fact]
    public void PeriodAt_InvertsStartOf_ForAnyStepAndZone()
    {
        var random = new Random(7);
        string[] steps = ["P1M", "P3M", "P1W", "P1D", "PT6H", "PT5S", "P1DT12H"],
            zones = ["UTC", "Europe/Oslo", "America/Havana", "Asia/Kathmandu", "Africa/Casablanca"];
        for (int trial = 0; trial < 2000; trial++)
        {
            var calendar = new PeriodCalendar(
                new CalendarDefinition(
                    $"2026-{random.Next(1, 13):00}-{random.Next(1, 29):00}",
                    steps[random.Next(7)],
                    zones[random.Next(5)]
                )
            );
            int period = random.Next(1, 2000);
            Assert.Equal(
                (period - 1, period),
                (calendar.PeriodAt(calendar.StartOf(period).AddTicks(-1)), calendar.PeriodAt(calendar.StartOf(period)))
            );
        }
    }

    [Fact]
    public async Task Period_IsOverdueAMinuteAfterItsTimeLimit()
    {
        await using Rig rig = await Rig.StartAsync();
        rig.Clock.SetUtcNow((await rig.WakeAsync()).AddMinutes(11).AddSeconds(-1));
        Assert.Empty((await rig.StatusAsync()).Troubles());

        rig.Clock.Advance(TimeSpan.FromSeconds(1));
        Assert.Equal(["shuttle: period 2 is overdue."], (await rig.StatusAsync()).Troubles());
    }
}
