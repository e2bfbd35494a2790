using Optimizer.Shifts.Files;

namespace Optimizer.Shifts;

/// <summary>When each driver, trailer and site can be used: its hours and single windows, less its absences.</summary>
/// <remarks>A shift or a stop must lie within one window, so single windows that merely touch are not joined.</remarks>
internal sealed class Availability(ShiftScenario scenario, ShiftClock clock)
{
    /// <summary>How many minutes after the horizon a shift may still be out.</summary>
    public const int Overhang = ShiftClock.MinutesPerWeek;

    private readonly Dictionary<string, List<TimeWindow>> _weekly = [];
    private readonly ILookup<(string? Driver, string? Trailer, string? Site), Absence> _absences =
        scenario.Absences.ToLookup(absence => (absence.Driver, absence.Trailer, absence.Site));

    /// <summary>No window reaches past this minute.</summary>
    public int Until { get; } = clock.End + Overhang;

    public List<TimeWindow> Of(Driver driver) =>
        WithoutAbsences(Stated(driver.Hours, driver.Duties), driver.AvailableAt, _absences[(driver.Id, null, null)]);

    public List<TimeWindow> Of(Trailer trailer) =>
        WithoutAbsences(Stated(null, null), trailer.AvailableAt, _absences[(null, trailer.Id, null)]);

    public List<TimeWindow> Of(ServedSite site) =>
        WithoutAbsences(Stated(site.Hours, (site as ShiftCustomer)?.Openings), 0, _absences[(null, null, site.Id)]);

    /// <summary>The union of some windows, as disjoint windows in order of time.</summary>
    public static List<TimeWindow> Joined(IEnumerable<TimeWindow> windows)
    {
        List<TimeWindow> joined = [];
        foreach (TimeWindow window in windows.OrderBy(window => window.From))
        {
            if (joined is [.., TimeWindow last] && window.From <= last.To)
            {
                joined[^1] = last with { To = Math.Max(last.To, window.To) };
            }
            else
            {
                joined.Add(window);
            }
        }

        return joined;
    }

    /// <summary>Some windows with the time between two minutes cut out. Those two minutes themselves stay.</summary>
    public static IEnumerable<TimeWindow> Without(IEnumerable<TimeWindow> windows, int from, int to) =>
        windows
            .SelectMany(window =>
                window.To <= from || to <= window.From
                    ? [window]
                    : (TimeWindow[])[window with { To = from }, window with { From = to }]
            )
            .Where(window => window.From <= window.To);

    /// <summary>
    /// The windows of some weekly hours, and some single ones. With neither, all the time is one window.
    /// </summary>
    private IEnumerable<TimeWindow> Stated(string? hours, IReadOnlyList<TimeWindow>? single)
    {
        if (hours is null)
        {
            return single ?? [new TimeWindow(0, Until)];
        }

        if (!_weekly.TryGetValue(hours, out List<TimeWindow>? weekly))
        {
            weekly = _weekly[hours] = Joined(clock.WindowsOf(WeeklyHours.Parse(hours).Windows, Until));
        }

        return weekly.Concat(single ?? []);
    }

    /// <summary>
    /// Cuts windows to the time from availability on, less absences. They come by start, the longest first.
    /// </summary>
    private List<TimeWindow> WithoutAbsences(
        IEnumerable<TimeWindow> windows,
        int availableAt,
        IEnumerable<Absence> absences
    )
    {
        List<TimeWindow> left =
        [
            .. windows
                .Select(window => new TimeWindow(
                    Math.Max(window.From, Math.Max(0, availableAt)),
                    Math.Min(window.To, Until)
                ))
                .Where(window => window.From <= window.To),
        ];
        foreach (TimeWindow gap in Joined(absences.Select(away => new TimeWindow(away.From, away.To ?? int.MaxValue))))
        {
            left = gap.From < Until && gap.To > 0 ? [.. Without(left, gap.From, gap.To)] : left;
        }

        return [.. left.OrderBy(window => window.From).ThenByDescending(window => window.To)];
    }
}
