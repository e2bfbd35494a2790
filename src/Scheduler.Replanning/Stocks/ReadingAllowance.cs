using Scheduler.Replanning.Calendars;
using Scheduler.Replanning.Documents;
using static System.FormattableString;

namespace Scheduler.Replanning.Stocks;

/// <summary>How much of a period's demand and transfers a reading within it is taken to show already.</summary>
/// <param name="Level">The reading.</param>
/// <param name="Used">The demand drawn before it.</param>
/// <param name="Moved">The net inflow before it.</param>
/// <param name="Due">The net inflow of the whole period.</param>
internal sealed record ReadingAllowance(TimedLevel Level, double Used, double Moved, double Due)
{
    // From this share of a period on, every load counts as made. One that the level does not show by then is more
    // likely lost or used than still to come.
    private const double AllMadeFrom = 0.9;

    // Up to this many loads, every subset is tried. With more, only the first 1, 2, 3… of them.
    private const int MostLoadsCombined = 6;

    // A load whose time is known may be so much early or late with no news of that.
    private static readonly TimeSpan Punctuality = TimeSpan.FromHours(2);

    /// <summary>The opening stock from which the period would have led to the reading.</summary>
    public double Opening => Level.Stock + Used - Moved;

    /// <summary>Decides which of the period's transfers a reading already shows.</summary>
    /// <remarks>
    /// <para>
    /// Most loads have no time within their period, so the level decides. The loads that count as made are those that
    /// minimise |expected level − reading| + elapsed share × quantity still to come. The second term leans towards
    /// "made" as the period goes on, since counting a load twice runs a tank dry.
    /// </para>
    /// <para>
    /// A load that was ordered after the reading came in is never made. One that was ordered after the reading's date
    /// but before it came in is judged by the first term alone. A load with a time goes by the clock, unless that time
    /// is within <see cref="Punctuality"/> of the reading's, when it too is judged by the first term alone.
    /// </para>
    /// </remarks>
    /// <param name="level">The reading.</param>
    /// <param name="opening">The stock with which the period is otherwise known to have opened.</param>
    /// <param name="used">The period's demand before the reading.</param>
    /// <param name="transfers">The period's transfers.</param>
    /// <param name="lowest">The lowest level that demand can leave.</param>
    public static ReadingAllowance For(
        TimedLevel level,
        double? opening,
        double used,
        IReadOnlyList<Transfer> transfers,
        double lowest
    )
    {
        double elapsed = level.Taken.Elapsed;
        ILookup<bool, Transfer> byLevelAlone = transfers
            .Where(transfer => !(transfer.OrderedAt > Times.Later(level.ReceivedAt, level.Taken.At)))
            .Where(transfer => transfer.At is not DateTimeOffset at || (at - level.Taken.At).Duration() <= Punctuality)
            .ToLookup(transfer => transfer.OrderedAt > level.Taken.At || transfer.At is not null);

        // The elapsed share of even flows, and the timed loads that were clearly due before the reading.
        double certain =
            (elapsed * byLevelAlone[false].Where(transfer => transfer.Loads == 0).Sum(transfer => transfer.Quantity))
            + transfers
                .Where(transfer => level.Taken.At - transfer.At > Punctuality)
                .Sum(transfer => transfer.Quantity);
        (double[] due, double[] doubtful) = (LoadsOf(byLevelAlone[false]), LoadsOf(byLevelAlone[true]));
        double all = due.Sum();
        double made = opening is not double known
            ? all
            : (
                from ofDue in elapsed < AllMadeFrom ? SumsOf(due) : [all]
                from ofDoubtful in SumsOf(doubtful)
                let expected = Math.Max(lowest, known + certain - used + ofDue + ofDoubtful)
                select (
                    Sum: ofDue + ofDoubtful,
                    Misfit: Math.Abs(expected - level.Stock) + (elapsed * Math.Abs(all - ofDue))
                )
            )
                .MinBy(choice => choice.Misfit)
                .Sum;
        return new ReadingAllowance(level, used, certain + made, transfers.Sum(transfer => transfer.Quantity));
    }

    /// <summary>What was assumed, for a planner.</summary>
    public string Describe(string site, int period)
    {
        string moved =
            Due > 0 ? Invariant($", and {Moved:#,0.##} of the period's {Due:#,0.##} to have been delivered")
            : Due < 0 ? Invariant($", and {0 - Moved:#,0.##} of the period's {-Due:#,0.##} to have left")
            : "";
        return Invariant(
                $"Reading {Level.Reading} of {site} was taken at {Times.Show(Level.Taken.At)}, after period {period} opened. "
            ) + Invariant($"By then {Used:#,0.##} is assumed to have been used{moved}.");
    }

    private static double[] LoadsOf(IEnumerable<Transfer> transfers) =>
        [.. transfers.SelectMany(transfer => Enumerable.Repeat(transfer.Quantity / transfer.Loads, transfer.Loads))];

    private static List<double> SumsOf(double[] loads)
    {
        List<double> sums = [0];
        foreach (double load in loads)
        {
            sums.AddRange(loads.Length <= MostLoadsCombined ? sums.ConvertAll(sum => sum + load) : [sums[^1] + load]);
        }

        return sums;
    }
}
